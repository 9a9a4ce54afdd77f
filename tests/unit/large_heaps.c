/* What makes large exact heaps cheap must not show: states that share tables and arrays against
 * plain copies, and anchors against a walk over the whole heap. */
#include "exec/executor.h"
#include "ir/build.h"
#include "smg/anchors.h"
#include "smg/garbage.h"
#include "support/random.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#ifndef ROUNDS
#define ROUNDS 20
#endif

enum { FORKS = 6, ARRAY_BYTES = 1024, MOST_OBJECTS = 1200, NODES = 60, LINKS = 2, REGISTERS = 3 };

typedef struct fixture {
    ir_program program;
    world world;
    uint64_t seed;
} fixture;

static int set_up(void **shared)
{
    fixture *f = *shared = calloc(1, sizeof *f);
    f->program.pointer_width = 64;
    ir_builder b;
    ir_begin_body(&b, &f->program, ir_add_function(&f->program, "main"));
    for (int i = 0; i < REGISTERS; i++)
        ir_add_parameter(&b, "p", NULL, 64);
    ir_emit_return(&b, NULL, 0);
    ir_end_body(&b);
    ir_finish(&f->program);
    world_init(&f->world, &f->program, (limits){0});
    return 0;
}

static int tear_down(void **shared)
{
    fixture *f = *shared;
    world_free(&f->world);
    ir_free(&f->program);
    free(f);
    return 0;
}

static state *new_state(fixture *f)
{
    state *s = state_new(&f->world, true);
    s->is_read_alone = true;
    exec_enter(s, f->program.functions.items[0], NULL);
    return s;
}

static object_id add_zeroed(state *s, int64_t size)
{
    object *o = object_new();
    o->size = state_number(s, size);
    span zeros = {s->world->zero, term_constant(s->terms, 0, 8), .kind = SPAN_FILL};
    vec_push(&o->spans, zeros);
    return state_add(s, o);
}

/* Object 1 is an array. The others differ in their sizes, and one that is gone has none. */
typedef struct mirrored {
    state *state;
    uint8_t bytes[ARRAY_BYTES];
    uint8_t sizes[MOST_OBJECTS];
} mirrored;

static void change_range(mirrored *m, uint64_t *seed)
{
    state *s = m->state;
    unsigned size = 1 + pick_below(seed, 20), room = ARRAY_BYTES - size + 1;
    unsigned to = pick_below(seed, room), from = pick_below(seed, room);
    place target = {1, state_number(s, to)};
    if (pick_below(seed, 2)) {
        memory_copy(s, target, (place){1, state_number(s, from)}, state_number(s, size));
        memmove(m->bytes + to, m->bytes + from, size);
        return;
    }
    memory_fill(s, target, state_number(s, size),
                (span){.kind = SPAN_FILL, .value = term_constant(s->terms, from, 16)});
    for (unsigned i = 0; i < size; i++)
        m->bytes[to + i] = (uint8_t)(from >> 8 * (i % 2));
}

static void change(mirrored *m, uint64_t *seed)
{
    state *s = m->state;
    if (!pick_below(seed, 4))
        change_range(m, seed);
    unsigned size = 1 << pick_below(seed, 4), at = pick_below(seed, ARRAY_BYTES - size + 1);
    memory_write(s, (place){1, state_number(s, at)}, term_constant(s->terms, *seed, 8 * size));
    for (unsigned i = 0; i < size; i++)
        m->bytes[at + i] = (uint8_t)(*seed >> 8 * i);
    object_id id = 2 + pick_below(seed, MOST_OBJECTS - 2);
    uint8_t new_size = (uint8_t)pick_below(seed, 9);
    if (id >= s->objects.count)
        m->sizes[add_zeroed(s, 1)] = 1;
    else if (m->sizes[id] && (m->sizes[id] = new_size))
        state_writable(s, id)->size = state_number(s, new_size);
    else
        state_remove(s, id);
}

static void compare(const mirrored *m)
{
    const state *s = m->state;
    for (unsigned at = 0; at < ARRAY_BYTES; at++)
        assert_int_equal(object_peek(s->terms, state_object(s, 1), at, 1),
                         term_constant(s->terms, m->bytes[at], 8));
    for (object_id id = 2; id < s->objects.count; id++) {
        const object *o = state_object(s, id);
        assert_int_equal(o ? term_signed(s->terms, o->size) : 0, m->sizes[id]);
    }
}

