/* What the analysis of one entry yields. It is plain data in its own arena, with no pointer into
 * the program or the graph, so it can be saved, sent between processes and merged. */
#ifndef EXPLAIN_RESULT_H
#define EXPLAIN_RESULT_H

#include "base/vec.h"
#include "explain/client_script.h"
#include "explain/picture.h"
#include "explain/transcript.h"
#include "ir/finding_kind.h"
#include "search/outcome.h"

#include <stdbool.h>

typedef struct source_place {
    const char *file; /* "" if unknown */
    uint32_t line, column;
    const char *function;
} source_place;

/* Innermost first. Frames inside models are left out. */
typedef struct call_stack {
    source_place *frames;
    uint32_t count;
} call_stack;

typedef enum step_kind {
    STEP_BRANCH,
    STEP_CALL,
    STEP_RETURN,
    STEP_ALLOCATE,
    STEP_FREE,
    STEP_INPUT,
    STEP_NOTE,
    STEP_FAULT
} step_kind;

/* The trace is complete; reports shorten it. */
typedef struct trace_step {
    step_kind kind;
    source_place place;
    uint32_t depth; /* of calls */
    const char *text;
    bool value;             /* a branch's condition */
    const picture *picture; /* the heap after the step, or NULL */
    uint32_t moment;        /* how far the execution has come; see is_moment */
} trace_step;

typedef enum input_kind {
    INPUT_VALUE,         /* memprove_input, an entry's argument, or an unknown function's result */
    INPUT_ALLOCATION,    /* one for each allocation that could fail: 1 if it does */
    INPUT_UNINITIALISED, /* what uninitialised memory held */
    INPUT_BYTE,          /* one byte of arbitrary memory; `offset` counts from its first byte */
    INPUT_POINTER,       /* from memprove_on_demand, as an entry's pointer arguments are */
    INPUT_CELL,          /* what memory from outside held, at `offset` in `block` or `global` */
} input_kind;

#define TARGET_IS_FUNCTION UINT32_MAX

/* In the order of execution. */
typedef struct finding_input {
    input_kind kind;
    const char *name;
    source_place place;
    uint64_t value; /* extended to 64 bits as is_signed says */
    uint64_t offset;
    uint8_t bits;
    bool is_signed;
    /* Blocks of on-demand memory are numbered from 1. With a target, the value is an offset in it.
     */
    uint32_t block, target;
    const char *global;
    uint32_t moment;
    /* If it is part of something that a user knows by another name, such as a line that fgets
     * reads: that thing in words at its first input, and "" at the others. Else NULL. */
    const char *text;
} finding_input;

typedef struct finding {
    finding_kind kind;
    unsigned cwe;
    bool confirmed; /* if not, it is an alarm of the abstract search, with no inputs */
    finding_rank rank;
    uint64_t key;      /* its fault_key, which holds within one process and is not saved */
    const char *group; /* equal for findings that are likely to have one cause */
    /* The bad pointer, offset or size may be computed from on-demand memory. */
    bool rests_on_outside;
    const char *message;
    source_place place;
    call_stack stack, allocated, freed; /* the last two may be empty */
    trace_step *trace;
    uint32_t trace_count;
    finding_input *inputs;
    uint32_t input_count;
    uint64_t largest_block; /* that the execution allocates before the fault */
    uint32_t harness;       /* the index of the function that the execution starts in */
    transcript transcript;  /* not saved with a report */
    client_script client;   /* nor is this */
} finding;

static inline bool is_leak(const finding *finding)
{
    return finding->kind == FINDING_LEAK || finding->kind == FINDING_NOT_FREED;
}

/* One case of a loop's invariant, or the heap at a call of memprove_plot. */
typedef struct placed_picture {
    source_place place;
    const char *caption; /* the invariant as a sentence, or the plot's name */
    picture picture;
} placed_picture;

typedef VEC(placed_picture) placed_pictures;

typedef struct entry_result {
    arena arena;
    const char *name;
    verdict verdict;
    const char *reason; /* for unknown, else NULL */
    VEC(finding) findings;
    sentence_list assumptions;
    /* What a proof needs from code that is not there. Each reads after "safe if". */
    sentence_list conditions;
    sentence_list contract; /* of a library function: "data: length elements" for each parameter */
    sentence_list object_invariants; /* of a library: one for each type of object */
    placed_pictures invariants, plots;
    entry_stats stats;
} entry_result;

/* For --strict: a proof with conditions becomes unknown. */
void entry_result_refuse_conditions(entry_result *result);
void entry_result_free(entry_result *result);

#endif
