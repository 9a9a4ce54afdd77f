/* Cuts a buffer whose size no contract gives down to what the execution touches. */
#ifndef EXPLAIN_CLIENT_ELASTIC_H
#define EXPLAIN_CLIENT_ELASTIC_H

#include "explain/client/watcher.h"

/* For each instruction of a library's call, before it runs. */
void watch_elastic_blocks(watcher *w, const ir_instruction *at);
/* At the end of the execution, unless the native one goes further. */
void shrink_elastic_blocks(watcher *w);

#endif
