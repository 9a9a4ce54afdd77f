/* Finds the loops of a function and sorts its blocks into a weak topological order.
 *
 * In a depth-first tree, a loop head is the target of an edge from one of its descendants, and its
 * loop is the set of descendants that reach it without leaving its subtree. That definition needs
 * no dominators, so it holds in irreducible code. Inner loops are found first and collapsed into
 * their heads by union-find. */
#include "ir/analysis.h"
#include "ir/build.h"

typedef VEC(uint32_t) block_list;

typedef struct node {
    uint32_t preorder;        /* from 1; 0 if unreachable */
    uint32_t last_descendant; /* the largest preorder number in the subtree */
    uint32_t next_edge;
    uint32_t representative;
    uint32_t parent; /* the head of the innermost other loop that holds this block */
    uint32_t size;   /* of its loop, or 1 */
    uint32_t position, next_position;
    bool is_head;
    block_list side_entries; /* sources of edges that enter the loop other than at its head */
} node;

typedef struct ordering {
    ir_function *function;
    node *nodes;
    ir_predecessors predecessors;
    uint32_t *preorder, *postorder;
    uint32_t count;
    block_list body;
} ordering;

ir_predecessors ir_find_predecessors(const ir_function *function, arena *scratch)
{
    size_t count = function->block_count;
    uint32_t *first = arena_array(scratch, uint32_t, count + 2);
    uint32_t *sources = arena_array(scratch, uint32_t, 2 * count);
    for (uint32_t b = 0; b < count; b++) {
        const ir_instruction *last = ir_terminator(&function->blocks[b]);
        for (uint32_t i = 0; i < ir_target_count(last); i++)
            first[last->targets[i] + 2]++;
    }
    for (uint32_t b = 0; b < count; b++)
        first[b + 2] += first[b + 1];
    for (uint32_t b = 0; b < count; b++) {
        const ir_instruction *last = ir_terminator(&function->blocks[b]);
        for (uint32_t i = 0; i < ir_target_count(last); i++)
            sources[first[last->targets[i] + 1]++] = b;
    }
    return (ir_predecessors){first, sources};
}

/* A branch's second target is visited first, so that its first target comes first in the order. */
static void search_depth_first(ordering *order, arena *scratch)
{
    uint32_t *stack = arena_array(scratch, uint32_t, order->function->block_count);
    uint32_t depth = 1;
    uint32_t finished = 0;
    order->nodes[0].preorder = ++order->count;
    while (depth) {
        uint32_t block = stack[depth - 1];
        node *at = &order->nodes[block];
        const ir_instruction *last = ir_terminator(&order->function->blocks[block]);
        if (at->next_edge == ir_target_count(last)) {
            at->last_descendant = order->count;
            order->postorder[finished++] = block;
            depth--;
            continue;
        }
        uint32_t target = last->targets[ir_target_count(last) - ++at->next_edge];
        if (!order->nodes[target].preorder) {
            order->preorder[order->count] = target;
            order->nodes[target].preorder = ++order->count;
            stack[depth++] = target;
        }
    }
}

static uint32_t representative(node *nodes, uint32_t block)
{
    while (nodes[block].representative != block) {
        nodes[block].representative = nodes[nodes[block].representative].representative;
        block = nodes[block].representative;
    }
    return block;
}

static bool is_descendant(const node *candidate, const node *ancestor)
{
    return candidate->preorder >= ancestor->preorder &&
           candidate->preorder <= ancestor->last_descendant;
}

static void add_to_loop(ordering *order, uint32_t head, uint32_t source)
{
    node *nodes = order->nodes;
    uint32_t block = representative(nodes, source);
    if (block == head || !nodes[block].preorder)
        return;
    if (!is_descendant(&nodes[block], &nodes[head])) {
        vec_push(&nodes[head].side_entries, block);
        return;
    }
    nodes[block].representative = nodes[block].parent = head;
    nodes[head].size += nodes[block].size;
    vec_push(&order->body, block);
}

static void collect_loop(ordering *order, uint32_t head)
{
    const ir_predecessors *edges = &order->predecessors;
    node *nodes = order->nodes;
    for (uint32_t i = edges->first[head]; i < edges->first[head + 1]; i++)
        if (is_descendant(&nodes[edges->sources[i]], &nodes[head])) {
            nodes[head].is_head = true;
            add_to_loop(order, head, edges->sources[i]);
        }
    while (order->body.count) {
        uint32_t block = vec_pop(&order->body);
        for (uint32_t i = edges->first[block]; i < edges->first[block + 1]; i++)
            add_to_loop(order, head, edges->sources[i]);
        vec_each (source, &nodes[block].side_entries)
            add_to_loop(order, head, *source);
        vec_free(&nodes[block].side_entries);
    }
}

/* Reverse postorder sorts the collapsed members of each loop topologically. */
static void assign_positions(ordering *order)
{
    uint32_t next_outermost = 0;
    for (uint32_t i = order->count; i-- > 0;) {
        node *at = &order->nodes[order->postorder[i]];
        uint32_t *next =
            at->parent == IR_NONE ? &next_outermost : &order->nodes[at->parent].next_position;
        at->position = *next;
        at->next_position = at->position + 1;
        *next += at->size;
    }
}

static void move_blocks(ordering *order, arena *scratch)
{
    ir_function *function = order->function;
    ir_block *old = arena_copy(scratch, function->blocks, function->block_count * sizeof *old);
    function->block_count = order->count;
    for (uint32_t i = 0; i < order->count; i++) {
        uint32_t index = order->preorder[i];
        const node *at = &order->nodes[index];
        uint32_t head = at->is_head ? index : at->parent;
        function->blocks[at->position] = (ir_block){
            .instructions = old[index].instructions,
            .instruction_count = old[index].instruction_count,
            .is_loop_head = at->is_head,
            .loop_end = at->is_head ? at->position + at->size : 0,
            .loop = head == IR_NONE ? IR_NONE : order->nodes[head].position,
        };
    }
    for (uint32_t b = 0; b < order->count; b++) {
        ir_instruction *last = ir_terminator(&function->blocks[b]);
        for (uint32_t i = 0; i < ir_target_count(last); i++) {
            last->targets[i] = order->nodes[last->targets[i]].position;
            function->blocks[last->targets[i]].predecessor_count++;
        }
    }
}

void ir_order_blocks(ir_function *function, arena *scratch)
{
    uint32_t count = function->block_count;
    ordering order = {
        .function = function,
        .nodes = arena_array(scratch, node, count),
        .predecessors = ir_find_predecessors(function, scratch),
        .preorder = arena_array(scratch, uint32_t, count),
        .postorder = arena_array(scratch, uint32_t, count),
    };
    for (uint32_t b = 0; b < count; b++)
        order.nodes[b] = (node){.representative = b, .parent = IR_NONE, .size = 1};
    search_depth_first(&order, scratch);
    for (uint32_t i = order.count; i-- > 0;)
        collect_loop(&order, order.preorder[i]);
    assign_positions(&order);
    move_blocks(&order, scratch);
    for (uint32_t b = 0; b < count; b++)
        vec_free(&order.nodes[b].side_entries);
    vec_free(&order.body);
}
