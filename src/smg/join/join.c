/* The join of two whole states. It starts the walk at their registers, locals and globals,
 * judges the outcome by the policy, and builds the resulting state. If a guess in the walk had
 * alternatives and led nowhere, it walks once more in the other order. */
#include "smg/choice.h"
#include "smg/join/joiner.h"

static void join_values(joiner *j, const term_list *const sides[2], term_list *result)
{
    vec_resize(result, sides[0]->count);
    for (uint32_t i = 0; i < result->count && !j->has_failed; i++) {
        task t = {{sides[0]->items[i], sides[1]->items[i]}, 0, &result->items[i]};
        /* Most registers of a large function are dead, and so 0 or uninitialised. */
        if (t.sides[0] == t.sides[1] && (!t.sides[0] || t.sides[0] == j->sides[0]->world->zero)) {
            result->items[i] = t.sides[0];
            continue;
        }
        if (t.sides[0] && t.sides[1] &&
            term_width(j->terms, t.sides[0]) == term_width(j->terms, t.sides[1])) {
            joiner_add_task(j, t);
            continue;
        }
        for (int side = 0; side < 2; side++) {
            j->has_failed |= !joiner_may_forget(j, side, t.sides[side], false);
            j->widens_graph[side] |= t.sides[side] != 0;
        }
        /* A value that is set only along with a flag would be lost. */
        j->has_failed |= j->policy.keeps_constants;
    }
}

static void join_globals(joiner *j, state *result)
{
    uint32_t at[2] = {0};
    while (!j->has_failed) {
        object_id ids[2];
        for (int side = 0; side < 2; side++)
            ids[side] = at[side] < j->sides[side]->globals.count
                            ? j->sides[side]->globals.items[at[side]].id
                            : UINT32_MAX;
        object_id id = MIN(ids[0], ids[1]);
        if (id == UINT32_MAX)
            return;
        const object *sides[2];
        for (int side = 0; side < 2; side++)
            sides[side] = ids[side] == id ? j->sides[side]->globals.items[at[side]++].object
                                          : world_initial_object(result->world, id);
        object *global =
            duplicate(sides[sides[1]->array_count >= sides[0]->array_count], sizeof *global);
        global->references = 1;
        global->spans = (span_list){0};
        global->array_heat = MAX(sides[0]->array_heat, sides[1]->array_heat);
        vec_push(&result->globals, (changed_global){id, global});
        join_contents(j, sides, global, 0);
    }
}

/* A block that the result lacks would leak unseen. */
static bool has_all_blocks(const joiner *j)
{
    for (int side = 0; side < 2; side++)
        for (object_id id = 1; id < j->sides[side]->objects.count; id++) {
            const object *o = state_object(j->sides[side], id);
            if (o && !j->images[side][id] && object_is_live_block(o) && o->kind != OBJECT_ELEMENT &&
                !(o->flags & (OBJECT_KEPT | OBJECT_NEVER_LEAKS)))
                return false;
        }
    return true;
}

static bool loses_constant(const joiner *j)
{
    vec_each (s, &j->dimensions) {
        if (!s->sides[0] || !s->sides[1] || s->scope)
            continue;
        term first = facts_simplify(j->sides[0]->facts, s->sides[0]);
        term second = facts_simplify(j->sides[1]->facts, s->sides[1]);
        if (first != second &&
            (term_is_constant(j->terms, first) || term_is_constant(j->terms, second)))
            return true;
    }
    return false;
}

/* Whether a byte holds one tag on one side and another on the other, beside unknown bits. */
static bool loses_tag(const joiner *j)
{
    vec_each (s, &j->dimensions) {
        const term_node *x = term_at(j->terms, s->sides[0]);
        const term_node *y = term_at(j->terms, s->sides[1]);
        if (!s->scope && x->width == 8 && y->width == 8 &&
            (x->op == TERM_SUM || y->op == TERM_SUM) &&
            ((x->zeros & y->ones) | (x->ones & y->zeros)) & 3)
            return true;
    }
    return false;
}

static bool is_zero(const state *s, term t)
{
    return t && term_is_zero(s->terms, facts_simplify(s->facts, t));
}

static bool zeros_differ(const state *old, const state *new)
{
    for (uint32_t i = 0; i < old->values.count; i++) {
        term sides[] = {old->values.items[i], new->values.items[i]};
        if (sides[0] != sides[1] && !term_has(old->terms, sides[0], TERM_HAS_BASE) &&
            !term_has(old->terms, sides[1], TERM_HAS_BASE) &&
            is_zero(old, sides[0]) != is_zero(new, sides[1]))
            return true;
    }
    return false;
}

/* Whether the first is a code such as -1, and the other state's value is known not to be. */
static bool is_error_beside(term code, const state *other, term value)
{
    return term_is_constant(other->terms, code) && term_signed(other->terms, code) < 0 &&
           term_width(other->terms, code) == term_width(other->terms, value) &&
           !term_has(other->terms, value, TERM_HAS_BASE) &&
           state_decide(other, term_equal(other->terms, value, code)) == ANSWER_NO;
}

