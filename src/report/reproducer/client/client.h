/* The reproducer of a library's finding: an ordinary client. */
#ifndef REPORT_REPRODUCER_CLIENT_CLIENT_H
#define REPORT_REPRODUCER_CLIENT_CLIENT_H

#include "base/text.h"
#include "explain/result.h"
#include "report/reproducer/program.h"

static inline bool has_client(const finding *finding)
{
    return finding->client.actions.count;
}

/* Whether the execution takes nothing from the world but failed allocations and the contents of the
 * caller's streams. Any other needs the replay code around its client. */
bool is_self_contained(const finding *finding);
/* The whole of such a reproducer. */
void write_plain_client(text *out, const reproduced_program *program, const finding *finding,
                        link_needs *needs, arena *arena);
/* The client as the function call_entry, for the replay code. */
void write_replayed_client(text *out, const reproduced_program *program, const finding *finding,
                           link_needs *needs, arena *arena);

#endif
