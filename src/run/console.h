/* What a run says to its user while it goes on. The folders above this one never print: they return
 * the cause of a failure, and the run passes it on through these functions. */
#ifndef RUN_CONSOLE_H
#define RUN_CONSOLE_H

#include "base/files.h"

/* Prints "memprove: ", the message and a line end to standard error. */
void complain(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* A NULL path is standard output. Returns false after complaining. */
bool save_and_free(const char *path, text *contents);
bool is_capable_terminal(int file);

#endif
