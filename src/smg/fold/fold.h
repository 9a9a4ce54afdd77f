/* Folding, the abstraction of one state. A loop that builds a list would give a new heap in each
 * round. Folding replaces a chain of like nodes by a segment, so that the rounds come to look
 * the same:
 *
 *     p -> node -> node -> node -> NULL        becomes        p -> [2+ nodes] -> NULL
 *
 * The folded state stands for all that the original did, and more. Each file in smg/fold/ finds
 * one kind of invariant about the heap. A new kind gets a file there, and a line in
 * abstract_state, in search/abstract/precision.c. */
#ifndef SMG_FOLD_H
#define SMG_FOLD_H

#include "smg/fold/merge.h"

/* Lists whose nodes come from this call keep their exact lengths below `nodes`. */
typedef struct site_threshold {
    const ir_instruction *site;
    uint32_t nodes;
} site_threshold;

enum { SITE_LIMIT = 8 };

typedef enum array_detail {
    ARRAYS_KEEP_TEXT, /* like ARRAYS_KEEP_NONZERO for bytes and words, and nothing for the rest */
    ARRAYS_KEEP_ENDS, /* only where a string ends, and pointers that keep a block alive */
    ARRAYS_KEEP_ZEROS,
    ARRAYS_KEEP_NONZERO, /* also where no element is 0 */
    ARRAYS_KEEP_RANGES,  /* also the range of the elements' values */
} array_detail;

/* The nodes of this size and type form trees. */
typedef struct tree_shape {
    term size;
    const ir_type *type;
    linkage links;
} tree_shape;

typedef VEC(tree_shape) tree_shapes;

typedef struct fold_policy {
    join_policy join;
    unsigned thresholds[3]; /* the fewest objects that fold, by cost */
    site_threshold sites[SITE_LIMIT];
    uint32_t site_count;
    bool is_eager;         /* two nodes fold at any cost, so that a table's buckets look alike */
    bool spares_variables; /* a node that a register points to stays a region */
    bool spares_owners;    /* cells that own blocks stay apart, since those have not been folded */
    bool keeps_cells;      /* ARRAYS_KEEP_ENDS is for text alone, and other arrays keep ranges */
    bool folds_words;      /* see words.c */
    array_detail array_detail;
    const tree_shapes *trees; /* NULL if all nodes are taken for those of lists */
} fold_policy;

static inline unsigned fewest_nodes(const fold_policy *policy, unsigned cost)
{
    return policy->is_eager ? 2 : policy->thresholds[cost];
}

/* Whether the object may be a node of a list or of a tree. */
static inline bool may_be_node(const object *o)
{
    return o && !o->owner && !(o->flags & OBJECT_DEAD) && o->kind != OBJECT_ELEMENT &&
           (o->storage == STORAGE_HEAP || o->storage == STORAGE_ON_DEMAND);
}

void fold_lists(state *s, const fold_policy *policy);
void fold_trees(state *s, const fold_policy *policy);
void fold_arrays(state *s, const fold_policy *policy);
/* Replaces blocks by their stand-ins. The state must hold no garbage. */
void fold_lazy(state *s, const fold_policy *policy);
/* Replaces each pointer in the heap to a dead object by a number that is not 0. */
void forget_dangling(state *s);

/* words.c */

/* Whether the object is like argv, and so is left to fold_words by a policy that asks for that. */
bool is_word_vector(const state *s, const object *o);
/* The state must hold no garbage, and may hold some afterwards. */
void fold_words(state *s);

/* on_demand.c */

bool holds_outside_memory(const state *s);
/* The objects that this cuts off are left to the garbage collector. */
void forget_outside(state *s);

/* tree_shapes.c */

/* Adds the child and parent links that the state shows. True if that changed a tree's shape. */
bool observe_trees(const state *s, tree_shapes *shapes);
const tree_shape *tree_shape_of(const tree_shapes *shapes, const object *o);

#endif
