/* Decides conditions by the facts, and adds conditions to them. A comparison becomes a range of
 * a linear sum: assuming `i < n` records that i - n is at most -1, and then narrows the range of
 * each by that of the other. Any other condition is remembered as an atom of one bit, so that it
 * is at least recognised when it comes again. */
#include "logic/facts/cases.h"

enum { PROPAGATION_ROUNDS = 3, CONNECTIVE_DEPTH = 8, RELATION_LIMIT = 256 };

static bool narrow_atom(facts **f, atom a, range bounds, bool *changed)
{
    range old = facts_atom_range(*f, a);
    bounds = range_meet(old, bounds);
    if (bounds.low > bounds.high)
        return false;
    if (range_within(old, bounds))
        return true;
    facts *own = facts_writable(f);
    uint32_t at = facts_range_position(own, a);
    if (at == own->ranges.count || own->ranges.items[at].atom != a)
        vec_insert(&own->ranges, at, (atom_range){.atom = a});
    own->ranges.items[at].range = bounds;
    *changed = true;
    return true;
}

/* Narrows each atom of the relation by the ranges of the others. */
static bool propagate_relation(facts **f, const relation *r, bool *changed)
{
    range total = facts_interval(*f, &r->sum);
    if (r->is_exclusion) {
        wide value = r->bounds.low;
        if (r->sum.count > 1)
            return total.low != value || total.high != value;
        range rest = {total.low + (total.low == value), total.high - (total.high == value)};
        return narrow_atom(f, r->sum.atoms[0], rest, changed);
    }
    range parts[LINEAR_ATOMS];
    for (uint32_t i = 0; i < r->sum.count; i++)
        parts[i] = facts_atom_range(*f, r->sum.atoms[i]);
    for (uint32_t i = 0; i < r->sum.count; i++) {
        wide factor = r->sum.factors[i];
        wide own_low = factor * (factor > 0 ? parts[i].low : parts[i].high);
        wide own_high = factor * (factor > 0 ? parts[i].high : parts[i].low);
        range room = {r->bounds.low - (total.high - own_high),
                      r->bounds.high - (total.low - own_low)};
        if (factor < 0)
            room = (range){-room.high, -room.low};
        room = (range){wide_ceiling(room.low, wide_abs(factor)),
                       wide_floor(room.high, wide_abs(factor))};
        if (!range_within(parts[i], room) && !narrow_atom(f, r->sum.atoms[i], room, changed))
            return false;
    }
    return true;
}

static bool propagate(facts **f)
{
    bool changed = true;
    for (int round = 0; round < PROPAGATION_ROUNDS && changed; round++) {
        changed = false;
        for (uint32_t i = (*f)->relations.count; i-- > 0;) {
            relation r = (*f)->relations.items[i];
            if (!propagate_relation(f, &r, &changed))
                return false;
        }
    }
    return true;
}

static void append_relation(facts **f, relation r)
{
    facts *own = facts_writable(f);
    if (own->relations.count == RELATION_LIMIT)
        vec_remove(&own->relations, 0, 1);
    vec_push(&own->relations, r);
}

static bool record(facts **f, linear sum, range bounds, bool *changed)
{
    linear_normalise(&sum, &bounds);
    if (sum.count == 1)
        return narrow_atom(f, sum.atoms[0], bounds, changed);
    range implied = facts_interval(*f, &sum);
    bounds = range_meet(bounds, implied);
    if (bounds.low > bounds.high || range_within(implied, bounds))
        return bounds.low <= bounds.high;
    for (uint32_t i = 0; i < (*f)->relations.count; i++) {
        const relation *r = &(*f)->relations.items[i];
        if (r->is_exclusion || !linear_same_atoms(&r->sum, &sum))
            continue;
        if (range_within(r->bounds, bounds))
            return true;
        bounds = range_meet(bounds, r->bounds);
        facts_writable(f)->relations.items[i].bounds = bounds;
        *changed = true;
        return bounds.low <= bounds.high;
    }
    append_relation(f, (relation){.sum = sum, .bounds = bounds});
    *changed = true;
    return true;
}

static bool record_exclusion(facts **f, linear sum)
{
    if (!sum.count)
        return sum.constant != 0;
    if (facts_exclude_zero(*f, &sum))
        return true;
    range root = {0, 0};
    linear_normalise(&sum, &root);
    range bounds = facts_bounds(*f, &sum);
    bool changed = false;
    if (bounds.low == root.low || bounds.high == root.low) {
        bounds =
            (range){bounds.low + (bounds.low == root.low), bounds.high - (bounds.high == root.low)};
        return bounds.low <= bounds.high && record(f, sum, bounds, &changed);
    }
    if (sum.count == 1 && root.low == 0)
        return narrow_atom(f, sum.atoms[0] | 1, (range){1, WIDE_INFINITY}, &changed);
    append_relation(f, (relation){.sum = sum, .bounds = root, .is_exclusion = true});
    return true;
}

