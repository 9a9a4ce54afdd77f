/* What the searches of one harness share: the world, the findings, and the reasons for doubt. */
#ifndef SEARCH_ANALYSIS_H
#define SEARCH_ANALYSIS_H

#include "exec/executor.h"
#include "search/verify.h"

/* What a finding's pictures are drawn from, once the searches are over. */
typedef struct confirmed_path {
    state *state;
    model witness;
    const ir_instruction *instruction;
    const call_path *caller;
} confirmed_path;

typedef struct analysis {
    const verify_request *request;
    const search_options *options;
    world world;
    executor executor;
    entry_result result;
    map confirmed;             /* by fault_key */
    VEC(confirmed_path) paths; /* of the findings, if traces are drawn */
    map plots_seen;
    bool logs_states;
    limit_status limit;
    uint64_t next_limit_check;
    /* Why no proof can be had: an exact path met something that is not modelled. */
    const char *obstacle;
} analysis;

state *analysis_start(analysis *a, bool is_exact);
/* Whether the time or the memory has run out. Cheap enough to ask at each step. */
bool analysis_is_cut_off(analysis *a);
void analysis_log(analysis *a, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Logs the whole state, if $MEMPROVE_LOG_STATES is set. */
void analysis_log_state(analysis *a, const state *s, const char *what);
/* Aborts on a broken graph, in a build with MEMPROVE_CHECK_CONSISTENCY. */
void analysis_check(analysis *a, const state *s);
/* "file:line: reason", for the place in the program's own code where the state stands. */
const char *analysis_reason(analysis *a, const state *s, const char *reason);

/* Equal for faults that make one finding. */
uint64_t fault_key(const fault *f);
/* Adds a finding if the exact state holds an execution. ANSWER_NO means that it holds none. */
answer analysis_confirm(analysis *a, state *s, const fault *f);

#endif
