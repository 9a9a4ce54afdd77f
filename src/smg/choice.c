/* A question goes to the facts first. In an exact state, one that they cannot see through goes
 * to the solver too, so that paths which do not exist are not followed. */
#include "smg/choice.h"

#include "smg/guide.h"
#include "smg/instances.h"

/* What a question costs, in steps. */
enum { LINEAR_WORK = 4, QUERY_WORK = 4000, EFFORT_PER_STEP = 4 };

answer state_decide(const state *s, term condition)
{
    const term_node *node = term_at(s->terms, condition);
    if (node->op == TERM_CONSTANT)
        return node->value ? ANSWER_YES : ANSWER_NO;
    if (is_guided(s, condition) && !(node->flags & TERM_HAS_BASE))
        return guide_decide(s, condition) ? ANSWER_YES : ANSWER_NO;
    vec_each (known, &s->decided) {
        if (*known == condition)
            return ANSWER_YES;
        if (*known == term_not(s->terms, condition))
            return ANSWER_NO;
    }
    s->world->work += LINEAR_WORK * (1 + s->facts->relations.count);
    return facts_decide(s->facts, condition);
}

void state_assume(state *s, term condition)
{
    if (condition == s->terms->truth[1])
        return;
    vec_push(&s->decided, condition);
    s->names_addresses |= term_has(s->terms, condition, TERM_HAS_BASE);
    if (is_guided(s, condition)) {
        s->is_impossible |= !guide_assume(s, condition);
        return;
    }
    s->world->work += 2 * LINEAR_WORK * (1 + s->facts->relations.count);
    if (!facts_assume(&s->facts, condition))
        s->is_impossible = true;
    /* In an abstract state a base may later stand for another node. */
    if (s->is_exact || !term_has(s->terms, condition, TERM_HAS_BASE | TERM_HAS_LOCAL))
        history_add(&s->conditions, (event){.kind = EVENT_CONDITION, .terms = {condition}});
    if (s->is_exact && term_has(s->terms, condition, TERM_APPROXIMATE))
        s->inexact = s->world->program->why_approximate
                         ? s->world->program->why_approximate
                         : "it depends on a value that is not computed exactly";
}

void state_assume_known(state *s, term condition)
{
    const char *inexact = s->inexact;
    state_assume(s, condition);
    s->inexact = inexact;
}

state *state_fork(state *s)
{
    state *other = state_clone(s);
    s->lineage = ++s->world->lineages;
    other->lineage = ++s->world->lineages;
    vec_push(&s->world->forks, other);
    return other;
}

void state_conditions(const state *s, term_list *conditions)
{
    for (const event *e = s->conditions; e; e = e->earlier)
        if (e->kind == EVENT_CONDITION)
            vec_push(conditions, e->terms[0]);
    for (uint32_t i = 0, j = conditions->count; i + 1 < j; i++) {
        term early = conditions->items[--j];
        conditions->items[j] = conditions->items[i];
        conditions->items[i] = early;
    }
    for (uint32_t i = 0; s->guide && i < s->guide->decisions.count; i++)
        vec_push(conditions, s->guide->decisions.items[i].condition);
    s->world->work += conditions->count;
}

static uint64_t solver_work(const solver *s)
{
    return s->queries * QUERY_WORK + s->effort / EFFORT_PER_STEP;
}

/* Where the facts cannot see through a condition, the solver keeps dead paths out. */
static answer decide_by_solver(state *s, term condition)
{
    solver *z3 = &s->world->solver;
    uint64_t before = solver_work(z3);
    term_list conditions = {0};
    state_conditions(s, &conditions);
    answer result = ANSWER_MAYBE;
    if (solver_allows(z3, condition, &conditions, NULL) == ANSWER_NO)
        result = ANSWER_NO;
    else if (solver_allows(z3, term_not(s->terms, condition), &conditions, NULL) == ANSWER_NO)
        result = ANSWER_YES;
    s->world->work += solver_work(z3) - before + 16 * (uint64_t)conditions.count;
    vec_free(&conditions);
    return result;
}

