/* Contracts as memprove.yml states them. They are read before any program is, so a phrase has only
 * the names of its siblings, and no types. given.h ties it to a program. */
#ifndef ENV_LIBRARY_CONTRACT_PHRASE_H
#define ENV_LIBRARY_CONTRACT_PHRASE_H

#include "env/library/contract/words.h"

/* What a phrase takes a sibling for. */
typedef enum mention_kind {
    MENTION_COUNT,
    MENTION_STRING, /* in strlen() */
    MENTION_END,    /* after "up to" */
    MENTION_ARRAY,  /* after "end of" or "inside" */
} mention_kind;

typedef struct mention {
    const char *name; /* NULL if there is none */
    mention_kind kind;
} mention;

typedef struct phrase {
    clause says;         /* its extent has no siblings yet, and may be in elements */
    mention mentions[2]; /* for the extent's `count` and `times` */
    bool is_in_bytes;
} phrase;

typedef struct stated_clause {
    const char *name;
    const char *place; /* "FILE:LINE: " */
    phrase phrase;
} stated_clause;

typedef struct stated_contract {
    const char *name; /* of a function, or "struct name" */
    const char *place;
    VEC(stated_clause) clauses;
    const char *result_place; /* NULL if it says nothing of the result */
    result_meaning result;
} stated_contract;

typedef VEC(stated_contract) stated_contracts;

/* Both return NULL, or what is wrong with the words. */
const char *read_phrase(const char *words, phrase *read, arena *arena);
const char *read_result_phrase(const char *words, result_meaning *read, arena *arena);

#endif
