/* Writes terms and states as text, for tests and for work on the analysis. */
#ifndef SMG_PRINT_H
#define SMG_PRINT_H

#include "base/text.h"
#include "smg/state.h"

void print_term(text *out, const terms *table, term t);
void print_state(text *out, const state *s);

#endif
