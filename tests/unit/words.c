/* Folded texts and vectors of words, held against concrete ones. Each cell of a folded vector is
 * read as the program would read it, and some outcome must be the concrete cell: NULL, or a pointer
 * with as many bytes before its string's end, which the concrete string may hold. */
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
        text->arrays[text->array_count++] = (array_zone){0, INT64_MAX, 1};
        text->array_heat = UINT8_MAX;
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
            return part->kind == SPAN_UNKNOWN
                       ? byte || !part->nonzero
                       : state_decide(s, term_equals_constant(s->terms, part->value,
                                                              (uint64_t)byte)) != ANSWER_NO;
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

static bool reads_as_cell(state *s, const concrete_vector *v, unsigned index)
{
    term pointer = memory_read(s, (place){1, state_number(s, (int64_t)CELL * index)}, CELL);
    address a;
    if (index == v->count)
        return pointer == s->world->zero;
    if (!term_address(s->terms, pointer, &a))
        return index < v->cursor && term_at(s->terms, pointer)->op == TERM_SYMBOL;
    const concrete_cell *cell = &v->cells[index];
    const object *o = state_object(s, a.object);
    term rest = term_subtract(s->terms, o->size, a.offset);
    bool holds = !cell->is_shared || is_held(s, &a) || o->flags & OBJECT_COPY;
    state_assume(s, term_equals_constant(s->terms, rest, cell->size - cell->offset));
    for (unsigned k = cell->offset; k < cell->size; k++)
        holds =
            holds && may_hold(s, a.object, term_add_constant(s->terms, a.offset, k - cell->offset),
                              cell->bytes[k]);
    return holds && !s->is_impossible;
}

static void check_vector(const state *abstract, const concrete_vector *v)
{
    world *w = abstract->world;
    for (unsigned index = 0; index <= v->count; index++) {
        state *s = state_clone(abstract);
        state_assume_structure(s);
        state_assume(s, term_equals_constant(s->terms, state_object(s, 1)->size,
                                             (uint64_t)CELL * (v->count + 1)));
        bool is_found = false;
        for (; s; s = w->forks.count ? vec_pop(&w->forks) : NULL) {
            is_found |= !s->is_impossible && reads_as_cell(s, v, index);
            state_free(s);
        }
        assert_true(is_found);
    }
}

static void folded_vectors_hold_the_concrete_words(void **shared)
{
    world *w = *shared;
    unsigned summaries = 0;
    for (uint64_t round = 1; round <= ROUNDS; round++) {
        uint64_t seed = round;
        concrete_vector v = random_vector(&seed);
        w->tells_copies_apart = round % 2;
        state *s = state_of(w, &v);
        fold_words(s);
        vec_each (part, &state_object(s, 1)->spans)
            summaries += part->kind == SPAN_ELEMENTS;
        each_object (o, s)
            assert_false(w->tells_copies_apart && o->flags & OBJECT_COPY);
        check_vector(s, &v);
        state_free(s);
    }
    assert_true(summaries > ROUNDS / 5);
}

/* One side often lacks a range of words that the other has. */
static void joined_vectors_hold_the_words_of_both(void **shared)
{
    world *w = *shared;
    w->tells_copies_apart = false;
    join_policy policy = {.reach = JOIN_OPTIONAL, .relates = true, .follows_cursors = true};
    fold_policy folding = {.folds_words = true, .array_detail = ARRAYS_KEEP_ENDS};
    unsigned with_gaps = 0;
    for (uint64_t round = 1; round <= ROUNDS; round++) {
        uint64_t seed = round;
        concrete_vector vectors[2];
        state *sides[2], *joined = NULL;
        for (int side = 0; side < 2; side++) {
            vectors[side] = random_vector(&seed);
            for (unsigned i = 0; i < MOST_CELLS; i++)
                vectors[side].cells[i].is_shared = false;
            sides[side] = state_of(w, &vectors[side]);
            fold_arrays(sides[side], &folding);
            fold_words(sides[side]);
        }
        if (state_join(sides[0], sides[1], &policy, &joined) == JOIN_MADE)
            with_gaps +=
                state_object(sides[0], 1)->spans.count != state_object(sides[1], 1)->spans.count;
        for (int side = 0; side < 2; side++) {
            if (joined)
                check_vector(joined, &vectors[side]);
            state_free(sides[side]);
        }
        state_free(joined);
    }
    assert_true(with_gaps > ROUNDS / 50);
}

static void folded_texts_hold_the_concrete_bytes(void **shared)
{
    enum { SIZE = 6 };
    fold_policy policy = {.join.keeps_sentinels = true, .array_detail = ARRAYS_KEEP_ENDS};
    unsigned sentinels = 0;
    for (uint64_t round = 1; round <= ROUNDS; round++) {
        uint64_t seed = round;
        state *s = state_new(*shared, false);
        term base = 0;
        char bytes[SIZE];
        object *text = add_block(s, SIZE, 0, &base);
        text->arrays[text->array_count++] = (array_zone){0, INT64_MAX, 1};
        text->array_heat = UINT8_MAX;
        for (unsigned i = 0; i < SIZE; i++) {
            bytes[i] = (char)pick_below(&seed, 3);
            add_value(s, text, i, term_constant(s->terms, (uint64_t)bytes[i], 8));
        }
        fold_arrays(s, &policy);
        assert_in_range(state_object(s, 1)->spans.count, 1, 3);
        sentinels += vec_last(&state_object(s, 1)->spans).kind == SPAN_VALUE;
        for (unsigned i = 0; i < SIZE; i++)
            assert_true(may_hold(s, 1, state_number(s, i), bytes[i]));
        state_free(s);
    }
    assert_true(sentinels > ROUNDS / 2);
}

int main(void)
{
    static const ir_program program = {.pointer_width = 64};
    world w;
    world_init(&w, &program, (limits){0});
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(folded_vectors_hold_the_concrete_words, &w),
        cmocka_unit_test_prestate(joined_vectors_hold_the_words_of_both, &w),
        cmocka_unit_test_prestate(folded_texts_hold_the_concrete_bytes, &w),
    };
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    world_free(&w);
    return failures;
}
