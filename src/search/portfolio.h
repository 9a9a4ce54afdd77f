/* The abstract searches that are under way. Each is an attempt at a proof with one precision. No
 * precision is best: a coarse one raises false alarms, and a fine one may never finish. So there
 * can be several attempts at once, and the first to reach its fixed point wins. */
#ifndef SEARCH_PORTFOLIO_H
#define SEARCH_PORTFOLIO_H

#include "search/abstract/abstract.h"

typedef struct attempt {
    abstract_search search;
    uint32_t number; /* from 0, in the order of their starts */
    uint32_t alarms_seen;
    bool has_successor; /* a finer one has started beside it */
} attempt;

/* It starts zeroed. */
typedef struct portfolio {
    analysis *analysis;
    VEC(attempt *) attempts;
    uint32_t attempts_made;
    tree_shapes shapes; /* that any attempt has seen */
    /* The highest level that was started, of the attempts that fold trees and of the others. */
    unsigned top_level_with_trees, top_level_without_trees;
    bool has_followed_cursors[2]; /* without and with trees */
    bool has_tried_without_trees;
    /* The latest alarm that was not confirmed. Its reason is NULL if there was none. */
    struct {
        const cause *reason;
        uint64_t key;
        uint32_t number;
    } last_alarm;
} portfolio;

void portfolio_start(portfolio *abstract, analysis *analysis);
/* Shares about this much work among the attempts. True if one has settled the verdict. */
bool portfolio_run(portfolio *abstract, uint64_t work);
void portfolio_drop_all(portfolio *abstract);
void portfolio_free(portfolio *abstract);

#endif
