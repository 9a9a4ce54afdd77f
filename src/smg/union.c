/* Both states' objects are first cut into the same spans, and then their values are united one
 * by one. */
#include "smg/union.h"

#include "smg/access.h"

enum { ALIGNED_SPANS = 256 };

/* Whether a guard may choose between the two, which it may not between blocks. */
static bool may_unite(const state *s, term a, term b)
{
    if (a == b)
        return true;
    if (!a || !b || term_width(s->terms, a) != term_width(s->terms, b))
        return false;
    if (term_has(s->terms, a, TERM_HAS_BASE) || term_has(s->terms, b, TERM_HAS_BASE))
        return !term_has(s->terms, term_subtract(s->terms, a, b), TERM_HAS_BASE);
    return term_width(s->terms, a) < s->world->width ||
           (!term_has(s->terms, a, TERM_FOREIGN) && !term_has(s->terms, b, TERM_FOREIGN));
}

static term unite(const state *s, term guard, term a, term b)
{
    if (a == b)
        return a;
    term difference = term_subtract(s->terms, a, b);
    if (!term_is_constant(s->terms, b) && term_width(s->terms, a) > 1 &&
        (term_is_constant(s->terms, difference) || term_has(s->terms, a, TERM_HAS_BASE)))
        return term_add(s->terms, b,
                        term_ite(s->terms, guard, difference, term_scale(s->terms, difference, 0)));
    return term_ite(s->terms, guard, a, b);
}

static bool have_same_spans(const state *s, const object *a, const object *b)
{
    if (a->spans.count != b->spans.count)
        return false;
    for (uint32_t i = 0; i < a->spans.count; i++) {
        span x = a->spans.items[i];
        span y = b->spans.items[i];
        if (x.start != y.start || x.kind != y.kind || x.flags != y.flags ||
            x.nonzero != y.nonzero || x.origin != y.origin ||
            (x.kind == SPAN_VALUE ? !may_unite(s, x.value, y.value) : x.value != y.value))
            return false;
    }
    return true;
}

/* Gives `s` a value wherever the other object has one. */
static void copy_layout(state *s, object_id id, const object *other)
{
    vec_each (part, &other->spans) {
        if (part->kind != SPAN_VALUE)
            continue;
        place at = {id, part->start};
        memory_write(s, at, memory_read(s, at, term_width(s->terms, part->value) / 8));
    }
    object_tidy(s->terms, state_writable(s, id));
}

static bool align_object(state *s, state *other, object_id id)
{
    const object *a = state_object(s, id);
    const object *b = state_object(other, id);
    if (a == b)
        return true;
    if (!a || !b || a->size != b->size || a->flags != b->flags || a->storage != b->storage ||
        a->allocated != b->allocated || a->alignment != b->alignment)
        return false;
    if (have_same_spans(s, a, b))
        return true;
    if (a->has_symbolic_start || b->has_symbolic_start || !term_is_constant(s->terms, a->size) ||
        a->spans.count + b->spans.count > ALIGNED_SPANS)
        return false;
    copy_layout(s, id, b);
    copy_layout(other, id, state_object(s, id));
    return have_same_spans(s, state_object(s, id), state_object(other, id));
}

static bool align(state *s, state *other)
{
    if (s->values.count != other->values.count || s->locals.count != other->locals.count ||
        (s->locals.count &&
         memcmp(s->locals.items, other->locals.items, s->locals.count * sizeof(term)) != 0))
        return false;
    const frame *top = &vec_last(&s->frames);
    const ir_block *block = &top->at->function->blocks[top->at->block];
    for (uint32_t i = 0; i < s->values.count; i++) {
        term a = s->values.items[i];
        term b = other->values.items[i];
        bool is_unused = i >= top->first_value && !ir_is_live(block, i - top->first_value);
        if (is_unused && !term_has(s->terms, a, TERM_HAS_BASE) &&
            !term_has(s->terms, b, TERM_HAS_BASE))
            s->values.items[i] = other->values.items[i] = 0;
        else if (!may_unite(s, a, b))
            return false;
    }
    uint32_t count = MAX(s->objects.count, other->objects.count);
    object_table_grow(&s->objects, count);
    object_table_grow(&other->objects, count);
    for (object_id id = 1; id < count; id++)
        if (!align_object(s, other, id))
            return false;
    for (uint32_t i = 0; i < other->globals.count; i++)
        if (!align_object(s, other, other->globals.items[i].id))
            return false;
    for (uint32_t i = 0; i < s->globals.count; i++)
        if (!align_object(s, other, s->globals.items[i].id))
            return false;
    return true;
}

static void unite_object(state *s, const state *other, object_id id, term guard)
{
    const object *b = state_object(other, id);
    if (state_object(s, id) == b)
        return;
    object *a = state_writable(s, id);
    for (uint32_t i = 0; i < a->spans.count; i++)
        a->spans.items[i].value = unite(s, guard, a->spans.items[i].value, b->spans.items[i].value);
}

/* What the path assumed since the common state, or 0 if that is more than conditions. */
static term own_conditions(const state *s, const event *common)
{
    term all = s->terms->truth[1];
    for (const event *e = s->conditions; e != common; e = e->earlier) {
        if (e && e->kind == EVENT_FLOAT)
            continue;
        if (!e || e->kind != EVENT_CONDITION)
            return 0;
        all = term_and(s->terms, e->terms[0], all);
    }
    return all;
}

bool state_unite(state *s, state *other, facts *common_facts, event *common_conditions)
{
    /* The guard must tell the two apart, which a fork without a condition does not do. */
    term guard = own_conditions(s, common_conditions);
    term other_guard = own_conditions(other, common_conditions);
    s->world->work += s->objects.count + s->values.count / 4;
    if (!guard || !other_guard || s->inexact != other->inexact || !align(s, other))
        return false;
    guard = own_conditions(s, common_conditions);
    other_guard = own_conditions(other, common_conditions);
    s->names_addresses |= other->names_addresses;
    s->symbol_count = MAX(s->symbol_count, other->symbol_count);
    term either = term_or(s->terms, guard, other_guard);
    if (term_not(s->terms, guard) != other_guard) {
        term coin = state_symbol(s, 1, 0);
        either = term_ite(s->terms, coin, guard, other_guard);
        guard = coin;
    }
    for (uint32_t i = 0; i < s->values.count; i++)
        s->values.items[i] = unite(s, guard, s->values.items[i], other->values.items[i]);
    for (object_id id = 1; id < s->objects.count; id++)
        unite_object(s, other, id, guard);
    vec_each (global, &other->globals)
        state_writable(s, global->id);
    vec_each (global, &s->globals)
        unite_object(s, other, global->id, guard);
    vec_each (lost, &other->drops)
        vec_push(&s->drops, *lost);
    history_add(
        &s->events,
        (event){.kind = EVENT_EITHER, .terms = {guard}, .other = history_share(other->events)});
    history_release(s->conditions);
    s->conditions = history_share(common_conditions);
    facts_release(s->facts);
    s->facts = facts_share(common_facts);
    s->decided.count = 0;
    if (either != s->terms->truth[1])
        history_add(&s->conditions, (event){.kind = EVENT_CONDITION, .terms = {either}});
    return true;
}
