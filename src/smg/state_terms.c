/* Visits and rewrites all the terms that a state holds. The graph has no list of edges, so
 * moving every pointer from one object to another is a rewrite of its base. The same walk tells
 * which symbols are still in use, so that the facts about the others can go. */
#include "smg/state.h"

typedef struct holder_visit {
    void (*visit)(void *context, object_id holder, term t);
    void *context;
    object_id holder;
} holder_visit;

/* NOLINTNEXTLINE(readability-non-const-parameter): object_each_term fixes the signature. */
static void visit_with_holder(void *context, term *place)
{
    holder_visit *v = context;
    v->visit(v->context, v->holder, *place);
}

void state_each_term(const state *s, void (*visit)(void *context, object_id holder, term t),
                     void *context)
{
    vec_each (value, &s->values)
        if (*value)
            visit(context, 0, *value);
    vec_each (local, &s->locals)
        visit(context, 0, *local);
    for (object_id id = 1; id < s->objects.count; id++)
        if (s->objects.items[id])
            object_each_term(s->objects.items[id], visit_with_holder,
                             &(holder_visit){visit, context, id});
    vec_each (global, &s->globals)
        object_each_term(global->object, visit_with_holder,
                         &(holder_visit){visit, context, global->id});
}

/* A shared object is first rewritten on trial, so that it is copied only if it changes. */
typedef struct rewriting {
    rewriter *rewriter;
    bool is_trial, changes;
} rewriting;

static void try_rewrite(void *context, term *place)
{
    rewriting *r = context;
    const term_node *node = term_at(r->rewriter->terms, *place);
    if (!(node->flags & r->rewriter->flags) || (r->is_trial && r->changes))
        return;
    term result = term_rewrite(r->rewriter, *place);
    r->changes |= result != *place;
    if (!r->is_trial)
        *place = result;
}

static void rewrite_object(state *s, object_id id, object *o, rewriter *rewriter)
{
    rewriting r = {rewriter, o->references > 1, false};
    object_each_term(o, try_rewrite, &r);
    if (r.is_trial && r.changes) {
        r.is_trial = false;
        object_each_term(state_writable(s, id), try_rewrite, &r);
    }
}

void state_rewrite(state *s, rewriter *rewriter)
{
    vec_each (value, &s->values)
        if (*value)
            *value = term_rewrite(rewriter, *value);
    vec_each (local, &s->locals)
        *local = term_rewrite(rewriter, *local);
    for (object_id id = 1; id < s->objects.count; id++)
        if (s->objects.items[id])
            rewrite_object(s, id, s->objects.items[id], rewriter);
    vec_each (global, &s->globals)
        rewrite_object(s, global->id, global->object, rewriter);
    s->world->work += s->objects.count + s->globals.count;
}

static bool is_rewritten(void *context, term t)
{
    return term_rewrite(context, t) != t;
}

void state_replace(state *s, term leaf, term replacement)
{
    term pair[] = {leaf, replacement};
    const term_node *node = term_at(s->terms, leaf);
    rewriter r = {s->terms,      term_replace_one,
                  pair,          node->flags & (TERM_HAS_BASE | TERM_HAS_SYMBOL),
                  node->objects, {0}};
    state_rewrite(s, &r);
    facts_forget(&s->facts, is_rewritten, &r);
    map_free(&r.done);
}

typedef struct pruning {
    const state *state;
    map held;
    term_list leaves;
} pruning;

static void note_symbols(void *context, object_id holder, term t)
{
    (void)holder;
    pruning *p = context;
    term_collect(p->state->terms, t, TERM_HAS_SYMBOL, &p->held, &p->leaves);
}

/* A symbol without an owner may still link two others, so it goes only if it stands alone. */
static bool is_gone(void *context, term t)
{
    pruning *p = context;
    const state *s = p->state;
    p->leaves.count = 0;
    term_collect(s->terms, t, TERM_HAS_SYMBOL | TERM_HAS_BASE, NULL, &p->leaves);
    bool is_held = false;
    vec_each (leaf, &p->leaves) {
        object_id id = term_at(s->terms, *leaf)->object;
        if (id && !is_static(id) && (id >= s->objects.count || !s->objects.items[id]))
            return true;
        is_held |= id || map_get(&p->held, *leaf);
    }
    return !is_held;
}

void state_prune_facts(state *s)
{
    if (!s->facts->ranges.count && !s->facts->relations.count)
        return;
    pruning p = {.state = s};
    state_each_term(s, note_symbols, &p);
    vec_each (r, &s->facts->relations)
        for (uint32_t i = 0; i < r->sum.count; i++)
            note_symbols(&p, 0, atom_term(r->sum.atoms[i]));
    facts_forget(&s->facts, is_gone, &p);
    map_free(&p.held);
    vec_free(&p.leaves);
}
