/* Tallies: facts about all the numbers in an array that no range of cells can hold. Each is a few
 * ghosts (smg/ghosts.h), which the program's loads and stores keep up to date and which joins
 * relate to the program's own counters.
 *
 *     measure   the number of cells of an array that is allocated once. A lead can say that its
 *               number is below a measure, and so is an index into that array.
 *     column    one field of all the cells of an array. One ghost says how far it has been filled,
 *               and another how many of those cells still hold their first value. A queue that
 *               takes each vertex when it is marked keeps `tail + unmarked = count`.
 *     weight    a sum over the bytes of a text that have been read, by a table such as "1 for a
 *               letter, else 3". A second pass cannot weigh more than the first did.
 *
 * Which columns and which table to use is learnt from the program, and no proof depends on it. */
#ifndef SMG_POOL_TALLIES_H
#define SMG_POOL_TALLIES_H

#include "smg/pool/pool.h"

enum { BYTE_VALUES = 256, CHANGE_LIMIT = 8 };

typedef struct column {
    uint64_t array; /* see array_key */
    array_zone zone;
    int64_t head, size; /* of the first cell */
    bool is_used;       /* the rest is set */
    uint32_t leads;     /* of the filled cells */
    term blank;         /* the constant that is counted, or 0 */
} column;

/* How much one register has grown in a round of a loop, by the byte that the round read. */
typedef struct weights {
    const ir_instruction *head;
    uint32_t index;
    uint64_t array;
    uint8_t of[BYTE_VALUES];
    bool is_seen[BYTE_VALUES];
} weights;

typedef struct ghost_change {
    uint32_t index;
    term value;
} ghost_change;

/* It outlives a pool, but its columns are then no longer in use. */
typedef struct tallies {
    VEC(column) columns;
    VEC(const call_path *) measures;
    VEC(weights) observed;
    bool counts_blanks;
    weights table; /* in use if it has a head */
    /* An instruction may fork and run again, so its ghosts change only once it is done. */
    ghost_change changes[CHANGE_LIMIT];
    uint32_t change_count;
} tallies;

static inline void change_later(tallies *t, uint32_t index, term value)
{
    t->changes[t->change_count++] = (ghost_change){index, value};
}

/* A number that is equal for the arrays from one allocation or declaration. */
static inline uint64_t array_key(const state *s, object_id id)
{
    const call_path *allocated = state_object(s, id)->allocated;
    return is_static(id) || !allocated ? id : (uint64_t)allocated->id << 32;
}

/* For a write that no tally follows. */
static inline void forget_tallies(state *s, object_id id)
{
    for (uint32_t i = ghost_count(s); i-- > 0;)
        if (ghost_object(s, i) == id && ghost_topic(s, i) >= TOPIC_FIRST_WEIGHT &&
            ghost_topic(s, i) < TOPIC_FIRST_LABEL)
            ghost_remove(s, i);
}

/* The accesses below lie within their objects, and these functions may fork. */

/* columns.c */

void column_load(pool *p, state *s, place at, unsigned size);
/* `value` is 0 if it is not initialised. */
void column_store(pool *p, state *s, place at, unsigned size, term value);
/* For a block or a variable that has just been allocated. */
void measure_array(pool *p, state *s, object_id id);
/* Forgets the contents of arrays that their columns describe. */
void blank_columns(pool *p, state *s);

/* weights.c */

void weigh_byte(pool *p, state *s, place at);
/* False if the object's weights must go. */
bool weights_bear_store(pool *p, state *s, place at, unsigned size);
/* Adds what is true of all sums. */
void assume_weights(pool *p, state *s);
/* Learns from a round of a loop, which began in the state `before`. That may be NULL. */
void observe_round(pool *p, const state *before, state *s);
/* Takes the first table that has been observed and is not constant. False if that is no news. */
bool adopt_weights(tallies *t);

#endif
