#include "search/analysis.h"

#include "explain/describe.h"
#include "explain/transcribe.h"
#include "smg/consistency.h"
#include "smg/print.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>

enum { WORK_BETWEEN_LIMIT_CHECKS = 20000 };

state *analysis_start(analysis *a, bool is_exact)
{
    state *s = state_new(&a->world, is_exact);
    exec_enter(s, a->request->harness, NULL);
    return s;
}

bool analysis_is_cut_off(analysis *a)
{
    if (a->world.work >= a->next_limit_check && !a->limit) {
        a->next_limit_check = a->world.work + WORK_BETWEEN_LIMIT_CHECKS;
        a->limit = limits_reached(&a->options->limits);
    }
    return a->limit != LIMIT_NONE;
}

void analysis_log(analysis *a, const char *format, ...)
{
    if (!a->options->log)
        return;
    char line[512];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    a->options->log(a->options->log_context, line);
}

void analysis_log_state(analysis *a, const state *s, const char *what)
{
    if (!a->logs_states)
        return;
    text out = {0};
    text_format(&out, "%s:", analysis_reason(a, s, what));
    print_state(&out, s);
    for (char *line = out.items, *end = NULL; (end = strchr(line, '\n')); line = end + 1) {
        *end = '\0';
        a->options->log(a->options->log_context, line);
    }
    vec_free(&out);
}

void analysis_check(analysis *a, const state *s)
{
#ifdef MEMPROVE_CHECK_CONSISTENCY
    const bool always_checks = true;
#else
    const bool always_checks = false;
#endif
    const char *broken =
        (always_checks || a->logs_states) && !state_is_over(s) ? state_inconsistency(s) : NULL;
    if (broken)
        analysis_log_state(a, s, broken);
    assert(!broken);
}

const char *analysis_reason(analysis *a, const state *s, const char *reason)
{
    const frame *top = &vec_last(&s->frames);
    const ir_instruction *at = own_instruction(top->at, top->caller);
    if (!at || !at->location.file)
        return arena_string(&a->result.arena, reason);
    if (!at->location.line)
        return arena_format(&a->result.arena, "%s: %s", at->location.file, reason);
    return arena_format(&a->result.arena, "%s:%u: %s", at->location.file, at->location.line,
                        reason);
}

static uint64_t mix_place(uint64_t key, const ir_instruction *at)
{
    if (!at)
        return key;
    key = hash_mix(key, hash_string(at->location.file ? at->location.file : at->function->name));
    return hash_mix(hash_mix(key, at->location.line), at->location.line ? 0 : at->id);
}

uint64_t fault_key(const fault *f)
{
    uint64_t key = f->kind + 1;
    const call_path *origin = f->has_object ? f->object.allocated : NULL;
    if (origin && (f->kind == FINDING_LEAK || f->kind == FINDING_NOT_FREED))
        key = mix_place(key, own_instruction(origin->instruction, origin->caller));
    return f->kind == FINDING_NOT_FREED
               ? key
               : mix_place(key, own_instruction(f->instruction, f->caller));
}

answer analysis_confirm(analysis *a, state *s, const fault *f)
{
    uint64_t key = fault_key(f);
    if (map_get(&a->confirmed, key))
        return ANSWER_YES;
    model witness = {0};
    answer result = state_witness(s, &witness);
    if (result == ANSWER_YES) {
        map_put(&a->confirmed, key, 1);
        vec_push(&a->result.findings, describe_finding(&a->result.arena, s, f, &witness));
        vec_last(&a->result.findings).harness = a->request->harness->index;
        transcribe(&a->result.arena, &a->executor, s, &witness, &vec_last(&a->result.findings));
        analysis_log(a, "confirmed: %s", vec_last(&a->result.findings).message);
    }
    if (result == ANSWER_YES && a->options->draws_traces)
        vec_push(&a->paths, (confirmed_path){state_clone(s), witness, f->instruction, f->caller});
    else
        model_free(&witness);
    return result;
}
