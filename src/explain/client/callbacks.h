/* Records what the client's callbacks do when the library calls them. */
#ifndef EXPLAIN_CLIENT_CALLBACKS_H
#define EXPLAIN_CLIENT_CALLBACKS_H

#include "explain/client/watcher.h"

/* A callback calls nothing of the library's, so at most one is running. */
typedef struct running_callback {
    state *before; /* NULL if none is */
    uint32_t index;
    uint32_t handled_parameter; /* that it last gave to a model, from 1 */
} running_callback;

/* For each function that the execution has just entered. */
void watch_entry_of_callback(watcher *w, running_callback *running);
/* For each function that has just returned. */
void watch_return_of_callback(watcher *w, running_callback *running, term result);
/* At the end of the execution. `fault_size` is that of the faulty access, or 0. */
void finish_callback(watcher *w, running_callback *running, uint64_t fault_size, bool is_write);

#endif
