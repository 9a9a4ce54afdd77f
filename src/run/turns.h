/* Spreads --total-time over the entries. Each first has a short turn, which settles most. Those
 * that ran out of time then have longer and longer ones, each from the start; turns grow fourfold,
 * so little is done twice. If the time does not suffice for all, it goes to those that are getting
 * somewhere. */
#ifndef RUN_TURNS_H
#define RUN_TURNS_H

#include "run/ledger.h"
#include "run/options.h"

typedef struct turn {
    uint32_t entry_count; /* of the whole run; 0 if it has one program, which is not loaded yet */
    uint32_t entries_done;
    /* The rest is zero for the first turn, and without --total-time. */
    double seconds, seconds_before;
    const ledger *ledger; /* says who has this turn */
} turn;

/* For each entry of a program that has so many in this shard. */
double seconds_of_turn(const turn *turn, const options *options, const program_plan *plan,
                       uint32_t entry_count);
/* For one of those that starts now: less than `seconds` if the run would not end in time, or if
 * others might get no first turn. */
double seconds_from_now(const turn *turn, const options *options, double seconds,
                        uint32_t entry_index, uint32_t entry_count);
bool has_turn(const turn *turn, const program_plan *plan, uint32_t entry);
/* Chooses the entries and the seconds of the next turn. False if there is none. */
bool plan_next_turn(turn *turn, ledger *ledger, const options *options);

#endif
