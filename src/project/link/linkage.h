/* The files of one program or library, with each name bound as the linker and the loader bind it.
 */
#ifndef PROJECT_LINK_LINKAGE_H
#define PROJECT_LINK_LINKAGE_H

#include "project/link/graph.h"

enum { MOST_CANDIDATES = 16 };

typedef struct member {
    project_file *file;
    bool is_own;             /* it is in the step's own output, not in a shared library of it */
    VEC(uint32_t) suppliers; /* the members that its names are bound to */
} member;

typedef struct linkage {
    const link_step *step;
    VEC(member) members;
    VEC(symbol_change) changes;   /* their `unit` is the index of a member */
    bool is_inferred;             /* the build did not tell all of it */
    bool is_guessed;              /* the build may not have made this one of the candidates */
    file_list guesses;            /* the files by which it differs from the others */
    const project_file *disputed; /* a file that the candidates differ in, or NULL */
    const char *doubt;            /* why neither a proof nor a finding would hold, or NULL */
} linkage;

typedef VEC(linkage) linkage_list;

/* Every link that the evidence allows, in the graph's arena. If there are more than
 * MOST_CANDIDATES, only the first, with a doubt. */
linkage_list link_candidates(const link_graph *graph, const link_step *step);
/* Whether a member that is not analysed refers to this name of the analysed code, or may. Start-up
 * code does not count for functions: it runs main, the handlers and those of the next question. */
bool is_used_unseen(const linkage *linkage, const char *name, bool is_function, arena *arena);
/* Whether start-up code in assembly may call this function before main. */
bool is_called_at_start(const linkage *linkage, const char *name, arena *arena);
/* Equal for two members of any linkages if the same code can run when they are called. With
 * WHOLE_LINKAGE, equal for linkages of the same files. */
uint64_t hash_reachable_files(const linkage *linkage, uint32_t first);

#define WHOLE_LINKAGE UINT32_MAX

#endif
