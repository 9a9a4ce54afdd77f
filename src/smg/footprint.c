/* Cutting moves objects under their own ids. Pasting gives the result's objects and symbols new
 * ones. */
#include "smg/footprint.h"

#include "ir/build.h"
#include "smg/choice.h"

typedef struct scan {
    const terms *terms;
    map seen;
    term_list leaves;
} scan;

/* The order is that of the footprint, so that it is the same for callers that pass alike. */
static void find_ghosts(const state *callee, suspended_call *call)
{
    const state *rest = call->rest;
    scan outer = {.terms = rest->terms};
    scan inner = {.terms = rest->terms};
    unsigned shared = TERM_HAS_BASE | TERM_FOREIGN;
    state_collect(rest, shared, &outer.seen, &outer.leaves);
    vec_each (r, &rest->facts->relations)
        for (uint32_t i = 0; i < r->sum.count; i++)
            term_collect(rest->terms, atom_term(r->sum.atoms[i]), TERM_FOREIGN, &outer.seen,
                         &outer.leaves);
    state_collect(callee, shared, &inner.seen, &inner.leaves);
    vec_each (leaf, &outer.leaves)
        term_collect(rest->terms, *leaf, TERM_HAS_BASE, &inner.seen, &inner.leaves);
    vec_each (leaf, &inner.leaves) {
        const term_node *node = term_at(rest->terms, *leaf);
        bool is_inside = node->op == TERM_BASE
                             ? !is_static(node->object) && state_object(callee, node->object)
                             : !node->object;
        if (is_inside && map_get(&outer.seen, *leaf))
            vec_push(&call->ghosts, *leaf);
    }
    map_free(&outer.seen);
    map_free(&inner.seen);
    vec_free(&outer.leaves);
    vec_free(&inner.leaves);
}

void footprint_add_ghosts(state *entry, term_list *symbols)
{
    scan found = {.terms = entry->terms};
    state_collect(entry, TERM_HAS_SYMBOL, &found.seen, &found.leaves);
    vec_each (leaf, &found.leaves) {
        if (term_has(entry->terms, *leaf, TERM_HAS_LOCAL | TERM_FOREIGN))
            continue;
        uint32_t place = entry->frames.items->first_value++;
        vec_insert(&entry->values, place, *leaf);
        vec_push(symbols, *leaf);
    }
    map_free(&found.seen);
    vec_free(&found.leaves);
}

/* A join also makes up symbols of its own, for what it forgets. */
static bool is_callers_number(const state *rest, term t)
{
    term_list leaves = {0};
    term_collect(rest->terms, t, TERM_HAS_SYMBOL, NULL, &leaves);
    bool is_own = t && !term_has(rest->terms, t, TERM_HAS_BASE | TERM_HAS_LOCAL);
    vec_each (leaf, &leaves)
        is_own = is_own && term_at(rest->terms, *leaf)->value < rest->symbol_count;
    vec_free(&leaves);
    return is_own;
}

void footprint_bind_ghosts(suspended_call *call, const term_list *symbols, const map *matches)
{
    const terms *table = call->rest->terms;
    vec_each (symbol, symbols) {
        term own = (term)map_get(matches, *symbol);
        if (!is_callers_number(call->rest, own))
            own = state_symbol(call->rest, term_width(table, *symbol),
                               term_at(table, *symbol)->flags & TERM_ORIGIN_FLAGS);
        vec_push(&call->ghosts, own);
    }
}

typedef struct name_search {
    world *world;
    VEC(const ir_function *) functions;
    term_list globals;
    map seen;
} name_search;

static void add_name(name_search *search, ir_operand name)
{
    if ((name.kind != IR_GLOBAL && name.kind != IR_FUNCTION) ||
        (*map_slot(&search->seen, (uint64_t)name.kind << 32 | name.index))++)
        return;
    if (name.kind == IR_GLOBAL)
        vec_push(&search->globals, world_operand(search->world, &name));
    else
        vec_push(&search->functions, search->world->program->functions.items[name.index]);
}

