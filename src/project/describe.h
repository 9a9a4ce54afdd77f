/* Turns a linkage into a plan without entries: the files to load, a label that tells the reader
 * which program and configuration it is, and the conditions for the files that are not analysed. */
#ifndef PROJECT_DESCRIBE_H
#define PROJECT_DESCRIBE_H

#include "project/config/config.h"
#include "project/link/linkage.h"
#include "project/plan.h"

typedef struct describer {
    const link_graph *graph;
    const config *config;
    bool names_programs; /* there are several */
    arena *arena;
} describer;

program_plan describe_linkage(const describer *describer, const linkage *linkage, bool is_program);
/* From the current folder if it lies below, else absolute. */
const char *shown_path(const char *path, arena *arena);
/* Such as "is assembly". */
const char *why_left_out(const project_file *file);

#endif