static bool constants_differ(const state *old, const state *new, uint32_t index)
{
    term sides[] = {old->values.items[index], new->values.items[index]};
    if (sides[0] == sides[1] || !sides[0] || !sides[1])
        return false;
    return (term_is_constant(old->terms, sides[0]) && term_is_constant(old->terms, sides[1])) ||
           is_error_beside(sides[0], new, sides[1]) || is_error_beside(sides[1], old, sides[0]);
}

static bool flags_differ(const state *old, const state *new, const join_policy *policy)
{
    vec_each (f, &new->frames) {
        if (policy->mixes_outer_flags && f != &vec_last(&new->frames))
            continue;
        const ir_function *function = f->at->function;
        uint32_t count =
            new->has_returned ? new->values.count - f->first_value : function->register_count;
        for (uint32_t i = 0; i < count; i++)
            if ((new->has_returned || function->registers[i].is_flag) &&
                constants_differ(old, new, f->first_value + i))
                return true;
    }
    return false;
}

static void complete(joiner *j, state *result)
{
    const state *new = j->sides[1];
    result->symbol_count = joiner_finish(j, &result->facts);
    vec_each (p, &j->pairs) {
        state_add(result, p->result);
        p->result = NULL;
    }
    vec_each (global, &result->globals)
        object_tidy(result->terms, global->object);
    result->frames = new->frames;
    vec_unshare(&result->frames);
    result->events = history_share(new->events);
    result->has_returned = new->has_returned;
}

static join_outcome attempt(joiner *j, bool may_cover, state **joined)
{
    const state *old = j->sides[0];
    const state *new = j->sides[1];
    state *result = state_new(old->world, false);
    join_values(j, (const term_list *[]){&old->values, &new->values}, &result->values);
    join_values(j, (const term_list *[]){&old->locals, &new->locals}, &result->locals);
    join_globals(j, result);
    join_outcome outcome = JOIN_FAILED;
    if (joiner_run(j) && has_all_blocks(j)) {
        if (may_cover && joiner_covers(j))
            outcome = JOIN_COVERED;
        else if (j->policy.reach != JOIN_COVER &&
                 !(j->policy.keeps_constants && loses_constant(j)) &&
                 !(j->policy.keeps_zeros && loses_tag(j)))
            outcome = JOIN_MADE;
        j->had_choice = false;
    }
    if (outcome == JOIN_MADE) {
        complete(j, result);
        *joined = result;
    } else {
        state_free(result);
    }
    return outcome;
}

join_outcome state_join(const state *old, const state *new, const join_policy *policy,
                        state **result)
{
    old->world->work++;
    if (old->values.count != new->values.count || old->locals.count != new->locals.count ||
        states_clash(old, new, policy->reach) ||
        (policy->keeps_zeros && policy->reach != JOIN_COVER && zeros_differ(old, new)) ||
        (policy->keeps_flags && policy->reach != JOIN_COVER && flags_differ(old, new, policy)))
        return JOIN_FAILED;
    join_outcome outcome = JOIN_FAILED;
    bool has_choice = true;
    for (int backward = 0; backward < 2 && has_choice && outcome == JOIN_FAILED; backward++) {
        joiner j;
        joiner_init(&j, old, new, policy);
        j.guesses_backward = backward;
        outcome = attempt(&j, old->is_joined, result);
        has_choice = j.had_choice;
        joiner_free(&j);
    }
    if (outcome == JOIN_MADE)
        (*result)->is_joined = true;
    return outcome;
}

state *state_canonical(const state *s, const join_policy *policy)
{
    join_policy own = *policy;
    own.reach = JOIN_ALIKE;
    own.widening = 0;
    own.keeps_constants = false;
    joiner j;
    state *result = NULL;
    joiner_init(&j, s, s, &own);
    if (attempt(&j, false, &result) == JOIN_MADE)
        result->is_joined = true;
    joiner_free(&j);
    return result;
}

static void assume_at_most(state *s, term a, term b)
{
    term condition = term_less_equal(s->terms, a, b, true);
    if (!term_is_constant(s->terms, condition) && !facts_assume(&s->facts, condition))
        s->is_impossible = true;
}

static void assume_order(state *s, const object *o)
{
    for (uint32_t i = 0; i < o->spans.count; i++) {
        const span *part = &o->spans.items[i];
        if (o->has_symbolic_start)
            assume_at_most(s, o->spans.items[0].start, part->start);
        assume_at_most(s, part->start, span_end(o, i));
    }
}

void state_assume_structure(state *s)
{
    s->is_joined = false;
    term most_nodes = state_number(s, INT64_C(1) << (s->world->width > 32 ? 56 : 30));
    vec_each (global, &s->globals)
        if (global->object->has_symbolic_start)
            assume_order(s, global->object);
    each_object (o, s) {
        if (o->owner)
            continue;
        if (o->kind == OBJECT_REGION &&
            (o->has_symbolic_start || !term_is_constant(s->terms, o->size)))
            assume_order(s, o);
        if (o->length) {
            assume_at_most(s, state_number(s, o->minimum_length), o->length);
            assume_at_most(s, o->length, most_nodes);
        }
    }
}
