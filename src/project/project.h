/* Divides the files of a build into programs, and chooses their entries. It takes two steps,
 * between which the caller compiles each file to learn its names. Both return NULL, or what is
 * wrong. */
#ifndef PROJECT_PROJECT_H
#define PROJECT_PROJECT_H

#include "project/linking.h"
#include "project/plan.h"

typedef struct project {
    /* What the user asks for. */
    const char *path;
    string_list named_files, entries, extra_flags;
    arena *arena;

    project_files files;
    VEC(linkage) programs, libraries;
    plan_list *plans;
    string_list found_entries; /* of those that the user named */
} project;

/* Lists the files. Those that are left out are noted in the report. */
const char *read_project(project *project, report *report);
/* The plans live in the project's arena, and each names its entries. */
const char *plan_programs(project *project, plan_list *plans);

#endif
