/* A fault's own terms show whether its address or size is a guess. The path's events show whether a
 * guess has steered it there in some other way. */
#include "exec/outside/guesses.h"

typedef VEC(const event *) event_pointers;

/* Newest first, and with both pasts of paths that were merged. */
static event_pointers all_events(const state *s)
{
    event_pointers events = {0}, pending = {0};
    map seen = {0};
    vec_push(&pending, s->events);
    while (pending.count) {
        const event *e = vec_pop(&pending);
        for (; e && !(*map_slot(&seen, (uintptr_t)e))++; e = e->earlier) {
            vec_push(&events, e);
            if (e->other)
                vec_push(&pending, e->other);
        }
    }
    s->world->work += events.count;
    vec_free(&pending);
    map_free(&seen);
    return events;
}

static bool is_guessed(const state *s, term t)
{
    return t && term_has(s->terms, t, TERM_GUESS);
}

/* Only the program's own test makes a guessed pointer NULL, and then the program expects that. */
static bool is_tested_null(const state *s, term pointer)
{
    range values = facts_term_bounds(s->facts, pointer, false);
    return values.low == values.high;
}

/* A model forks so to let proofs cover a case that may not exist. The other arm is the real one. */
static bool avoids_doubt(const event *branch)
{
    const ir_instruction *at = branch->instruction;
    const ir_instruction *other = at->function->blocks[at->targets[branch->number]].instructions;
    return other->opcode == IR_PRIMITIVE && other->primitive == IR_PRIMITIVE_DOUBT;
}

static bool branches_on_guess(const state *s, const event *e)
{
    return e->kind == EVENT_BRANCH && term_has(s->terms, e->terms[0], TERM_GUESS) &&
           !avoids_doubt(e);
}

/* The assertion's test is the newest branch, with those before it on its line. */
static bool asserts_guess(const state *s, const event_pointers *events)
{
    const ir_instruction *test = NULL;
    vec_each (item, events) {
        const ir_instruction *at = (*item)->instruction;
        if ((*item)->kind != EVENT_BRANCH)
            continue;
        if (test && !at->function->is_model &&
            (at->function != test->function || at->location.line != test->location.line))
            return false;
        if (branches_on_guess(s, *item))
            return true;
        test = test || at->function->is_model ? test : at;
    }
    return false;
}

/* A loop that a guess keeps going counts up to it, and a model that searches guessed bytes returns
 * what it found there. Either turns a guess into what looks like a constant. */
static bool is_steered(const state *s, const event_pointers *events, bool counts_loops)
{
    map first_tests = {0};
    bool is_found = false;
    vec_each (item, events) {
        const event *e = *item;
        if (!branches_on_guess(s, e))
            continue;
        uint64_t *first =
            map_slot(&first_tests, hash_mix(e->instruction->id, (uintptr_t)e->caller));
        is_found |=
            e->instruction->function->is_model || (counts_loops && *first && *first != e->terms[0]);
        *first = e->terms[0];
    }
    map_free(&first_tests);
    return is_found;
}

static bool has_failed_allocation(const event_pointers *events)
{
    vec_each (item, events)
        if ((*item)->kind == EVENT_ALLOCATION_OUTCOME && (*item)->number)
            return true;
    return false;
}

static bool comes_from_guess(const state *s, const fault *f, const event_pointers *events)
{
    bool has_guessed_place = is_guessed(s, f->pointer) || is_guessed(s, f->offset);
    switch (f->kind) {
    case FINDING_OUT_OF_BOUNDS:
    case FINDING_OVERLAP:
        return has_guessed_place || is_guessed(s, f->size) ||
               (f->has_object && is_guessed(s, f->object.size)) || is_steered(s, events, true);
    case FINDING_ASSERTION:
        return asserts_guess(s, events) || is_steered(s, events, true);
    case FINDING_NULL_DEREF:
        return (is_guessed(s, f->pointer) && !is_tested_null(s, f->pointer)) ||
               (!has_failed_allocation(events) && is_steered(s, events, false));
    case FINDING_INVALID_DEREF:
    case FINDING_INVALID_FREE:
        return has_guessed_place;
    default:
        return false;
    }
}

/* `if (is_on()) p = malloc(8); ... if (is_on()) *p = 0;` expects one answer. A call in a loop, on
 * the other hand, is there for its answers to differ. */
static term_list like_results(const state *s, const event_pointers *events)
{
    term_list equalities = {0};
    map latest = {0};
    vec_each (item, events) {
        const event *e = *item;
        if (e->kind != EVENT_INPUT || !e->terms[1])
            continue;
        uint64_t key = hash_mix(hash_string(e->text), e->terms[1]);
        const event *like = map_get_pointer(&latest, key);
        if (like && (like->instruction != e->instruction || like->caller != e->caller) &&
            term_width(s->terms, like->terms[0]) == term_width(s->terms, e->terms[0]))
            vec_push(&equalities, term_equal(s->terms, like->terms[0], e->terms[0]));
        map_put_pointer(&latest, key, e);
    }
    map_free(&latest);
    return equalities;
}

/* False if the path needs like calls to give different results. */
static bool make_steady(state *s, const event_pointers *events, state **steady)
{
    term_list equalities = like_results(s, events);
    if (!equalities.count)
        return true;
    state *clone = state_clone(s);
    vec_each (equality, &equalities)
        state_assume(clone, *equality);
    model witness = {0};
    if (state_witness(clone, &witness) == ANSWER_YES)
        *steady = clone;
    else
        state_free(clone);
    model_free(&witness);
    vec_free(&equalities);
    return *steady != NULL;
}

const char *doubt_from_guesses(state *s, const fault *f, state **steady)
{
    if (!s->world->has_guesses)
        return NULL;
    event_pointers events = all_events(s);
    const char *doubt = NULL;
    if (comes_from_guess(s, f, &events))
        doubt = "it needs a value that code which memprove has not seen may never give";
    else if (!make_steady(s, &events, steady))
        doubt = "it needs two like calls of a function without a body to give different results";
    vec_free(&events);
    return doubt;
}
