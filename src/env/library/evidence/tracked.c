/* Writes what one instruction shows into the flow graph. */
#include "env/library/evidence/tracked.h"

tracked track_node(tracker *t, flow_node node)
{
    uint32_t bit = 0;
    while (bit < t->node_count && t->nodes[bit] != node)
        bit++;
    if (bit == SET_SIZE)
        return (tracked){0};
    t->nodes[bit] = node;
    t->node_count = MAX(t->node_count, bit + 1);
    node_set set = (node_set)1 << bit;
    return (tracked){.same = set, .within = set, .depends = set};
}

void track_either(tracked *into, const tracked *other)
{
    into->is_stepped |= other->is_stepped || into->within & other->within & ~other->same ||
                        (into->same & other->same && into->offset != other->offset);
    if (!into->within) {
        into->offset = other->offset;
        into->factor = other->factor;
    }
    into->same |= other->same;
    into->within |= other->within;
    into->depends |= other->depends;
    into->bytes_of |= other->bytes_of;
    into->guards |= other->guards;
    into->factors |= other->factors;
    into->place = into->place ? into->place : other->place;
    into->local = into->local ? into->local : other->local;
}

void note_use(tracker *t, node_set nodes, unsigned flags)
{
    set_each(node, t, t->records ? nodes : 0) t->graph->vertices.items[node].uses.flags |= flags;
}

void note_tie(tracker *t, node_set pointers, node_set numbers, flow_tie tie)
{
    set_each(pointer, t, t->records ? pointers : 0) set_each(number, t, numbers)
        flow_add_pair(t->graph, (flow_pair){(flow_node)pointer, (flow_node)number, tie});
}

void note_flow(tracker *t, const tracked *value, flow_node to)
{
    node_set same = value->factor ? 0 : value->same;
    flow_kind kind = value->is_stepped || value->offset ? FLOW_STEPPED : FLOW_EXACT;
    if (!t->records)
        return;
    set_each(node, t, same) flow_add_edge(t->graph, (flow_node)node, to, kind);
    set_each(node, t, value->within & ~same)
        flow_add_edge(t->graph, (flow_node)node, to, FLOW_WITHIN);
    set_each(node, t, value->depends & ~value->within)
        flow_add_edge(t->graph, (flow_node)node, to, FLOW_DERIVED);
}

void note_access(tracker *t, const tracked *pointer, uint64_t size, unsigned flags)
{
    note_use(t, pointer->within, flags | (pointer->is_stepped ? FLOW_INDEXED : 0));
    note_use(t, pointer->within & ~pointer->same, FLOW_INDEXED);
    set_each(node, t, t->records && pointer->offset >= 0 ? pointer->same : 0)
    {
        flow_uses *uses = &t->graph->vertices.items[node].uses;
        uses->extent = MAX(uses->extent, (uint64_t)pointer->offset + size);
    }
}

void note_span(tracker *t, const tracked *pointer, const tracked *number, flow_tie how)
{
    uint64_t unit = how.unit * MAX(number->factor, 1);
    note_use(t, number->depends, FLOW_OFFSETS);
    note_tie(t, pointer->same, number->same, (flow_tie){how.kinds, unit});
    note_tie(t, pointer->same, number->bounds, (flow_tie){TIE_INDEX, unit});
    note_tie(t, pointer->same, number->factors, (flow_tie){TIE_PRODUCT, unit});
    note_tie(t, pointer->within, number->depends, (flow_tie){TIE_OFFSET, 0});
    note_tie(t, pointer->within, number->guards, (flow_tie){TIE_LOOSE, 0});
}