static void forks_do_not_see_each_others_changes(void **shared)
{
    fixture *f = *shared;
    mirrored forks[FORKS] = {{.state = new_state(f)}};
    add_zeroed(forks[0].state, ARRAY_BYTES);
    unsigned versions = 0;
    for (unsigned step = 0; step < 40 * ROUNDS; step++) {
        mirrored *m = &forks[pick_below(&f->seed, FORKS)];
        mirrored *other = &forks[pick_below(&f->seed, FORKS)];
        if (!m->state)
            continue;
        if (other != m) {
            state_free(other->state);
            *other = *m;
            other->state = state_clone(m->state);
        }
        for (unsigned count = pick_below(&f->seed, 30); count; count--)
            change(m, &f->seed);
        versions += state_object(m->state, 1)->version > 0;
        if (step % 4 == 0)
            compare(step % 8 ? m : other);
    }
    assert_true(versions > ROUNDS);
    for (unsigned i = 0; i < FORKS; i++) {
        compare(&forks[i]);
        state_free(forks[i].state);
    }
}

static void set_pointer(state *s, unsigned index, term value)
{
    memory_drop(s, s->values.items[index]);
    s->values.items[index] = value;
}

/* As a program would: it follows a link, stores one, or makes a node. */
static void move_pointers(state *s, uint64_t *seed)
{
    unsigned to = pick_below(seed, REGISTERS), kind = pick_below(seed, 4);
    term from = s->values.items[pick_below(seed, REGISTERS)];
    place link = {term_at(s->terms, from)->object,
                  state_number(s, 8 * (int64_t)pick_below(seed, LINKS))};
    term next = memory_read(s, link, 8);
    if (kind < 2 && next != s->world->zero) {
        set_pointer(s, to, next);
    } else if (kind == 2) {
        memory_write(s, link, s->values.items[to]);
    } else {
        object_id node = add_zeroed(s, 8 * (int64_t)LINKS);
        memory_write(s, (place){node, link.offset}, next);
        memory_write(s, (place){node, state_number(s, 8 * (int64_t)pick_below(seed, LINKS))}, from);
        memory_write(s, link, state_base(s, node, TARGET_FIRST));
        memory_drop(s, state_base(s, node, TARGET_FIRST));
    }
}

static bool has_garbage(const state *s)
{
    uint8_t *marks = calloc(s->objects.count, 1);
    mark_from_variables(s, marks);
    bool is_found = false;
    for (object_id id = 1; id < s->objects.count; id++)
        is_found |= state_object(s, id) && !marks[id];
    free(marks);
    return is_found;
}

static void anchors_hide_no_garbage(void **shared)
{
    fixture *f = *shared;
    unsigned settled = 0, lost = 0;
    for (unsigned round = 0; round < 10 * ROUNDS; round++) {
        state *s = new_state(f);
        for (unsigned i = 0; i < REGISTERS; i++)
            s->values.items[i] = state_base(s, add_zeroed(s, 8 * (int64_t)LINKS), TARGET_FIRST);
        anchor_all(s);
        while (s->objects.count < NODES) {
            for (unsigned count = 1 + pick_below(&f->seed, 4); count; count--)
                move_pointers(s, &f->seed);
            bool had_drops = s->drops.count, is_lost = has_garbage(s);
            anchor_drops(s);
            assert_true(s->drops.count || !is_lost);
            settled += had_drops && !s->drops.count;
            lost += is_lost;
            if (!s->drops.count)
                continue;
            leak_list leaks = {0};
            collect_garbage(s, &leaks);
            vec_free(&leaks);
            anchor_all(s);
        }
        state_free(s);
    }
    assert_true(settled > 50 * ROUNDS && lost > 50 * ROUNDS);
}

static void a_list_that_grows_at_its_end_needs_no_walk(void **shared)
{
    state *s = new_state(*shared);
    object_id last = add_zeroed(s, 8);
    s->values.items[0] = s->values.items[1] = state_base(s, last, TARGET_FIRST);
    anchor_all(s);
    for (unsigned i = 0; i < MOST_OBJECTS; i++) {
        object_id node = add_zeroed(s, 8);
        memory_write(s, (place){last, s->world->zero}, state_base(s, node, TARGET_FIRST));
        set_pointer(s, 1, state_base(s, node, TARGET_FIRST));
        memory_drop(s, state_base(s, node, TARGET_FIRST));
        last = node;
        anchor_drops(s);
        assert_int_equal(s->drops.count, 0);
    }
    memory_write(s, (place){MOST_OBJECTS / 2, s->world->zero}, s->world->zero);
    anchor_drops(s);
    assert_int_equal(s->drops.count, 1);
    state_free(s);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(forks_do_not_see_each_others_changes),
        cmocka_unit_test(anchors_hide_no_garbage),
        cmocka_unit_test(a_list_that_grows_at_its_end_needs_no_walk),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
