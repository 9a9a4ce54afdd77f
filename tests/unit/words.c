/* Folded vectors of words, held against concrete ones. Each cell of a folded vector is read as
 * the program would read it, and some outcome must be the concrete cell: NULL, or a pointer with
 * as many bytes before its string's end, which the concrete string may hold. */
#include "smg/fold/fold.h"
#include "smg/segment.h"
#include "support/random.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#ifndef ROUNDS
#define ROUNDS 300
#endif

enum { CELL = 8, MOST_CELLS = 6, IMMORTAL = OBJECT_NOT_FREEABLE | OBJECT_NEVER_LEAKS };

typedef struct concrete_cell {
    char bytes[4];
    unsigned size, offset;
    bool is_shared;
} concrete_cell;

typedef struct concrete_vector {
    concrete_cell cells[MOST_CELLS];
    unsigned count, cursor;
} concrete_vector;

static concrete_vector random_vector(uint64_t *seed)
{
    concrete_vector v = {.count = 1 + pick_below(seed, MOST_CELLS)};
    v.cursor = pick_below(seed, v.count + 1);
    for (concrete_cell *cell = v.cells; cell < v.cells + v.count; cell++) {
        cell->size = 1 + pick_below(seed, sizeof cell->bytes);
        for (unsigned i = 0; i < cell->size; i++)
            cell->bytes[i] = (i + 1 == cell->size) == (pick_below(seed, 8) > 0) ? 0 : 'a';
        cell->offset = pick_below(seed, 2) ? 0 : pick_below(seed, cell->size + 1);
        cell->is_shared = !pick_below(seed, 4);
    }
    return v;
}

static object *add_block(state *s, unsigned size, unsigned flags, term *address)
{
    object *o = object_new();
    o->size = state_number(s, size);
    o->flags = (uint16_t)flags;
    *address = state_base(s, state_add(s, o), TARGET_FIRST);
    return o;
}

static void add_value(const state *s, object *o, unsigned offset, term value)
{
    vec_push(&o->spans, (span){.start = state_number(s, offset), .value = value});
}

/* The vector is object 1. */
static state *state_of(world *w, const concrete_vector *v)
{
    state *s = state_new(w, false);
    term base = 0;
    object *vector = add_block(s, CELL * (v->count + 1), IMMORTAL | OBJECT_KEPT, &base);
    vector->arrays[vector->array_count++] = (array_zone){0, INT64_MAX, CELL};
    vec_push(&s->values, term_add_constant(s->terms, base, (int64_t)CELL * v->cursor));
    for (unsigned i = 0; i < v->count; i++) {
        const concrete_cell *cell = &v->cells[i];
        object *text = add_block(s, cell->size, IMMORTAL, &base);
        for (unsigned k = 0; k < cell->size; k++)
            add_value(s, text, k, term_constant(s->terms, (uint64_t)cell->bytes[k], 8));
        add_value(s, vector, CELL * i, term_add_constant(s->terms, base, cell->offset));
        if (cell->is_shared)
            vec_push(&s->values, base);
    }
    add_value(s, vector, CELL * v->count, w->zero);
    return s;
}

static bool may_hold(state *s, object_id id, term offset, char byte)
{
    const object *o = state_object(s, id);
    for (uint32_t i = 0; i < o->spans.count; i++) {
        const span *part = &o->spans.items[i];
        if (state_knows_at_most(s, part->start, offset) &&
            !state_knows_at_most(s, span_end(o, i), offset))
            return part->kind == SPAN_UNKNOWN ? byte || !part->nonzero
                                              : term_signed(s->terms, part->value) == byte;
    }
    return false;
}

static bool is_held(const state *s, const address *a)
{
    vec_each (value, &s->values)
        if (*value == a->base)
            return true;
    return false;
}

static void check_cell(const state *folded, const concrete_vector *v, unsigned index)
{
    state *s = state_clone(folded);
    term pointer = memory_read(s, (place){1, state_number(s, (int64_t)CELL * index)}, CELL);
    address a;
    assert_int_equal(s->world->forks.count, 0);
    if (index == v->count) {
        assert_int_equal(pointer, s->world->zero);
    } else if (term_address(s->terms, pointer, &a)) {
        const concrete_cell *cell = &v->cells[index];
        const object *o = state_object(s, a.object);
        term rest = term_subtract(s->terms, o->size, a.offset);
        assert_true(!cell->is_shared || is_held(s, &a) || o->flags & OBJECT_COPY);
        state_assume(s, term_equals_constant(s->terms, rest, cell->size - cell->offset));
        assert_false(s->is_impossible);
        for (unsigned k = cell->offset; k < cell->size; k++)
            assert_true(may_hold(s, a.object,
                                 term_add_constant(s->terms, a.offset, k - cell->offset),
                                 cell->bytes[k]));
    } else {
        assert_in_range(index, 0, v->cursor - 1);
        assert_int_equal(term_at(s->terms, pointer)->op, TERM_SYMBOL);
    }
    state_free(s);
}

static void folded_vectors_hold_the_concrete_words(void **shared)
{
    (void)shared;
    ir_program program = {.pointer_width = 64};
    world w;
    world_init(&w, &program, (limits){0});
    unsigned summaries = 0;
    for (uint64_t round = 1; round <= ROUNDS; round++) {
        uint64_t seed = round;
        concrete_vector v = random_vector(&seed);
        w.tells_copies_apart = round % 2;
        state *s = state_of(&w, &v);
        fold_words(s);
        vec_each (part, &state_object(s, 1)->spans)
            summaries += part->kind == SPAN_ELEMENTS;
        vec_each (o, &s->objects)
            assert_false(*o && w.tells_copies_apart && (*o)->flags & OBJECT_COPY);
        for (unsigned i = 0; i <= v.count; i++)
            check_cell(s, &v, i);
        state_free(s);
    }
    assert_true(summaries > ROUNDS / 5);
    world_free(&w);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(folded_vectors_hold_the_concrete_words)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
