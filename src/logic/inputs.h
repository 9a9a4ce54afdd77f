/* What a condition depends on. Its inputs are its symbols and the bytes of arbitrary memory that it
 * reads. Most of a parser's conditions have one byte as their only input, and for those a table of
 * all 256 cases answers every question: `c >= '0'` and `(c & 0xf0) == 0x20` share no case, so
 * they contradict each other. Conditions recur, so each is looked at once. */
#ifndef LOGIC_INPUTS_H
#define LOGIC_INPUTS_H

#include "logic/model.h"

typedef struct byte_set {
    uint64_t words[4];
} byte_set;

typedef struct condition_inputs {
    const term *inputs;
    uint32_t count;
    const byte_set *cases; /* if the only input has at most 8 bits: the values that make it true */
} condition_inputs;

/* Starts zeroed. */
typedef struct input_cache {
    arena arena;
    map known;
} input_cache;

const condition_inputs *inputs_of(input_cache *cache, const terms *table, term condition);
bool depends_on(const condition_inputs *condition, term input);
/* The values of the input that all those conditions allow which depend on it alone. */
byte_set allowed_values(input_cache *cache, const terms *table, const term_list *conditions,
                        term input);
void input_cache_free(input_cache *cache);

static inline bool byte_set_has(const byte_set *set, uint8_t value)
{
    return set->words[value / 64] >> value % 64 & 1;
}

/* Keeps what the other set has too. If that is nothing, it returns false and changes nothing. */
static inline bool byte_set_narrow(byte_set *set, const byte_set *other)
{
    byte_set common = *set;
    uint64_t any = 0;
    for (size_t i = 0; i < COUNT_OF(common.words); i++)
        any |= common.words[i] &= other->words[i];
    if (any)
        *set = common;
    return any;
}

#endif
