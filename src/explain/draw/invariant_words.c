/* Says the strongest thing that is known of each member and each pair, and leaves out what follows
 * from the rest: `head < capacity` makes `capacity >= 1` needless. */
#include "explain/draw/invariant.h"

#include "base/text.h"

/* A bound beyond this is that of a type or of the address space, and not the library's. */
enum { LARGEST_BOUND = 1 << 30 };

typedef struct speaker {
    const object_facts *known;
    text out;
    uint32_t count;
} speaker;

static text *next_fact(speaker *say)
{
    text_add(&say->out, say->count++ ? ", " : ": ");
    return &say->out;
}

static bool is_single(range r)
{
    return r.low == r.high;
}

static bool is_modest(wide bound)
{
    return wide_abs(bound) < LARGEST_BOUND;
}

static bool is_number(const member_facts *member)
{
    return !is_pointer_member(member) && !member->may_be;
}

static bool has_block(const member_facts *member)
{
    return is_pointer_member(member) && member->may_be & (MAY_BE_BLOCK | MAY_BE_STRING) &&
           !(member->may_be & ~(unsigned)(MAY_BE_BLOCK | MAY_BE_STRING | MAY_BE_NULL));
}

/* Whether a <= b holds, and not merely because of their ranges. */
static bool is_bounded_by(const object_facts *known, uint32_t a, uint32_t b)
{
    const member_facts *low = &known->members[a], *high = &known->members[b];
    if (a == b || low->excess[b].high > 0)
        return false;
    if (is_number(low) && is_number(high))
        return low->amount.high > high->amount.low && !is_single(low->amount) &&
               !is_single(high->amount);
    return has_block(low) && has_block(high) && !((low->may_be | high->may_be) & MAY_BE_NULL);
}

static bool is_bounded_through_third(const object_facts *known, uint32_t a, uint32_t b)
{
    const member_facts *all = known->members;
    for (uint32_t c = 0; c < known->count; c++)
        if (is_bounded_by(known, a, c) && is_bounded_by(known, c, b) &&
            !is_single(all[a].excess[c]) && !is_single(all[c].excess[b]) &&
            (all[a].excess[b].high == 0 || all[a].excess[c].high + all[c].excess[b].high < 0))
            return true;
    return false;
}

static void say_relation(speaker *say, uint32_t a, uint32_t b)
{
    const member_facts *all = say->known->members;
    range excess = all[a].excess[b];
    bool is_equal = is_single(excess) && !excess.low;
    if (is_bounded_by(say->known, a, b) && !(is_equal && a > b) &&
        !is_bounded_through_third(say->known, a, b))
        text_format(next_fact(say), "`%s %s %s`", all[a].name,
                    is_equal          ? "=="
                    : excess.high < 0 ? "<"
                                      : "<=",
                    all[b].name);
}

static void say_bounds(speaker *say, uint32_t index)
{
    const member_facts *all = say->known->members, *member = &all[index];
    range whole = range_of_width((unsigned)member->type->size * 8, member->type->is_signed);
    range own = member->amount;
    bool has_low = own.low > whole.low && is_modest(own.low);
    bool has_high = own.high < whole.high && is_modest(own.high);
    if (is_single(own) && is_modest(own.low)) {
        text_format(next_fact(say), "`%s == %d`", member->name, (int)own.low);
        return;
    }
    for (uint32_t i = 0; i < say->known->count; i++) {
        has_high &= !is_bounded_by(say->known, index, i) || is_single(member->excess[i]) ||
                    own.high < all[i].amount.high - (member->excess[i].high < 0);
        has_low &= !is_bounded_by(say->known, i, index) || is_single(member->excess[i]) ||
                   own.low > all[i].amount.low + (all[i].excess[index].high < 0);
    }
    if (has_low && has_high)
        text_format(next_fact(say), "`%d <= %s <= %d`", (int)own.low, member->name, (int)own.high);
    else if (has_low || has_high)
        text_format(next_fact(say), "`%s %s %d`", member->name,
                    has_low ? ">=" : "<=", (int)(has_low ? own.low : own.high));
}

/* The number that a pointer's block or list follows exactly, or else the largest that it covers. */
static uint32_t find_measure(const object_facts *known, const member_facts *pointer)
{
    uint32_t best = IR_NONE;
    for (uint32_t i = 0; i < known->count; i++) {
        range excess = pointer->excess[i];
        range number = known->members[i].amount;
        if (!is_number(&known->members[i]) || excess.low < 0 || !is_modest(excess.low))
            continue;
        if (is_single(excess) && (!is_single(number) || !excess.low))
            return i;
        /* The two ranges alone would tell as much. */
        if (number.high <= pointer->amount.low / unit_of(pointer->type))
            continue;
        best = best == IR_NONE || known->members[best].excess[i].high <= 0 ? i : best;
    }
    return best;
}

