/* Decides what to ask Z3, and whether to ask at all. A question takes along only the conditions
 * that share a symbol with it, directly or through others. Answers are cached. Questions about
 * one byte go to its table of cases, and small values and their repair are tried before Z3 is. */
#include "logic/solver.h"

#include "logic/repair.h"
#include "logic/solver/integers.h"
#include "logic/solver/z3_session.h"

enum { QUESTION_EFFORT = 400000, WITNESS_EFFORT = 8000000, SMALL_VALUE_BITS = 10 };

static answer ask(solver *s, const z3_query *query)
{
    if (!s->z3 && !s->is_missing) {
        s->z3 = z3_open(s->terms);
        s->is_missing = !s->z3;
    }
    double seconds = s->limits.deadline > 0 ? s->limits.deadline - clock_seconds() : 1e6;
    if (!s->z3 || seconds <= 0)
        return ANSWER_MAYBE;
    s->queries++;
    text script = {0};
    restatement form = restate_over_integers(s->terms, query->conditions, query->facts,
                                             s->prefers_integers, &script);
    answer relaxed = form == NOT_RESTATED ? ANSWER_MAYBE
                                          : z3_check_script(s->z3, text_string(&script),
                                                            QUESTION_EFFORT, seconds, &s->effort);
    vec_free(&script);
    if (relaxed == ANSWER_NO)
        return ANSWER_NO;
    /* An exact path that is let through here is still checked in full where it fails. */
    if (relaxed == ANSWER_YES && form == RESTATED_CLOSELY && !query->model && !query->facts)
        return ANSWER_MAYBE;
    return z3_check(s->z3, query, seconds, &s->effort);
}

/* Moves the conditions that share a leaf with the chosen ones, directly or not, to them. */
static void choose_connected(const terms *table, const term_list *conditions, term_list *chosen)
{
    map connected = {0};
    term_list leaves = {0};
    term_list rest = *conditions;
    vec_unshare(&rest);
    unsigned flags = TERM_HAS_SYMBOL | TERM_HAS_BASE;
    uint64_t symbols = term_at(table, chosen->items[0])->symbols;
    term_collect(table, chosen->items[0], flags, &connected, &leaves);
    for (uint32_t before = 0; before != chosen->count;) {
        before = chosen->count;
        vec_each (condition, &rest) {
            const term_node *node = term_at(table, *condition);
            if (!(node->symbols & symbols) && !(node->flags & TERM_HAS_BASE))
                continue;
            leaves.count = 0;
            term_collect(table, *condition, flags, NULL, &leaves);
            bool is_connected = false;
            vec_each (leaf, &leaves)
                is_connected = is_connected || map_get(&connected, *leaf);
            if (!is_connected)
                continue;
            vec_each (leaf, &leaves)
                map_put(&connected, *leaf, 1);
            symbols |= node->symbols;
            vec_push(chosen, *condition);
            *condition = 0;
        }
    }
    map_free(&connected);
    vec_free(&leaves);
    vec_free(&rest);
}

/* ANSWER_MAYBE unless the question is about one byte, which no condition ties to another input. */
static answer answer_by_cases(solver *s, term question, const term_list *conditions)
{
    const condition_inputs *asked = inputs_of(&s->inputs, s->terms, question);
    if (!asked->cases)
        return ANSWER_MAYBE;
    term input = *asked->inputs;
    byte_set allowed = allowed_values(&s->inputs, s->terms, conditions, input);
    if (!byte_set_narrow(&allowed, asked->cases))
        return ANSWER_NO;
    vec_each (condition, conditions) {
        if (!(term_at(s->terms, *condition)->symbols & term_at(s->terms, input)->symbols))
            continue;
        const condition_inputs *known = inputs_of(&s->inputs, s->terms, *condition);
        if (!known->cases && depends_on(known, input))
            return ANSWER_MAYBE;
    }
    return ANSWER_YES;
}

/* Leaves the model empty unless the answer is ANSWER_YES. */
static answer search_without_z3(solver *s, const term_list *conditions, model *m)
{
    answer guessed = model_guess(s->terms, conditions, m);
    if (guessed == ANSWER_MAYBE && model_repair(&s->inputs, s->terms, conditions, m, 0))
        return ANSWER_YES;
    if (guessed != ANSWER_YES)
        model_free(m);
    return guessed;
}

answer solver_allows(solver *s, term question, const term_list *conditions, const facts *f)
{
    answer by_cases = f ? ANSWER_MAYBE : answer_by_cases(s, question, conditions);
    if (by_cases != ANSWER_MAYBE)
        return by_cases;
    term_list chosen = {0};
    vec_push(&chosen, question);
    choose_connected(s->terms, conditions, &chosen);
    /* The cache is keyed by the conjunction itself, so a hit is the same question. */
    term key = s->terms->truth[1];
    if (!f && chosen.count < TERM_DEPTH_LIMIT / 2)
        vec_each (condition, &chosen)
            key = term_and(s->terms, key, *condition);
    bool is_cached = !term_is_constant(s->terms, key);
    uint64_t known = is_cached ? map_get(&s->answers, key) : 0;
    answer result = (answer)(known - 1);
    if (!known) {
        model m = {0};
        result = f ? ANSWER_MAYBE : search_without_z3(s, &chosen, &m);
        model_free(&m);
    }
    if (!known && result == ANSWER_MAYBE)
        result = ask(s, &(z3_query){.conditions = &chosen, .facts = f, .effort = QUESTION_EFFORT});
    if (is_cached)
        map_put(&s->answers, key, result + 1);
    vec_free(&chosen);
    return result;
}

static bool repair_hint(solver *s, const term_list *conditions, model *hint, model *m)
{
    term_list inputs = model_inputs(s->terms, conditions);
    *m = model_restricted(s->terms, hint, &inputs);
    vec_free(&inputs);
    if (model_repair(&s->inputs, s->terms, conditions, m, 0))
        return true;
    model_free(m);
    return false;
}

static answer find_witness(solver *s, const term_list *conditions, model *m)
{
    answer result = search_without_z3(s, conditions, m);
    if (result != ANSWER_MAYBE)
        return result;
    /* Small inputs make a finding easier to follow and to reproduce. */
    z3_query query = {.conditions = conditions,
                      .effort = QUESTION_EFFORT,
                      .model = m,
                      .symbol_bits = SMALL_VALUE_BITS};
    result = ask(s, &query);
    if (result != ANSWER_YES) {
        query.effort = WITNESS_EFFORT;
        query.symbol_bits = 0;
        result = ask(s, &query);
    }
    if (result == ANSWER_YES && model_satisfies(s->terms, m, conditions))
        return ANSWER_YES;
    model_free(m);
    /* A witness fixes where objects lie, so its absence proves nothing if that matters. */
    vec_each (condition, conditions)
        if (term_has(s->terms, *condition, TERM_HAS_BASE))
            return ANSWER_MAYBE;
    return result == ANSWER_NO ? ANSWER_NO : ANSWER_MAYBE;
}

answer solver_witness(solver *s, const term_list *conditions, model *hint, model *m)
{
    answer result =
        hint && repair_hint(s, conditions, hint, m) ? ANSWER_YES : find_witness(s, conditions, m);
    if (result == ANSWER_YES)
        model_shrink(&s->inputs, s->terms, conditions, m);
    return result;
}

void solver_free(solver *s)
{
    input_cache_free(&s->inputs);
    z3_close(s->z3);
    map_free(&s->answers);
}
