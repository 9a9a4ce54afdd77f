/* Learns a build's links from the executables and shared libraries that it made. This is all that a
 * build by plain Make leaves to go by. */
#ifndef PROJECT_LINK_BINARIES_H
#define PROJECT_LINK_BINARIES_H

#include "project/link/steps.h"

/* The files must have their symbols. */
void read_built_binaries(const file_list *files, link_steps *steps, arena *arena);

#endif
