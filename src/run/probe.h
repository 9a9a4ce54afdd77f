/* Learns which files of a project compile, and which names each defines and needs. */
#ifndef CLI_PROBE_H
#define CLI_PROBE_H

#include "cli/options.h"
#include "project/compile_commands.h"

/* Gives each file without a failure its names or a failure, in the options' arena. Returns the
 * seconds that it took. */
double probe_files(project_files *files, options *options);

#endif
