/* One program, from its files to its entries, whichever front end reads it. */
#ifndef CLI_PROGRAM_H
#define CLI_PROGRAM_H

#include "cli/options.h"
#include "front/cil/load.h"
#include "front/llvm/load.h"

/* A program that is not loaded yet. Its vectors live in the options' arena. */
typedef struct program_plan {
    VEC(source_unit) units;
    const char *label;    /* in a project, the file of its main; else NULL */
    string_list entries;  /* if empty, the program's default entries */
    uint32_t first_index; /* the number of its first entry in the whole run, for shards */
} program_plan;

typedef struct program_entry {
    const char *name;
    const ir_function *function; /* for .NET, NULL until it is lowered */
    uint32_t method;
} program_entry;

typedef struct loaded_program {
    ir_program ir;
    cil_library *assemblies;
    VEC(program_entry) entries;
} loaded_program;

/* The program that the files on the command line form. */
program_plan plan_from_files(options *options);
/* Fills a zeroed program, which the caller frees whatever the status. */
load_status program_load(loaded_program *program, const program_plan *plan, const options *options,
                         limits limits, text *error);
/* The entry's function in program->ir. For .NET this replaces the program->ir of an earlier call.
 */
const ir_function *program_prepare(loaded_program *program, uint32_t entry, const options *options);
void program_free(loaded_program *program);

/* A function with a body that the user wrote. */
static inline bool is_users_function(const ir_function *function)
{
    return function->block_count && !function->is_model;
}

#endif
