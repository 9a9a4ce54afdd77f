/* The state of finding one library's interface, which the steps in this folder share. All paths in
 * it are settled. */
#ifndef PROJECT_INTERFACE_LIBRARY_H
#define PROJECT_INTERFACE_LIBRARY_H

#include "project/config/config.h"
#include "project/plan.h"
#include "report/syntax/tokens.h"

typedef struct library {
    ir_program *program;
    const program_plan *plan;
    const load_request *request; /* that loaded it */
    const config *config;
    const char *root;           /* the folder in which its tests and examples may lie */
    string_list files, headers; /* its units, and the headers that may be its own */
    VEC(ir_function *) visible; /* the functions that another program could link with */
    VEC(source_unit) clients;   /* tests and examples that include one of the headers */
    sources sources;
    token_cache tokens;
    arena *arena; /* lasts as long as this */
} library;

/* The path from the root with a slash in front, or else the file's name. */
static inline const char *path_in_library(const library *library, const char *path)
{
    size_t length = strlen(library->root);
    return strncmp(path, library->root, length) == 0 && path[length] == '/' ? path + length
                                                                            : strrchr(path, '/');
}

#endif
