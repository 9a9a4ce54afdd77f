/* The arguments of a call that leaves the program, with what the declaration says of each. */
#ifndef EXEC_OUTSIDE_ARGUMENTS_H
#define EXEC_OUTSIDE_ARGUMENTS_H

#include "exec/machine.h"

typedef struct argument {
    term value;
    address target;      /* its object is 0 unless the value is an address */
    const ir_type *type; /* as declared; may be NULL */
    bool is_writable;
    bool is_pack; /* the block of the variable arguments */
} argument;

typedef struct outside_call {
    const ir_function *callee; /* NULL for a pointer from outside */
    const char *name;          /* for a sentence: "`log_write`" */
    VEC(argument) arguments;
} outside_call;

/* Each address then means one node. False if the instruction stops. The caller frees the vector. */
bool read_arguments(machine *m, outside_call *call);
/* Checks that the pointers are live, and as large as declared. False if the instruction stops. */
bool check_arguments(machine *m, const outside_call *call);

static inline bool is_untyped_pointer(const ir_type *type)
{
    return type && type->kind == IR_TYPE_POINTER && !type->target;
}

#endif
