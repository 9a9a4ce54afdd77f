/* What one call of the C library did to the program, told by comparing the states around it. */
#ifndef EXPLAIN_TRANSCRIPT_EFFECTS_H
#define EXPLAIN_TRANSCRIPT_EFFECTS_H

#include "exec/executor.h"
#include "explain/transcript.h"

/* The library's objects that earlier calls of one execution have handed to the program. */
typedef struct library_objects {
    map numbers, streams;
} library_objects;

typedef struct observed_call {
    const ir_function *callee;
    /* Before, the callee's frame is on top. After, it has returned, or stands at its fault. */
    const state *before, *after;
    model *values;
    term result;        /* or 0 */
    const fault *fault; /* or NULL */
} observed_call;

typedef enum effect_quality {
    EFFECTS_EXACT,
    EFFECTS_APPROXIMATE, /* a stand-in is among the values */
    EFFECTS_PARTIAL,     /* it changed memory that no argument leads to, or too much of it */
} effect_quality;

/* The value of a parameter in the callee's fresh frame, or 0. */
term argument_of(const state *before, uint32_t parameter);
/* Whether the type is that of a pointer to the models' FILE. */
bool is_stream_pointer(const ir_type *type);
/* Sets the call's blocks, result, errno and fault. */
effect_quality record_effects(const observed_call *observed, library_objects *library,
                              recorded_call *call, arena *arena);

#endif
