/* A struct assignment, memcpy or memset is many steps, and a handler may run between them. It then
 * sees a variable half written, or changes one that is half read. */
#ifndef ENV_INTERRUPTS_TORN_H
#define ENV_INTERRUPTS_TORN_H

#include "env/interrupts/footprint.h"
#include "ir/build.h"

/* Emits the instruction. If it copies or fills a variable that the handlers use, there are also
 * paths that do so in two parts, with what `emit_point` emits between them. */
void emit_maybe_torn(ir_builder *builder, const footprint *handlers, const ir_instruction *at,
                     void (*emit_point)(ir_builder *builder, const void *context),
                     const void *context);

#endif
