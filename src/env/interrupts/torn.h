/* A struct assignment, memcpy or memset is many steps, and a handler may run between them. It then
 * sees a variable half written, or changes one that is half read. */
#ifndef ENV_INTERRUPTS_TORN_H
#define ENV_INTERRUPTS_TORN_H

#include "env/interrupts/footprint.h"
#include "ir/build.h"

/* How the handlers get to run in the middle of one instruction. */
typedef struct inner_points {
    const footprint *handlers;
    void (*emit)(ir_builder *builder, const void *context);
    const void *context;
} inner_points;

typedef struct transfer {
    ir_operand to, from, size; /* a fill's `from` is its byte */
    ir_operand result;         /* may be absent */
    bool is_fill;
} transfer;

/* False if the instruction is no copy and no fill of bytes. */
bool read_transfer(const ir_program *program, const ir_instruction *at, transfer *found);
/* Whether it copies or fills a variable that it names and that the handlers use. */
bool is_torn(const footprint *handlers, const ir_instruction *at);
/* Emits the instruction. If it is torn, there are also paths that do its work in any number of
 * parts, upwards or downwards, with a point between each two. */
void emit_maybe_torn(ir_builder *builder, const inner_points *points, const ir_instruction *at);

#endif
