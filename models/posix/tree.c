/* tsearch and its family. The exact search keeps a red-black tree that splits nodes on the way
 * down, as glibc's does, so the same keys meet the comparison and twalk reports the same depths. A
 * proof keeps the list of tree_proof.c instead. */
#include "tree.h"

enum { DEEPEST = 130 };

static int is_red(const tree_node *node)
{
    return node && node->is_red;
}

/* The child on this side takes the place of its parent. */
static void lift(tree_node **link, int side)
{
    tree_node *parent = *link, *child = parent->child[side];
    parent->child[side] = child->child[!side];
    child->child[!side] = parent;
    *link = child;
}

/* Makes the node red. If its parent is red too, the middle of the three moves up, and the result
 * is 1. */
static int redden(tree_node *node, tree_node **parent, tree_node **grandparent)
{
    node->is_red = 1;
    if (!grandparent || !is_red(*parent))
        return 0;
    int side = parent == &(*grandparent)->child[1];
    if ((*parent)->child[side] != node)
        lift(parent, !side);
    (*grandparent)->is_red = 1;
    lift(grandparent, side);
    (*grandparent)->is_red = 0;
    return 1;
}

static tree_node *insert(const void *key, tree_node **link, key_order *compare)
{
    tree_node **parent = NULL, **grandparent = NULL;
    if (*link)
        (*link)->is_red = 0;
    for (tree_node *node; (node = *link);) {
        int order = compare(key, node->key);
        if (order == 0)
            return node;
        if (is_red(node->child[0]) && is_red(node->child[1])) {
            node->child[0]->is_red = node->child[1]->is_red = 0;
            /* The search goes on from wherever a rotation has put the node. */
            if (redden(node, parent, grandparent)) {
                parent = *grandparent == node ? NULL : grandparent;
                link = parent ? &(*parent)->child[(*parent)->child[1] == node] : grandparent;
            }
        }
        grandparent = parent;
        parent = link;
        link = &node->child[order > 0 ? 1 : 0];
    }
    tree_node *node = malloc(sizeof *node);
    if (!node)
        return NULL;
    *node = (tree_node){key, {NULL, NULL}, 1};
    *link = node;
    redden(node, parent, grandparent);
    return node;
}

void *tsearch(const void *key, tree_node **root, key_order *compare)
{
    if (!root)
        return NULL;
    if (!memprove_is_proof())
        return insert(key, root, compare);
    tree_node *found = __memprove_find_listed(key, *root, compare);
    return found ? found : __memprove_add_listed(key, root);
}

void *tfind(const void *key, tree_node *const *root, key_order *compare)
{
    if (!root)
        return NULL;
    if (memprove_is_proof())
        return __memprove_find_listed(key, *root, compare);
    tree_node *node = *root;
    for (int order; node && (order = compare(key, node->key)) != 0;)
        node = node->child[order > 0 ? 1 : 0];
    return node;
}

/* links[0] is the root's link. The subtree at links[depth] has lost a black node. */
static void rebalance(tree_node ***links, int depth)
{
    for (; depth > 0 && !is_red(*links[depth]); depth--) {
        tree_node **above = links[depth - 1], *parent = *above;
        int other = links[depth] == &parent->child[0];
        if (is_red(parent->child[other])) {
            parent->child[other]->is_red = 0;
            parent->is_red = 1;
            lift(above, other);
            above = links[depth++] = &(*above)->child[!other];
        }
        tree_node *sibling = parent->child[other];
        if (!is_red(sibling->child[0]) && !is_red(sibling->child[1])) {
            sibling->is_red = 1;
            continue;
        }
        if (!is_red(sibling->child[other]))
            lift(&parent->child[other], !other);
        lift(above, other);
        (*above)->is_red = parent->is_red;
        (*above)->child[0]->is_red = (*above)->child[1]->is_red = 0;
        return;
    }
    if (*links[depth])
        (*links[depth])->is_red = 0;
}

/* A node with two children takes the next key, whose node is freed in its place. The result is the
 * parent, or the old root if that is deleted. */
void *tdelete(const void *key, tree_node **root, key_order *compare)
{
    if (!root)
        return NULL;
    if (memprove_is_proof())
        return __memprove_delete_listed(key, root, compare);
    tree_node **links[DEEPEST];
    int depth = 0;
    links[0] = root;
    for (int order; *links[depth] && (order = compare(key, (*links[depth])->key)) != 0; depth++)
        links[depth + 1] = &(*links[depth])->child[order > 0 ? 1 : 0];
    tree_node *found = *links[depth], *parent = *links[depth - (depth > 0)];
    if (!found)
        return NULL;
    if (found->child[0] && found->child[1])
        for (int side = 1; (*links[depth])->child[side]; side = 0, depth++)
            links[depth + 1] = &(*links[depth])->child[side];
    tree_node *gone = *links[depth];
    found->key = gone->key;
    *links[depth] = gone->child[gone->child[0] == NULL];
    if (!gone->is_red)
        rebalance(links, depth);
    free(gone);
    return parent;
}

static void walk(const tree_node *node, int depth, tree_action *act, void *context)
{
    if (!node->child[0] && !node->child[1]) {
        act(node, AT_LEAF, depth, context);
        return;
    }
    for (int side = 0; side < 2; side++) {
        act(node, BEFORE_CHILDREN + side, depth, context);
        if (node->child[side])
            walk(node->child[side], depth + 1, act, context);
    }
    act(node, AFTER_CHILDREN, depth, context);
}

typedef struct visitor {
    void (*with_depth)(const void *node, int visit, int depth);
    void (*with_context)(const void *node, int visit, void *context);
    void *context;
} visitor;

static void call_visitor(const void *node, int visit, int depth, void *context)
{
    const visitor *v = context;
    if (v->with_depth)
        v->with_depth(node, visit, depth);
    else if (v->with_context)
        v->with_context(node, visit, v->context);
}

static void visit_all(const tree_node *root, visitor v)
{
    if (memprove_is_proof())
        __memprove_walk_listed(root, call_visitor, &v);
    else if (root)
        walk(root, 0, call_visitor, &v);
}

void twalk(const tree_node *root, void (*act)(const void *node, int visit, int depth))
{
    visit_all(root, (visitor){.with_depth = act});
}

void twalk_r(const tree_node *root, void (*act)(const void *node, int visit, void *context),
             void *context)
{
    visit_all(root, (visitor){.with_context = act, .context = context});
}

static void destroy_tree(tree_node *node, void (*release)(void *key))
{
    if (!node)
        return;
    destroy_tree(node->child[0], release);
    destroy_tree(node->child[1], release);
    release((void *)node->key);
    free(node);
}

void tdestroy(tree_node *node, void (*release)(void *key))
{
    if (!memprove_is_proof()) {
        destroy_tree(node, release);
        return;
    }
    while (node) {
        tree_node *next = node->child[1];
        release((void *)node->key);
        free(node);
        node = next;
    }
}
