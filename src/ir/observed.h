/* How a project's own code calls one of its public functions: its tests, its examples and the
 * library itself. From
 *
 *     char text[16];
 *     format_number(text, sizeof text, 10);
 *
 * the first argument learns that the second is its size, and the third that 10 is passed. It is
 * evidence for guesses about contracts. Nothing here is complete, and no proof may depend on it.
 * All of it lives in the program's arena. */
#ifndef IR_OBSERVED_H
#define IR_OBSERVED_H

#include "ir/ir.h"

enum { MOST_OBSERVED_CONSTANTS = 16, MOST_OBSERVED_STRINGS = 8, MOST_OBSERVED_MEMBERS = 32 };

/* What the number in another argument counts. */
typedef enum observed_unit {
    OBSERVED_BYTES,    /* sizeof the array, or the argument of malloc */
    OBSERVED_ELEMENTS, /* of an array whose elements are wider than a byte */
    OBSERVED_LENGTH,   /* of a string, without its 0 */
} observed_unit;

typedef struct observed_argument {
    /* Distinct, in the order of the calls, and extended as the parameter's type demands. */
    int64_t constants[MOST_OBSERVED_CONSTANTS];
    uint32_t constant_count;
    observed_string strings[MOST_OBSERVED_STRINGS]; /* distinct literals */
    uint32_t string_count;
    bool is_always_constant; /* every call passes an integer constant, a literal or NULL */
    bool gets_null;
    bool gets_local; /* the address of a local variable that is no array */

    uint32_t size_parameter; /* from 1; 0 for none. It may be a pointer to the number */
    observed_unit size_unit;
    uint64_t smallest_array, largest_array; /* bytes; 0 if no array is passed */

    /* The public function that made this object, or that was given it before any other. It may be
     * this function itself. NULL if none was seen. */
    const ir_function *first_call;
    /* The members of the struct that it points to which callers assign, outside the library. */
    const ir_member *assigned[MOST_OBSERVED_MEMBERS];
    uint32_t assigned_count;
} observed_argument;

typedef struct ir_observed {
    uint32_t call_count;
    uint32_t client_call_count;   /* those of them in tests and examples */
    observed_argument *arguments; /* one for each of function->type->members */
    bool result_is_freed;         /* by free */
    const ir_function *releaser;  /* the public function that releases its result, or NULL */
} ir_observed;

#endif
