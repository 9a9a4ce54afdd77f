/* What the pooled search forgets at a loop's head, since it would tell many states apart and seldom
 * helps a proof. */
#ifndef SEARCH_POOLED_BLUR_H
#define SEARCH_POOLED_BLUR_H

#include "smg/state.h"

/* What a compound literal was last set to would keep its nodes in the graph. */
void forget_temporaries(state *s);
/* How the nodes' keys compare, where those may be any int. */
void forget_keys(state *s);
/* Of a text that ends its block, keeps only that. */
void blur_texts(state *s);

#endif
