/* A contract says what a caller passes to one function, or stores in one struct: a clause for each
 * parameter or member. For `checksum(const uint8_t *data, size_t length)` it is
 *
 *     data: length elements
 *     length: count
 *
 * so `data` is a real block that ends there, and reading data[length] is an error. */
#ifndef ENV_LIBRARY_CONTRACT_CONTRACT_H
#define ENV_LIBRARY_CONTRACT_CONTRACT_H

#include "ir/ir.h"

typedef enum clause_kind {
    /* Numbers. */
    CLAUSE_NUMBER, /* any value of its type, or from `low` to `high` */
    CLAUSE_COUNT,  /* some sibling's extent names it; it is not negative */
    CLAUSE_WITHIN, /* from 0 to the count `extent.count` */
    CLAUSE_INDEX,  /* it goes into an address untested, so its range is for the caller to keep */
    CLAUSE_STATE,  /* a member that the library sets. Callers start it at 0, or so we believe */

    /* Pointers. */
    CLAUSE_ARRAY,  /* to exactly `extent` bytes */
    CLAUSE_STRING, /* whose 0 is its block's last byte; of `extent.count` characters, if set */
    CLAUSE_END,    /* of the array `extent.count`, whose own extent names this clause */
    CLAUSE_INSIDE, /* anywhere in the array `extent.count`, or at its end */
    CLAUSE_ONE,
    CLAUSE_NEEDED, /* it is indexed and nothing bounds it: as much as the function needs */
    CLAUSE_RESULT, /* to a pointer that the function sets */
    CLAUSE_OPAQUE, /* the library only keeps it, compares it or hands it back */
    CLAUSE_CALLBACK,
    CLAUSE_STREAM,
    CLAUSE_FORMAT, /* a format or a va_list, which fit each other */

    CLAUSE_RECORD, /* a struct by value, or inside another; it has a contract of its own */
    CLAUSE_OBJECT, /* one that the library has made */
    CLAUSE_UNKNOWN,
} clause_kind;

/* What a function does with an object. */
typedef enum object_verb {
    VERB_USES,
    VERB_INITIALISES, /* memory of the caller's */
    VERB_RETURNS,     /* a new one, through a pointer to a pointer */
    VERB_UPDATES,     /* through a pointer to a pointer, which it may change */
    VERB_REPLACES,    /* with its result */
    VERB_ENDS,
    VERB_MAY_END,   /* it frees parts of it, and its name does not tell */
    VERB_SHARES,    /* it takes one more reference */
    VERB_ADOPTS,    /* into the object before it */
    VERB_IS_MEMBER, /* of the object before it */
} object_verb;

typedef enum callback_kind {
    CALLBACK_PLAIN,
    CALLBACK_ALLOCATES,
    CALLBACK_ALLOCATES_ZEROED,
    CALLBACK_REALLOCATES,
    CALLBACK_RELEASES,
} callback_kind;

/* scale * count * times + plus bytes. The two are siblings by index, or IR_NONE for a factor that
 * is left out; without `count` it is `plus` alone. A string counts as its length. */
typedef struct extent {
    uint32_t count, times;
    uint64_t scale, plus;
} extent;

#define FIXED_EXTENT(bytes) ((extent){IR_NONE, IR_NONE, 0, bytes})

/* Strongest first. */
typedef enum evidence {
    EVIDENCE_CONFIGURATION,
    EVIDENCE_DECLARATION,
    EVIDENCE_CALLS,
    EVIDENCE_NAMES_AND_USE,
    EVIDENCE_USE,
    EVIDENCE_TYPE,
} evidence;

typedef struct clause {
    const char *name;
    const ir_type *type; /* of the value */
    uint32_t reg;        /* of a parameter: its first register */
    uint64_t offset;     /* of a member */
    clause_kind kind;
    evidence evidence;
    extent extent;
    bool is_indirect; /* the value is in a variable, whose address is passed */
    bool may_be_null; /* if it is indirect, that address may be */
    bool has_range;
    int64_t low, high;
    bool sizes_block; /* a number that goes into the size of an allocation */
    bool is_read;     /* the library looks at what it points to */
    bool may_be_text; /* an array that some function reads up to a 0 */
    bool is_assigned; /* a member that the library sets */
    callback_kind callback;

    const ir_type *object; /* its type, for CLAUSE_OBJECT */
    object_verb verb;
    bool is_changed;       /* the function may change the object */
    bool is_kept;          /* or store a pointer to it */
    bool is_freed;         /* the library frees such an object somewhere */
    bool frees_object;     /* this function does */
    uint64_t members_read; /* before they are written, by member_bit */
    uint64_t members_set;

    struct clause *given; /* what memprove.yml says of it, or NULL */
} clause;

/* Which results of a function that makes an object mean that it has done so. */
typedef enum success {
    SUCCESS_ALWAYS,
    SUCCESS_ZERO,
    SUCCESS_NONZERO,
    SUCCESS_NOT_NEGATIVE
} success;

typedef struct contract {
    const char *name;
    const ir_function *function; /* or NULL, for a struct */
    const ir_type *record;
    clause *clauses;
    uint32_t count;
    const char *why_unfit; /* if set, the function cannot be called by contract */
    /* If set, it has rules that the code does not show, so no call of it confirms a finding. */
    const char *hidden_rules;

    bool has_result_area;  /* its first register points to room for the result */
    const ir_type *result; /* the type of object that it returns, or NULL */
    bool gives_result;     /* the caller owns that, although it comes out of another object */
    success success;
    bool is_result_given; /* by memprove.yml */
} contract;

static inline bool is_number_clause(const clause *c)
{
    return c->kind <= CLAUSE_STATE;
}

static inline uint64_t element_size(const clause *c)
{
    return c->type->target && c->type->target->size ? c->type->target->size : 1;
}

#endif
