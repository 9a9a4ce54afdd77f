/* One program, from its files to its entries, whichever front end reads it. */
#ifndef RUN_PROGRAM_H
#define RUN_PROGRAM_H

#include "run/entries.h"

/* The program that the files on the command line form. */
program_plan plan_from_files(options *options);
/* Fills a zeroed program, which the caller frees whatever the status. */
load_status program_load(loaded_program *program, const program_plan *plan, const options *options,
                         limits limits, text *error);
/* The entry's function in program->ir. For .NET this replaces the program->ir of an earlier call.
 */
const ir_function *program_prepare(loaded_program *program, uint32_t entry, const options *options);
void program_free(loaded_program *program);

#endif
