/* Two strings that are read side by side, by a comparison or a search for one in the other. */
#ifndef MODELS_STRING_PAIR_H
#define MODELS_STRING_PAIR_H

#include "libc.h"

typedef struct string_pair {
    const void *first, *second;
    int unit, ignores_case;
} string_pair;

static inline int folded(const string_pair *pair, const void *string, size_t index)
{
    int character = CHARACTER(string, index, pair->unit);
    return pair->ignores_case ? TO_LOWER(character) : character;
}

#endif
