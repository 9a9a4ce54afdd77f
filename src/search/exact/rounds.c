/* If a loop writes no memory, its state in round k is that of round 0 with other registers. Those
 * that move by a constant step are `start + k * step`, and the rest become any value. A trial round
 * with k unknown checks that this form repeats, and yields the condition under which round k leads
 * to another. That condition then holds for all rounds before k:
 *
 *     for (i = 0; i < n && a[i] == b[i]; i++);    i = k, and for j < k: j < n and a[j] == b[j]
 *
 * Memory keeps its names, so all that was known of single bytes survives the loop. */
#include "search/exact/rounds.h"

#include "smg/memory/spans.h"

enum { TRIAL_STEPS = 3000, MOST_TRIALS = 4 };

typedef struct motion {
    uint64_t step;
    bool is_arbitrary;
} motion;

typedef struct trial {
    const state *start;
    state_list returned; /* to the head */
    bool may_leave, has_failed;
} trial;

typedef struct trial_path {
    state *state;
    bool has_written;
} trial_path;

loop_position position_in_loop(const state *s, step_result last, const ir_instruction *head,
                               uint32_t depth)
{
    if (s->frames.count != depth)
        return s->frames.count > depth ? LOOP_INSIDE : LOOP_LEFT;
    const ir_instruction *at = vec_last(&s->frames).at;
    if (at == head && last == STEP_JUMPED)
        return LOOP_AT_HEAD;
    return at->block >= head->block && at->block < head->function->blocks[head->block].loop_end
               ? LOOP_INSIDE
               : LOOP_LEFT;
}

static bool is_pure(ir_primitive primitive)
{
    static const ir_primitive pure[] = {
        IR_PRIMITIVE_IS_CONSTANT, IR_PRIMITIVE_IS_PROOF,     IR_PRIMITIVE_CHECK_INITIALISED,
        IR_PRIMITIVE_CHECK_READ,  IR_PRIMITIVE_CHECK_WRITE,  IR_PRIMITIVE_ASSUME,
        IR_PRIMITIVE_INPUT,       IR_PRIMITIVE_INSPECT,      IR_PRIMITIVE_UNINTERPRETED,
        IR_PRIMITIVE_APPROXIMATE, IR_PRIMITIVE_SKIP_NONZERO,
    };
    for (size_t i = 0; i < COUNT_OF(pure); i++)
        if (pure[i] == primitive)
            return true;
    return false;
}

/* Whether the next instruction may change memory that is older than the round. */
static bool may_write(const state *s, const state *start)
{
    const frame *top = &vec_last(&s->frames);
    if (top->at->opcode == IR_PRIMITIVE)
        return !is_pure(top->at->primitive);
    if (top->at->opcode != IR_STORE)
        return false;
    ir_operand to = top->at->operands[0];
    term pointer = to.kind == IR_REGISTER ? s->values.items[top->first_value + to.index] : 0;
    address a;
    if (!pointer || !term_address(s->terms, pointer, &a))
        return true;
    for (uint32_t i = start->locals.count; i < s->locals.count; i++)
        if (s->locals.items[i] == a.base)
            return false;
    return true;
}

static bool has_same_locals(const state *s, const state *start)
{
    for (uint32_t i = 0; s->locals.count == start->locals.count && i < s->locals.count; i++)
        if (s->locals.items[i] != start->locals.items[i])
            return false;
    return s->locals.count == start->locals.count;
}

static void ignore_fault(void *context, state *s, const fault *f)
{
    (void)context, (void)s, (void)f;
}

/* False if the path has ended. */
static bool place_path(trial *t, trial_path path, step_result last)
{
    loop_position position =
        last == STEP_ENDED || last == STEP_RETURNED
            ? LOOP_LEFT
            : position_in_loop(path.state, last, vec_last(&t->start->frames).at,
                               t->start->frames.count);
    if (position == LOOP_AT_HEAD) {
        t->has_failed |= path.has_written || !has_same_locals(path.state, t->start);
        vec_push(&t->returned, path.state);
    } else if (position == LOOP_LEFT) {
        t->has_failed |= path.state->abandoned != NULL;
        t->may_leave |= !path.state->is_impossible;
        state_free(path.state);
    }
    return position == LOOP_INSIDE;
}

static trial run_trial(analysis *analysis, const state *start)
{
    executor *e = &analysis->executor;
    void (*report)(void *, state *, const fault *) = e->report;
    e->report = ignore_fault;
    trial t = {.start = start};
    VEC(trial_path) paths = {0};
    vec_push(&paths, (trial_path){state_clone(start), false});
    for (int steps = 0; paths.count && !t.has_failed; t.has_failed |= ++steps == TRIAL_STEPS) {
        trial_path path = vec_pop(&paths);
        bool is_call = vec_last(&path.state->frames).at->opcode == IR_CALL;
        path.has_written |= may_write(path.state, start);
        step_result result = exec_step(e, path.state);
        path.has_written |=
            (is_call && result != STEP_CALLED) || path.state->locals.count < start->locals.count;
        vec_each (other, &analysis->world.forks)
            vec_push(&paths, (trial_path){*other, path.has_written});
        analysis->world.forks.count = 0;
        if (place_path(&t, path, result))
            vec_push(&paths, path);
    }
    vec_each (path, &paths)
        state_free(path->state);
    vec_free(&paths);
    e->report = report;
    return t;
}

