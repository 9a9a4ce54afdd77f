/* A sprint's start and its landing. While it runs, the state keeps its old registers and contents,
 * and serves as the source of what the sprint has not yet read. */
#include "exec/machine.h"
#include "exec/sprint/runner.h"
#include "ir/build.h"

enum { START_COST = 16, LEAST_PENALTY = 8, GREATEST_PENALTY = 1 << 14, RETURNS_IN_A_ROW = 8 };

sprint *sprint_start(executor *e, state *s, sprint_rules rules)
{
    const frame *top = &vec_last(&s->frames);
    sprint *run = allocate_zeroed(1, sizeof *run);
    *run =
        (sprint){.executor = e,
                 .state = s,
                 .rules = rules,
                 .width = s->world->width,
                 .swaps_bytes = s->terms->is_big_endian != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__),
                 .cost = START_COST + (s->values.count - top->first_value) / 2,
                 .first_event_count = history_count(s->events)};
    vec_push(&run->frames, (call_frame){.caller = top->caller});
    vec_reserve(&run->cells, 1);
    for (uint32_t i = top->first_value; i < s->values.count; i++)
        vec_push(&run->cells, cell_of(run, s->values.items[i]));
    run->registers = run->cells.items;
    run->next = decode_from(run, top->at);
    return run;
}

uint64_t sprint_length(const sprint *run)
{
    return run->length;
}

uint64_t sprint_event_count(const sprint *run)
{
    return run->event_count;
}

static void land_local(state *s, block *b)
{
    const ir_instruction *at = b->allocated->instruction;
    b->id = add_region(s, STORAGE_STACK, state_number(s, (int64_t)b->size), at->size,
                       uninitialised_span(s));
    object *o = state_writable(s, b->id);
    o->allocated = b->allocated;
    o->name = at->text;
    o->type = at->type;
    if (b->is_dead) {
        memory_kill(s, b->id);
        state_writable(s, b->id)->freed = b->freed;
    }
}

static void land_frames(sprint *run)
{
    state *s = run->state;
    uint32_t first_value = vec_last(&s->frames).first_value, first_local = s->locals.count;
    top_caller(run);
    for (const call_frame *f = run->frames.items + 1; f <= &vec_last(&run->frames); f++) {
        vec_last(&s->frames).at = f->call->at;
        vec_push(&s->frames, (frame){NULL, f->caller, first_value + f->first_cell,
                                     first_local + f->first_local});
    }
    vec_last(&s->frames).at = run->next->at;
    s->values.count = first_value;
    vec_each (value, &run->cells)
        vec_push(&s->values, term_of(run, *value));
    vec_each (local, &run->locals)
        vec_push(&s->locals, *local ? state_base(s, (*local)->id, TARGET_FIRST) : s->world->zero);
}

static int by_order_of_drop(const void *a, const void *b)
{
    return COMPARE((*(block *const *)a)->drop.order, (*(block *const *)b)->drop.order);
}

/* Only a block's newest drop can be where it leaks. One within the gap comes right after it. */
static void land_drops(sprint *run, uint64_t gap)
{
    if (run->drop_count)
        qsort((void *)run->blocks.items, run->blocks.count, sizeof *run->blocks.items,
              by_order_of_drop);
    vec_each (item, &run->blocks) {
        const block *b = *item;
        uint64_t events = b->drop.events;
        if (gap && events > run->told_count)
            events -= MIN(events - run->told_count, gap) - 1;
        if (b->drop.order)
            vec_push(&run->state->drops, (drop){b->id, run->first_event_count + (uint32_t)events,
                                                b->drop.instruction, b->drop.caller});
    }
}

static void land_coverage(const sprint *run, uint8_t *examined)
{
    vec_each (first, &run->decoded) {
        for (const op *o = *first; o->has_run; o++) {
            examined[o->at->id] = 1;
            if (ir_is_terminator(o->at->opcode))
                break;
        }
    }
}

/* A sprint that has only come to the end of its first frame may go on in the caller. */
static void set_pace(const sprint *run, sprint_pace *pace)
{
    if (run->length >= 2 * run->cost)
        pace->penalty = 0;
    else
        pace->penalty = MIN(2 * pace->penalty + LEAST_PENALTY, GREATEST_PENALTY);
    pace->returns = run->next->opcode == IR_RETURN ? pace->returns + 1 : 0;
    pace->wait = 1 + (pace->returns % RETURNS_IN_A_ROW ? 0 : pace->penalty);
}

state *sprint_land(sprint *run, sprint_pace *pace)
{
    state *s = run->state;
    if (run->dead_count)
        sweep_locals(run);
    vec_each (b, &run->blocks)
        if (!(*b)->id)
            land_local(s, *b);
    vec_each (b, &run->blocks)
        land_pages(run, *b);
    land_frames(run);
    land_drops(run, journal_land(run));
    if (run->executor->examined)
        land_coverage(run, run->executor->examined);
    if (run->length)
        s->decided.count = 0;
    /* An endless loop after a leak must come to a collection too. */
    s->steps_with_drops = (uint32_t)MIN(s->steps_with_drops + run->length, INT32_MAX);
    s->world->work += run->cost;
    set_pace(run, pace);
    return sprint_discard(run);
}

state *sprint_discard(sprint *run)
{
    state *s = run->state;
    vec_each (b, &run->blocks)
        free_pages(run, *b);
    vec_free(&run->frames);
    vec_free(&run->cells);
    vec_free(&run->locals);
    vec_free(&run->blocks);
    vec_free(&run->spare_blocks);
    vec_free(&run->pieces);
    vec_free(&run->decoded);
    vec_free(&run->journal);
    map_free(&run->block_by_id);
    map_free(&run->op_by_instruction);
    arena_free(&run->arena);
    free(run);
    return s;
}