/* Restates what is known about the atom in terms of the sum that it equals. */
static bool replace_atom(facts **f, atom a, const linear *value)
{
    bool changed = false;
    if (!record(f, *value, facts_atom_range(*f, a), &changed))
        return false;
    for (uint32_t i = (*f)->relations.count; i-- > 0;) {
        if (i >= (*f)->relations.count)
            continue;
        relation r = (*f)->relations.items[i];
        if (!linear_factor(&r.sum, a) || !linear_substitute(&r.sum, a, value))
            continue;
        facts *own = facts_writable(f);
        vec_remove(&own->relations, i, 1);
        r.sum.constant -= r.is_exclusion ? r.bounds.low : 0;
        if (!(r.is_exclusion ? record_exclusion(f, r.sum) : record(f, r.sum, r.bounds, &changed)))
            return false;
    }
    return true;
}

/* An atom was kept whole because it might wrap. Once that is ruled out, later questions open it, so
 * its facts must follow. */
static bool open_atoms(facts **f, const linear *sum)
{
    for (uint32_t i = 0; i < sum->count; i++) {
        atom a = sum->atoms[i];
        linear value;
        if (!term_at((*f)->terms, atom_term(a))->count) {
            a |= 1;
            value = facts_value(*f, atom_term(a), false);
            if (linear_factor(&value, a))
                continue;
        } else if (!facts_resolve(*f, a, &value)) {
            continue;
        }
        if (!replace_atom(f, a, &value))
            return false;
    }
    return true;
}

static bool difference_of(const facts *f, const term_node *node, bool is_signed, linear *result)
{
    *result = facts_value(f, node->args[0], is_signed);
    linear other = facts_value(f, node->args[1], is_signed);
    return linear_add(result, &other, -1);
}

/* A sum that is 0 exactly when the two sides are equal. */
static bool equality_sum(const facts *f, const term_node *node, linear *result)
{
    unsigned width = term_width(f->terms, node->args[0]);
    term difference = term_subtract(f->terms, node->args[0], node->args[1]);
    /* The reading in which more is known is the one that the program uses. */
    wide narrowest = WIDE_INFINITY;
    for (int is_signed = 1; is_signed >= 0; is_signed--) {
        linear residue = facts_residue(f, difference, is_signed);
        range r = facts_interval(f, &residue);
        wide multiple = r.high >> width;
        bool has_one_root = multiple <= -(-r.low >> width);
        wide spread = r.high - r.low + (!is_signed && residue.count == 1 ? 2 : 0);
        vec_each (known, &f->relations)
            if (linear_factor(&residue, known->sum.atoms[0]) && residue.count > 1)
                spread /= 2;
        if (has_one_root && spread < narrowest) {
            narrowest = spread;
            *result = residue;
            result->constant -= multiple * ((wide)1 << width);
        }
    }
    return narrowest < WIDE_INFINITY || difference_of(f, node, true, result);
}

static bool comparison_sum(const facts *f, const term_node *node, linear *result)
{
    if (node->op == TERM_EQUAL)
        return equality_sum(f, node, result);
    return (node->op == TERM_SIGNED_LESS || node->op == TERM_UNSIGNED_LESS) &&
           difference_of(f, node, node->op == TERM_SIGNED_LESS, result);
}

static bool assume(facts **f, term condition, bool value, int depth);

/* A comparison that is used as a number, as in `text + (*text == '-')`, is an atom. Once its value
 * is known, so is what it compares. */
static bool open_comparisons(facts **f, const linear *sum)
{
    for (uint32_t i = 0; i < sum->count; i++) {
        term t = atom_term(sum->atoms[i]);
        term_op op = term_at((*f)->terms, t)->op;
        if (op != TERM_EQUAL && op != TERM_SIGNED_LESS && op != TERM_UNSIGNED_LESS)
            continue;
        linear compared;
        range value = facts_atom_range(*f, sum->atoms[i]);
        if (value.low == value.high && comparison_sum(*f, term_at((*f)->terms, t), &compared) &&
            !assume(f, t, value.low != 0, 0))
            return false;
    }
    return true;
}

static bool settle(facts **f, const linear *sum)
{
    if (!propagate(f) || !open_comparisons(f, sum) || !open_atoms(f, sum))
        return false;
    for (uint32_t i = (*f)->relations.count; i-- > 0;) {
        if (i >= (*f)->relations.count)
            continue;
        linear related = (*f)->relations.items[i].sum;
        for (uint32_t j = 0; j < related.count; j++) {
            atom a = related.atoms[j];
            linear single = linear_atom(a);
            bool may_open = !atom_is_signed(a) || term_at((*f)->terms, atom_term(a))->count;
            if (may_open && !open_atoms(f, &single))
                return false;
        }
    }
    return true;
}

bool facts_add(facts **f, linear sum, range bounds)
{
    bool changed = false;
    return record(f, sum, bounds, &changed) && (!changed || settle(f, &sum));
}

bool facts_add_exclusion(facts **f, linear sum)
{
    return record_exclusion(f, sum) && settle(f, &sum);
}

static answer compare_with_zero(const term_node *node, range difference)
{
    if (node->op == TERM_EQUAL)
        return difference.low == 0 && difference.high == 0 ? ANSWER_YES : ANSWER_MAYBE;
    return difference.high < 0 ? ANSWER_YES : difference.low >= 0 ? ANSWER_NO : ANSWER_MAYBE;
}