static void trial_free(trial *t)
{
    vec_each (s, &t->returned)
        state_free(*s);
    vec_free(&t->returned);
}

static bool may_point(const terms *table, term value)
{
    return value && term_has(table, value, TERM_HAS_BASE | TERM_FOREIGN);
}

/* Brings the motions in line with the trial. Returns whether they already were. */
static bool learn_motions(trial *t, motion *motions, bool is_first)
{
    terms *table = t->start->terms;
    bool holds = true;
    for (uint32_t i = vec_last(&t->start->frames).first_value; i < t->start->values.count; i++) {
        vec_each (s, &t->returned) {
            term old = t->start->values.items[i], new = (*s)->values.items[i];
            term moved = old && new && term_width(table, old) == term_width(table, new)
                             ? term_subtract(table, new, old)
                             : 0;
            bool is_steady = moved ? term_is_constant(table, moved) : old == new;
            uint64_t step = moved && is_steady ? term_at(table, moved)->value : 0;
            if (is_first && s == t->returned.items)
                motions[i].step = step;
            if (!motions[i].is_arbitrary && is_steady && step == motions[i].step)
                continue;
            holds &= motions[i].is_arbitrary;
            motions[i].is_arbitrary = true;
            t->has_failed |= may_point(table, old) || may_point(table, new);
        }
    }
    return holds && !is_first;
}

/* An arbitrary register is left uninitialised, which reads as any value. */
static state *in_round(const state *s, const motion *motions, term counter)
{
    state *later = state_clone(s);
    for (uint32_t i = 0; i < s->values.count; i++) {
        term *value = &later->values.items[i];
        if (motions[i].is_arbitrary)
            *value = 0;
        else if (motions[i].step)
            *value =
                term_add_scaled(s->terms, *value,
                                term_resize(s->terms, counter, term_width(s->terms, *value), false),
                                motions[i].step);
    }
    return later;
}

/* A symbol or an object that the round made is another one in each round. */
static bool is_about_one_round(const state *start, term condition)
{
    term_list symbols = {0};
    bool has_own = term_has(start->terms, condition, TERM_HAS_BASE);
    term_collect(start->terms, condition, TERM_HAS_SYMBOL, NULL, &symbols);
    vec_each (symbol, &symbols)
        has_own |= term_at(start->terms, *symbol)->value >= start->symbol_count;
    vec_free(&symbols);
    return has_own;
}

static term condition_to_go_on(const trial *t)
{
    terms *table = t->start->terms;
    term any = table->truth[0];
    vec_each (s, &t->returned) {
        term all = table->truth[1];
        for (const event *e = (*s)->conditions; e && e != t->start->conditions; e = e->earlier)
            if (e->kind == EVENT_CONDITION && !is_about_one_round(t->start, e->terms[0]))
                all = term_and(table, all, e->terms[0]);
        any = term_or(table, any, all);
    }
    return any;
}

static void assume_earlier_rounds(state *s, term counter, term goes_on)
{
    terms *table = s->terms;
    term before = term_replace(table, goes_on, counter, term_add_constant(table, counter, -1));
    state_assume(s, term_or(table, term_equals_constant(table, counter, 0), before));
    history_add(&s->conditions, (event){.kind = EVENT_EACH_ROUND, .terms = {counter, goes_on}});
    s->inexact = "it follows a loop whose rounds were taken together";
}

/* Bytes that were named within a trial would have another name in each. */
static void name_all_bytes(state *s)
{
    for (object_id id = 1; id < s->objects.count; id++)
        for (uint32_t i = 0; state_object(s, id) && i < state_object(s, id)->spans.count; i++)
            if (state_object(s, id)->spans.items[i].kind == SPAN_UNKNOWN)
                span_name(s, id, i);
}

rounds_outcome skip_rounds(analysis *analysis, state *s)
{
    name_all_bytes(s);
    term counter = state_symbol(s, 64, 0);
    motion *motions = allocate_zeroed(s->values.count + 1, sizeof *motions);
    rounds_outcome outcome = ROUNDS_UNSUITED;
    for (int i = 0; i < MOST_TRIALS && outcome == ROUNDS_UNSUITED; i++) {
        state *later = in_round(s, motions, counter);
        trial t = run_trial(analysis, later);
        bool repeats = !t.has_failed && learn_motions(&t, motions, i == 0);
        if (t.has_failed) {
            i = MOST_TRIALS;
        } else if (i == 0 && (!t.may_leave || !t.returned.count)) {
            outcome = ROUNDS_DECIDED;
        } else if (repeats) {
            assume_earlier_rounds(later, counter, condition_to_go_on(&t));
            state_become(s, later);
            later = NULL;
            outcome = ROUNDS_SKIPPED;
        }
        trial_free(&t);
        state_free(later);
    }
    free(motions);
    return outcome;
}
