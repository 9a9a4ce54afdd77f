/* Learns a build's links from the executables and shared libraries that it made. This is all that a
 * build by plain Make leaves to go by. */
#ifndef PROJECT_LINK_BINARIES_H
#define PROJECT_LINK_BINARIES_H

#include "project/link/steps.h"

/* The files must have their symbols. `trees` are the project's folders, which hold its scripts. */
void read_built_binaries(const file_list *files, const string_list *trees, link_steps *steps,
                         arena *arena);

#endif
