/* Terms: the one kind of value. Whatever a register or a cell of memory holds is a term, which
 * is a formula over bit-vectors of 1 to 64 bits. Its leaves are constants, symbols (numbers that
 * are not known) and bases (the address of an object's first byte). After `int *p = &a[i]`, p
 * holds
 *
 *     base(a) + 4 * i
 *
 * Since an address is only a sum, pointer arithmetic, differences and round trips through
 * integers need no rules of their own. A term of one bit is a condition.
 *
 * Terms are hash-consed: the table stores each formula once and a term is its index, so equal
 * terms are equal integers. The constructors, in logic/term/, simplify as they build. */
#ifndef LOGIC_TERM_H
#define LOGIC_TERM_H

#include "base/map.h"
#include "base/vec.h"

#include <stdbool.h>

typedef uint32_t term; /* 0 is no term */
typedef VEC(term) term_list;
typedef uint32_t object_id; /* 0 is no object */

/* Which node of an abstract object an address means. A region has only a first node. */
typedef enum target {
    TARGET_FIRST,
    TARGET_LAST,
    TARGET_ALL,      /* seen from inside a node: that node */
    TARGET_SUCCESSOR /* seen from inside a node: what its next link points to */
} target;

typedef enum term_op {
    TERM_CONSTANT,
    TERM_SYMBOL,
    TERM_BASE, /* the address of an object's first byte */
    TERM_BYTE, /* byte args[1] of the arbitrary memory that the symbol args[0] names */
    TERM_SUM,  /* value + the sum of factors[i] * args[i] */
    TERM_MULTIPLY,
    TERM_UNSIGNED_DIVIDE,
    TERM_SIGNED_DIVIDE,
    TERM_UNSIGNED_REMAINDER,
    TERM_SIGNED_REMAINDER,
    TERM_AND,
    TERM_OR,
    TERM_XOR,
    TERM_SHIFT_LEFT,
    TERM_LOGICAL_SHIFT,
    TERM_ARITHMETIC_SHIFT,
    TERM_SLICE,  /* from bit `value` upward */
    TERM_CONCAT, /* args[0] above args[1] */
    TERM_ZERO_EXTEND,
    TERM_SIGN_EXTEND,
    TERM_ITE,
    TERM_EQUAL,
    TERM_UNSIGNED_LESS,
    TERM_SIGNED_LESS,
    TERM_NOT,
} term_op;

/* A term has the flags of all its leaves. */
enum {
    TERM_UNINITIALISED = 1,
    TERM_APPROXIMATE = 2, /* stands for a value that was not computed */
    TERM_FOREIGN = 4,     /* comes from outside; becomes on-demand memory when dereferenced */
    TERM_MAYBE_WILD = 8,  /* foreign, or else a number that the program chose */
    TERM_HAS_BASE = 16,
    TERM_HAS_LOCAL = 32, /* a symbol with an owner: each node of the owner has its own value */
    TERM_HAS_SYMBOL = 64,
    TERM_GUESS = 128, /* its real range is not known; only exact states say so */
    TERM_ORIGIN_FLAGS =
        TERM_UNINITIALISED | TERM_APPROXIMATE | TERM_FOREIGN | TERM_MAYBE_WILD | TERM_GUESS,
};

/* Walks over terms recurse, so the executor names any deeper term by a symbol. */
enum { TERM_DEPTH_LIMIT = 1000 };

typedef struct term_node {
    uint8_t op, width, flags;
    uint8_t target, alignment; /* of a base; the alignment in bits */
    uint16_t depth;
    uint32_t count;
    object_id object; /* of a base, or a symbol's owner */
    uint64_t value;   /* a constant, a symbol's index, or as the op says */
    const term *args;
    const uint64_t *factors;

    /* What follows from the structure alone. */
    uint64_t zeros, ones, uninitialised;
    int64_t low, high;
    uint64_t objects, symbols; /* bit (id % 64) of each object or owner, and each symbol's index */
    uint32_t hash;
    term chain;
} term_node;

enum { TERM_PAGE_BITS = 10, TERM_RECENT_BITS = 12 };

typedef struct terms {
    arena arena;
    VEC(term_node *) pages;
    term *buckets;
    uint32_t count, bucket_count;
    term truth[2];
    bool is_big_endian;                 /* how values lie in memory */
    term recent[1 << TERM_RECENT_BITS]; /* simple terms, found without a search */
} terms;

