/* Finds a condition's inputs, and fills the table of its cases by evaluating it for each. */
#include "logic/inputs.h"

static const byte_set *tabulate(arena *arena, const terms *table, term condition, term input)
{
    byte_set cases = {0};
    model m = {0};
    for (uint64_t value = 0; value <= bit_mask(term_width(table, input)); value++) {
        model_change(table, &m, input, value);
        cases.words[value / 64] |= (uint64_t)(model_evaluate(table, &m, condition) != 0)
                                   << value % 64;
    }
    model_free(&m);
    return arena_copy(arena, &cases, sizeof cases);
}

const condition_inputs *inputs_of(input_cache *cache, const terms *table, term condition)
{
    condition_inputs *known = map_get_pointer(&cache->known, condition);
    if (known)
        return known;
    term_list inputs = model_inputs(table, &(term_list){&condition, 1, 1});
    known = arena_new(&cache->arena, condition_inputs);
    *known = (condition_inputs){vec_to_arena(&inputs, &cache->arena), inputs.count, NULL};
    /* With a base, the table would hold for one place of the object only. */
    if (inputs.count == 1 && term_width(table, inputs.items[0]) <= 8 &&
        !term_has(table, condition, TERM_HAS_BASE))
        known->cases = tabulate(&cache->arena, table, condition, inputs.items[0]);
    map_put_pointer(&cache->known, condition, known);
    vec_free(&inputs);
    return known;
}

bool depends_on(const condition_inputs *condition, term input)
{
    for (uint32_t i = 0; i < condition->count; i++)
        if (condition->inputs[i] == input)
            return true;
    return false;
}

byte_set allowed_values(input_cache *cache, const terms *table, const term_list *conditions,
                        term input)
{
    byte_set allowed;
    memset(&allowed, UINT8_MAX, sizeof allowed);
    vec_each (condition, conditions) {
        if (!(term_at(table, *condition)->symbols & term_at(table, input)->symbols))
            continue;
        const condition_inputs *known = inputs_of(cache, table, *condition);
        for (size_t i = 0; known->cases && *known->inputs == input && i < COUNT_OF(allowed.words);
             i++)
            allowed.words[i] &= known->cases->words[i];
    }
    return allowed;
}

void input_cache_free(input_cache *cache)
{
    arena_free(&cache->arena);
    map_free(&cache->known);
}
