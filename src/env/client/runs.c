/* Shares the time among the runs for one entry, and gathers their findings and costs. */
#include "env/client/runs.h"

#include "base/text.h"
#include "base/words.h"
#include "ir/client.h"

enum { SHOWN_CALLS = 12 };

bool has_run(const instruction_marks *examined, const ir_function *function)
{
    if (!function->block_count)
        return false;
    uint32_t id = function->blocks->instructions->id;
    return id < examined->count && examined->items[id];
}

search_options with_share_of_time(const search_options *options, double share)
{
    search_options shortened = *options;
    double now = clock_seconds();
    if (options->limits.deadline > now)
        shortened.limits.deadline = now + (options->limits.deadline - now) * share;
    shortened.timeout *= share;
    shortened.ends_process = false;
    return shortened;
}

typedef struct repeated_call {
    const char *name;
    uint32_t count;
} repeated_call;

typedef VEC(repeated_call) call_runs;

static void add_call(call_runs *calls, const char *name)
{
    if (!calls->count || strcmp(vec_last(calls).name, name) != 0)
        vec_push(calls, (repeated_call){name, 0});
    vec_last(calls).count++;
}

/* The script has every call, while a long trace lacks its middle. */
static call_runs list_calls(const finding *found, arena *arena)
{
    call_runs calls = {0};
    vec_each (action, &found->client.actions)
        if (action->kind == ACTION_CALL || action->kind == ACTION_FREE)
            add_call(&calls, action->kind == ACTION_CALL ? action->function->name : "free");
    for (uint32_t i = 0; i < found->trace_count && !found->client.actions.count; i++) {
        const char *note = found->trace[i].kind == STEP_NOTE ? found->trace[i].text : "";
        if (!has_prefix(note, CLIENT_STEP))
            continue;
        note += strlen(CLIENT_STEP);
        add_call(&calls, arena_format(arena, "%.*s", (int)strcspn(note, "("), note));
    }
    return calls;
}

void mention_sequence(finding *found, arena *arena)
{
    call_runs calls = list_calls(found, arena);
    text words = {0};
    for (uint32_t i = 0; i < calls.count; i++) {
        if (i >= SHOWN_CALLS && i + 1 < calls.count)
            continue;
        text_format(&words, "%s%s",
                    !i                ? ""
                    : i > SHOWN_CALLS ? ", ..., "
                                      : ", ",
                    calls.items[i].name);
        if (calls.items[i].count > 1)
            text_format(&words, " (%u times)", calls.items[i].count);
    }
    if (calls.count > 1 || (calls.count && calls.items->count > 1))
        found->message =
            arena_format(arena, "%s, in the call sequence %s", found->message, text_string(&words));
    vec_free(&words);
    vec_free(&calls);
}

void add_finding(entry_result *all, const finding *found)
{
    uint32_t kept = 0;
    vec_each (earlier, &all->findings)
        if (earlier->confirmed && earlier->key != found->key)
            all->findings.items[kept++] = *earlier;
    all->findings.count = kept;
    vec_push(&all->findings, *found);
    all->verdict = VERDICT_UNSAFE;
    all->reason = NULL;
}

void make_unknown(entry_result *result, const char *reason)
{
    result->verdict = VERDICT_UNKNOWN;
    result->reason = reason;
}

void add_costs(entry_result *all, entry_result *part)
{
    all->stats.analysis_seconds += part->stats.analysis_seconds;
    all->stats.exact_steps += part->stats.exact_steps;
    all->stats.solver_queries += part->stats.solver_queries;
    arena_adopt(&all->arena, &part->arena);
    entry_result_free(part);
}
