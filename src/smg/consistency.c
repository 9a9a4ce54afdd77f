/* Each rule returns the sentence that says how it is broken. */
#include "smg/consistency.h"

typedef struct checker {
    const state *state;
    term_list leaves;
    const char *broken;
} checker;

static bool exists(const state *s, object_id id)
{
    return is_static(id) || (id && id < s->objects.count && state_object(s, id));
}

static const char *check_leaf(const state *s, object_id holder, const term_node *leaf)
{
    if (!leaf->object || is_static(leaf->object))
        return NULL;
    if (!exists(s, leaf->object))
        return "a value names an object that is gone";
    const object *o = state_object(s, leaf->object);
    if (leaf->op == TERM_SYMBOL || leaf->target >= TARGET_ALL)
        return o->kind != OBJECT_REGION && holder && state_is_within(s, holder, leaf->object)
                   ? NULL
                   : "a node's own value is used outside that node";
    if (leaf->target == TARGET_LAST && !o->back)
        return "a pointer leads to the last node of something without back links";
    return !o->owner || (holder && state_is_within(s, holder, o->owner))
               ? NULL
               : "a node's own object is pointed to from outside that node";
}

static void check_term(void *context, object_id holder, term t)
{
    checker *c = context;
    c->leaves.count = 0;
    term_collect(c->state->terms, t, TERM_HAS_BASE | TERM_HAS_LOCAL, NULL, &c->leaves);
    vec_each (leaf, &c->leaves)
        if (!c->broken)
            c->broken = check_leaf(c->state, holder, term_at(c->state->terms, *leaf));
}

static const char *check_spans(const state *s, const object *o)
{
    for (uint32_t i = 0; i < o->spans.count; i++) {
        const span *part = &o->spans.items[i];
        if (!part->start || (part->kind != SPAN_UNKNOWN && !part->value))
            return "a span lacks its start or its value";
        if (!o->has_symbolic_start && !term_is_constant(s->terms, part->start))
            return "a span has a symbolic start that its object does not announce";
        term length = term_subtract(s->terms, span_end(o, i), part->start);
        if (!term_is_constant(s->terms, length))
            continue;
        if (term_signed(s->terms, length) < 0)
            return "spans are out of order";
        if (part->kind == SPAN_VALUE &&
            8 * term_signed(s->terms, length) != term_width(s->terms, part->value))
            return "a value is not as wide as its span";
    }
    return NULL;
}

static const char *check_object(const state *s, const object *o)
{
    if (o->owner && (!exists(s, o->owner) || state_object(s, o->owner)->kind == OBJECT_REGION))
        return "an object's owner is no abstract object";
    if ((o->kind == OBJECT_SEGMENT) != (o->linkage && o->exit))
        return "a segment lacks its linkage or its exit";
    if (o->linkage && (o->linkage->back == NO_LINK) == (o->back != 0))
        return "a segment's back value does not fit its linkage";
    return check_spans(s, o);
}

const char *state_inconsistency(const state *s)
{
    checker c = {.state = s};
    each_object (o, s)
        if (!c.broken)
            c.broken = check_object(s, o);
    vec_each (global, &s->globals)
        if (!c.broken)
            c.broken = check_spans(s, state_object(s, global->id));
    if (!c.broken)
        state_each_term(s, check_term, &c);
    vec_free(&c.leaves);
    return c.broken;
}
