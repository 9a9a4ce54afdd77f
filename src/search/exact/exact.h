/* The exact search, which is symbolic execution. It follows one path at a time with symbols for
 * the inputs, and forks where a branch can go both ways. It never abstracts, so what it reaches
 * is real, and only it may confirm a fault. If it runs out of paths and lost none on the way,
 * that is a proof too. A loop over an input has no end of paths, so the order in which they are
 * taken decides what is found. */
#ifndef SEARCH_EXACT_EXACT_H
#define SEARCH_EXACT_EXACT_H

#include "exec/sprint/sprint.h"
#include "search/analysis.h"

typedef enum exact_mode {
    EXACT_PLAIN,
    EXACT_MERGING, /* the arms of a branch become one state with guarded values where they meet */
} exact_mode;

typedef enum exact_status { EXACT_NOT_STARTED, EXACT_RUNNING, EXACT_OUT_OF_PATHS } exact_status;

/* Up to this many forks, paths are taken oldest first. */
enum { BREADTH_FIRST_FORKS = 300 };

typedef VEC(state *) state_list;

/* The waiting paths that forked at one place, in one direction. */
typedef struct path_class {
    state_list states;
    uint32_t first; /* those before it are taken */
} path_class;

typedef struct exact_search {
    analysis *analysis;
    exact_mode mode;
    exact_status status;
    VEC(path_class) classes;
    map class_by_site;
    uint32_t next_class;
    uint64_t waiting, forks, random;
    uint64_t choices; /* the forks that were more than an allocation's failure */
    /* Its last turn made no choice, and few paths wait: it follows one long execution, whose end
     * would settle the verdict. */
    bool is_straight;
    uint64_t vain_probes, probes_to_skip; /* of paths whose allocation has failed */
    VEC(sprint *) sprints; /* the paths that wait in the middle of one, oldest first */
    sprint_pace pace;
    uint64_t longest_sprint;
    uint64_t debt;               /* work beyond the last turn's */
    const cause *why_incomplete; /* why running out of paths would be no proof */
    uint64_t unconfirmed_fault;  /* the fault_key, if the reason is a fault */
} exact_search;

void exact_start(exact_search *search, analysis *analysis, exact_mode mode);
/* Runs for about this much work, or until no path is left. */
void exact_run(exact_search *search, uint64_t work);
/* Also for a zeroed search that never started. */
void exact_free(exact_search *search);

static inline uint64_t exact_random(exact_search *search)
{
    return next_random(&search->random);
}

/* waiting.c */

/* Takes over the state. `site` names the place and the direction of its fork. */
void exact_wait(exact_search *search, state *s, uint64_t site);
/* Some path must be waiting. */
state *exact_next_path(exact_search *search);

/* sprints.c: the last two return the state once it has landed, or NULL if its sprint waits */

void exact_note_fork(exact_search *search);
/* To be called before each step of a path. */
state *exact_try_sprint(exact_search *search, state *s);
/* Some sprint must be waiting. */
state *exact_resume_sprint(exact_search *search);

/* advance.c */

/* Makes one step, or runs a whole branch, and appends the states that go on. `nesting` counts the
 * branches that are being run around it. */
void exact_advance(exact_search *search, state *s, state_list *successors, unsigned nesting);
/* Reports the path's leaks, notes if it was abandoned, and frees the state. */
void exact_end_path(exact_search *search, state *s);

#endif
