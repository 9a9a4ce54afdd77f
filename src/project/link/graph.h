/* A build as one graph: its files, the steps that link them, and who defines each name. */
#ifndef PROJECT_LINK_GRAPH_H
#define PROJECT_LINK_GRAPH_H

#include "base/map.h"
#include "project/link/build_systems.h"

typedef struct link_graph {
    file_list files;
    link_steps steps;
    uint32_t main_count;        /* of source files with a main; twins count once */
    string_map definer_indices; /* by name, an index in `lists` plus 1 */
    VEC(file_list) lists;
    arena *arena;
} link_graph;

/* The files must have their symbols, and the folder's steps are those of the database. Gathers all
 * evidence on linking, gives each input its files or step, and notes in the files where they are.
 */
link_graph build_link_graph(const build_folder *folder);
file_list definers_of(const link_graph *graph, const char *name);
void link_graph_free(link_graph *graph);

#endif
