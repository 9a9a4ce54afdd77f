/* An entry that meets objects is verified in several runs, each with a client of its own: some can
 * prove, and others only look for errors. This is what the clients of C and .NET share in that. */
#ifndef ENV_CLIENT_RUNS_H
#define ENV_CLIENT_RUNS_H

#include "explain/verify.h"
#include "ir/ir.h"
#include "search/options.h"

/* The options, with only this share of the time that is left. */
search_options with_share_of_time(const search_options *options, double share);
bool has_run(const instruction_marks *examined, const ir_function *function);

/* Adds the client's calls to the message, if there are several. */
void mention_sequence(finding *found, arena *arena);
/* It takes the place of the alarms, and of the same finding from the attempt at a proof, whose
 * caller may be an odd one. */
void add_finding(entry_result *all, const finding *found);
void make_unknown(entry_result *result, const char *reason);
/* Frees the part, but for the memory that its findings lie in. */
void add_costs(entry_result *all, entry_result *part);

#endif
