/* What is known of each entry of the run at this moment. An entry is entered as undecided when its
 * program is loaded, and its worker's reports then replace that one by one. So whenever the run
 * ends, and however, the ledger has something true to say of each. With --total-time an entry has
 * several turns, and keeps the best that any of them gave. */
#ifndef RUN_LEDGER_H
#define RUN_LEDGER_H

#include "base/map.h"
#include "project/plan.h"

typedef enum answer_state {
    ANSWER_AWAITED,
    ANSWER_SO_FAR,
    ANSWER_FINAL,
    ANSWER_STATES
} answer_state;

typedef struct account {
    const program_plan *plan;
    uint32_t entry; /* among those of its program */
    answer_state state;
    report latest;     /* of this turn */
    report best;       /* of the turns before; it has no entry if none of them ended */
    double seconds;    /* of its last turn */
    bool has_advanced; /* that turn reached more code than those before, or more findings */
    bool has_turn;
} account;

/* It starts zeroed. The reports live in the arena of the run's. */
typedef struct ledger {
    VEC(account) accounts;
    map places;      /* from 1 */
    bool has_answer; /* some entry was finished, or has a finding */
} ledger;

/* NULL if the entry is not entered. */
account *find_account(const ledger *ledger, const program_plan *plan, uint32_t entry);
/* `part` is a report on that one entry. */
void enter_answer(ledger *ledger, const program_plan *plan, uint32_t entry, answer_state state,
                  report part);
/* Ends the turn of those of the plan's entries that have one. An entry that is not finished keeps
 * its confirmed findings, and without any it is unknown for this reason. */
void close_turn(ledger *ledger, const program_plan *plan, const char *why_unfinished);
const report_entry *best_entry(const account *of);
void ledger_free(ledger *ledger);

#endif
