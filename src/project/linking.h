/* A compilation database does not say what is linked with what, so this works it out as a linker
 * does with an archive: a file joins a program when it defines a name that the program needs. */
#ifndef PROJECT_LINKING_H
#define PROJECT_LINKING_H

#include "base/map.h"
#include "project/compile_commands.h"

/* A set of files in which no two define the same function. A zeroed one is empty. */
typedef struct linkage {
    VEC(const project_file *) files;
    string_map functions, variables;
} linkage;

/* Does nothing, and returns false, if the file is in already or clashes with one that is. */
bool linkage_add(linkage *linkage, const project_file *file);
/* Adds files without a main until no other defines a name that the linkage needs. */
void linkage_complete(linkage *linkage, const project_files *files);
bool linkage_has(const linkage *linkage, const project_file *file);
void linkage_free(linkage *linkage);

bool list_has(const string_list *list, const char *string);
bool share_a_target(const project_file *a, const project_file *b);

#endif
