/* One walk over the state's terms threads the edges to each object into a list. */
#include "smg/fold/edges.h"

static void add_edge(edge_index *index, object_id holder, term base)
{
    const term_node *node = term_at(index->state->terms, base);
    if (is_static(node->object))
        return;
    vec_push(&index->edges, (edge){holder, node->target, index->first[node->object]});
    index->first[node->object] = index->edges.count;
}

static void add_edges(void *context, object_id holder, term t)
{
    edge_index *index = context;
    const term_node *node = term_at(index->state->terms, t);
    if (!(node->flags & TERM_HAS_BASE))
        return;
    if (node->op == TERM_BASE || (node->depth == 1 && node->count == 1)) {
        add_edge(index, holder, node->count ? node->args[0] : t);
        return;
    }
    term_list bases = {0};
    term_collect(index->state->terms, t, TERM_HAS_BASE, NULL, &bases);
    vec_each (base, &bases)
        add_edge(index, holder, *base);
    vec_free(&bases);
}

void edge_index_build(edge_index *index, const state *s)
{
    index->state = s;
    index->edges.count = 0;
    free(index->first);
    index->first = allocate_zeroed(s->objects.count, sizeof *index->first);
    state_each_term(s, add_edges, index);
    s->world->work += index->edges.count / 2;
}

void edge_index_free(edge_index *index)
{
    vec_free(&index->edges);
    free(index->first);
}
