/* Reads a compilation database. */
#ifndef PROJECT_COMPILE_COMMANDS_H
#define PROJECT_COMPILE_COMMANDS_H

#include "front/llvm/load.h"
#include "report/report.h"

/* A file that the build compiles several times is taken with its first command. */
typedef struct project_file {
    source_unit unit;    /* its path is absolute */
    const char *failure; /* why it cannot be analysed, or NULL */
    bool is_c;
    bool is_position_independent;
    string_list targets; /* the CMake or Meson targets that it is compiled for */

    /* What it defines and needs; filled in by probe_files. */
    string_list functions, static_functions, variables, needs;
    bool has_main;
} project_file;

typedef VEC(project_file) project_files;

/* `path` is the database or its folder. Lists the files by path, in the arena. Returns NULL, or
 * what is wrong. */
const char *read_compile_commands(const char *path, const string_list *extra_flags,
                                  project_files *files, arena *arena);

#endif
