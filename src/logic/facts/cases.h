/* Questions about one byte, answered by trying each value that it may have. Parsers test bytes
 * with masks, shifts and tables, which linear facts cannot see into: with c in [0xC2, 0xF4],
 * `c & 0x20` is 0 exactly up to 0xDF, and then `c & 0x40` is never 0. */
#ifndef LOGIC_FACTS_CASES_H
#define LOGIC_FACTS_CASES_H

#include "logic/facts.h"

/* Of the values that the facts allow a symbol, the least and the greatest that make a condition
 * true, in the symbol's unsigned and signed reading. Both are empty if there is none. */
typedef struct byte_cases {
    term symbol;
    range satisfying[2];
    bool may_fail; /* some value makes it false */
} byte_cases;

/* False unless the condition depends on nothing but one symbol of at most 8 bits. */
bool try_byte_cases(const facts *f, term condition, byte_cases *result);

#endif
