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
        if (state_object(s, id))
            object_each_term((object *)state_object(s, id), visit_with_holder,
                             &(holder_visit){visit, context, id});
    vec_each (global, &s->globals)
        object_each_term((object *)state_object(s, global->id), visit_with_holder,
                         &(holder_visit){visit, context, global->id});
}

typedef struct leaf_search {
    const terms *terms;
    unsigned flags;
    map *seen;
    term_list *leaves;
} leaf_search;

static void add_leaves(void *context, object_id holder, term t)
{
    (void)holder;
    const leaf_search *search = context;
    term_collect(search->terms, t, search->flags, search->seen, search->leaves);
}

void state_collect(const state *s, unsigned flags, map *seen, term_list *leaves)
{
    state_each_term(s, add_leaves, &(leaf_search){s->terms, flags, seen, leaves});
}

typedef struct term_update {
    term (*change)(void *context, term t);
    void *context;
    bool is_trial, changes;
} term_update;

static void update_place(void *context, term *place)
{
    term_update *update = context;
    term result = update->change(update->context, *place);
    update->changes |= result != *place;
    if (!update->is_trial)
        *place = result;
}

void state_update_terms(state *s, object_id id, term (*change)(void *context, term t),
                        void *context)
{
    term_update update = {change, context, .is_trial = true};
    object_each_term((object *)state_object(s, id), update_place, &update);
    update.is_trial = false;
    if (update.changes)
        object_each_term(state_writable(s, id), update_place, &update);
}

static term rewritten(void *rewriter, term t)
{
    return term_rewrite(rewriter, t);
}

void state_rewrite(state *s, rewriter *rewriter)
{
    vec_each (value, &s->values)
        if (*value)
            *value = term_rewrite(rewriter, *value);
    vec_each (local, &s->locals)
        *local = term_rewrite(rewriter, *local);
    for (object_id id = 1; id < s->objects.count; id++)
        if (state_object(s, id))
            state_update_terms(s, id, rewritten, rewriter);
    vec_each (global, &s->globals)
        state_update_terms(s, global->id, rewritten, rewriter);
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
        if (id && !is_static(id) && (id >= s->objects.count || !state_object(s, id)))
            return true;
        is_held |= id || map_get(&p->held, *leaf);
    }
    return !is_held;
}

void state_prune_facts(state *s)
{
    if (!s->facts->ranges.count && !s->facts->relations.count && !s->facts->node_relations.count)
        return;
    pruning p = {.state = s};
    state_collect(s, TERM_HAS_SYMBOL, &p.held, &p.leaves);
    vec_each (r, &s->facts->relations)
        for (uint32_t i = 0; i < r->sum.count; i++)
            term_collect(s->terms, atom_term(r->sum.atoms[i]), TERM_HAS_SYMBOL, &p.held, &p.leaves);
    facts_forget(&s->facts, is_gone, &p);
    map_free(&p.held);
    vec_free(&p.leaves);
}
