/* The graph of evidence/flow.h, and the walks that answer questions about it. */
#include "env/library/evidence/flow.h"

enum { PARAMETER = 1, CELL, RESULT, MEMBER, GLOBAL, EDGE, PAIR };
enum { NUMBER_USES = FLOW_COMPARED | FLOW_OFFSETS | FLOW_SIZES_BLOCK };
enum {
    USES_OF_START = FLOW_MEASURED | FLOW_HAS_HEADER | FLOW_FREED | FLOW_IS_FORMAT | FLOW_TESTED
};
enum { UNREACHED = UINT8_MAX };

static uint64_t key_of(unsigned kind, uint64_t first, uint64_t second)
{
    return hash_mix(hash_mix(hash_mix(0, kind), first), second);
}

static flow_node node_for(flow *graph, uint64_t key)
{
    if (!map_get(&graph->nodes, key)) {
        uint32_t count = MAX(graph->vertices.count, 1) + 1;
        vec_resize(&graph->vertices, count);
        map_put(&graph->nodes, key, count - 1);
    }
    return (flow_node)map_get(&graph->nodes, key);
}

flow_node flow_parameter(flow *graph, const ir_function *function, uint32_t reg)
{
    return node_for(graph, key_of(PARAMETER, function->index, reg));
}

flow_node flow_cell(flow *graph, const ir_function *function, uint32_t reg)
{
    return node_for(graph, key_of(CELL, function->index, reg));
}

flow_node flow_result(flow *graph, const ir_function *function)
{
    return node_for(graph, key_of(RESULT, function->index, 0));
}

flow_node flow_member(flow *graph, const ir_type *record, uint64_t offset)
{
    return node_for(graph, key_of(MEMBER, (uintptr_t)record, offset));
}

flow_node flow_global(flow *graph, uint32_t index, uint64_t offset)
{
    return node_for(graph, key_of(GLOBAL, index, offset));
}

void flow_add_edge(flow *graph, flow_node from, flow_node to, flow_kind kind)
{
    if (from != to && !(*map_slot(&graph->known, hash_mix(key_of(EDGE, from, to), kind)))++)
        vec_push(&graph->vertices.items[from].edges, (flow_edge){to, kind});
}

void flow_add_pair(flow *graph, flow_pair pair)
{
    uint64_t key = hash_mix(key_of(PAIR, pair.pointer, pair.number), pair.tie.kinds);
    if (pair.pointer != pair.number && !(*map_slot(&graph->known, hash_mix(key, pair.tie.unit)))++)
        vec_push(&graph->pairs, pair);
}

/* For each node, the most that any path to it keeps of the value, as a flow_kind. */
static uint8_t *walk_from(const flow *graph, flow_node start)
{
    uint8_t *kept = allocate_zeroed(graph->vertices.count, 1);
    VEC(flow_node) pending = {0};
    memset(kept, UNREACHED, graph->vertices.count);
    kept[start] = FLOW_EXACT;
    vec_push(&pending, start);
    while (pending.count) {
        flow_node node = vec_pop(&pending);
        vec_each (edge, &graph->vertices.items[node].edges) {
            uint8_t kind = MAX(kept[node], (uint8_t)edge->kind);
            if (kind < kept[edge->to]) {
                kept[edge->to] = kind;
                vec_push(&pending, edge->to);
            }
        }
    }
    vec_free(&pending);
    return kept;
}

flow_uses flow_uses_of(const flow *graph, flow_node node)
{
    static const unsigned surviving[] = {
        [FLOW_EXACT] = ~0U,
        [FLOW_STEPPED] = ~(unsigned)FLOW_HAS_HEADER,
        [FLOW_WITHIN] = ~(unsigned)USES_OF_START,
        [FLOW_DERIVED] = NUMBER_USES,
    };
    flow_uses all = graph->vertices.items[node].uses;
    uint8_t *kept = walk_from(graph, node);
    for (flow_node i = 1; i < graph->vertices.count; i++) {
        const flow_uses *uses = &graph->vertices.items[i].uses;
        if (kept[i] == UNREACHED)
            continue;
        all.flags |= uses->flags & surviving[kept[i]] & ~(unsigned)FLOW_ASSIGNED;
        if (kept[i] <= FLOW_STEPPED) {
            all.extent = MAX(all.extent, uses->extent);
            all.used_as = all.used_as ? all.used_as : uses->used_as;
        } else if (kept[i] == FLOW_WITHIN && uses->flags & (FLOW_READ | FLOW_WRITTEN)) {
            all.flags |= FLOW_INDEXED;
        }
    }
    free(kept);
    return all;
}

/* In `data[position]` after a test of `length - position`, the length guards the access. */
static bool *find_guarded_numbers(const flow *graph, const uint8_t *of_number)
{
    bool *is_guarded = allocate_zeroed(graph->vertices.count, sizeof *is_guarded);
    vec_each (pair, &graph->pairs) {
        if (pair->tie.kinds != TIE_MEETS)
            continue;
        is_guarded[pair->number] |= of_number[pair->pointer] <= FLOW_STEPPED;
        is_guarded[pair->pointer] |= of_number[pair->number] <= FLOW_STEPPED;
    }
    return is_guarded;
}

flow_tie flow_tie_between(const flow *graph, flow_node pointer, flow_node number)
{
    uint8_t *of_pointer = walk_from(graph, pointer), *of_number = walk_from(graph, number);
    bool *is_guarded = find_guarded_numbers(graph, of_number);
    flow_tie best = {0};
    vec_each (pair, &graph->pairs) {
        flow_tie tie = pair->tie;
        if (tie.kinds >= TIE_MEETS || of_pointer[pair->pointer] > FLOW_WITHIN)
            continue;
        if (of_number[pair->number] == UNREACHED)
            tie = (flow_tie){is_guarded[pair->number] ? TIE_LOOSE : 0, 0};
        else if (MAX(of_number[pair->number], of_pointer[pair->pointer]) > FLOW_STEPPED)
            tie = (flow_tie){MIN(tie.kinds, TIE_OFFSET), 0};
        best = (flow_tie){best.kinds | tie.kinds, MAX(best.unit, tie.unit)};
    }
    free(is_guarded);
    free(of_number);
    free(of_pointer);
    return best;
}

bool flow_meet(const flow *graph, flow_node first, flow_node second, unsigned kind)
{
    uint8_t *of_first = walk_from(graph, first), *of_second = walk_from(graph, second);
    bool meets = false;
    vec_each (pair, &graph->pairs)
        meets |= pair->tie.kinds == kind &&
                 (MAX(of_first[pair->pointer], of_second[pair->number]) <= FLOW_WITHIN ||
                  MAX(of_first[pair->number], of_second[pair->pointer]) <= FLOW_WITHIN);
    free(of_second);
    free(of_first);
    return meets;
}

void flow_free(flow *graph)
{
    vec_each (vertex, &graph->vertices)
        vec_free(&vertex->edges);
    vec_free(&graph->vertices);
    vec_free(&graph->pairs);
    map_free(&graph->nodes);
    map_free(&graph->known);
}
