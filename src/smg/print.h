/* Writes terms and states as text, for tests and for work on the analysis. `&2` is the base of
 * object 2, `x0` a symbol, `x0@2` one that object 2 owns, and `[8: x0]` a span from offset 8. */
#ifndef SMG_PRINT_H
#define SMG_PRINT_H

#include "base/text.h"
#include "smg/state.h"

void print_term(text *out, const terms *table, term t);
void print_state(text *out, const state *s);

#endif
