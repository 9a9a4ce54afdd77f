/* What a function does first with a pointer parameter, which tells what it expects of it. One that
 * tests it before any access admits NULL. One that writes a member before it reads it expects
 * nothing there. These are estimates from one pass over the instructions, in the order of the
 * blocks and through the callees. */
#ifndef ENV_LIBRARY_EVIDENCE_USAGE_H
#define ENV_LIBRARY_EVIDENCE_USAGE_H

#include "ir/ir.h"

typedef struct parameter_usage {
    bool tests_first;
    bool reads_first; /* some part of what it points to, before that part is written */
    bool writes;
    bool frees;      /* what it points to */
    bool frees_part; /* a block that it leads to */
    /* If it points to a struct, a bit for each member. The last bit stands for all further ones. */
    uint64_t read_first, written;
} parameter_usage;

parameter_usage usage_of_parameter(const ir_program *program, const ir_function *function,
                                   uint32_t reg, const ir_type *target);

static inline uint64_t member_bit(uint32_t index)
{
    return (uint64_t)1 << MIN(index, 63);
}

/* Without the callee and the packed variable arguments. */
static inline uint32_t argument_count(const ir_instruction *call)
{
    return call->operand_count - 1 - call->is_variadic;
}

#endif
