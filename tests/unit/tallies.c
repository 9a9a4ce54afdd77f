/* Tallies against a concrete array: after any loads and stores, what they assume about a byte that
 * has been forgotten must allow the byte that is really there. */
#include "smg/pool/tallies.h"
#include "smg/access.h"
#include "support/heaps.h"
#include "support/random.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#ifndef ROUNDS
#define ROUNDS 150
#endif

enum { CELLS = 4, VALUES = 3, STEPS = 30, ARRAY = 1 };

static const ir_program program = {.pointer_width = 64};
static const ir_instruction place_in_code;

typedef struct fixture {
    world world;
    tallies tallies;
    pool pool;
    state *state;
    uint8_t bytes[CELLS];
} fixture;

static void start(fixture *f, uint64_t *seed)
{
    *f = (fixture){.pool = {.references.world = &f->world, .tallies = &f->tallies}};
    world_init(&f->world, &program, (limits){0});
    state *s = f->state = state_new(&f->world, false);
    vec_push(&s->frames, (frame){.at = &place_in_code});
    add_node(s);
    state_writable(s, ARRAY)->size = state_number(s, CELLS);
    if (pick_below(seed, 2))
        memory_fill(s, (place){ARRAY, f->world.zero}, state_number(s, CELLS),
                    (span){.kind = SPAN_UNKNOWN});
    vec_push(&f->tallies.columns, (column){.array = ARRAY, .zone = {0, INT64_MAX, 1}, .size = 1});
    f->tallies.counts_blanks = true;
    f->tallies.table = (weights){.head = &place_in_code, .array = ARRAY};
    for (unsigned value = 0; value < VALUES; value++)
        f->tallies.table.of[value] = (uint8_t)pick_below(seed, 4);
}

static void apply_changes(fixture *f, state *s)
{
    for (uint32_t i = 0; i < f->tallies.change_count; i++) {
        ghost g = ghost_at(s, f->tallies.changes[i].index);
        g.value = f->tallies.changes[i].value;
        ghost_set(s, f->tallies.changes[i].index, g);
    }
}

/* Runs the access on the state and its forks, and keeps the one that has the real byte. */
static void access_cell(fixture *f, unsigned index, term stored)
{
    state *real = NULL;
    for (state *s = f->state; s; s = f->world.forks.count ? vec_pop(&f->world.forks) : NULL) {
        place at = {ARRAY, state_number(s, index)};
        f->tallies.change_count = 0;
        if (stored) {
            column_store(&f->pool, s, at, 1, stored);
        } else {
            column_load(&f->pool, s, at, 1);
            weigh_byte(&f->pool, s, at);
        }
        if (!state_is_over(s))
            state_assume(s, term_equals_constant(s->terms, memory_read(s, at, 1), f->bytes[index]));
        if (real || state_is_over(s)) {
            state_free(s);
            continue;
        }
        real = s;
        if (stored)
            memory_write(s, at, stored);
        apply_changes(f, s);
    }
    assert_non_null(real);
    f->state = real;
}

static void tallies_allow_the_real_bytes(void **unused)
{
    (void)unused;
    unsigned with_ghosts = 0;
    for (uint64_t round = 0, seed = 1; round < ROUNDS; round++) {
        fixture f;
        start(&f, &seed);
        for (unsigned step = 0; step < STEPS; step++) {
            unsigned index = pick_below(&seed, 8) ? step % CELLS : pick_below(&seed, CELLS);
            uint8_t value = (uint8_t)pick_below(&seed, VALUES);
            bool stores = pick_below(&seed, step < CELLS ? 1 : 6) == 0;
            access_cell(&f, index, stores ? term_constant(&f.world.terms, value, 8) : 0);
            f.bytes[index] = stores ? value : f.bytes[index];
            observe_round(&f.pool, NULL, f.state);
            blank_columns(&f.pool, f.state);
            assume_weights(&f.pool, f.state);
        }
        assert_false(state_is_over(f.state));
        with_ghosts += ghost_count(f.state) > 2;
        state_free(f.state);
        vec_free(&f.tallies.columns);
        pool_free(&f.pool);
        world_free(&f.world);
    }
    assert_true(with_ghosts > ROUNDS / 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(tallies_allow_the_real_bytes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
