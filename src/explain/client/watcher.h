/* What the parts share that watch a client while its execution runs again. */
#ifndef EXPLAIN_CLIENT_WATCHER_H
#define EXPLAIN_CLIENT_WATCHER_H

#include "explain/rerun.h"
#include "explain/result.h"
#include "explain/transcript/concrete.h"

/* Beside each variable of the script. */
typedef struct watched_variable {
    int64_t offset;   /* in its object */
    uint32_t earlier; /* the variable before it for the same object, from 1 */
    uint64_t reach;   /* how much of an elastic block the library has touched */
    bool is_declared, is_named;
} watched_variable;

typedef struct watcher {
    rerun run;
    arena *arena;
    client_script *script;
    VEC(watched_variable) variables;
    map latest;    /* by object: its newest variable, from 1 */
    map callbacks; /* by function: its index in the script, from 1 */
    map elastic;   /* by object: its variable, from 1 */
    term_list given;
    unsigned depth; /* of the blocks that are being declared */
} watcher;

static inline script_variable *variable_at(const watcher *w, uint32_t index)
{
    return &w->script->variables.items[index];
}

static inline void note_gap(watcher *w, const char *what)
{
    w->script->gap = w->script->gap ? w->script->gap : what;
}

static inline void add_action(watcher *w, script_action action)
{
    action.moment = w->run.moment;
    arena_push(w->arena, &w->script->actions, action);
}

#endif
