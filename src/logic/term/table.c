/* The hash table that stores each term once, and the leaves. For each new term it works out what
 * follows from the structure alone: which bits are 0 or 1, which are uninitialised, and a signed
 * range. For `4 * x + 1` the two lowest bits are 01 whatever x is, so comparing it with 0 needs
 * no solver. */
#include "logic/term/constructors.h"

enum { FIRST_BUCKETS = 1 << 10 };

static uint32_t hash_of(const term_node *node)
{
    uint64_t hash = hash_mix(node->op | node->width << 8 | node->target << 16, node->value);
    hash = hash_mix(hash, node->object | (uint64_t)(node->count ? 0 : node->flags) << 32);
    for (uint32_t i = 0; i < node->count; i++)
        hash = hash_mix(hash, node->args[i] ^ (node->factors ? node->factors[i] << 24 : 0));
    return (uint32_t)(hash >> 16);
}

static bool same_node(const term_node *a, const term_node *b)
{
    if (a->op != b->op || a->width != b->width || a->value != b->value || a->count != b->count)
        return false;
    if (!a->count)
        return a->object == b->object && a->flags == b->flags && a->target == b->target &&
               a->alignment == b->alignment;
    for (uint32_t i = 0; i < a->count; i++)
        if (a->args[i] != b->args[i] ||
            (a->factors && b->factors && a->factors[i] != b->factors[i]))
            return false;
    return true;
}

static unsigned trailing_ones(uint64_t bits)
{
    return ~bits ? (unsigned)__builtin_ctzll(~bits) : 64;
}

/* Carries only move upward, so the low bits of a sum are known as far as those of its parts are. */
static void derive_sum(const terms *table, term_node *node)
{
    unsigned known = node->width;
    uint64_t low_bits = node->value;
    uint64_t tainted = 0;
    bool is_bounded = true;
    __int128 low = signed_value(node->value, node->width);
    __int128 high = low;
    for (uint32_t i = 0; i < node->count; i++) {
        const term_node *part = term_at(table, node->args[i]);
        uint64_t factor = node->factors[i];
        unsigned shift = (unsigned)__builtin_ctzll(factor);
        known = MIN(known, trailing_ones(part->zeros | part->ones) + shift);
        low_bits += factor * part->ones;
        uint64_t moved = part->uninitialised << shift;
        tainted |=
            node->count == 1 && factor >> shift == 1 && !node->value ? moved : moved | -moved;
        __int128 scale = signed_value(factor, node->width);
        is_bounded = is_bounded && scale == (int32_t)scale;
        if (is_bounded) {
            low += scale * (scale > 0 ? part->low : part->high);
            high += scale * (scale > 0 ? part->high : part->low);
        }
    }
    node->ones = low_bits & bit_mask(known);
    node->zeros = ~low_bits & bit_mask(known);
    node->uninitialised = tainted;
    if (is_bounded && low >= node->low && high <= node->high) {
        node->low = (int64_t)low;
        node->high = (int64_t)high;
    }
}

static void derive_bits(const terms *table, term_node *node)
{
    const term_node *a = term_at(table, node->args[0]);
    const term_node *b = term_at(table, node->args[node->count > 1]);
    const term_node *c = term_at(table, node->args[node->count - 1]);
    uint64_t tainted = a->uninitialised | b->uninitialised;
    switch (node->op) {
    case TERM_SUM:
        derive_sum(table, node);
        return;
    case TERM_BYTE:
        tainted = a->uninitialised ? UINT64_MAX : 0;
        break;
    case TERM_AND:
        node->zeros = a->zeros | b->zeros;
        node->ones = a->ones & b->ones;
        break;
    case TERM_OR:
        node->zeros = a->zeros & b->zeros;
        node->ones = a->ones | b->ones;
        break;
    case TERM_XOR:
        node->zeros = (a->zeros & b->zeros) | (a->ones & b->ones);
        node->ones = (a->zeros & b->ones) | (a->ones & b->zeros);
        break;
    case TERM_SLICE:
        node->zeros = a->zeros >> node->value;
        node->ones = a->ones >> node->value;
        tainted >>= node->value;
        break;
    case TERM_CONCAT:
        node->zeros = a->zeros << b->width | b->zeros;
        node->ones = a->ones << b->width | b->ones;
        tainted = a->uninitialised << b->width | b->uninitialised;
        break;
    case TERM_ZERO_EXTEND:
        node->zeros = a->zeros | ~bit_mask(a->width);
        node->ones = a->ones;
        break;
    case TERM_SIGN_EXTEND:
        node->zeros = (uint64_t)signed_value(a->zeros, a->width);
        node->ones = (uint64_t)signed_value(a->ones, a->width);
        tainted = (uint64_t)signed_value(tainted, a->width);
        node->low = a->low;
        node->high = a->high;
        break;
    case TERM_ITE:
        node->zeros = b->zeros & c->zeros;
        node->ones = b->ones & c->ones;
        tainted = a->uninitialised ? UINT64_MAX : b->uninitialised | c->uninitialised;
        node->low = MIN(b->low, c->low);
        node->high = MAX(b->high, c->high);
        break;
    default:
        tainted = tainted ? UINT64_MAX : 0;
    }
    node->uninitialised = tainted;
}

