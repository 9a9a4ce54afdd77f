/* References, the values by which the graph points into the pool (see smg/pool/pool.h). A reference
 * is no address. It says what its cell may hold, as a set of leads:
 *
 *     { the number 0,  a link with label 7 }        "NULL, or some node that expects a link 7"
 *
 * A link that is hidden in this way has a label, which both of its ends remember. Which label it
 * gets is a guess: it decides what may be confused with what, and no proof depends on it.
 *
 * Equal sets are one term, the base of a global that has no bytes. So the rest of the graph keeps
 * and copies references as it does any address, but no instruction may see one. */
#ifndef SMG_POOL_REFERENCES_H
#define SMG_POOL_REFERENCES_H

#include "smg/state.h"

/* From here to the functions, the even ids are those of references and the odd ones of labels. */
enum { FIRST_REFERENCE = FIRST_FUNCTION - (1 << 21) };

enum { MEASURE_LIMIT = 8, COLUMN_LIMIT = 12 };

/* What a ghost is about; see smg/pool/pool.h. */
enum {
    TOPIC_PIN = 0,
    TOPIC_ORDER = 1,
    TOPIC_FRAME = 2,
    TOPIC_BYTE = 3,
    TOPIC_FIRST_MEASURE = 4,
    TOPIC_FIRST_WEIGHT = TOPIC_FIRST_MEASURE + MEASURE_LIMIT,
    TOPIC_REWRITTEN = TOPIC_FIRST_WEIGHT + 6,
    TOPIC_FIRST_COLUMN = TOPIC_REWRITTEN + 1,
    TOPIC_FIRST_LABEL = TOPIC_FIRST_COLUMN + 2 * COLUMN_LIMIT,
};

/* It has no padding, like a lead, since equal ones are found by their bytes. */
typedef struct label {
    uint64_t role, back_role; /* see smg/pool/links.h */
    uint64_t target_kind;     /* likewise */
    const call_path *phase;   /* in which it was hidden */
    int64_t head;             /* the offset that it points to */
    /* If not 0, it points to any cell of an array that lies whole before `end`: to `head` plus a
     * multiple of the stride, with `room` bytes left in that cell. */
    int64_t stride, room, end;
    /* A bond is two links: the one at `offset` of the holder, and one at `back` of the target that
     * leads back to `back_head` of the holder. Otherwise `back` is NO_LINK. */
    int64_t offset, back, back_head;
    uint32_t owns;       /* see smg/pool/owners.c */
    uint32_t is_counted; /* the target knows how many such links it has */
} label;

typedef enum lead_kind {
    LEAD_NUMBER, /* from `low` to `high`, with a sign, and below each measure whose bit is in
                    `which` */
    LEAD_STATIC, /* the term `which`, an address in a global or a function */
    LEAD_SELF,   /* offset `low` of the cell's own object */
    LEAD_LINK,   /* with label `which`; of a bond, the holder's half */
    LEAD_BACK,   /* the target's half of a bond */
} lead_kind;

typedef struct lead {
    uint32_t kind, which;
    int64_t low, high;
} lead;

/* Sorted, and with at most one number. */
typedef struct lead_set {
    const lead *items;
    uint32_t count;
} lead_set;

typedef struct interned {
    const void *bytes;
    size_t size;
} interned;

/* Gives equal byte strings one index. */
typedef struct interner {
    VEC(interned) items;
    map indices;
} interner;

typedef struct reference_table {
    world *world;
    arena arena;
    interner labels, sets;
    map unions;
    VEC(int64_t) thresholds; /* further numbers at which a growing range may stop */
} reference_table;

uint32_t intern(interner *known, arena *arena, const void *bytes, size_t size);
void interner_free(interner *known);
void reference_table_free(reference_table *table);

uint32_t label_index(reference_table *table, const label *wanted);
const label *label_at(const reference_table *table, uint32_t index);
/* A term that stands for the number, and that no join changes. */
term label_term(reference_table *table, uint32_t number);
uint32_t label_term_number(const terms *table, term t);

/* Sets are passed by their index. */
uint32_t leads_of_one(reference_table *table, lead only);
lead_set leads_at(const reference_table *table, uint32_t set);
bool leads_include(const reference_table *table, uint32_t set, lead wanted);
/* Whether it may be a link that owns its target. */
bool leads_may_own(const reference_table *table, uint32_t set);
/* A range of numbers that grows does so in a few large steps. */
uint32_t leads_union(reference_table *table, uint32_t first, uint32_t second);
/* The set for a reference, a number or a static address. False for any other value. */
bool leads_of_value(reference_table *table, const state *s, term value, uint32_t *set);
void assume_lead(state *s, term number, const lead *l);
term reference_term(reference_table *table, uint32_t set);

static inline bool is_reference_id(object_id id)
{
    return id >= FIRST_REFERENCE && id < FIRST_FUNCTION && id % 2 == 0;
}

static inline bool is_reference(const terms *table, term t)
{
    return term_at(table, t)->op == TERM_BASE && is_reference_id(term_at(table, t)->object);
}

static inline uint32_t reference_set(const terms *table, term reference)
{
    return (term_at(table, reference)->object - FIRST_REFERENCE) / 2;
}

/* Also true for a part of a reference, which nothing may use. */
bool mentions_reference(const terms *table, term t);

#endif
