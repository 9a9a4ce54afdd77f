/* A clause in the words of memprove.yml, such as "length elements, or null". */
#ifndef ENV_LIBRARY_CONTRACT_WORDS_H
#define ENV_LIBRARY_CONTRACT_WORDS_H

#include "env/library/contract/contract.h"

const char *clause_in_words(const contract *among, const clause *c, arena *arena);
const char *callback_word(callback_kind kind);
/* The clause's own extent need not be the one that is worded. */
const char *extent_in_words(const contract *among, const clause *c, extent size, arena *arena);

#endif
