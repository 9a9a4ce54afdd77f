/* Reads how a library's public functions are called: by a few of its clients, and by itself. */
#ifndef PROJECT_INTERFACE_OBSERVE_H
#define PROJECT_INTERFACE_OBSERVE_H

#include "project/interface/library.h"

/* Sets `observed` of the public functions, and the program's `observed_files`. */
void observe_calls(library *library);

#endif
