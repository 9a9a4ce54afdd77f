/* Follows a step's inputs as a linker does, to find the files that end up in its output. */
#ifndef PROJECT_LINK_GATHER_H
#define PROJECT_LINK_GATHER_H

#include "project/link/image.h"

/* Adds the step's image to the attempt, and those of the shared libraries that it leads to. */
image *gather_image(attempt *attempt, const link_step *step);

#endif
