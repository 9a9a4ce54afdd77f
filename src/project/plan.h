/* What a run is to verify: the files that form one program, and its entries. */
#ifndef PROJECT_PLAN_H
#define PROJECT_PLAN_H

#include "front/llvm/load.h"
#include "report/report.h"

/* A program that is not loaded yet. Its vectors live in an arena. */
typedef struct program_plan {
    VEC(source_unit) units;
    const char *label;    /* in a project, the file of its main; else NULL */
    string_list entries;  /* if empty, the program's default entries */
    uint32_t first_index; /* the number of its first entry in the whole run, for shards */
} program_plan;

typedef VEC(program_plan) plan_list;

#endif
