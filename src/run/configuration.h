/* Where memprove.yml takes effect in a run. What it says about a build's files is the project's
 * business; these functions apply the rest to a loaded program and to its results. */
#ifndef RUN_CONFIGURATION_H
#define RUN_CONFIGURATION_H

#include "project/plan.h"
#include "run/options.h"

/* Fills options->config, if there is a file. Returns false after telling the listener why. */
bool load_configuration(options *options);
/* Gives the program its devices. */
void configure_program(ir_program *program, const options *options);
/* Adds what the plan says about the build, and turns the conditions that are trusted into
 * assumptions.
 */
void settle_conditions(entry_result *result, const ir_program *program, const program_plan *plan,
                       const config *config);

#endif
