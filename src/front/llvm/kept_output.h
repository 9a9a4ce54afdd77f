/* Keeps what clang writes in the cache, so that a file which has not changed is not compiled again.
 * It stands in for the exec in a child process: whoever waits for that child gets the same output
 * either way. */
#ifndef FRONT_LLVM_KEPT_OUTPUT_H
#define FRONT_LLVM_KEPT_OUTPUT_H

#include "base/store.h"

typedef struct clang_command {
    const char *program;      /* as for execvp */
    const char *const *words; /* they end with NULL */
    /* The file to compile, and its text, which may come on the standard input. Both may be NULL. */
    const char *path;
    const text *source;
} clang_command;

/* Does what clang would, and returns its exit status. If there is no cache, or it cannot tell what
 * this command depends on, the process becomes clang. Returns -1, with errno, if that fails. */
int run_clang(const clang_command *command, const store *cache);

#endif