/* Outside code changes globals, and calls back, where no instruction names them. */
static void add_outside_names(name_search *search)
{
    const ir_program *program = search->world->program;
    vec_each (index, &program->outside_globals)
        add_name(search, ir_global_address(program, *index, 0));
    if (program->outside_turn)
        add_name(search, ir_function_address(program, program->outside_turn));
}

/* The globals that the function names, or any function that it leads to by name. */
static const term_list *named_globals(world *w, uint32_t function)
{
    const term_list *known = map_get_pointer(&w->named_globals, function);
    if (known)
        return known;
    name_search search = {.world = w};
    add_name(&search, ir_function_address(w->program, w->program->functions.items[function]));
    for (uint32_t f = 0; f < search.functions.count; f++) {
        const ir_function *body = search.functions.items[f];
        ir_each_instruction (at, body) {
            const ir_function *callee = ir_direct_callee(w->program, at);
            if (at->opcode == IR_CALL && !(callee && callee->block_count))
                add_outside_names(&search);
            for (uint32_t i = 0; i < at->operand_count; i++)
                add_name(&search, at->operands[i]);
        }
    }
    term_list kept = {vec_to_arena(&search.globals, &w->arena), search.globals.count, 0};
    known = arena_copy(&w->arena, &kept, sizeof kept);
    map_put_pointer(&w->named_globals, function, known);
    vec_free(&search.functions);
    vec_free(&search.globals);
    map_free(&search.seen);
    return known;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): object_each_term fixes the signature. */
static void note_place(void *context, term *place)
{
    scan *found = context;
    term_collect(found->terms, *place, TERM_HAS_BASE, &found->seen, &found->leaves);
}

static void note_globals_of(scan *found, const state *s, uint32_t function)
{
    vec_each (global, named_globals(s->world, function))
        note_place(found, &(term){*global});
}

/* Moves the objects and globals that the callee can reach from `s` to it. A call through a pointer
 * can lead only to a function that is named, or whose address lies in one of those. */
static void move_reachable(state *s, state *callee, const ir_function *function)
{
    scan found = {.terms = s->terms};
    map moved = {0};
    vec_each (value, &callee->values)
        note_place(&found, value);
    note_globals_of(&found, s, function->index);
    object_table_grow(&callee->objects, s->objects.count);
    for (uint32_t i = 0; i < found.leaves.count; i++) {
        object_id id = term_at(s->terms, found.leaves.items[i])->object;
        if ((*map_slot(&moved, id))++)
            continue;
        object_each_term((object *)state_object(s, id), note_place, &found);
        if (id >= FIRST_FUNCTION)
            note_globals_of(&found, s, id - FIRST_FUNCTION);
        else if (!is_static(id))
            state_move_object(s, callee, id);
    }
    uint32_t kept = 0;
    vec_each (global, &s->globals) {
        if (map_get(&moved, global->id))
            vec_push(&callee->globals, *global);
        else
            s->globals.items[kept++] = *global;
    }
    s->globals.count = kept;
    s->world->work += found.leaves.count;
    map_free(&moved);
    map_free(&found.seen);
    vec_free(&found.leaves);
}

state *footprint_cut(state *s, suspended_call *call)
{
    frame top = vec_pop(&s->frames);
    state *callee = state_new(s->world, false);
    for (uint32_t i = top.first_value; i < s->values.count; i++)
        vec_push(&callee->values, s->values.items[i]);
    s->values.count = top.first_value;
    move_reachable(s, callee, top.at->function);
    facts_release(callee->facts);
    callee->facts = facts_share(s->facts);
    callee->symbol_count = s->symbol_count;
    vec_push(&callee->frames, (frame){top.at, top.caller, 0, 0});
    *call = (suspended_call){.rest = s};
    find_ghosts(callee, call);
    for (uint32_t i = 0; i < call->ghosts.count; i++)
        vec_insert(&callee->values, i, call->ghosts.items[i]);
    callee->frames.items->first_value = call->ghosts.count;
    return callee;
}

typedef struct renaming {
    terms *terms;
    object_id first_object;
    uint32_t first_symbol;
    map fixed;
} renaming;

