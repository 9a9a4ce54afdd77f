/* One run of an entry: a program with one source of instances, and its search. verify.c says which
 * runs there are. */
#ifndef ENV_DOTNET_RUN_H
#define ENV_DOTNET_RUN_H

#include "env/dotnet/fallback.h"
#include "env/dotnet/harness.h"

typedef struct run {
    ir_program program;
    const ir_function *harness;
    instruction_marks examined;
    dotnet_plan plan;
    entry_result result;
    bool counts_all_faults; /* also those in the calls that build the arguments */
} run;

typedef struct verifier {
    cil_library *library;
    uint32_t entry;
    dotnet_options lowering;
    const search_options *options;
    reached_methods reached;
    managed_vectors vectors;
    modular_proof modular;
    uint64_t work_limit; /* for each run; 0 for none */
    uint32_t restarts_left;
    bool tolerates_earlier_faults;
    const interim *early;
    ir_program *program;
    const ir_function **harness;
} verifier;

/* Writes the program. */
void dotnet_begin_run(verifier *v, run *r, instance_source source);
/* Searches it for this share of the time that is left, and writes it again while the search reaches
 * methods that were left out. */
void dotnet_complete_run(verifier *v, run *r, double share);
/* One search. `is_final` says that its findings are the entry's. */
void dotnet_search(const verifier *v, run *r, search_options options, uint64_t work, bool is_final);
void dotnet_run_free(run *r);

#endif
