/* Paths, input, and output that is never left half written. Functions that read or write return
 * NULL, or the cause of their failure. */
#ifndef BASE_FILES_H
#define BASE_FILES_H

#include "base/text.h"

#include <signal.h>
#include <stdbool.h>

/* Appends the bytes. The path may name anything, so only a regular file is read. */
const char *read_file_bytes(const char *path, text *contents);

bool write_fully(int file, const void *bytes, size_t count);
/* Replaces the file in one step, but writes a device or a pipe in place. */
const char *save_file(const char *path, const text *contents);
/* Tells before a long run whether saving is likely to work after it. */
const char *check_can_save(const char *path);
/* Makes the folder and its parents, unless they exist. */
const char *make_folder(const char *path);
/* Blocks the signals by which users stop a program, but not those that this process ignores. */
void block_stopping_signals(sigset_t *blocked, sigset_t *old_mask);

bool has_suffix(const char *path, const char *suffix);
/* The path made absolute, with links resolved if it exists. A NULL directory is the current one. */
const char *absolute_path(const char *directory, const char *path, arena *arena);

#endif
