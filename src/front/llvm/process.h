/* Child processes that write to memory, obey a deadline and die with their parent. */
#ifndef FRONT_LLVM_PROCESS_H
#define FRONT_LLVM_PROCESS_H

#include "base/text.h"

#include <stdbool.h>
#include <sys/types.h>

typedef struct child {
    pid_t id;     /* 0 if none is running */
    int output;   /* a file in memory */
    int messages; /* a pipe */
} child;

typedef enum child_status { CHILD_SUCCEEDED, CHILD_FAILED, CHILD_CRASHED, CHILD_LATE } child_status;

/* Runs `work` in a new process, whose exit status is its result. False, with errno, on failure. */
bool child_start(child *child, int (*work)(const void *context), const void *context);
/* Waits, but not past the deadline (0 for none), and appends the standard output and error. */
child_status child_finish(child *child, double deadline, text *output, text *messages);
/* Does nothing if the child is finished. */
void child_kill(child *child);

/* A descriptor of a file in memory with these contents, which survives exec; or -1. */
int memory_file(const char *bytes, size_t size);
/* Appends the rest of the file. False, with errno, on failure. */
bool read_descriptor(int descriptor, text *contents);

#endif
