/* Whatever the guide answers becomes a decision, so the decisions alone fix the path: any inputs
 * that satisfy them take it. Clones share the guide, and so may leave decisions that the path does
 * not need. Those are true under its values too, and only narrow the choice of a witness. */
#include "smg/guide.h"

enum { DECISION_WORK = 2 };

void guide_restart(guide *g)
{
    g->decisions.count = 0;
    map_clear(&g->is_decided);
}

void guide_free(guide *g)
{
    vec_free(&g->decisions);
    map_free(&g->is_decided);
    map_free(&g->lookups);
}

static bool is_new(const state *s, term t)
{
    s->world->work += DECISION_WORK;
    return !(*map_slot(&s->guide->is_decided, t))++;
}

static void keep(const state *s, term condition, decision_kind kind)
{
    const frame *top = &vec_last(&s->frames);
    vec_push(&s->guide->decisions, (decision){condition, kind, false, top->at, top->caller});
}

bool guide_decide(const state *s, term condition)
{
    bool value = model_evaluate(s->terms, s->guide->values, condition);
    if (is_new(s, condition))
        keep(s, value ? condition : term_not(s->terms, condition),
             value ? DECIDED_TRUE : DECIDED_FALSE);
    return value;
}

bool guide_assume(const state *s, term condition)
{
    guide *g = s->guide;
    if (g->mends && !model_evaluate(s->terms, g->values, condition))
        g->mends(g->context, condition);
    uint32_t count = g->decisions.count;
    bool holds = guide_decide(s, condition);
    if (holds && g->decisions.count > count)
        vec_last(&g->decisions).is_assumed = true;
    return holds;
}

term state_pin(state *s, term t)
{
    if (term_is_constant(s->terms, t) || !is_guided(s, t))
        return facts_simplify(s->facts, t);
    term value = term_constant(s->terms, model_evaluate(s->terms, s->guide->values, t),
                               term_width(s->terms, t));
    s->names_addresses |= term_has(s->terms, t, TERM_HAS_BASE);
    if (is_new(s, t))
        keep(s, term_equal(s->terms, t, value), DECIDED_VALUE);
    return value;
}

term state_pin_access(state *s, object_id id, term offset, term size)
{
    offset = state_pin(s, offset);
    guide *g = s->guide;
    const object *o = g && g->accesses ? state_object(s, id) : NULL;
    if (o)
        g->accesses(g->context, s, o,
                    model_evaluate(s->terms, g->values, o->size) -
                        model_evaluate(s->terms, g->values, offset) -
                        model_evaluate(s->terms, g->values, size));
    return offset;
}
