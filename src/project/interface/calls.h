/* Reads one function from top to bottom, and says for each of its calls what is plain to see about
 * the arguments. Branches are ignored, so all of it is evidence and none of it is certain. */
#ifndef PROJECT_INTERFACE_CALLS_H
#define PROJECT_INTERFACE_CALLS_H

#include "ir/observed.h"

enum { UNIT_COUNT = OBSERVED_LENGTH + 1 };

typedef struct seen_value {
    /* Two values with the same identity and offset were computed alike. Only addresses have an
     * offset. */
    uint64_t identity, offset;
    bool is_constant; /* `number`, or the address of `literal` */
    uint8_t width;
    uint64_t number;
    const ir_global *literal; /* the string that it points to, or that its array began as */
    uint64_t array_bytes;
    /* The identities of the numbers that give its size, or 0. The second of each is by strlen. */
    uint64_t sizes[UNIT_COUNT][2];
    uint64_t factor;  /* the identity of what a constant multiplies, if it is such a product */
    uint64_t content; /* the identity of what it points to, as an argument; 0 if none was stored */
    bool is_local;    /* the address of a variable that is no array */
    bool is_fresh;    /* a variable or a block that the function has made itself */
} seen_value;

typedef struct seen_store {
    uint64_t identity, offset;
} seen_store;

typedef struct seen_call {
    const ir_function *callee;
    const seen_value *arguments; /* as they are lowered, without the variable ones */
    uint32_t argument_count;
    uint64_t result;      /* its identity */
    uint32_t store_count; /* how many of the function's stores come before it */
} seen_call;

typedef struct seen_function {
    VEC(seen_call) calls; /* the direct ones */
    VEC(seen_store) stores;
} seen_function;

/* Whether it is a constant that ends with a 0, and if so its bytes. */
bool is_string(const ir_global *global);
observed_string text_of(const ir_global *string, arena *arena);
/* The result lives in the arena. */
seen_function read_calls(const ir_program *program, const ir_function *function, arena *arena);
/* The identity of what is read from this address when the function has stored nothing there. */
uint64_t identity_of_content(const seen_value *address);

#endif
