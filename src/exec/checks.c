/* Raises faults, and makes the checks that belong to no one instruction. */
#include "exec/machine.h"
#include "exec/outside/guesses.h"
#include "smg/garbage.h"

fault fault_about(const state *s, finding_kind kind, object_id id)
{
    return (fault){.kind = kind, .has_object = true, .object = *state_object(s, id)};
}

static bool counts(const executor *e, const fault *f)
{
    const ir_instruction *outermost = f->instruction;
    for (const call_path *path = f->caller; e->subject && path; path = path->caller)
        outermost = path->instruction;
    return is_in_subject(e, outermost);
}

/* The doubt is about this one fault, and not about what the path meets later. */
static void report_with_doubts(executor *e, state *s, const fault *f)
{
    state *steady = NULL;
    const char *inexact = s->inexact;
    if (s->is_exact && !inexact)
        s->inexact = f->doubt ? f->doubt : doubt_from_guesses(s, f, &steady);
    e->report(e->context, steady ? steady : s, f);
    s->inexact = inexact;
    state_free(steady);
}

static void report(executor *e, state *s, fault f)
{
    if (!f.instruction) {
        f.instruction = vec_last(&s->frames).at;
        f.caller = vec_last(&s->frames).caller;
        f.event_count = history_count(s->events);
    }
    bool is_asked_for = e->checks & finding_kinds[f.kind].check || f.member_size;
    if (is_asked_for && !state_is_over(s) && counts(e, &f))
        report_with_doubts(e, s, &f);
}

void raise_fault(machine *m, fault f)
{
    report(m->executor, m->state, f);
    m->has_ended |= !f.doubt && f.kind != FINDING_LEAK && f.kind != FINDING_OVERLAP;
}

bool check_initialised(machine *m, term value)
{
    if (!(m->executor->checks & CHECK_UNINIT) || !term_at(m->terms, value)->uninitialised)
        return true;
    raise_fault(m, (fault){.kind = FINDING_UNINIT, .pointer = value});
    return false;
}

static const char may_be_kept[] = "a function without a body may keep the block, or may own it";

void exec_collect(executor *e, state *s)
{
    leak_list leaks = {0};
    collect_garbage(s, &leaks);
    /* A block that is lost stays allocated to the end. */
    bool is_cleanup = (e->checks & (CHECK_LEAK | CHECK_CLEANUP)) == CHECK_CLEANUP;
    vec_each (lost, &leaks)
        report(e, s,
               (fault){.kind = is_cleanup ? FINDING_NOT_FREED : FINDING_LEAK,
                       .doubt = lost->may_be_kept ? may_be_kept : NULL,
                       .instruction = lost->drop.instruction,
                       .caller = lost->drop.caller,
                       .event_count = lost->drop.event_count,
                       .has_object = true,
                       .object = {.allocated = lost->allocated, .size = lost->size}});
    vec_free(&leaks);
}

void exec_collect_at_end(executor *e, state *s)
{
    bool is_large = s->objects.count > LARGE_HEAP;
    if (is_large)
        settle_drops(s);
    /* Only taking a segment apart loses a pointer without a drop. */
    bool may_hide_loss = !s->is_exact && (!is_large || s->world->linkages.count);
    if (s->drops.count || may_hide_loss)
        exec_collect(e, s);
}

void check_cleanup(machine *m)
{
    state *s = m->state;
    if (!(m->executor->checks & CHECK_CLEANUP))
        return;
    /* A summary does not show the callers' blocks. */
    if (s->frames.items->caller)
        report(m->executor, s, (fault){.kind = FINDING_NOT_FREED});
    exec_collect(m->executor, s);
    for (object_id id = 1; id < s->objects.count; id++) {
        const object *o = state_object(s, id);
        if (o && object_is_live_block(o) && o->kind != OBJECT_ELEMENT &&
            !(o->flags & (OBJECT_KEPT | OBJECT_NEVER_LEAKS))) {
            fault f = fault_about(s, FINDING_NOT_FREED, id);
            f.doubt = o->flags & OBJECT_MAY_BE_KEPT ? may_be_kept : NULL;
            report(m->executor, s, f);
        }
    }
}
