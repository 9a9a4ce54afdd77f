/* The neighbours of a run: tapes that go as it did up to one decision or one allocation, and there
 * take the other way. If the run found that byte 3 is not '"', a neighbour has that byte there. If
 * it found that offset 7 lies within a block of n bytes, a neighbour has n = 7. */
#ifndef SEARCH_FUZZ_NEIGHBOURS_H
#define SEARCH_FUZZ_NEIGHBOURS_H

#include "search/fuzz/agenda.h"
#include "search/fuzz/player.h"

/* Puts neighbours of the player's last run on the agenda. `history` counts the goals of earlier
 * calls, so that one which has often come up is taken ever more seldom. */
void add_neighbours(player *p, bool has_new_code, map *history, uint64_t *random, agenda *agenda);

#endif