bool state_choose(state *s, term condition)
{
    answer known = state_decide(s, condition);
    if (known != ANSWER_MAYBE || state_is_over(s))
        return known != ANSWER_NO;
    if (s->is_exact && !term_has(s->terms, condition, TERM_HAS_BASE) &&
        !facts_capture(s->facts, condition))
        known = decide_by_solver(s, condition);
    if (known != ANSWER_MAYBE) {
        state_assume_known(s, known == ANSWER_YES ? condition : term_not(s->terms, condition));
        return known == ANSWER_YES;
    }
    state *other = state_clone(s);
    state_assume(other, term_not(s->terms, condition));
    state_assume(s, condition);
    if (other->is_impossible) {
        state_free(other);
        return true;
    }
    if (s->is_impossible) {
        state_become(s, other);
        return false;
    }
    s->lineage = ++s->world->lineages;
    other->lineage = ++s->world->lineages;
    vec_push(&s->world->forks, other);
    return true;
}

bool state_knows_at_most(const state *s, term a, term b)
{
    return state_decide(s, term_less(s->terms, b, a, true)) == ANSWER_NO;
}

bool state_knows_equal(const state *s, term a, term b)
{
    return state_decide(s, term_equal(s->terms, a, b)) == ANSWER_YES;
}

bool state_distance(const state *s, term a, term b, int64_t *distance)
{
    term difference = term_subtract(s->terms, a, b);
    if (term_is_constant(s->terms, difference)) {
        *distance = term_signed(s->terms, difference);
        return true;
    }
    s->world->work += LINEAR_WORK * (1 + s->facts->relations.count);
    linear sum = facts_residue(s->facts, difference, true);
    range r = facts_bounds(s->facts, &sum);
    *distance = signed_value((uint64_t)r.low, term_width(s->terms, a));
    return r.low == r.high;
}

bool state_remainder(const state *s, term t, uint64_t divisor, uint64_t *remainder)
{
    const term_node *node = term_at(s->terms, t);
    if (!(divisor & (divisor - 1)) && !(~(node->zeros | node->ones) & (divisor - 1))) {
        *remainder = node->ones & (divisor - 1);
        return true;
    }
    linear sum = facts_value(s->facts, t, true);
    for (uint32_t i = 0; i < sum.count; i++) {
        if (sum.factors[i] % (wide)divisor) {
            range r = facts_bounds(s->facts, &sum);
            if (r.low != r.high)
                return false;
            sum = linear_constant(r.low);
        }
    }
    *remainder = (uint64_t)(sum.constant - divisor * wide_floor(sum.constant, divisor));
    return true;
}

void state_relate_product(state *s, term a, term b)
{
    term_list held = {0};
    each_object (o, s) {
        if (o->owner || term_at(s->terms, o->size)->op <= TERM_BYTE)
            continue;
        linear size = facts_residue(s->facts, o->size, false);
        for (uint32_t i = 0; i < size.count; i++)
            vec_push(&held, atom_term(size.atoms[i]));
    }
    s->world->work += 16 * LINEAR_WORK * (1 + s->facts->relations.count);
    facts_relate_product(&s->facts, a, b, &held);
    vec_free(&held);
}

void state_record(state *s, event e)
{
    e.instruction = vec_last(&s->frames).at;
    e.caller = vec_last(&s->frames).caller;
    if (!s->guide || !s->guide->meets || s->guide->meets(s->guide->context, s, &e))
        history_add(&s->events, e);
}

term state_unknown_value(state *s, unsigned width, unsigned flags, const char *name)
{
    if (!s->is_exact && !s->world->tracks_uninitialised)
        flags &= ~TERM_UNINITIALISED;
    term symbol = state_symbol(s, width, flags);
    if (s->is_exact && flags & TERM_UNINITIALISED)
        state_record(s, (event){.kind = EVENT_UNINITIALISED, .terms = {symbol}, .text = name});
    return symbol;
}

