/* Random programs run twice, by exec_step alone and with sprints of random lengths. Both runs must
 * have the same events, faults and leaks, and end with the same registers and memory. */
#include "exec/sprint/sprint.h"
#include "support/programs.h"
#include "support/random.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#ifndef ROUNDS
#define ROUNDS 150
#endif

enum { ROUNDS_FOR_ONE_LONG = 25, SHORT_LOOP = 6, LONG_LOOP = 1500 };

typedef struct execution {
    state *state;
    VEC(fault) faults;
    uint8_t *examined;
    uint64_t sprinted, stepped;
} execution;

static void keep_fault(void *context, state *s, const fault *f)
{
    (void)s;
    vec_push(&((execution *)context)->faults, *f);
}

/* Whether an access at such an index forks depends on how the spans happen to be cut. */
static bool has_unknown_index(const state *s)
{
    const frame *top = &vec_last(&s->frames);
    const ir_operand *index = top->at->opcode == IR_ELEMENT ? top->at->operands + 1 : NULL;
    return index && !term_is_constant(s->terms, s->values.items[top->first_value + index->index]);
}

/* Up to the end, the first fork or the first unknown index. Without a seed it does not sprint. */
static execution execute(world *w, const ir_function *main, uint64_t *seed, uint64_t longest)
{
    execution run = {state_new(w, true), .examined = calloc(w->program->instruction_count, 1)};
    executor e = {w, CHECK_DEREF | CHECK_FREE | CHECK_LEAK | CHECK_OVERLAP, .report = keep_fault,
                  .context = &run, .examined = run.examined};
    run.state->is_read_alone = seed;
    exec_enter(run.state, main, NULL);
    for (step_result last = STEP_GOES_ON; last < STEP_RETURNED && !w->forks.count; run.stepped++) {
        if (seed && pick_below(seed, 3)) {
            sprint *fast = sprint_start(&e, run.state, (sprint_rules){0});
            sprint_run(fast, pick_below(seed, 50));
            sprint_run(fast, longest > 1 ? longest : pick_below(seed, 500));
            run.sprinted += sprint_length(fast);
            sprint_land(fast, &(sprint_pace){0});
        }
        last = has_unknown_index(run.state) ? STEP_ENDED : exec_step(&e, run.state);
    }
    while (w->forks.count)
        state_free(vec_pop(&w->forks));
    exec_collect(&e, run.state);
    executor_free(&e);
    return run;
}

static void execution_free(execution *run)
{
    state_free(run->state);
    vec_free(&run->faults);
    free(run->examined);
}

typedef struct comparison {
    const state *sides[2];
    map partners;
} comparison;

static void compare_values(comparison *c, term a, term b);

static void compare_objects(comparison *c, object_id a, object_id b)
{
    if (!*map_slot(&c->partners, a)) {
        map_put(&c->partners, a, b);
        terms *table = c->sides[0]->terms;
        object x = *state_object(c->sides[0], a), y = *state_object(c->sides[1], b);
        assert_true(x.flags == y.flags && x.size == y.size && x.name == y.name);
        assert_true(x.allocated == y.allocated && x.freed == y.freed);
        unsigned word = c->sides[0]->world->width / 8;
        for (int64_t at = 0; at + word <= term_signed(table, x.size); at += word)
            compare_values(c, object_peek(table, &x, at, word), object_peek(table, &y, at, word));
    }
    assert_int_equal(map_get(&c->partners, a), b);
}

static void compare_values(comparison *c, term a, term b)
{
    terms *table = c->sides[0]->terms;
    address x, y;
    if (term_address(table, a, &x)) {
        assert_true(term_address(table, b, &y));
        if (term_is_constant(table, x.offset))
            assert_int_equal(x.offset, y.offset);
        compare_objects(c, x.object, y.object);
    } else if (!a || term_is_constant(table, a) || term_is_constant(table, b)) {
        assert_int_equal(a, b);
    }
}

