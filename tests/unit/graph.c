/* Folding covers its input, a join covers both of its inputs, and entailment is right, on small
 * concrete heaps. Then three faults that an earlier implementation of these graphs is known for. */
#include "exec/outside/reach.h"
#include "smg/consistency.h"
#include "smg/fold/fold.h"
#include "smg/segment.h"
#include "support/heaps.h"
#include "support/random.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#ifndef ROUNDS
#define ROUNDS 700
#endif

static int set_up(void **shared)
{
    static const ir_program program = {.pointer_width = 64};
    *shared = allocate_zeroed(1, sizeof(world));
    world_init(*shared, &program, (limits){0});
    return 0;
}

static int tear_down(void **shared)
{
    world_free(*shared);
    free(*shared);
    return 0;
}

static fold_policy random_policy(uint64_t *seed)
{
    fold_policy policy = {.thresholds = {2, 2, 2 + pick_below(seed, 2)}};
    policy.join.reach = (join_reach)(JOIN_ALIKE + pick_below(seed, 3));
    policy.join.relates = pick_below(seed, 2);
    policy.join.tracks_lengths = pick_below(seed, 2);
    policy.join.tracks_steps = policy.join.tracks_lengths && pick_below(seed, 2);
    policy.join.widening = pick_below(seed, 3);
    policy.spares_variables = pick_below(seed, 4) == 0;
    return policy;
}

static state *folded(const state *concrete, fold_policy policy, heap_kind kind)
{
    state *s = state_clone(concrete);
    tree_shape shape = {
        state_number(s, NODE_SIZE),
        NULL,
        {.back = kind == HEAP_TREE ? NO_LINK : PREVIOUS, .count = 2, .links = {NEXT, CHILD}}};
    tree_shapes shapes = {&shape, 1, 1};
    policy.trees = kind == HEAP_TREE || kind == HEAP_TREE_WITH_PARENTS ? &shapes : NULL;
    fold_trees(s, &policy);
    fold_lists(s, &policy);
    assert_null(state_inconsistency(s));
    return s;
}

static uint32_t count_segments(const state *s)
{
    uint32_t count = 0;
    each_object (o, s)
        count += o->linkage != NULL;
    return count;
}

static void folding_covers_its_input(void **shared)
{
    unsigned with_segments[HEAP_KIND_COUNT] = {0};
    for (uint64_t round = 0, seed = 1; round < ROUNDS; round++) {
        heap_kind kind = (heap_kind)(round % HEAP_KIND_COUNT);
        state *concrete = random_heap(*shared, &seed, kind);
        state *abstract = folded(concrete, random_policy(&seed), kind);
        assert_true(stands_for(abstract, concrete));
        with_segments[kind] += count_segments(abstract) > 0;
        state_free(abstract);
        state_free(concrete);
    }
    for (int kind = 0; kind < HEAP_KIND_COUNT; kind++)
        assert_true(with_segments[kind] > ROUNDS / 100);
}

/* Joins heap after heap into one state, which must go on standing for each. Returns how many. */
static unsigned check_joins(world *w, uint64_t *seed, heap_kind kind)
{
    enum { HEAPS = 6 };
    fold_policy policy = random_policy(seed);
    state *covered[HEAPS];
    unsigned count = 0;
    state *joined = NULL;
    for (int i = 0; i < HEAPS; i++) {
        covered[count] = random_heap(w, seed, kind);
        state *abstract = folded(covered[count], policy, kind);
        state *next = joined ? NULL : state_canonical(abstract, &policy.join);
        bool is_covered =
            !joined || state_join(joined, abstract, &policy.join, &next) != JOIN_FAILED;
        state_free(abstract);
        if (next) {
            state_free(joined);
            joined = next;
        }
        if (is_covered)
            count++;
        else
            state_free(covered[count]);
        assert_null(state_inconsistency(joined));
        for (unsigned k = 0; is_covered && k < count; k++)
            assert_true(stands_for(joined, covered[k]));
    }
    for (unsigned k = 0; k < count; k++)
        state_free(covered[k]);
    state_free(joined);
    return count;
}

static void joins_and_entailment_cover_their_inputs(void **shared)
{
    unsigned joins = 0;
    for (uint64_t round = 0, seed = 2; round < ROUNDS; round++)
        joins += check_joins(*shared, &seed, (heap_kind)(round % HEAP_KIND_COUNT)) - 1;
    assert_true(joins > ROUNDS / 2);
}

