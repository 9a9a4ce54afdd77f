/* A clause in the words of memprove.yml, such as "length elements, or null". phrase.h reads them
 * back. */
#ifndef ENV_LIBRARY_CONTRACT_WORDS_H
#define ENV_LIBRARY_CONTRACT_WORDS_H

#include "env/library/contract/contract.h"

/* No parameter can have this name. */
#define RESULT_KEY "return"

/* What the clause with the key RESULT_KEY says. The first ones are the values of `success`. */
typedef enum result_meaning {
    RESULT_OBJECT = SUCCESS_NOT_NEGATIVE + 1,
    RESULT_OWNED,
    RESULT_OPAQUE,
    RESULT_MEANING_COUNT
} result_meaning;

const char *clause_in_words(const contract *among, const clause *c, arena *arena);
const char *callback_word(callback_kind kind);
/* The clause's own extent need not be the one that is worded. */
const char *extent_in_words(const contract *among, const clause *c, extent size, arena *arena);
const char *result_word(result_meaning meaning);
/* NULL if the client makes nothing of the result. */
const char *result_in_words(const contract *call);
const char *evidence_in_words(evidence evidence);

/* Enumerates the clauses that name no sibling and no number. Returns false after the last. */
bool nth_fixed_clause(uint32_t index, clause *meaning, const char **words);

#endif
