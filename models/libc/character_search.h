/* The test with which memchr, strchr and their kin look for one character. */
#ifndef MODELS_CHARACTER_SEARCH_H
#define MODELS_CHARACTER_SEARCH_H

#include "libc.h"

typedef struct character_search {
    const void *start;
    int wanted, unit;
} character_search;

static inline int matches_at(const void *context, size_t index)
{
    const character_search *search = context;
    return CHARACTER(search->start, index, search->unit) == search->wanted;
}

#endif