static state *list_of(world *w, unsigned count, bool is_ring)
{
    state *s = state_new(w, false);
    term first = add_node(s);
    term last = first;
    for (unsigned i = 1; i < count; i++) {
        term node = add_node(s);
        set_field(s, last, NEXT, node);
        set_field(s, node, PREVIOUS, last);
        last = node;
    }
    set_field(s, last, NEXT, is_ring ? first : w->zero);
    set_field(s, first, PREVIOUS, is_ring ? last : w->zero);
    vec_push(&s->values, first);
    return s;
}

static const fold_policy plain = {.thresholds = {2, 2, 2}};

static void the_oracle_tells_heaps_apart(void **shared)
{
    state *heaps[] = {list_of(*shared, 1, false), list_of(*shared, 3, false),
                      list_of(*shared, 5, false), list_of(*shared, 3, true)};
    state *abstract = folded(heaps[1], plain, HEAP_DOUBLY_LINKED);
    assert_false(stands_for(abstract, heaps[0]));
    assert_true(stands_for(abstract, heaps[2]));
    assert_false(stands_for(abstract, heaps[3]));
    state_free(abstract);
    for (size_t i = 0; i < COUNT_OF(heaps); i++)
        state_free(heaps[i]);
}

static void a_ring_is_not_merged_with_itself(void **shared)
{
    for (unsigned count = 1; count <= 4; count++) {
        state *ring = list_of(*shared, count, true);
        state *abstract = folded(ring, plain, HEAP_RING);
        assert_int_equal(count_segments(abstract), count > 1);
        assert_true(stands_for(abstract, ring));
        state_free(abstract);
        state_free(ring);
    }
}

static void links_in_a_zeroed_range_are_materialised(void **shared)
{
    state *list = list_of(*shared, 3, false);
    state *s = folded(list, plain, HEAP_DOUBLY_LINKED);
    object_id segment = term_at(s->terms, s->values.items[0])->object;
    assert_int_equal(state_object(s, segment)->spans.count, 1);
    segment_materialise(s, segment, TARGET_FIRST);
    const object *node = state_object(s, term_at(s->terms, s->values.items[0])->object);
    assert_int_equal(object_peek(s->terms, node, NEXT, 8), state_base(s, segment, TARGET_FIRST));
    assert_int_equal(object_peek(s->terms, node, PREVIOUS, 8), s->world->zero);
    assert_int_equal(object_peek(s->terms, node, DATA, 8), s->world->zero);
    state_free(s);
    state_free(list);
}

static void folding_leaves_no_stale_address(void **shared)
{
    state *list = list_of(*shared, 4, false);
    vec_push(&list->values, term_add_constant(list->terms, list->values.items[0], DATA));
    vec_push(&list->values, state_base(list, 4, TARGET_FIRST));
    state *s = folded(list, plain, HEAP_DOUBLY_LINKED);
    object_id segment = term_at(s->terms, s->values.items[0])->object;
    assert_int_equal(s->values.items[1],
                     term_add_constant(s->terms, state_base(s, segment, TARGET_FIRST), DATA));
    assert_int_equal(s->values.items[2], state_base(s, segment, TARGET_LAST));
    state_free(s);
    state_free(list);
}

/* Outside code could write through the pointer, and the proof would not see it. */
static void outside_code_gets_no_forgotten_pointer(void **shared)
{
    world *w = *shared;
    state *sides[2];
    for (int side = 0; side < 2; side++) {
        state *s = sides[side] = state_new(w, false);
        for (int i = 0; i < 2; i++)
            vec_push(&s->values, add_node(s));
        set_field(s, s->values.items[0], CHILD, side ? w->zero : s->values.items[1]);
    }
    state *joined = NULL;
    reach before = {.state = sides[0]};
    reach_from(&before, sides[0]->values.items[0], NULL, true);
    assert_null(sides[0]->abandoned);
    assert_int_equal(state_join(sides[0], sides[1], &(join_policy){.reach = JOIN_FORGET}, &joined),
                     JOIN_MADE);
    reach after = {.state = joined};
    reach_from(&after, joined->values.items[0], NULL, true);
    assert_non_null(joined->abandoned);
    reach_free(&before);
    reach_free(&after);
    state_free(joined);
    state_free(sides[0]);
    state_free(sides[1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_oracle_tells_heaps_apart),
        cmocka_unit_test(folding_covers_its_input),
        cmocka_unit_test(joins_and_entailment_cover_their_inputs),
        cmocka_unit_test(a_ring_is_not_merged_with_itself),
        cmocka_unit_test(links_in_a_zeroed_range_are_materialised),
        cmocka_unit_test(folding_leaves_no_stale_address),
        cmocka_unit_test(outside_code_gets_no_forgotten_pointer),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
