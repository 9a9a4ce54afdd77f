/* Sets up the world and the executor for a request, watches the limits, and keeps the log. */
#include "search/analysis.h"

#include "smg/consistency.h"
#include "smg/print.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>

void analysis_open_world(const analysis *analysis, world *w)
{
    world_init(w, analysis->request->program, analysis->options->limits);
    w->is_open = analysis->request->is_open;
    w->tracks_uninitialised = analysis->options->checks & CHECK_UNINIT;
}

executor analysis_executor(const analysis *analysis, world *w)
{
    const verify_request *request = analysis->request;
    const search_options *options = analysis->options;
    return (executor){.world = w,
                      .checks = options->checks,
                      .malloc_never_fails = options->malloc_never_fails,
                      .has_preconditions = request->has_preconditions,
                      .subject = request->subject,
                      .parts = request->parts,
                      .part = request->part,
                      .examined = options->examined ? options->examined->items : NULL};
}

void analysis_init(analysis *analysis, const verify_request *request, const search_options *options,
                   const search_listener *listener)
{
    analysis->request = request;
    analysis->options = options;
    analysis->listener = listener;
    analysis->logs_states = options->log && getenv("MEMPROVE_LOG_STATES");
    if (options->examined)
        vec_resize(options->examined, request->program->instruction_count);
    progress_init(&analysis->progress, request->program);
    analysis_open_world(analysis, &analysis->world);
    analysis->executor = analysis_executor(analysis, &analysis->world);
    analysis->executor.plot = options->draws_plots ? listener->plotted : NULL;
    analysis->executor.plot_context = listener->context;
}

void analysis_free(analysis *analysis)
{
    executor_free(&analysis->executor);
    vec_free(&analysis->faults);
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

void analysis_add_sentences(const analysis *analysis, search_outcome *outcome)
{
    vec_each (sentence, &analysis->executor.assumptions)
        add_sentence(&outcome->assumptions, arena_string(&outcome->arena, *sentence));
    vec_each (sentence, &analysis->executor.conditions)
        add_sentence(&outcome->conditions, arena_string(&outcome->arena, *sentence));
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
