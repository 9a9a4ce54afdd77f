/* Finds where the paths of each branch meet again: its post-dominator in the graph that is cut
 * behind every loop head. That graph has no cycle, so one backward pass builds the tree. The
 * meeting block may itself be a loop head, which the paths then reach but have not passed. */
#include "ir/analysis.h"
#include "ir/build.h"

/* `jump` is an ancestor, spaced so that any ancestor is a logarithmic number of steps away. */
typedef struct tree_node {
    uint32_t parent, jump, depth;
    bool is_dead_end;
} tree_node;

static void attach(tree_node *tree, uint32_t block, uint32_t parent)
{
    const tree_node *above = &tree[parent];
    const tree_node *far = &tree[above->jump];
    bool spans_match = above->depth - far->depth == far->depth - tree[far->jump].depth;
    tree[block] = (tree_node){parent, spans_match ? far->jump : parent, above->depth + 1, false};
}

static uint32_t ancestor_at(const tree_node *tree, uint32_t block, uint32_t depth)
{
    while (tree[block].depth > depth)
        block = tree[tree[block].jump].depth >= depth ? tree[block].jump : tree[block].parent;
    return block;
}

static uint32_t common_ancestor(const tree_node *tree, uint32_t a, uint32_t b)
{
    a = ancestor_at(tree, a, tree[b].depth);
    b = ancestor_at(tree, b, tree[a].depth);
    while (a != b) {
        bool far = tree[a].jump != tree[b].jump;
        a = far ? tree[a].jump : tree[a].parent;
        b = far ? tree[b].jump : tree[b].parent;
    }
    return a;
}

/* IR_NONE if every path from here ends in IR_UNREACHABLE. */
static uint32_t post_dominator(const tree_node *tree, const ir_instruction *last, uint32_t root)
{
    if (last->opcode == IR_RETURN || last->opcode == IR_UNSUPPORTED)
        return root;
    uint32_t found = IR_NONE;
    for (uint32_t i = 0; i < ir_target_count(last); i++) {
        uint32_t target = last->targets[i];
        if (!tree[target].is_dead_end)
            found = found == IR_NONE ? target : common_ancestor(tree, found, target);
    }
    return found;
}

void ir_find_meetings(ir_function *function, arena *scratch)
{
    uint32_t root = function->block_count;
    tree_node *tree = arena_array(scratch, tree_node, (size_t)root + 1);
    tree[root] = (tree_node){root, root, 0, false};
    for (uint32_t b = 0; b < root; b++)
        if (function->blocks[b].is_loop_head)
            attach(tree, b, root);
    for (uint32_t b = root; b-- > 0;) {
        ir_block *block = &function->blocks[b];
        const ir_instruction *last = ir_terminator(block);
        uint32_t found = post_dominator(tree, last, root);
        block->meeting = last->opcode == IR_BRANCH && found != root ? found : IR_NONE;
        if (block->is_loop_head)
            continue;
        if (found == IR_NONE)
            tree[b].is_dead_end = true;
        else
            attach(tree, b, found);
    }
}
