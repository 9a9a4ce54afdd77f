/* How a run reaches its user. Nothing in this folder or above it prints: a run hands its messages,
 * its progress and its report to a listener, and cli/console.c is the one that prints them. */
#ifndef RUN_LISTENER_H
#define RUN_LISTENER_H

#include "base/files.h"

typedef struct progress {
    const char *activity; /* such as "compiling" */
    uint32_t done, total;
} progress;

typedef struct run_listener {
    void *context;
    /* An error, a warning or a line of the log, without a line end. Workers call it too. */
    void (*message)(void *context, const char *message);
    void (*advanced)(void *context, progress progress, const char *last_item);
    /* A line on a finding that is just confirmed. NULL if nobody is watching. */
    void (*found)(void *context, const char *line);
    /* The activity that advanced is over. */
    void (*finished)(void *context);
    /* Takes what has no file to go to. Returns NULL, or the cause of a failure. */
    const char *(*output)(void *context, const char *bytes, size_t count);
    bool output_suits_colour;
} run_listener;

void tell(const run_listener *listener, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void count_done(const run_listener *listener, progress *progress, const char *item);
/* A NULL path is the listener's output. Returns false after telling why. */
bool save_and_free(const run_listener *listener, const char *path, text *contents);

#endif
