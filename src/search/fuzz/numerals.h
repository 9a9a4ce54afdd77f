/* Numbers that are written in a tape's text. A change to one digit seldom reaches the values at
 * which a program's arithmetic wraps, so they are written whole. */
#ifndef SEARCH_FUZZ_NUMERALS_H
#define SEARCH_FUZZ_NUMERALS_H

#include "search/fuzz/tape.h"

enum { EDGE_NUMBERS = 8 };

/* 0, or the largest number of some integer type. */
uint64_t edge_number(uint32_t index);
/* Replaces the digits around `at`, or else the next ones. False if there are none. */
bool replace_numeral(tape_item *block, uint32_t at, uint64_t number);

#endif
