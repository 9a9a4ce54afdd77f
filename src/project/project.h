/* From a build to the plans that verify it. It takes two steps, between which the caller compiles
 * each file that is_to_be_probed, to learn its symbols. Both return NULL, or what is wrong. */
#ifndef PROJECT_PROJECT_H
#define PROJECT_PROJECT_H

#include "project/compile_commands.h"
#include "project/config/config.h"
#include "project/plan.h"

typedef struct project {
    /* What the user asks for. */
    const char *path, *clang, *source_root;
    string_list named_files, entries, extra_flags;
    const config *config;
    const struct store *cache; /* may be NULL */
    arena *arena;

    database database;
    string_list trees;       /* its folders, from which no program is run */
    string_list assumptions; /* on what is left out of the whole run */
} project;

/* Lists the files, and gives each the flags for its machine. */
const char *read_project(project *project);
/* An excluded file is compiled only if no object tells its symbols. */
bool is_to_be_probed(const project_file *file);
/* The plans live in the project's arena, and each names its entries. */
const char *plan_programs(project *project, plan_list *plans);

#endif
