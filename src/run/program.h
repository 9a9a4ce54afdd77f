/* One program, from its files to its entries, whichever front end reads it. */
#ifndef RUN_PROGRAM_H
#define RUN_PROGRAM_H

#include "env/dotnet/dotnet.h"
#include "project/plan.h"
#include "run/options.h"

typedef struct program_entry {
    const char *name;
    const ir_function *function; /* for .NET, NULL until it is lowered */
    uint32_t method;
} program_entry;

typedef struct loaded_program {
    ir_program ir;
    cil_library *assemblies;
    VEC(program_entry) entries;
    VEC(const ir_function *) internal; /* external functions that are no entries */
    string_list assumptions;           /* on the entries that are left out */
    arena arena;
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

/* Whether it is one that no user of the library calls, although it may be an entry. */
bool is_internal_function(const loaded_program *program, const ir_function *function);

/* A function with a body that the user wrote. */
static inline bool is_users_function(const ir_function *function)
{
    return function->block_count && !function->is_model;
}

#endif
