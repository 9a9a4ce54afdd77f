/* Tries simpler values one input at a time, and keeps each under which all conditions still hold.
 * It only evaluates, so whatever it keeps is a witness. */
#include "logic/repair.h"

/* In conditions that are evaluated. */
enum { SHRINK_EFFORT = 100000, ROUNDS = 3 };

typedef struct shrinker {
    const terms *terms;
    const term_list *conditions;
    model *model;
    int64_t effort_left;
} shrinker;

static bool try_value(shrinker *s, term input, uint64_t value)
{
    if (s->effort_left <= 0)
        return false;
    s->effort_left -= s->conditions->count;
    uint64_t old = model_evaluate(s->terms, s->model, input);
    model_change(s->terms, s->model, input, value);
    if (model_satisfies(s->terms, s->model, s->conditions))
        return true;
    model_change(s->terms, s->model, input, old);
    return false;
}

/* Tries 0 and the powers of two, and then halves the gap. A negative number stays one only if no
 * positive one that is nearer to 0 will do. */
static bool shrink_number(shrinker *s, term symbol)
{
    int64_t start =
        signed_value(model_evaluate(s->terms, s->model, symbol), term_width(s->terms, symbol));
    uint64_t sign = start < 0 ? UINT64_MAX : 1;
    uint64_t fits = sign * (uint64_t)start, fails = 0;
    if (!fits || try_value(s, symbol, 0))
        return fits != 0;
    for (uint64_t size = 1; size && size < fits; fails = size, size *= 2) {
        if (start < 0 && try_value(s, symbol, size))
            return true;
        if (try_value(s, symbol, sign * size)) {
            fits = size;
            break;
        }
    }
    while (fits - fails > 1) {
        uint64_t middle = fails + (fits - fails) / 2;
        *(try_value(s, symbol, sign * middle) ? &fits : &fails) = middle;
    }
    return sign * fits != (uint64_t)start;
}

/* A byte that no condition tests alone is part of a number. */
static void simplify_byte(shrinker *s, input_cache *cache, term byte)
{
    static const char preferred[] = "a0A b1";
    byte_set allowed = allowed_values(cache, s->terms, s->conditions, byte);
    s->effort_left -= s->conditions->count / 4;
    if (!~(allowed.words[0] & allowed.words[1] & allowed.words[2] & allowed.words[3])) {
        if (model_evaluate(s->terms, s->model, byte))
            try_value(s, byte, 0);
        return;
    }
    for (unsigned i = 0; i < strlen(preferred) + '~' - ' '; i++) {
        uint8_t value = i < strlen(preferred) ? (size_t)preferred[i] : '!' + i - strlen(preferred);
        if (byte_set_has(&allowed, value)) {
            if (value != model_evaluate(s->terms, s->model, byte))
                try_value(s, byte, value);
            return;
        }
    }
}

void model_shrink(input_cache *cache, const terms *table, const term_list *conditions, model *m)
{
    shrinker s = {table, conditions, m, SHRINK_EFFORT};
    term_list inputs = model_inputs(table, conditions);
    bool has_changed = true;
    for (int round = 0; round < ROUNDS && has_changed; round++) {
        has_changed = false;
        vec_each (input, &inputs)
            if (term_at(table, *input)->op == TERM_SYMBOL)
                has_changed |= shrink_number(&s, *input);
    }
    vec_each (input, &inputs)
        if (term_at(table, *input)->op == TERM_BYTE && s.effort_left > 0)
            simplify_byte(&s, cache, *input);
    /* Bytes that were read only under the values tried would be taken for inputs. */
    model kept = model_restricted(table, m, &inputs);
    model_free(m);
    *m = kept;
    vec_free(&inputs);
}
