/* "In each round j before k, a[j] == b[j]" is more than the solver takes. But a question mentions
 * only a few bytes, say a[i], and then only the round j = i matters. This finds such rounds: those
 * that read a byte which a condition reads, and those in which two compared numbers meet. */
#include "smg/instances.h"

enum { PASSES = 2, MOST_INSTANCES = 64 };

typedef struct instantiator {
    terms *table;
    term_list *conditions;
    map made;
    uint32_t count;
} instantiator;

static void collect_operations(const terms *table, term t, term_op first, term_op last, map *seen,
                               term_list *found)
{
    const term_node *node = term_at(table, t);
    if (!node->count || (*map_slot(seen, t))++)
        return;
    if (node->op >= first && node->op <= last)
        vec_push(found, t);
    for (uint32_t i = 0; i < node->count; i++)
        collect_operations(table, node->args[i], first, last, seen, found);
}

static term_list operations_in(const terms *table, const term *roots, uint32_t count, term_op first,
                               term_op last)
{
    map seen = {0};
    term_list found = {0};
    for (uint32_t i = 0; i < count; i++)
        collect_operations(table, roots[i], first, last, &seen, &found);
    map_free(&seen);
    return found;
}

/* Adds the round in which `moving`, if it moves by 1 in each, equals `fixed`. */
static void add_meeting(instantiator *x, const event *rounds, term moving, term fixed)
{
    terms *table = x->table;
    term counter = rounds->terms[0];
    unsigned width = term_width(table, counter);
    term at[2];
    for (int i = 0; i < 2; i++)
        at[i] = term_replace(table, moving, counter, term_constant(table, (uint64_t)i, width));
    term step = term_subtract(table, at[1], at[0]);
    if (!term_is_constant(table, step) ||
        (term_signed(table, step) != 1 && term_signed(table, step) != -1))
        return;
    term distance =
        term_scale(table, term_subtract(table, fixed, at[0]), term_at(table, step)->value);
    term round = term_resize(table, distance, width, false);
    term instance = term_or(table, term_less_equal(table, counter, round, false),
                            term_replace(table, rounds->terms[1], counter, round));
    if (round != counter && x->count < MOST_INSTANCES && !(*map_slot(&x->made, instance))++) {
        vec_push(x->conditions, instance);
        x->count++;
    }
}

static void add_crossings(instantiator *x, const event *rounds)
{
    term_list comparisons =
        operations_in(x->table, &rounds->terms[1], 1, TERM_EQUAL, TERM_SIGNED_LESS);
    vec_each (comparison, &comparisons) {
        const term *sides = term_at(x->table, *comparison)->args;
        term difference = term_subtract(x->table, sides[0], sides[1]);
        add_meeting(x, rounds, difference,
                    term_constant(x->table, 0, term_width(x->table, difference)));
    }
    vec_free(&comparisons);
}

static void add_reads(instantiator *x, const event *rounds, const term_list *asked)
{
    term_list read = operations_in(x->table, &rounds->terms[1], 1, TERM_BYTE, TERM_BYTE);
    vec_each (own, &read) {
        vec_each (other, asked) {
            const term *a = term_at(x->table, *own)->args, *b = term_at(x->table, *other)->args;
            if (a[0] == b[0])
                add_meeting(x, rounds, a[1], b[1]);
        }
    }
    vec_free(&read);
}

void add_round_instances(const state *s, term_list *conditions)
{
    instantiator x = {.table = s->terms, .conditions = conditions};
    VEC(const event *) loops = {0};
    for (const event *e = s->conditions; e; e = e->earlier)
        if (e->kind == EVENT_EACH_ROUND)
            vec_push(&loops, e);
    for (int pass = 0; pass < MIN(PASSES, (int)loops.count); pass++) {
        term_list asked =
            operations_in(s->terms, conditions->items, conditions->count, TERM_BYTE, TERM_BYTE);
        vec_each (rounds, &loops)
            add_reads(&x, *rounds, &asked);
        vec_free(&asked);
    }
    vec_each (rounds, &loops)
        add_crossings(&x, *rounds);
    vec_free(&loops);
    map_free(&x.made);
}
