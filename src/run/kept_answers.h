/* Keeps the results of entries in the cache. A worker first puts its question: an entry or a family
 * of them, with a key for all that the result depends on. If the cache has the answer, the worker
 * sends that as its own. If not, it sends a ticket and sets to work. Whoever started it hands the
 * ticket in with the answers, once it knows that the worker has come to an orderly end. */
#ifndef RUN_KEPT_ANSWERS_H
#define RUN_KEPT_ANSWERS_H

#include "project/cache/slice.h"
#include "run/program_run.h"

/* It starts zeroed but for its first four members. */
typedef struct question {
    program_run *run;
    const search_options *search;
    double seconds;
    int channel;

    slice slice;
    VEC(uint32_t) tasks;
    uint32_t function_count; /* before any client was written */
    const char *family_reason;
} question;

/* Both return whether the answers are sent. The program must have its surroundings. `harness` is
 * NULL for a library's function and for .NET. */
bool recall_entry(question *q, uint32_t task, const ir_function *harness);
bool recall_family(question *q, const family *of);
/* Withdraws the ticket if the searches ran code that the key does not hold. Frees the question. */
void close_question(question *q);

/* The answers are those in run->tasks. `why_unproved` is for a family. */
void keep_answers(const program_run *run, const char *ticket, const char *why_unproved);

#endif
