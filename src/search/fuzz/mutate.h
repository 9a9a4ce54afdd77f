/* Random changes to a tape, of the kinds that negating one condition does not make: a piece of text
 * is repeated, a call is made again, a key is used twice. */
#ifndef SEARCH_FUZZ_MUTATE_H
#define SEARCH_FUZZ_MUTATE_H

#include "ir/ir.h"
#include "search/fuzz/tape.h"

/* Makes one change or a few. Pieces may come from `donor`. */
void mutate(tape *t, const tape *donor, uint64_t *random);
/* Repeats the bytes of a block that end with the one at `last`. */
void repeat_piece(tape *t, tape_place last, uint32_t count, uint64_t times);
/* Repeats some piece so often that, if it makes an access advance, that goes so many bytes on. */
void stretch(tape *t, uint64_t distance, uint64_t *random);
/* Takes something out, or makes a number smaller. */
void mutate_smaller(tape *t, uint64_t *random);
/* Makes some block hold this text. */
void plant_sample(tape *t, const observed_string *sample, uint64_t *random);

#endif
