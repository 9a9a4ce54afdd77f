/* Decisions and forks. To go on, an operation often has to know something that the state leaves
 * open, such as whether `i < n`. It calls state_choose, which answers from the facts if it can.
 * Otherwise the state forks: it assumes the condition, and a clone that assumes the opposite is
 * left in the world's forks, for the search to pick up.
 *
 * A clone runs the current instruction again from its start, so an instruction must make its
 * choices before it has any effect. */
#ifndef SMG_CHOICE_H
#define SMG_CHOICE_H

#include "smg/state.h"

/* Without a solver and without a fork. */
answer state_decide(const state *s, term condition);
void state_assume(state *s, term condition);
/* Assumes what is true of the real value too, so that it makes the path no less exact. */
void state_assume_known(state *s, term condition);
/* The value that the condition has from now on. */
bool state_choose(state *s, term condition);
/* Adds a clone to the forks. The caller must make it differ, or it will come here again. */
state *state_fork(state *s);

/* Signed comparisons of offsets and sizes. */
bool state_knows_at_most(const state *s, term a, term b);
bool state_knows_equal(const state *s, term a, term b);
/* Whether a - b has one value. */
bool state_distance(const state *s, term a, term b, int64_t *distance);
/* Whether the term has one remainder, which goes to *remainder. */
bool state_remainder(const state *s, term t, uint64_t divisor, uint64_t *remainder);

/* Relates a * b to other products, such as the sizes of the state's blocks. */
void state_relate_product(state *s, term a, term b);

/* Adds an event at the current instruction. */
void state_record(state *s, event e);
/* A fresh symbol that an exact state lists among its inputs if it is uninitialised or foreign. */
term state_unknown_value(state *s, unsigned width, unsigned flags, const char *name);
/* The conditions of the path, oldest first. */
void state_conditions(const state *s, term_list *conditions);
/* Asks the solver whether the state holds an execution. For an exact state, ANSWER_YES comes with
 * its inputs. */
answer state_witness(state *s, model *m);

#endif
