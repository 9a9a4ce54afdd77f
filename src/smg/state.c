#include "smg/state.h"

/* Gaps among fewer ids than this cost nothing. */
enum { DENSE_OBJECTS = 64 };

state *state_new(world *w, bool is_exact)
{
    state *s = allocate_zeroed(1, sizeof *s);
    *s = (state){.world = w, .terms = &w->terms, .is_exact = is_exact, .lineage = ++w->lineages};
    s->facts = facts_new(&w->terms);
    vec_push(&s->objects, NULL);
    return s;
}

state *state_clone(const state *s)
{
    state *copy = duplicate(s, sizeof *s);
    vec_unshare(&copy->frames);
    vec_unshare(&copy->values);
    vec_unshare(&copy->locals);
    vec_unshare(&copy->objects);
    vec_unshare(&copy->globals);
    vec_unshare(&copy->decided);
    vec_unshare(&copy->drops);
    vec_each (o, &copy->objects)
        if (*o)
            (*o)->references++;
    vec_each (global, &copy->globals)
        global->object->references++;
    facts_share(copy->facts);
    history_share(copy->conditions);
    history_share(copy->events);
    s->world->work += 4 + (s->objects.count + s->values.count / 8) / 8;
    return copy;
}

void state_free(state *s)
{
    if (!s)
        return;
    vec_each (o, &s->objects)
        object_release(*o);
    vec_each (global, &s->globals)
        object_release(global->object);
    vec_free(&s->frames);
    vec_free(&s->values);
    vec_free(&s->locals);
    vec_free(&s->objects);
    vec_free(&s->globals);
    vec_free(&s->decided);
    vec_free(&s->drops);
    facts_release(s->facts);
    history_release(s->conditions);
    history_release(s->events);
    free(s);
}

void state_become(state *s, state *other)
{
    state old = *s;
    *s = *other;
    *other = old;
    state_free(other);
}

static uint32_t global_position(const state *s, object_id id)
{
    uint32_t low = 0;
    for (uint32_t high = s->globals.count; low < high;) {
        uint32_t middle = (low + high) / 2;
        if (s->globals.items[middle].id < id)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const object *state_static(const state *s, object_id id)
{
    uint32_t at = global_position(s, id);
    if (at < s->globals.count && s->globals.items[at].id == id)
        return s->globals.items[at].object;
    return world_initial_object(s->world, id);
}

object *state_writable(state *s, object_id id)
{
    object **place = NULL;
    if (is_static(id)) {
        uint32_t at = global_position(s, id);
        if (at == s->globals.count || s->globals.items[at].id != id)
            vec_insert(&s->globals, at,
                       (changed_global){id, object_copy(world_initial_object(s->world, id))});
        place = &s->globals.items[at].object;
    } else {
        place = &s->objects.items[id];
    }
    if ((*place)->references > 1) {
        (*place)->references--;
        s->world->work += (*place)->spans.count / 32;
        *place = object_copy(*place);
    }
    return *place;
}

object_id state_add(state *s, object *o)
{
    vec_push(&s->objects, o);
    return s->objects.count - 1;
}

object_id state_add_in_gap(state *s, object *o)
{
    while (s->next_gap && s->next_gap < s->objects.count && s->objects.items[s->next_gap])
        s->next_gap++;
    if (!s->next_gap || s->next_gap >= s->objects.count || s->names_addresses ||
        s->objects.count < DENSE_OBJECTS)
        return state_add(s, o);
    s->objects.items[s->next_gap] = o;
    return s->next_gap;
}

void state_set_global(state *s, object_id id, object *o)
{
    uint32_t at = global_position(s, id);
    if (at == s->globals.count || s->globals.items[at].id != id)
        vec_insert(&s->globals, at, (changed_global){id, NULL});
    object_release(s->globals.items[at].object);
    s->globals.items[at].object = o;
}

void state_remove(state *s, object_id id)
{
    object_release(s->objects.items[id]);
    s->objects.items[id] = NULL;
}

/* An empty segment's address is some other value, so its base claims no alignment. */
term object_base(const world *w, const object *o, object_id id, target target)
{
    return term_base((terms *)&w->terms, id, target, o->kind == OBJECT_REGION ? o->alignment : 0,
                     w->width);
}

term state_base(const state *s, object_id id, target target)
{
    return object_base(s->world, state_object(s, id), id, target);
}

term state_symbol(state *s, unsigned width, unsigned flags)
{
    return term_symbol(s->terms, s->symbol_count++, 0, width, flags & TERM_ORIGIN_FLAGS);
}

term state_number(const state *s, int64_t value)
{
    return value ? term_constant(s->terms, (uint64_t)value, s->world->width) : s->world->zero;
}

bool state_is_within(const state *s, object_id id, object_id outer)
{
    while (id && id != outer)
        id = is_static(id) ? 0 : s->objects.items[id]->owner;
    return id == outer;
}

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

typedef struct rewriting {
    rewriter *rewriter;
    bool is_trial, changes;
} rewriting;

static void rewrite_place(void *context, term *place)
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
    object_each_term(o, rewrite_place, &r);
    if (r.is_trial && r.changes) {
        r.is_trial = false;
        object_each_term(state_writable(s, id), rewrite_place, &r);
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