static answer decide_comparison(const facts *f, const term_node *node, const linear *sum)
{
    if (node->op == TERM_EQUAL && facts_exclude_zero(f, sum))
        return ANSWER_NO;
    answer by_ranges = compare_with_zero(node, facts_interval(f, sum));
    return by_ranges != ANSWER_MAYBE ? by_ranges : compare_with_zero(node, facts_bounds(f, sum));
}

static answer decide(const facts *f, term condition, int depth)
{
    const term_node *node = term_at(f->terms, condition);
    if (node->op == TERM_CONSTANT)
        return node->value ? ANSWER_YES : ANSWER_NO;
    if (node->op == TERM_NOT) {
        answer inner = decide(f, node->args[0], depth);
        return inner == ANSWER_MAYBE ? inner : inner == ANSWER_NO ? ANSWER_YES : ANSWER_NO;
    }
    linear sum;
    if (comparison_sum(f, node, &sum))
        return decide_comparison(f, node, &sum);
    if ((node->op == TERM_AND || node->op == TERM_OR) && depth < CONNECTIVE_DEPTH) {
        answer decisive = node->op == TERM_OR ? ANSWER_YES : ANSWER_NO;
        answer first = decide(f, node->args[0], depth + 1);
        answer second = first == decisive ? decisive : decide(f, node->args[1], depth + 1);
        if (second == decisive || (first == second && first != ANSWER_MAYBE))
            return second;
    }
    range r = facts_term_bounds(f, condition, false);
    return r.low != r.high ? ANSWER_MAYBE : r.low ? ANSWER_YES : ANSWER_NO;
}

/* Where the linear facts are exact, trying a byte's values would add nothing. */
static bool needs_cases(const facts *f, term condition, byte_cases *cases)
{
    return __builtin_popcountll(term_at(f->terms, condition)->symbols) == 1 &&
           !facts_capture(f, condition) && try_byte_cases(f, condition, cases);
}

answer facts_decide(const facts *f, term condition)
{
    answer known = decide(f, condition, 0);
    byte_cases cases;
    if (known != ANSWER_MAYBE || !needs_cases(f, condition, &cases))
        return known;
    if (cases.satisfying[0].low > cases.satisfying[0].high)
        return ANSWER_NO;
    return cases.may_fail ? ANSWER_MAYBE : ANSWER_YES;
}

static bool assume(facts **f, term condition, bool value, int depth)
{
    const term_node *node = term_at((*f)->terms, condition);
    if (node->op == TERM_CONSTANT)
        return node->value == value;
    if (node->op == TERM_NOT)
        return assume(f, node->args[0], !value, depth);
    linear sum;
    if (comparison_sum(*f, node, &sum)) {
        if (node->op == TERM_EQUAL && !value)
            return facts_add_exclusion(f, sum);
        range wanted = node->op == TERM_EQUAL ? (range){0, 0}
                       : value                ? (range){-WIDE_INFINITY, -1}
                                              : (range){0, WIDE_INFINITY};
        /* Storing both bounds makes an implied equality, as at a loop's exit, explicit. */
        wanted = range_meet(wanted, facts_bounds(*f, &sum));
        return wanted.low <= wanted.high && facts_add(f, sum, wanted);
    }
    if ((node->op == TERM_AND || node->op == TERM_OR) && depth < CONNECTIVE_DEPTH) {
        if (value == (node->op == TERM_AND))
            return assume(f, node->args[0], value, depth + 1) &&
                   assume(f, node->args[1], value, depth + 1);
        for (int i = 0; i < 2; i++)
            if (decide(*f, node->args[i], depth + 1) == (value ? ANSWER_NO : ANSWER_YES))
                return assume(f, node->args[1 - i], value, depth + 1);
    }
    return facts_add(f, facts_value(*f, condition, false), (range){value, value});
}

bool facts_assume(facts **f, term condition)
{
    byte_cases cases;
    if (needs_cases(*f, condition, &cases))
        for (int is_signed = 0; is_signed < 2; is_signed++)
            if (!facts_add(f, linear_atom(atom_of(cases.symbol, is_signed)),
                           cases.satisfying[is_signed]))
                return false;
    return assume(f, condition, true, 0);
}

static bool is_independent(const terms *table, term t)
{
    const term_node *node = term_at(table, t);
    if (node->op == TERM_CONCAT)
        return is_independent(table, node->args[0]) && is_independent(table, node->args[1]);
    return node->op == TERM_SYMBOL || node->op == TERM_BYTE;
}

bool facts_capture(const facts *f, term condition)
{
    const term_node *node = term_at(f->terms, condition);
    if (node->op == TERM_NOT)
        return facts_capture(f, node->args[0]);
    linear sum;
    if (!comparison_sum(f, node, &sum))
        return is_independent(f->terms, condition);
    for (uint32_t i = 0; i < sum.count; i++)
        if (!is_independent(f->terms, atom_term(sum.atoms[i])))
            return false;
    return true;
}
