/* Finds the machine that each file is compiled for, and the flags that make clang compile for it.
 */
#ifndef PROJECT_TARGET_TARGET_H
#define PROJECT_TARGET_TARGET_H

#include "project/file.h"

typedef struct target_request {
    const char *clang;
    const string_list *trees;       /* the project's folders, from which nothing is run */
    const string_list *extra_flags; /* the user's, for every file */
    arena *arena;
} target_request;

/* Gives the unit of each file that is to be compiled its flags. A file whose machine cannot be
 * told, or not be imitated, gets a failure instead. */
void choose_targets(const file_list *files, const target_request *request);

#endif
