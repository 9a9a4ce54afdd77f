/* Sets up the world and the executor for a request, and confirms faults. A fault counts only
 * with a witness: values for the inputs under which every condition of its path is true. */
#include "search/analysis.h"

#include "smg/consistency.h"
#include "smg/print.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>

enum { WORK_BETWEEN_LIMIT_CHECKS = 20000 };

void analysis_init(analysis *analysis, const verify_request *request, const search_options *options,
                   const search_listener *listener)
{
    analysis->request = request;
    analysis->options = options;
    analysis->listener = listener;
    world_init(&analysis->world, request->program, options->limits);
    progress_init(&analysis->progress, request->program);
    analysis->logs_states = options->log && getenv("MEMPROVE_LOG_STATES");
    analysis->world.is_open = request->is_open;
    analysis->world.tracks_uninitialised = options->checks & CHECK_UNINIT;
    analysis->executor = (executor){.world = &analysis->world,
                                    .checks = options->checks,
                                    .malloc_never_fails = options->malloc_never_fails,
                                    .plot = options->draws_plots ? listener->plotted : NULL,
                                    .plot_context = listener->context};
    analysis->executor.has_preconditions = request->has_preconditions;
    if (options->examined) {
        vec_resize(options->examined, request->program->instruction_count);
        analysis->executor.examined = options->examined->items;
    }
    analysis->executor.subject = request->subject;
    analysis->executor.parts = request->parts;
    analysis->executor.part = request->part;
}

void analysis_free(analysis *analysis)
{
    executor_free(&analysis->executor);
    map_free(&analysis->confirmed);
    progress_free(&analysis->progress);
    world_free(&analysis->world);
}

state *analysis_start(analysis *analysis, bool is_exact)
{
    state *s = state_new(&analysis->world, is_exact);
    exec_enter(s, analysis->request->harness, NULL);
    return s;
}

bool analysis_is_cut_off(analysis *analysis)
{
    if (analysis->world.work >= analysis->next_limit_check && !analysis->limit) {
        analysis->next_limit_check = analysis->world.work + WORK_BETWEEN_LIMIT_CHECKS;
        analysis->limit = limits_reached(&analysis->options->limits);
    }
    return analysis->limit != LIMIT_NONE;
}

void analysis_log(analysis *analysis, const char *format, ...)
{
    if (!analysis->options->log)
        return;
    char line[512];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    analysis->options->log(analysis->options->log_context, line);
}

void analysis_log_state(analysis *analysis, const state *s, const char *what)
{
    if (!analysis->logs_states)
        return;
    text out = {0};
    text_format(&out, "%s:", analysis_locate(analysis, s, what));
    print_state(&out, s);
    for (char *line = out.items, *end = NULL; (end = strchr(line, '\n')); line = end + 1) {
        *end = '\0';
        analysis->options->log(analysis->options->log_context, line);
    }
    vec_free(&out);
}

void analysis_check(analysis *analysis, const state *s)
{
#ifdef MEMPROVE_CHECK_CONSISTENCY
    const bool always_checks = true;
#else
    const bool always_checks = false;
#endif
    const char *broken = (always_checks || analysis->logs_states) && !state_is_over(s)
                             ? state_inconsistency(s)
                             : NULL;
    if (broken)
        analysis_log_state(analysis, s, broken);
    assert(!broken);
}

const char *analysis_locate(analysis *analysis, const state *s, const char *words)
{
    return with_place(&analysis->outcome.arena, own_place(s), words);
}

const cause *analysis_keep(analysis *analysis, cause found)
{
    arena *arena = &analysis->outcome.arena;
    cause *kept = arena_array(arena, cause, 1);
    *kept = found;
    kept->detail = found.detail ? arena_string(arena, found.detail) : NULL;
    return kept;
}

const cause *analysis_reason(analysis *analysis, const state *s, const char *abandoned)
{
    return analysis_keep(analysis,
                         (cause){CAUSE_ABANDONED_PATH, own_place(s), .detail = abandoned});
}

answer analysis_confirm(analysis *analysis, state *s, const fault *f)
{
    uint64_t key = fault_key(f);
    if (map_get(&analysis->confirmed, key))
        return ANSWER_YES;
    model witness = {0};
    answer result = state_witness(s, &witness);
    if (result == ANSWER_YES) {
        map_put(&analysis->confirmed, key, 1);
        analysis->firm_count += !analysis->request->doubts_outside || !rests_on_outside(s, f);
        analysis->listener->confirmed(analysis->listener->context, analysis, s, f, &witness);
    }
    model_free(&witness);
    return result;
}
