/* What a run is to verify: the files that form one program, and its entries. */
#ifndef PROJECT_PLAN_H
#define PROJECT_PLAN_H

#include "front/llvm/load.h"
#include "report/report.h"

/* A program that is not loaded yet. Its vectors live in an arena. */
typedef struct program_plan {
    VEC(source_unit) units;
    VEC(symbol_change) changes;
    bool has_special_link;    /* one call of a compiler on the units would bind names otherwise */
    const char *label;        /* what tells it from a project's other programs; else NULL */
    string_list entries;      /* if empty, the program's default entries */
    string_list sure_entries; /* those of them that other code calls, whatever the headers say */
    VEC(source_unit) clients; /* files of the project that may be tests or examples */
    uint32_t first_index;     /* the number of its first entry in the whole run, for shards */

    string_list assumptions, conditions; /* that the build adds to each entry's */
    string_list trusted_names;           /* defined by files that are trusted and not analysed */
    string_list called_unseen;           /* C functions that files in other languages may call */
    string_list called_at_start; /* those that start-up code in assembly may call before main */
    bool has_unseen_constructors;

    /* If the build does not tell the link, each candidate for it is a plan, and they share their
     * first_index. A finding then counts only if all have it. */
    uint32_t candidate_count; /* 0 if the link is known */
    const char *ambiguity;    /* why a finding of fewer decides nothing */
    const char *doubt;        /* why nothing is decided at all, or NULL */
} program_plan;

typedef VEC(program_plan) plan_list;

#endif
