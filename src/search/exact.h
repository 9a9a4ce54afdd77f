/* The exact search: it never abstracts, so what it reaches is real. If it runs out of paths and
 * lost none on the way, that is a proof too. */
#ifndef SEARCH_EXACT_H
#define SEARCH_EXACT_H

#include "search/analysis.h"

/* The waiting paths that forked at one place, in one direction. */
typedef struct path_class {
    VEC(state *) states;
    uint32_t first; /* those before it are taken */
} path_class;

typedef struct exact_search {
    analysis *analysis;
    bool unites; /* merge the arms of a branch into guarded values where they meet */
    VEC(path_class) classes;
    map class_by_site;
    uint32_t next_class;
    uint64_t waiting, forks, random;
    uint64_t debt;          /* work beyond the last turn's */
    const char *doubt;      /* why running out of paths would be no proof */
    uint64_t doubted_fault; /* the fault_key of what it could not confirm, if that is the doubt */
} exact_search;

void exact_init(exact_search *x, analysis *a, bool unites);
/* Runs for about this much work. False once no path is left. */
bool exact_run(exact_search *x, uint64_t work);
void exact_free(exact_search *x);

#endif
