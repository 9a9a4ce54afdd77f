/* Learns which files of a project compile, and which names each defines and needs. */
#ifndef RUN_PROBE_H
#define RUN_PROBE_H

#include "project/compile_commands.h"
#include "run/options.h"

/* Gives each file without a failure its names or a failure, in the options' arena. Returns the
 * seconds that it took. */
double probe_files(project_files *files, options *options);

#endif