static void derive(const terms *table, term_node *node)
{
    uint64_t mask = bit_mask(node->width);
    uint64_t sign = mask ^ mask >> 1;
    node->low = signed_value(sign, node->width);
    node->high = (int64_t)(mask >> 1);
    for (uint32_t i = 0; i < node->count; i++) {
        const term_node *arg = term_at(table, node->args[i]);
        node->flags |= arg->flags;
        node->objects |= arg->objects;
        node->symbols |= arg->symbols;
        node->depth = (uint16_t)MAX(node->depth, MIN(arg->depth + 1, UINT16_MAX));
    }
    if (node->count) {
        derive_bits(table, node);
    } else if (node->op == TERM_CONSTANT) {
        node->ones = node->value;
        node->zeros = ~node->value;
    } else {
        node->objects = node->object ? object_bit(node->object) : 0;
        node->symbols = node->op == TERM_SYMBOL ? UINT64_C(1) << node->value % 64 : 0;
        node->zeros = bit_mask(node->alignment);
        node->uninitialised = node->flags & TERM_UNINITIALISED ? mask : 0;
    }
    node->zeros &= mask;
    node->ones &= mask;
    node->uninitialised &= mask & ~(node->zeros | node->ones);
    uint64_t may_be_one = mask & ~node->zeros;
    node->low = MAX(node->low, signed_value(node->ones | (may_be_one & sign), node->width));
    node->high =
        MIN(node->high, signed_value((may_be_one & ~sign) | (node->ones & sign), node->width));
}

static term_node *node_of(terms *table, term t)
{
    return (term_node *)term_at(table, t);
}

static void link_node(terms *table, term t)
{
    term_node *node = node_of(table, t);
    term *bucket = &table->buckets[node->hash & (table->bucket_count - 1)];
    node->chain = *bucket;
    *bucket = t;
}

static void grow_buckets(terms *table)
{
    free(table->buckets);
    table->bucket_count = MAX(4 * table->bucket_count, FIRST_BUCKETS);
    table->buckets = allocate_zeroed(table->bucket_count, sizeof *table->buckets);
    for (term t = 1; t < table->count; t++)
        link_node(table, t);
}

static term store(terms *table, term_node node)
{
    if (table->count >= table->bucket_count)
        grow_buckets(table);
    term t = table->count++;
    if (t >> TERM_PAGE_BITS == table->pages.count)
        vec_push(&table->pages, reallocate(NULL, sizeof node << TERM_PAGE_BITS));
    if (node.count)
        node.args = arena_copy(&table->arena, node.args, node.count * sizeof *node.args);
    if (node.factors)
        node.factors = arena_copy(&table->arena, node.factors, node.count * sizeof *node.factors);
    *node_of(table, t) = node;
    if (t)
        link_node(table, t);
    return t;
}

term term_intern(terms *table, term_node node)
{
    node.hash = hash_of(&node);
    for (term t = table->buckets[node.hash & (table->bucket_count - 1)]; t;) {
        const term_node *other = term_at(table, t);
        if (other->hash == node.hash && same_node(other, &node))
            return t;
        t = other->chain;
    }
    derive(table, &node);
    if (node.count && (node.zeros | node.ones) == bit_mask(node.width))
        return term_constant(table, node.ones, node.width);
    return store(table, node);
}

term term_plain(terms *table, term_op op, term a, term b, unsigned width)
{
    term args[] = {a, b};
    return term_intern(table, (term_node){.op = op, .width = width, .count = 2, .args = args});
}

void terms_init(terms *table)
{
    *table = (terms){0};
    store(table, (term_node){.op = TERM_SYMBOL});
    table->truth[0] = term_constant(table, 0, 1);
    table->truth[1] = term_constant(table, 1, 1);
}

void terms_free(terms *table)
{
    vec_each (page, &table->pages)
        free(*page);
    vec_free(&table->pages);
    free(table->buckets);
    arena_free(&table->arena);
}

static term *recent(terms *table, uint64_t key)
{
    return &table->recent[key * 0x9e3779b97f4a7c15U >> (64 - TERM_RECENT_BITS)];
}

term term_constant(terms *table, uint64_t value, unsigned width)
{
    value &= bit_mask(width);
    term *known = recent(table, value * 128 + width);
    const term_node *node = term_at(table, *known);
    if (node->op != TERM_CONSTANT || node->value != value || node->width != width)
        *known =
            term_intern(table, (term_node){.op = TERM_CONSTANT, .width = width, .value = value});
    return *known;
}

term term_symbol(terms *table, uint32_t index, object_id owner, unsigned width, unsigned flags)
{
    flags |= TERM_HAS_SYMBOL | (owner ? TERM_HAS_LOCAL : 0);
    return term_intern(
        table,
        (term_node){
            .op = TERM_SYMBOL, .width = width, .flags = flags, .object = owner, .value = index});
}

term term_base(terms *table, object_id object, target target, unsigned alignment, unsigned width)
{
    term *known = recent(table, ((uint64_t)object * 8 + target) * 128 + 127 - alignment);
    const term_node *node = term_at(table, *known);
    if (node->op == TERM_BASE && node->object == object && node->target == target &&
        node->alignment == alignment && node->width == width)
        return *known;
    return *known = term_intern(table, (term_node){.op = TERM_BASE,
                                                   .width = width,
                                                   .flags = TERM_HAS_BASE,
                                                   .target = target,
                                                   .alignment = alignment,
                                                   .object = object});
}

term term_shifted(terms *table, term part, uint64_t amount)
{
    static const uint64_t one = 1;
    term *known = recent(table, amount ^ (uint64_t)part << 24);
    const term_node *node = term_at(table, *known);
    if (node->op == TERM_SUM && node->count == 1 && node->value == amount && *node->args == part &&
        *node->factors == 1)
        return *known;
    return *known = term_intern(table, (term_node){.op = TERM_SUM,
                                                   .width = term_width(table, part),
                                                   .count = 1,
                                                   .value = amount,
                                                   .args = &part,
                                                   .factors = &one});
}

term term_byte(terms *table, term memory, term offset)
{
    return term_plain(table, TERM_BYTE, memory, offset, 8);
}
