/* What passed between a program and the outside world in one execution: how it was started, and
 * what each call that asked the world did. It says this in terms of C alone (results, errno, bytes
 * written), whichever inputs a model drew to get there. It is plain data, like a finding.
 *
 * For `fgets(line, 8, stdin)` there is one block, behind the first argument. It gets the bytes
 * "hi\n" and a 0, and the result points to it. */
#ifndef EXPLAIN_TRANSCRIPT_H
#define EXPLAIN_TRANSCRIPT_H

#include <stdbool.h>
#include <stdint.h>

/* An offset in a block of the call, which count from 1. Without a block it is a plain number. */
typedef struct call_value {
    uint32_t block;
    int64_t number;
} call_value;

/* Some bytes, or without them one pointer. */
typedef struct block_write {
    int64_t offset;
    const uint8_t *bytes;
    uint64_t count;
    call_value pointer;
} block_write;

typedef enum block_origin {
    BLOCK_OF_ARGUMENT,    /* word `index` of the arguments points to its offset `entered_at` */
    BLOCK_BEHIND_POINTER, /* the pointer at `holder` did so before the call */
    BLOCK_OF_GLOBAL,      /* the variable `name` */
    BLOCK_ALLOCATED,      /* new, and for the program to free */
    BLOCK_OF_LIBRARY,     /* the library's own; `index` is the same in all calls that touch it */
} block_origin;

typedef struct call_block {
    block_origin origin;
    uint32_t index;
    int64_t entered_at;
    call_value holder;
    const char *name;
    uint64_t size;
    bool is_stream;          /* a FILE, whose contents are private */
    bool holds_text;         /* the call has put bytes from the world in it */
    const char *name_inside; /* if it is a struct, a string from the world among its members */
    bool is_released;
    block_write *writes;
    uint32_t write_count;
} call_block;

typedef struct recorded_call {
    const char *function; /* as the program names it */
    uint32_t ordinal;     /* among the program's calls of this function, from 1 */
    const char *file;
    uint32_t line;
    uint32_t first_moment, last_moment; /* see is_moment */
    bool takes_input;
    bool is_routine;         /* it only asked whether it fails, and it does not */
    const char *argument;    /* its first one, if that is a name such as a path */
    uint32_t callers_stream; /* the object, if it works on a FILE that a library was given */

    call_block *blocks; /* a holder comes before the block behind it */
    uint32_t block_count;
    call_value result;
    bool returns_pointer;
    const char *real_type; /* "float" or "double" if the result is the bits of one */
    bool sets_errno;
    int error;

    /* The execution ends in this call, which reads or writes so many bytes at a bad place. */
    bool is_faulty, fault_is_write;
    call_value fault_address;
    uint64_t fault_size;
} recorded_call;

typedef struct string_vector {
    const char **items;
    uint32_t count;
    bool is_known;
} string_vector;

typedef struct transcript {
    bool has_started; /* the execution has entered main, at this moment */
    uint32_t start_moment;
    bool has_argument_count;
    uint32_t argument_count;
    string_vector arguments, environment; /* known if the program looks at them */
    recorded_call *calls;
    uint32_t call_count;
    const char *last_function; /* of the C library, if the execution ends inside it */
    const char *gap;           /* the first thing that it could not record, or NULL */
} transcript;

#endif