static void compare_states(const state *slow, const state *fast)
{
    comparison c = {{slow, fast}, {0}};
    assert_int_equal(slow->frames.count, fast->frames.count);
    assert_memory_equal(slow->frames.items, fast->frames.items, slow->frames.count * sizeof(frame));
    assert_int_equal(slow->values.count, fast->values.count);
    assert_int_equal(slow->locals.count, fast->locals.count);
    for (uint32_t i = 0; i < slow->values.count; i++)
        if (slow->values.items[i] || !term_is_constant(fast->terms, fast->values.items[i]))
            compare_values(&c, slow->values.items[i], fast->values.items[i]);
    for (uint32_t i = 0; i < slow->locals.count; i++)
        compare_values(&c, slow->locals.items[i], fast->locals.items[i]);
    for (uint32_t i = 0; i < slow->world->program->globals.count; i++)
        compare_objects(&c, FIRST_GLOBAL + i, FIRST_GLOBAL + i);
    map_free(&c.partners);
}

/* Returns whether the second has a gap. */
static bool compare_events(const terms *table, const event *slow, const event *fast)
{
    bool has_gap = false;
    for (; fast; fast = fast->earlier) {
        has_gap |= fast->kind == EVENT_GAP;
        uint64_t count = fast->kind == EVENT_GAP ? term_at(table, fast->terms[0])->value : 1;
        for (; count; count--, slow = slow->earlier) {
            assert_non_null(slow);
            if (fast->kind == EVENT_GAP)
                assert_in_range(slow->kind, EVENT_BRANCH, EVENT_RETURN);
            else
                assert_true(slow->kind == fast->kind && slow->number == fast->number &&
                            slow->instruction == fast->instruction &&
                            slow->caller == fast->caller &&
                            (slow->kind != EVENT_CALL || slow->text == fast->text));
        }
    }
    assert_null(slow);
    return has_gap;
}

static bool is_like(const fault *a, const fault *b, bool has_gap)
{
    return a->kind == b->kind && a->instruction == b->instruction && a->caller == b->caller &&
           (has_gap || a->event_count == b->event_count) && a->size == b->size;
}

/* A leak is noticed at some later collection, so the order may differ. */
static void compare_faults(const execution *slow, const execution *fast, bool has_gap)
{
    assert_int_equal(slow->faults.count, fast->faults.count);
    vec_each (wanted, &slow->faults) {
        bool is_found = false;
        vec_each (other, &fast->faults)
            is_found |= is_like(wanted, other, has_gap);
        assert_true(is_found);
    }
}

static void sprints_do_what_steps_do(void **unused)
{
    (void)unused;
    uint64_t sprinted = 0, stepped = 0;
    unsigned gaps = 0, leaks = 0, other_faults = 0;
    for (uint64_t round = 0; round < ROUNDS; round++) {
        uint64_t seed = round + 1;
        bool is_long = round % ROUNDS_FOR_ONE_LONG == 0;
        ir_program program = {.pointer_width = round % 3 ? 64 : 32,
                              .is_big_endian = round % 4 == 1};
        const ir_function *main =
            random_program(&program, &seed, is_long ? LONG_LOOP : SHORT_LOOP, !is_long);
        world w;
        world_init(&w, &program, (limits){0});
        execution slow = execute(&w, main, NULL, 0);
        execution fast = execute(&w, main, &seed, is_long ? UINT32_MAX : 1);
        bool has_gap = compare_events(&w.terms, slow.state->events, fast.state->events);
        compare_faults(&slow, &fast, has_gap);
        compare_states(slow.state, fast.state);
        assert_memory_equal(slow.examined, fast.examined, program.instruction_count);
        sprinted += fast.sprinted;
        stepped += fast.stepped;
        gaps += has_gap;
        vec_each (f, &slow.faults)
            ++*(f->kind == FINDING_LEAK ? &leaks : &other_faults);
        execution_free(&slow);
        execution_free(&fast);
        world_free(&w);
        ir_free(&program);
    }
    assert_true(sprinted > 5 * stepped);
    assert_true(gaps && leaks > ROUNDS / 20 && other_faults > ROUNDS / 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(sprints_do_what_steps_do)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