void terms_init(terms *table);
void terms_free(terms *table);

/* Nodes never move. */
static inline const term_node *term_at(const terms *table, term t)
{
    return &table->pages.items[t >> TERM_PAGE_BITS][t & ((1U << TERM_PAGE_BITS) - 1)];
}

static inline unsigned term_width(const terms *table, term t)
{
    return term_at(table, t)->width;
}

static inline bool term_is_constant(const terms *table, term t)
{
    return term_at(table, t)->op == TERM_CONSTANT;
}

static inline bool term_is_zero(const terms *table, term t)
{
    return term_is_constant(table, t) && term_at(table, t)->value == 0;
}

static inline bool term_has(const terms *table, term t, unsigned flags)
{
    return term_at(table, t)->flags & flags;
}

static inline uint64_t bit_mask(unsigned width)
{
    return width >= 64 ? UINT64_MAX : (UINT64_C(1) << width) - 1;
}

static inline int64_t signed_value(uint64_t value, unsigned width)
{
    unsigned spare = (64 - width) & 63;
    return (int64_t)(value << spare) >> spare;
}

static inline int64_t term_signed(const terms *table, term constant)
{
    return signed_value(term_at(table, constant)->value, term_width(table, constant));
}

static inline uint64_t object_bit(object_id object)
{
    return UINT64_C(1) << (object % 64);
}

term term_constant(terms *table, uint64_t value, unsigned width);
term term_symbol(terms *table, uint32_t index, object_id owner, unsigned width, unsigned flags);
term term_base(terms *table, object_id object, target target, unsigned alignment, unsigned width);
term term_byte(terms *table, term memory, term offset);

/* a + factor * b */
term term_add_scaled(terms *table, term a, term b, uint64_t factor);
term term_add(terms *table, term a, term b);
term term_subtract(terms *table, term a, term b);
term term_add_constant(terms *table, term a, int64_t amount);
term term_scale(terms *table, term a, uint64_t factor);
/* Any op from TERM_MULTIPLY to TERM_ARITHMETIC_SHIFT, with SMT-LIB's meaning. */
term term_binary(terms *table, term_op op, term a, term b);

term term_slice(terms *table, term a, unsigned from, unsigned width);
term term_concat(terms *table, term high, term low);
/* So many bytes of a value in memory, from the one at this distance on. */
term term_bytes_at(terms *table, term a, unsigned distance, unsigned count);
/* The value of the bytes of `first`, which may be 0, and then those of `next`. */
term term_append_bytes(terms *table, term first, term next);
/* Cuts or extends. */
term term_resize(terms *table, term a, unsigned width, bool is_signed);

term term_ite(terms *table, term condition, term then, term otherwise);
term term_equal(terms *table, term a, term b);
term term_less(terms *table, term a, term b, bool is_signed);
term term_less_equal(terms *table, term a, term b, bool is_signed);
term term_not(terms *table, term condition);
term term_and(terms *table, term a, term b);
term term_or(terms *table, term a, term b);
term term_equals_constant(terms *table, term a, uint64_t value);

/* The op's value on constants. `width` is that of the operands. */
uint64_t term_compute(term_op op, uint64_t a, uint64_t b, unsigned width);

typedef struct address {
    object_id object;
    target target;
    term base, offset;
} address;

/* Whether the term is one base plus an offset. */
bool term_address(terms *table, term t, address *result);

/* Replaces leaves. `leaf` sees the symbols and bases of each term that has one of `flags` and one
 * of `objects` (any, if that is 0), and returns its argument to keep it. Free `done` afterwards. */
typedef struct rewriter {
    terms *terms;
    term (*leaf)(void *context, term leaf);
    void *context;
    unsigned flags;
    uint64_t objects;
    map done;
} rewriter;

term term_rewrite(rewriter *rewriter, term t);
/* The same, as a visitor of the places that hold terms. */
void term_rewrite_place(void *rewriter, term *place);
/* A rewriter's `leaf` whose context is two terms: a leaf and its replacement. */
term term_replace_one(void *pair, term leaf);
term term_replace(terms *table, term t, term leaf, term replacement);
/* Appends the leaves that have one of the flags and are not in `seen`, which may be NULL. */
void term_collect(const terms *table, term t, unsigned flags, map *seen, term_list *leaves);
/* The term's only leaf besides constants, if that is a symbol of at most 8 bits. Else 0. */
term term_only_byte(const terms *table, term t);

#endif
