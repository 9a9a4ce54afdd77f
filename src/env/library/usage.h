/* What a function does with a pointer parameter, and how much code it runs. These are estimates
 * from one pass over the instructions. They choose which calls a generated sequence makes, and no
 * proof depends on them. */
#ifndef ENV_USAGE_H
#define ENV_USAGE_H

#include "ir/ir.h"

typedef struct parameter_usage {
    bool reads;       /* the object that it points to */
    bool has_header;  /* accesses memory just before it */
    bool writes;      /* that object, or one that it leads to */
    bool frees;       /* that object */
    bool frees_part;  /* one that it leads to */
    bool initialises; /* writes all members before it reads one */
} parameter_usage;

parameter_usage usage_of_parameter(const ir_program *program, const ir_function *function,
                                   uint32_t parameter);

typedef struct function_reach {
    uint64_t instruction_count; /* of the function and those that it calls, but for models */
    bool may_allocate;
} function_reach;

function_reach reach_of_function(const ir_program *program, const ir_function *function);

/* Without the callee and the packed variable arguments. */
uint32_t argument_count(const ir_instruction *call);

#endif