static void collect_bytes(const terms *table, term t, map *seen, term_list *bytes)
{
    const term_node *node = term_at(table, t);
    if (!node->count || (*map_slot(seen, t))++)
        return;
    if (node->op == TERM_BYTE)
        vec_push(bytes, t);
    for (uint32_t i = 0; i < node->count; i++)
        collect_bytes(table, node->args[i], seen, bytes);
}

/* "No 0 in this range" matters only for the bytes that some condition reads. */
static term nonzero_instance(terms *table, const event *e, term offset)
{
    unsigned width = term_width(table, offset);
    term within = term_binary(table, TERM_AND, term_subtract(table, offset, e->terms[1]),
                              term_constant(table, e->number - 1, width));
    term holds = term_or(table, term_less(table, offset, e->terms[1], true),
                         term_less_equal(table, e->terms[2], offset, true));
    for (int i = 0; i < e->number; i++) {
        term at = term_add_constant(table, term_subtract(table, offset, within), i);
        term is_zero = term_equals_constant(table, term_byte(table, e->terms[0], at), 0);
        holds = term_or(table, holds, term_not(table, is_zero));
    }
    return holds;
}

static term limited_instance(terms *table, const event *e, term offset)
{
    unsigned bits = 8U * e->number;
    uint64_t ends = term_at(table, e->terms[2])->value;
    term mask = term_constant(table, e->number - 1, term_width(table, offset));
    term start = term_subtract(table, offset, term_binary(table, TERM_AND, offset, mask));
    term element = term_byte(table, e->terms[0], start);
    for (int i = 1; i < e->number; i++)
        element = term_append_bytes(
            table, element, term_byte(table, e->terms[0], term_add_constant(table, start, i)));
    term above = term_subtract(table, element, term_constant(table, ends & bit_mask(bits), bits));
    term most = term_constant(table, ((ends >> 32) - ends) & bit_mask(bits), bits);
    return term_or(table, term_less_equal(table, e->terms[1], offset, false),
                   term_less_equal(table, above, most, false));
}

static void add_nonzero_instances(const state *s, term_list *conditions)
{
    map seen = {0};
    term_list bytes = {0};
    for (const event *e = s->conditions; e; e = e->earlier) {
        if (e->kind != EVENT_NONZERO && e->kind != EVENT_LIMITED)
            continue;
        if (!seen.count)
            vec_each (condition, conditions)
                collect_bytes(s->terms, *condition, &seen, &bytes);
        vec_each (byte, &bytes) {
            const term_node *node = term_at(s->terms, *byte);
            if (node->args[0] == e->terms[0])
                vec_push(conditions, e->kind == EVENT_LIMITED
                                         ? limited_instance(s->terms, e, node->args[1])
                                         : nonzero_instance(s->terms, e, node->args[1]));
        }
    }
    map_free(&seen);
    vec_free(&bytes);
}

/* A state that the facts describe in full needs no second opinion. */
static answer check_abstract(state *s, term_list *conditions)
{
    bool is_captured = true;
    vec_each (condition, conditions)
        is_captured = is_captured && facts_capture(s->facts, *condition);
    /* Products are slow work for the solver, and the next precision relates them itself. */
    if (is_captured || (s->world->has_products && !s->world->relates_numbers))
        return ANSWER_MAYBE;
    term newest = vec_pop(conditions);
    return solver_allows(&s->world->solver, newest, conditions, s->facts);
}

answer state_witness(state *s, model *m)
{
    if (s->is_impossible)
        return ANSWER_NO;
    uint64_t before = solver_work(&s->world->solver);
    term_list conditions = {0};
    state_conditions(s, &conditions);
    add_round_instances(s, &conditions);
    add_nonzero_instances(s, &conditions);
    model *hint = s->guide ? s->guide->values : NULL;
    answer result = s->is_exact ? solver_witness(&s->world->solver, &conditions, hint, m)
                                : check_abstract(s, &conditions);
    s->world->work += solver_work(&s->world->solver) - before + 16 * (uint64_t)conditions.count;
    vec_free(&conditions);
    return result == ANSWER_YES && (s->inexact || !s->is_exact) ? ANSWER_MAYBE : result;
}
