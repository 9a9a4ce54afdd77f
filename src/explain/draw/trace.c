/* The searches keep a path's events but not its heaps, so the pictures come from a rerun. A step's
 * picture is taken when the run leaves its line, or just before the next step. If the run loses its
 * way, the remaining steps have none. */
#include "explain/draw.h"

#include "explain/describe.h"
#include "explain/rerun.h"

enum { FIRST_PICTURES = 100, LAST_PICTURES = 400 };

typedef struct illustrator {
    arena *arena;
    confirmed_path *path;
    finding *finding;
    rerun run;
    uint32_t next_step;
} illustrator;

static bool is_wanted(const illustrator *r, uint32_t step)
{
    return step < FIRST_PICTURES || r->finding->trace_count - step <= LAST_PICTURES;
}

static void take_picture(illustrator *r, const state *s, model *values, uint32_t step)
{
    picture drawn = draw_state(r->arena, s, values);
    r->finding->trace[step].picture = arena_copy(r->arena, &drawn, sizeof drawn);
}

static bool has_left_line(const state *s, const trace_step *step)
{
    const frame *top = &vec_last(&s->frames);
    const ir_instruction *at = own_instruction(top->at, top->caller);
    return !at || (at->location.line && at->location.line != step->place.line);
}

/* The step that has happened and still lacks its picture, or NULL. The fault is no such step. */
static const trace_step *open_step(const illustrator *r)
{
    const trace_step *step = &r->finding->trace[r->next_step];
    return r->next_step + 1 < r->finding->trace_count && step->moment <= r->run.moment ? step
                                                                                       : NULL;
}

static void close_step(illustrator *r, const state *s)
{
    if (is_wanted(r, r->next_step))
        take_picture(r, s, &r->run.values, r->next_step);
    r->next_step++;
}

static bool is_at_fault(const illustrator *r, const state *s)
{
    const frame *top = &vec_last(&s->frames);
    return top->at == r->path->instruction && top->caller == r->path->caller &&
           r->run.moment >= r->finding->trace[r->finding->trace_count - 1].moment;
}

static void run_to_fault(illustrator *r, state *s)
{
    uint32_t last = r->finding->trace_count - 1;
    for (bool goes_on = true; goes_on;) {
        bool is_last = is_at_fault(r, s);
        while (open_step(r) && (is_last || has_left_line(s, open_step(r))))
            close_step(r, s);
        state *before = open_step(r) && is_wanted(r, r->next_step) ? state_clone(s) : NULL;
        goes_on = rerun_advance(&r->run) && !is_last;
        if (is_last && r->finding->kind == FINDING_LEAK)
            take_picture(r, s, &r->run.values, last);
        while (open_step(r) && (!goes_on || open_step(r)[1].moment <= r->run.moment) &&
               (r->next_step + 2 <= last || !goes_on))
            close_step(r, before ? before : s);
        if (before)
            state_free(before);
    }
}

void draw_trace(arena *arena, const executor *settings, confirmed_path *path, finding *finding)
{
    illustrator r = {.arena = arena, .path = path, .finding = finding};
    rerun_start(&r.run, settings, path->state, &path->witness);
    run_to_fault(&r, r.run.state);
    if (!finding->trace[finding->trace_count - 1].picture)
        take_picture(&r, path->state, &path->witness, finding->trace_count - 1);
    rerun_finish(&r.run);
}
