/* How a state remembers the functions that it has handed to code outside the program.
 *
 * After `on_event(handler, &context)`, where `on_event` has no body, any later call of outside code
 * may run `handler(&context)`. The executor writes that down in the handler's `hold`, a global with
 * a few records. The program's `outside_turn`, which env/ generates, reads the records and makes
 * the calls. Being plain memory and plain code, both work in every search. All sizes are in words.
 */
#ifndef IR_OUTSIDE_H
#define IR_OUTSIDE_H

#include "ir/ir.h"

/* A record is the function's address, or 0 if it is free. Then, for each of the first parameters,
 * comes a pointer that was handed over with the function and fits the parameter, or 0. */
enum { HOLD_RECORDS = 2, HOLD_PARAMETERS = 6, HOLD_RECORD_WORDS = 1 + HOLD_PARAMETERS };

/* The words of the program's outside_flags. */
enum {
    OUTSIDE_HOLDS_ANY,
    OUTSIDE_HAS_NEWS,   /* it was handed a function since its last turn */
    OUTSIDE_IS_CALLING, /* one of the functions is running */
    OUTSIDE_FLAG_COUNT
};

static inline bool ir_is_pointer(const ir_type *type)
{
    return type && type->kind == IR_TYPE_POINTER;
}

/* The type of a parameter, or NULL. One whose address is taken has a register without a type. */
const ir_type *ir_parameter_type(const ir_function *function, uint32_t parameter);
/* The `void *` by which a callback gets back what it was registered with, or IR_NONE. */
uint32_t ir_context_parameter(const ir_function *callback);

#endif