static term rename_leaf(void *context, term leaf)
{
    renaming *r = context;
    const term_node *node = term_at(r->terms, leaf);
    term fixed = (term)map_get(&r->fixed, leaf);
    if (fixed || is_static(node->object))
        return fixed ? fixed : leaf;
    object_id id = node->object ? node->object + r->first_object : 0;
    if (node->op == TERM_BASE)
        return term_base(r->terms, id, node->target, node->alignment, node->width);
    return term_symbol(r->terms, (uint32_t)node->value + (id ? 0 : r->first_symbol), id,
                       node->width, node->flags & TERM_ORIGIN_FLAGS);
}

static term look_up(void *context, term leaf)
{
    term replacement = (term)map_get(context, leaf);
    return replacement ? replacement : leaf;
}

static object *renamed(const object *o, renaming *names, rewriter *r)
{
    object *copy = object_copy(o);
    copy->owner += copy->owner ? names->first_object : 0;
    object_each_term(copy, term_rewrite_place, r);
    object_tidy(names->terms, copy);
    return copy;
}

/* Ties the ghosts to the caller's terms: by a replacement in the rest, or by an equation. */
static void match_ghosts(const suspended_call *call, const state *exit, state *s, rewriter *r,
                         map *replacements)
{
    for (uint32_t i = 0; i < call->ghosts.count; i++) {
        term own = call->ghosts.items[i];
        term now = exit->values.items[i] ? term_rewrite(r, exit->values.items[i]) : own;
        if (term_at(s->terms, own)->op == TERM_BASE ||
            (term_at(s->terms, own)->op == TERM_SYMBOL && term_has(s->terms, now, TERM_HAS_BASE)))
            map_put(replacements, own, now);
        else if (!term_has(s->terms, now, TERM_HAS_BASE))
            s->is_impossible |= !facts_assume(&s->facts, term_equal(s->terms, own, now));
    }
}

state *footprint_paste(const suspended_call *call, const state *exit, term_list *results)
{
    state *s = state_clone(call->rest);
    renaming names = {s->terms, s->objects.count - 1, s->symbol_count, {0}};
    for (uint32_t i = 0; i < call->ghosts.count; i++) {
        term now = exit->values.items[i];
        if (now && term_at(s->terms, now)->op == TERM_SYMBOL && !map_get(&names.fixed, now) &&
            !term_has(s->terms, call->ghosts.items[i], TERM_HAS_BASE))
            map_put(&names.fixed, now, call->ghosts.items[i]);
    }
    rewriter inward = {s->terms, rename_leaf, &names, TERM_HAS_BASE | TERM_HAS_SYMBOL, 0, {0}};
    s->symbol_count += exit->symbol_count;
    s->is_impossible = !facts_import(&s->facts, exit->facts, &inward, false);
    map replacements = {0};
    match_ghosts(call, exit, s, &inward, &replacements);
    rewriter outward = {s->terms, look_up, &replacements, TERM_HAS_BASE | TERM_HAS_SYMBOL, 0, {0}};
    state_rewrite(s, &outward);
    for (object_id id = 1; id < exit->objects.count; id++)
        state_add(s,
                  state_object(exit, id) ? renamed(state_object(exit, id), &names, &inward) : NULL);
    vec_each (global, &exit->globals)
        state_set_global(s, global->id, renamed(global->object, &names, &inward));
    for (uint32_t i = call->ghosts.count; i < exit->values.count; i++)
        vec_push(results, exit->values.items[i] ? term_rewrite(&inward, exit->values.items[i]) : 0);
    history_add(&s->events, (event){.kind = EVENT_SUMMARY, .other = history_share(exit->events)});
    s->lineage = ++s->world->lineages;
    s->world->work += 4 * exit->objects.count + 8 * exit->facts->relations.count;
    map_free(&names.fixed);
    map_free(&replacements);
    map_free(&inward.done);
    map_free(&outward.done);
    if (!s->is_impossible)
        return s;
    state_free(s);
    return NULL;
}

void suspended_call_free(suspended_call *call)
{
    state_free(call->rest);
    vec_free(&call->ghosts);
}
