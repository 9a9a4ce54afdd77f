/* Walks over terms: listing their leaves, and replacing leaves. A replacement goes through the
 * constructors again, so putting 3 for x in `x + 1` gives 4. Terms share their parts, and a tree
 * walk could take exponential time, so deep parts are remembered in a map. */
#include "logic/term.h"

/* Below this depth, visiting a node twice is cheaper than remembering it. */
enum { SHALLOW = 3 };

static term rebuild(rewriter *rewriter, const term_node *node)
{
    terms *table = rewriter->terms;
    if (node->op == TERM_SUM) {
        term sum = term_constant(table, node->value, node->width);
        for (uint32_t i = 0; i < node->count; i++)
            sum = term_add_scaled(table, sum, term_rewrite(rewriter, node->args[i]),
                                  node->factors[i]);
        return sum;
    }
    term a = term_rewrite(rewriter, node->args[0]);
    term b = node->count > 1 ? term_rewrite(rewriter, node->args[1]) : 0;
    switch (node->op) {
    case TERM_BYTE:
        return term_byte(table, a, b);
    case TERM_SLICE:
        return term_slice(table, a, (unsigned)node->value, node->width);
    case TERM_CONCAT:
        return term_concat(table, a, b);
    case TERM_ZERO_EXTEND:
    case TERM_SIGN_EXTEND:
        return term_resize(table, a, node->width, node->op == TERM_SIGN_EXTEND);
    case TERM_ITE:
        return term_ite(table, a, b, term_rewrite(rewriter, node->args[2]));
    case TERM_EQUAL:
        return term_equal(table, a, b);
    case TERM_UNSIGNED_LESS:
    case TERM_SIGNED_LESS:
        return term_less(table, a, b, node->op == TERM_SIGNED_LESS);
    case TERM_NOT:
        return term_not(table, a);
    default:
        return term_binary(table, node->op, a, b);
    }
}

term term_rewrite(rewriter *rewriter, term t)
{
    const term_node *node = term_at(rewriter->terms, t);
    if (!(node->flags & rewriter->flags) ||
        (rewriter->objects && !(node->objects & rewriter->objects)))
        return t;
    if (!node->count)
        return rewriter->leaf(rewriter->context, t);
    if (node->depth < SHALLOW)
        return rebuild(rewriter, node);
    term result = (term)map_get(&rewriter->done, t);
    if (!result) {
        result = rebuild(rewriter, node);
        map_put(&rewriter->done, t, result);
    }
    return result;
}

void term_rewrite_place(void *rewriter, term *place)
{
    *place = term_rewrite(rewriter, *place);
}

term term_replace_one(void *pair, term leaf)
{
    const term *both = pair;
    return leaf == both[0] ? both[1] : leaf;
}

term term_replace(terms *table, term t, term leaf, term replacement)
{
    term pair[] = {leaf, replacement};
    const term_node *node = term_at(table, leaf);
    rewriter rewriter = {table, term_replace_one, pair, node->flags, node->objects, {0}};
    term result = term_rewrite(&rewriter, t);
    map_free(&rewriter.done);
    return result;
}

void term_collect(const terms *table, term t, unsigned flags, map *seen, term_list *leaves)
{
    const term_node *node = term_at(table, t);
    if (!(node->flags & flags) || (seen && (*map_slot(seen, t))++))
        return;
    if (!node->count)
        vec_push(leaves, t);
    map own = {0};
    if (!seen && node->depth >= SHALLOW)
        seen = &own;
    for (uint32_t i = 0; i < node->count; i++)
        term_collect(table, node->args[i], flags, seen, leaves);
    if (own.slots)
        map_free(&own);
}

term term_only_byte(const terms *table, term t)
{
    const term_node *node = term_at(table, t);
    if (__builtin_popcountll(node->symbols) != 1 || node->flags & TERM_HAS_BASE)
        return 0;
    while (node->count) {
        const term *part = node->args;
        while (!term_at(table, *part)->symbols)
            part++;
        node = term_at(table, *part);
    }
    if (node->width > 8)
        return 0;
    term_list leaves = {0};
    map seen = {0};
    term_collect(table, t, TERM_HAS_SYMBOL, &seen, &leaves);
    term only = leaves.count == 1 ? leaves.items[0] : 0;
    vec_free(&leaves);
    map_free(&seen);
    return only;
}
