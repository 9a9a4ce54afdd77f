/* Words a finding's inputs as its user knows them. */
#ifndef EXPLAIN_TRANSCRIPT_WORDS_H
#define EXPLAIN_TRANSCRIPT_WORDS_H

#include "explain/describe.h"

/* From the finding's transcript, gives its inputs their `text` and rewrites their steps. */
void describe_outside(arena *arena, finding *finding);

#endif
