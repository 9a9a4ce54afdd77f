/* Objects are numbered in the order in which a walk from the variables finds them. */
#include "smg/join/fingerprint.h"

typedef struct walk {
    const state *state;
    uint32_t *numbers; /* by object, in the order of their discovery */
    VEC(object_id) found;
    uint64_t hash;
} walk;

static void add_value(walk *w, uint64_t place, term value)
{
    const terms *table = w->state->terms;
    const term_node *node = term_at(table, value);
    if (!(node->flags & TERM_HAS_BASE))
        return;
    for (uint32_t i = 0; node->op == TERM_SUM && i < node->count; i++)
        if (term_at(table, node->args[i])->op == TERM_BASE)
            node = term_at(table, node->args[i]);
    uint32_t number = node->object;
    if (node->op == TERM_BASE && !is_static(node->object)) {
        if (!w->numbers[node->object]) {
            vec_push(&w->found, node->object);
            w->numbers[node->object] = w->found.count;
        }
        number = w->numbers[node->object];
    }
    w->hash = hash_mix(w->hash, place << 34 ^ (uint64_t)number << 2 ^ node->target);
}

static void add_object(walk *w, uint64_t number, const object *o)
{
    const terms *table = w->state->terms;
    vec_each (part, &o->spans)
        if (term_has(table, part->value, TERM_HAS_BASE))
            add_value(
                w, number << 12 ^ (o->has_symbolic_start ? 0 : term_at(table, part->start)->value),
                part->value);
}

uint64_t state_fingerprint(const state *s)
{
    walk w = {.state = s, .numbers = allocate_zeroed(s->objects.count, sizeof *w.numbers)};
    for (uint32_t i = 0; i < s->values.count; i++)
        add_value(&w, i, s->values.items[i]);
    for (uint32_t i = 0; i < s->locals.count; i++)
        add_value(&w, i, s->locals.items[i]);
    vec_each (global, &s->globals)
        add_object(&w, global->id, global->object);
    for (uint32_t i = 0; i < w.found.count; i++) {
        const object *o = state_object(s, w.found.items[i]);
        w.hash = hash_mix(w.hash, o->kind | o->flags << 8);
        add_value(&w, 0, o->exit);
        add_value(&w, 1, o->back);
        add_object(&w, i, o);
    }
    s->world->work += w.found.count;
    free(w.numbers);
    vec_free(&w.found);
    return w.hash;
}
