/* Chooses where the verification of a loaded program starts: at the functions that the user or the
 * plan names, else at main, else at all that a library's users can call. */
#ifndef RUN_ENTRIES_H
#define RUN_ENTRIES_H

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
    text assembly_notes; /* what the cache needs to know of them */
    VEC(program_entry) entries;
    VEC(const ir_function *) internal; /* external functions that are no entries */
    string_list assumptions;           /* on the entries that are left out */
    arena arena;
} loaded_program;

/* Fills in the entries, the internal functions and the assumptions. */
load_status choose_entries(loaded_program *program, const program_plan *plan,
                           const options *options, text *error);
/* Whether it is one that no user of the library calls, although it may be an entry. */
bool is_internal_function(const loaded_program *program, const ir_function *function);

/* A function with a body that the user wrote. */
static inline bool is_users_function(const ir_function *function)
{
    return function->block_count && !function->is_model;
}

#endif
