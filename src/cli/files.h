/* Output that is never left half written. Functions that return a string return NULL, or the cause
 * of their failure. */
#ifndef CLI_FILES_H
#define CLI_FILES_H

#include "base/text.h"

#include <signal.h>
#include <stdbool.h>

bool write_fully(int file, const void *bytes, size_t count);
/* Replaces the file in one step, but writes a device or a pipe in place. A NULL path is standard
 * output. Returns false after complaining. */
bool save_and_free(const char *path, text *contents);
/* Tells before a long run whether saving is likely to work after it. */
const char *check_can_save(const char *path);
/* Makes the folder and its parents, unless they exist. */
const char *make_folder(const char *path);
/* Blocks the signals by which users stop a program, but not those that this process ignores. */
void block_stopping_signals(sigset_t *blocked, sigset_t *old_mask);
bool has_suffix(const char *path, const char *suffix);
/* Prints "memprove: ", the message and a line end to standard error. */
void complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
