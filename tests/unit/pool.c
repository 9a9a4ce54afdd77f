/* The pool against small concrete graphs: one that is hidden can be opened again node by node, and
 * one that has lost a block never passes the checks of owners. */
#include "smg/access.h"
#include "smg/garbage.h"
#include "smg/pool/owners.h"
#include "support/heaps.h"
#include "support/random.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#ifndef ROUNDS
#define ROUNDS 200
#endif

enum { MOST_NODES = 6, MOST_OBJECTS = 64, WORD = 8 };

static const ir_program program = {.pointer_width = 64};
static const ir_type node_type = {.kind = IR_TYPE_STRUCT, .name = "node", .size = NODE_SIZE};
static const ir_function function;
static ir_instruction place_in_code = {.function = &function};
static ir_block block = {.instructions = &place_in_code, .instruction_count = 1, .loop = IR_NONE};
static const ir_function function = {.blocks = &block, .block_count = 1};

/* For each object of an abstract state, the concrete one that it is taken for. */
typedef struct matching {
    object_id concrete[MOST_OBJECTS];
} matching;

static term node_at(const state *s, object_id id)
{
    return state_base(s, id, TARGET_FIRST);
}

/* Or 0 for none. */
static object_id pick_node(uint64_t *seed, unsigned count)
{
    object_id id = pick_below(seed, MOST_NODES + 1);
    return id <= count ? id : 0;
}

/* NEXT leads on to later nodes, and with `is_whole` to all. The other links lead anywhere. Data is
 * a reference count, or else a small number. */
static state *random_graph(world *w, uint64_t *seed, bool is_whole)
{
    state *s = state_new(w, false);
    vec_push(&s->frames, (frame){.at = &place_in_code});
    unsigned count = 2 + pick_below(seed, MOST_NODES - 1), links_to[MOST_NODES + 2] = {0};
    for (object_id id = 1; id <= count; id++) {
        add_node(s);
        state_writable(s, id)->type = &node_type;
        state_writable(s, id)->allocated = world_path(w, NULL, &place_in_code);
    }
    bool is_counted = pick_below(seed, 2), has_back_links = pick_below(seed, 2);
    for (object_id id = 1; id <= count; id++) {
        object_id targets[] = {is_whole || pick_below(seed, 4) ? (id < count) * (id + 1) : 0,
                               has_back_links ? id - 1 : pick_node(seed, count),
                               pick_below(seed, 2) ? pick_node(seed, count) : 0};
        for (int64_t i = 0; i < 3; i++) {
            set_field(s, node_at(s, id), WORD * i, targets[i] ? node_at(s, targets[i]) : w->zero);
            links_to[targets[i]]++;
        }
    }
    for (object_id id = 1; id <= count; id++)
        set_field(s, node_at(s, id), DATA,
                  state_number(s, is_counted ? links_to[id] : pick_below(seed, 5)));
    object_id cursor = pick_node(seed, count);
    vec_push(&s->values, node_at(s, 1));
    vec_push(&s->values, node_at(s, MAX(cursor, 1)));
    return s;
}

/* NULL if no ownership is found under which it passes. */
static state *hidden(pool *p, const state *concrete)
{
    for (int tries = 0; tries < 30; tries++) {
        state *s = state_clone(concrete);
        p->has_learnt = false;
        pool_check_cycles(p, s);
        if (!s->abandoned)
            pool_hide(p, s);
        if (!s->abandoned)
            return s;
        state_free(s);
        if (!p->has_learnt)
            break;
    }
    return NULL;
}

/* An address that is new to the matching extends it. */
static bool values_match(state *s, term value, term wanted, matching *m)
{
    if (!term_has(s->terms, value, TERM_HAS_BASE) || !term_has(s->terms, wanted, TERM_HAS_BASE)) {
        state_assume(s, term_equal(s->terms, value, wanted));
        return !term_has(s->terms, value, TERM_HAS_BASE) &&
               !term_has(s->terms, wanted, TERM_HAS_BASE) && !s->is_impossible;
    }
    object_id id = term_at(s->terms, value)->object, other = term_at(s->terms, wanted)->object;
    for (object_id known = 1; known < MOST_OBJECTS; known++)
        if (m->concrete[known] == other)
            return known == id;
    if (m->concrete[id])
        return false;
    m->concrete[id] = other;
    return true;
}

static bool expects_links(const state *s)
{
    for (uint32_t i = 0; i < ghost_count(s); i++)
        if (ghost_topic(s, i) >= TOPIC_FIRST_LABEL)
            return true;
    return false;
}

static bool unfolds_to(pool *p, state *s, const state *concrete, matching m);

