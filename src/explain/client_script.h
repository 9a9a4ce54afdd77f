/* What a library's client did in one execution, as a list of statements over its own variables. It
 * knows nothing of the choices that led there. For
 *
 *     struct stack *stack = stack_new(4);
 *     stack_push(stack, 7);
 *
 * there is one variable, and two calls of which the first has it as its target. A script points to
 * the program's types and functions, so it does not leave the process that found it. */
#ifndef EXPLAIN_CLIENT_SCRIPT_H
#define EXPLAIN_CLIENT_SCRIPT_H

#include "base/list.h"
#include "ir/ir.h"

typedef enum script_value_kind {
    SCRIPT_NONE,
    SCRIPT_NUMBER,
    SCRIPT_POINTER,  /* `number` bytes after where variable `index` points */
    SCRIPT_CONTENT,  /* what lies at that place */
    SCRIPT_CALLBACK, /* by `index` */
    SCRIPT_GIVEN,    /* the client's on-demand value number `index`, from 0 */
} script_value_kind;

typedef struct script_value {
    script_value_kind kind;
    const ir_type *type; /* NULL for a pointer to anything */
    uint32_t index;
    int64_t number;
} script_value;

typedef enum variable_form {
    FORM_RECEIVED, /* a pointer that comes from the library */
    FORM_STREAM,
    /* The others are the client's own blocks. */
    FORM_HEAP,
    FORM_STACK,   /* since freeing it must fail */
    FORM_LOCAL,   /* one element, which the name stands for */
    FORM_LITERAL, /* these two have no name, and are written where they are used */
    FORM_COPY,
} variable_form;

typedef struct script_variable {
    const char *name;
    variable_form form;
    const ir_type *type; /* of the pointer if it is received, else of an element. May be NULL */
    uint32_t object;     /* that it leads to, as the execution numbers them */
    uint64_t size;
    const uint8_t *bytes; /* all of them, if no action sets them */
    const char *preview;  /* of a buffer: its contents for a reader */
    uint8_t first_byte;
    uint32_t use_count;
    bool is_zeroed, is_freeable;
    bool is_set_whole; /* by one action, which may as well declare it */
    bool is_freed, is_changed;
    bool is_faulted;  /* the finding may be about this block */
    bool is_kept;     /* the finding is a leak, and the client still holds this at the end */
    bool shares_name; /* with an earlier variable, which is not used again */
} script_variable;

typedef enum action_kind {
    ACTION_DECLARE, /* the block or stream of `target` */
    ACTION_ASSIGN,  /* values[0] */
    ACTION_COPY,    /* `count` bytes to where the target points */
    ACTION_FILL,    /* the same, all equal to the first of `bytes` */
    ACTION_CALL,    /* with `count` values. The target, if any, gets the result */
    ACTION_FREE,
} action_kind;

/* To assign to a pointer is to set its variable. */
typedef struct script_action {
    action_kind kind;
    script_value target;
    script_value *values;
    const uint8_t *bytes;
    uint64_t count;
    const ir_function *function;
    uint32_t moment;    /* see is_moment */
    bool is_in_place;   /* it changes memory that the library has seen */
    bool meets_failure; /* an allocation fails in this call */
} script_action;

/* Parameters count from 1 in the next three, and 0 is none. */
typedef struct callback_write {
    uint32_t parameter;
    const uint8_t *bytes;
    uint64_t count;
} callback_write;

typedef struct callback_run {
    uint64_t result;
    uint32_t returned_parameter;
    VEC(callback_write) writes;
} callback_run;

typedef struct script_callback {
    const char *name;
    const char *kind; /* the word after CLIENT_CALLBACK */
    const ir_type *type;
    VEC(callback_run) runs;
    uint32_t block_parameter;   /* in which it was seen to get a block */
    uint64_t number_parameters; /* bit i - 1: parameter i was a pointer to nothing, and not NULL */
    /* The execution ends in its last run, which reads or writes so many bytes. */
    uint32_t faulty_parameter;
    uint64_t fault_size;
    bool fault_is_write;
} script_callback;

typedef struct script_allocation {
    const char *function; /* of the C library, as the library or a callback called it */
    bool fails;
} script_allocation;

/* It has no actions unless the finding is a client's. */
typedef struct client_script {
    VEC(script_variable) variables;
    VEC(script_action) actions;
    VEC(script_callback) callbacks;
    VEC(script_allocation) allocations;
    bool has_header;      /* else the client declares what it needs */
    bool calls_undefined; /* the execution calls a function that is nowhere to be linked from */
    bool overruns_empty_block; /* the fault is an access after a block of size 0 */
    bool may_crash_after_leak; /* in the same call, before a leak check at exit */
    const char *gap;           /* the first thing that it could not record, or NULL */
} client_script;

#endif
