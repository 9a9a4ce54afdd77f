/* Learns which files of a project compile, and which names each defines and needs. */
#ifndef RUN_PROBE_H
#define RUN_PROBE_H

#include "project/project.h"
#include "run/options.h"

/* Gives each file that is_to_be_probed its symbols or a failure, in the options' arena. Returns the
 * seconds that it took. */
double probe_files(const file_list *files, options *options);

#endif