static bool some_fork_unfolds_to(pool *p, state *s, const state *concrete, const matching *m)
{
    __typeof__(s->world->forks) forks = s->world->forks;
    s->world->forks = (__typeof__(forks)){0};
    bool is_found = false;
    vec_each (other, &forks) {
        is_found = is_found || unfolds_to(p, *other, concrete, *m);
        state_free(*other);
    }
    vec_free(&forks);
    return is_found;
}

/* Compares all that is known first, and then opens one reference. */
static bool unfolds_to(pool *p, state *s, const state *concrete, matching m)
{
    object_id holder = 0;
    uint32_t cell = 0;
    for (int pass = 0; pass < MOST_NODES; pass++) {
        each_object (o, s) {
            for (int64_t offset = 0; m.concrete[o_id] && offset < NODE_SIZE; offset += WORD) {
                const object *real = state_object(concrete, m.concrete[o_id]);
                term value = object_peek(s->terms, o, offset, WORD);
                if (is_reference(s->terms, value)) {
                    holder = o_id;
                    cell = object_span_at(s->terms, o, offset);
                } else if (!values_match(s, value, object_peek(s->terms, real, offset, WORD), &m)) {
                    return false;
                }
            }
        }
    }
    if (!holder)
        return !expects_links(s);
    pool_open(p, s, holder, cell);
    return some_fork_unfolds_to(p, s, concrete, &m);
}

static bool pool_stands_for(pool *p, const state *abstract, const state *concrete)
{
    state *s = state_clone(abstract);
    matching m = {{0}};
    bool matches = true;
    for (uint32_t i = 0; i < concrete->values.count; i++)
        matches &= values_match(s, s->values.items[s->frames.items->first_value + i],
                                concrete->values.items[i], &m);
    matches = matches && unfolds_to(p, s, concrete, m);
    state_free(s);
    return matches;
}

typedef struct fixture {
    world world;
    ownership ownership;
    pool pool;
} fixture;

static void start(fixture *f, uint64_t *seed)
{
    *f = (fixture){.pool = {.references.world = &f->world,
                            .ownership = &f->ownership,
                            .keeps_tags = pick_below(seed, 2),
                            .proves_no_leak = true}};
    world_init(&f->world, &program, (limits){0});
    object node = {.type = &node_type};
    for (int64_t offset = 0; offset < NODE_SIZE; offset += WORD)
        map_put(&f->ownership.read, role_of(&node, offset), 1);
}

static void end(fixture *f)
{
    pool_free(&f->pool);
    ownership_free(&f->ownership);
    world_free(&f->world);
}

/* A second graph widens the forms, after which the first must still be among them. */
static void hidden_graphs_unfold_to_themselves(void **unused)
{
    (void)unused;
    unsigned pooled = 0, told_apart = 0;
    for (uint64_t round = 0, seed = 1; round < ROUNDS; round++) {
        fixture f;
        start(&f, &seed);
        state *graphs[2], *abstract[2];
        for (int i = 0; i < 2; i++) {
            graphs[i] = random_graph(&f.world, &seed, true);
            abstract[i] = hidden(&f.pool, graphs[i]);
        }
        for (int i = 0; i < 2; i++) {
            assert_true(!abstract[i] || pool_stands_for(&f.pool, abstract[i], graphs[i]));
            told_apart += abstract[i] && !pool_stands_for(&f.pool, abstract[i], graphs[1 - i]);
            state_free(abstract[i]);
        }
        pooled += f.pool.forms.count > 0;
        state_free(graphs[0]);
        state_free(graphs[1]);
        end(&f);
    }
    assert_true(pooled > ROUNDS / 2 && told_apart > ROUNDS / 2);
}

static void no_lost_block_enters_the_pool(void **unused)
{
    (void)unused;
    unsigned with_loss = 0;
    for (uint64_t round = 0, seed = 2; round < 4 * (uint64_t)ROUNDS; round++) {
        fixture f;
        start(&f, &seed);
        state *graph = random_graph(&f.world, &seed, false);
        uint8_t is_reached[MOST_OBJECTS] = {0};
        mark_from_variables(graph, is_reached);
        bool has_loss = memchr(is_reached + 1, 0, graph->objects.count - 1);
        state *abstract = hidden(&f.pool, graph);
        assert_false(has_loss && abstract);
        with_loss += has_loss;
        state_free(abstract);
        state_free(graph);
        end(&f);
    }
    assert_true(with_loss > ROUNDS / 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hidden_graphs_unfold_to_themselves),
        cmocka_unit_test(no_lost_block_enters_the_pool),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