/* Such as "`capacity` elements". NULL if nothing is known. */
static const char *size_in_words(const object_facts *known, const member_facts *pointer,
                                 arena *arena)
{
    wide unit = unit_of(pointer->type);
    const char *noun = unit == 1 ? "byte" : "element";
    uint32_t measure = find_measure(known, pointer);
    range size = measure == IR_NONE ? pointer->amount : pointer->excess[measure];
    const char *how = is_single(size) && size.low % unit == 0 ? "" : "at least ";
    int count = is_modest(size.low) ? (int)(size.low / unit) : 0;
    if (measure != IR_NONE)
        return arena_format(arena, "%s`%s%s%.0d` %ss", how, known->members[measure].name,
                            count ? " + " : "", count, noun);
    return count > 0 ? arena_format(arena, "%s%d %s%s", how, count, noun, count == 1 ? "" : "s")
                     : NULL;
}

static const char *block_in_words(const object_facts *known, const member_facts *pointer,
                                  arena *arena)
{
    const ir_type *target = pointer->type->target;
    const char *size = size_in_words(known, pointer, arena);
    if (!(pointer->may_be & MAY_BE_BLOCK))
        return size && strcmp(size, "at least 1 byte") != 0
                   ? arena_format(arena, "is a string in %s", size)
                   : "is a string";
    if (size && target && target->kind == IR_TYPE_STRUCT && !strcmp(size, "1 element"))
        return arena_format(arena, "points to one `%s`", target->name);
    if (size)
        return arena_format(arena, "has %s", size);
    uint32_t own = (uint32_t)(pointer - known->members);
    for (uint32_t i = 0; i < known->count; i++)
        if (is_pointer_member(&known->members[i]) &&
            (is_bounded_by(known, own, i) || is_bounded_by(known, i, own)))
            return NULL;
    return "points into a live block";
}

static const char *list_in_words(const object_facts *known, const member_facts *pointer,
                                 arena *arena)
{
    const char *node = pointer->type->target->name;
    for (uint32_t i = 0; i < known->count; i++)
        if (is_number(&known->members[i]) && is_single(pointer->excess[i]) &&
            !pointer->excess[i].low)
            return arena_format(arena, "is a list of `%s` nodes of `%s`", known->members[i].name,
                                node);
    return arena_format(arena, "is a list of `%s`", node);
}

/* What it is when it is not NULL. */
static const char *pointer_in_words(const object_facts *known, const member_facts *pointer,
                                    arena *arena)
{
    unsigned may_be = pointer->may_be & ~(unsigned)MAY_BE_NULL;
    const ir_type *target = pointer->type->target;
    if (has_block(pointer))
        return block_in_words(known, pointer, arena);
    if (may_be == MAY_BE_FUNCTION)
        return "is a function";
    if (may_be & (MAY_BE_ANYTHING | MAY_BE_FUNCTION))
        return NULL;
    if (may_be == MAY_BE_LAST_NODE)
        return "is the last node of a list";
    if (!(may_be & ~(unsigned)(MAY_BE_LIST | MAY_BE_LAST_NODE)))
        return list_in_words(known, pointer, arena);
    return arena_format(arena,
                        may_be == MAY_BE_RING   ? "is a circular list of `%s`"
                        : may_be == MAY_BE_TREE ? "is a tree of `%s`"
                                                : "points to a live `%s`",
                        target->name);
}

static void say_pointer(speaker *say, const member_facts *pointer, arena *arena)
{
    if (pointer->may_be == MAY_BE_NULL) {
        text_format(next_fact(say), "`%s` is NULL", pointer->name);
        return;
    }
    const char *words = pointer_in_words(say->known, pointer, arena);
    if (words && pointer->may_be & MAY_BE_NULL)
        text_format(next_fact(say), "`%s` is NULL or %s", pointer->name,
                    strncmp(words, "is ", strlen("is ")) ? words : words + strlen("is "));
    else if (words)
        text_format(next_fact(say), "`%s` %s", pointer->name, words);
}

const char *invariant_in_words(const object_facts *known, arena *arena)
{
    speaker say = {.known = known};
    text_add(&say.out, known->type->name);
    for (uint32_t i = 0; i < known->count * known->count; i++)
        say_relation(&say, i / known->count, i % known->count);
    for (uint32_t i = 0; i < known->count; i++)
        if (is_number(&known->members[i]))
            say_bounds(&say, i);
    for (uint32_t i = 0; i < known->count; i++)
        if (is_pointer_member(&known->members[i]))
            say_pointer(&say, &known->members[i], arena);
    const char *sentence = text_finish(&say.out, arena);
    return say.count ? sentence : NULL;
}
