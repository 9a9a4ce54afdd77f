/* A tape holds the inputs of one execution as plain data: numbers and blocks of bytes, in the order
 * in which the program asked for them. Each names the site that asked. A site takes its own items
 * in turn, so when a changed input sends the program another way, the rest still make sense. */
#ifndef SEARCH_FUZZ_TAPE_H
#define SEARCH_FUZZ_TAPE_H

#include "base/vec.h"

#include <stdbool.h>

/* A longer block goes on with zeros. */
enum { LONGEST_BLOCK = 2048, LONGEST_TAPE = 4096 };

typedef struct tape_item {
    uint64_t site;
    uint64_t value; /* a number, or the size of a block */
    VEC(uint8_t) bytes;
    bool is_block, is_string;
    /* If not 0, the number so many items back sets the block's size, in units of `stride`. */
    uint32_t length_distance, stride;
} tape_item;

typedef struct tape_place {
    uint32_t item; /* from 1; 0 is no place */
    uint32_t offset;
} tape_place;

typedef struct tape {
    VEC(tape_item) items;
    uint64_t filler;             /* seeds what is asked for beyond the items; 0 for plain values */
    uint32_t failing_allocation; /* counted from 1; 0 if none fails */
} tape;

tape_item tape_item_copy(const tape_item *item);
tape tape_copy(const tape *t);
/* Where the item's site next asks, or else the tape's end. */
uint32_t tape_end_of_round(const tape *t, uint32_t first);
/* Adds the donor's items for the sites of which the tape has none. */
void tape_complete(tape *t, const tape *donor);
void tape_remove(tape *t, uint32_t first, uint32_t end);
void tape_free(tape *t);
/* Inserts so many copies of the bytes, which may be the block's own, as far as there is room. */
void block_insert(tape_item *block, uint32_t at, const uint8_t *bytes, uint32_t count,
                  uint32_t times);
/* After the count of a block's bytes has changed, makes the number that sets its size agree. */
void tape_fit_length(tape *t, uint32_t block);

#endif
