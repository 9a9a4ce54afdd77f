/* Words a finding in terms of its client's script. */
#ifndef EXPLAIN_CLIENT_WORDS_H
#define EXPLAIN_CLIENT_WORDS_H

#include "explain/describe.h"

void describe_client(arena *arena, const fault *fault, finding *finding);

#endif
