/* Splits an object's contents into named cells. A struct is listed member by member. All else, and
 * the arrays and unions inside a struct, are listed span by span. */
#include "explain/draw.h"
#include "explain/values.h"

#include <inttypes.h>

enum { MOST_CELLS = 12, MOST_MEMBERS = 64, DEEPEST_MEMBER = 4 };

typedef struct lister {
    arena *arena;
    const state *state;
    const object *object;
    const ir_type *type;
    model *witness;
    uint32_t limit;
    cell_list cells;
} lister;

static const char *spell_constant(arena *arena, uint64_t bits, unsigned width, const ir_type *type)
{
    if (type && type->kind == IR_TYPE_POINTER)
        return bits ? arena_format(arena, "%#" PRIx64, bits) : "NULL";
    if (type && type->kind == IR_TYPE_FLOAT)
        return arena_format(arena, "%g", real_from_bits(bits, width));
    if (type && !type->is_signed)
        return arena_format(arena, "%" PRIu64, bits);
    return arena_format(arena, "%" PRId64, signed_value(bits, width));
}

const char *spell_number(arena *arena, const state *s, term value, const ir_type *type,
                         model *witness)
{
    const term_node *node = term_at(s->terms, value);
    if (node->flags & TERM_UNINITIALISED)
        return "uninitialised";
    if (node->op == TERM_CONSTANT)
        return spell_constant(arena, node->value, node->width, type);
    if (node->flags & (TERM_HAS_BASE | TERM_APPROXIMATE))
        return "any";
    if (type && type->kind == IR_TYPE_POINTER && node->flags & TERM_FOREIGN)
        return facts_decide(s->facts, term_equals_constant(s->terms, value, 0)) == ANSWER_YES
                   ? "NULL"
                   : "from outside";
    if (witness)
        return spell_constant(arena, model_evaluate(s->terms, witness, value), node->width, type);
    bool is_signed = !type || type->is_signed;
    range bounds = facts_term_bounds(s->facts, value, is_signed);
    wide top = bit_mask(node->width - is_signed);
    const char *low = spell_constant(arena, (uint64_t)bounds.low, 64, type);
    if (bounds.low == bounds.high)
        return spell_constant(arena, (uint64_t)bounds.low, node->width, type);
    if (type && type->kind != IR_TYPE_INTEGER)
        return "any";
    if (bounds.high >= top)
        return bounds.low <= (is_signed ? -top : 0) ? "any"
                                                    : arena_format(arena, "%s or more", low);
    const char *high = spell_constant(arena, (uint64_t)bounds.high, 64, type);
    return bounds.low < -top ? arena_format(arena, "up to %s", high)
                             : arena_format(arena, "%s to %s", low, high);
}

static bool offset_of(const lister *l, term t, int64_t *offset)
{
    return find_number(l->state, l->witness, t, offset);
}

/* A segment's links are not among its contents. */
static bool read_link(const lister *l, int64_t offset, cell *c)
{
    const linkage *links = l->object->kind == OBJECT_SEGMENT ? l->object->linkage : NULL;
    for (uint32_t i = 0; links && i < links->count; i++) {
        if (links->links[i] == offset) {
            c->value = i ? 0 : l->object->exit;
            c->words = "subtree";
            c->is_back_link = false;
            return c->is_link = true;
        }
    }
    if (!links || links->back != offset)
        return false;
    c->value = l->object->back;
    c->words = "any";
    c->is_link = false;
    return c->is_back_link = true;
}

static void read_span(const lister *l, const span *part, cell *c)
{
    const terms *table = l->state->terms;
    if (part->kind == SPAN_UNKNOWN)
        c->words = part->flags & TERM_UNINITIALISED ? "uninitialised"
                   : part->nonzero                  ? "not 0"
                                                    : "any";
    else if (part->kind == SPAN_FILL && !term_has(table, part->value, TERM_HAS_BASE))
        c->words = arena_format(l->arena, "all %s",
                                spell_number(l->arena, l->state, part->value, c->type, l->witness));
    else
        c->value = part->value;
}

/* As in "rows[2].name", or with a distance in bytes where the type does not tell. */
static const char *name_span(const lister *l, const char *prefix, const ir_type *element,
                             int64_t offset, bool is_range)
{
    if (element && element->size && offset >= 0) {
        prefix = arena_format(l->arena, "%s[%" PRId64 "]", prefix, offset / (int64_t)element->size);
        offset %= (int64_t)element->size;
        for (uint32_t i = 0; element->kind == IR_TYPE_STRUCT && i < element->member_count; i++)
            if (element->members[i].name && (int64_t)element->members[i].offset == offset)
                return arena_format(l->arena, "%s.%s%s", prefix, element->members[i].name,
                                    is_range ? "..." : "");
        if (!offset)
            return arena_format(l->arena, "%s%s", prefix, is_range ? "..." : "");
    }
    return arena_format(l->arena, "%s%+" PRId64 "%s", prefix, offset, is_range ? "..." : "");
}

static void list_spans(lister *l, const char *prefix, const ir_type *element, int64_t from,
                       int64_t to)
{
    const object *o = l->object;
    bool is_scalar = element && element->kind <= IR_TYPE_POINTER;
    for (uint32_t i = 0; i < o->spans.count && l->cells.count <= l->limit; i++) {
        const span *part = &o->spans.items[i];
        int64_t start = 0, end = INT64_MAX;
        bool has_start = offset_of(l, part->start, &start);
        offset_of(l, span_end(o, i), &end);
        bool is_unread = o->storage == STORAGE_ON_DEMAND && part->kind == SPAN_UNKNOWN;
        if (is_unread || end <= MAX(from, start) || start >= to)
            continue;
        cell c = {.name = "...", .type = is_scalar ? element : NULL};
        if (has_start)
            c.name = name_span(l, prefix, element, MAX(start, from) - (*prefix ? from : 0),
                               part->kind != SPAN_VALUE);
        if (!has_start || !read_link(l, start, &c))
            read_span(l, part, &c);
        vec_push(&l->cells, c);
    }
}

/* Before a list is folded, only its name tells a back link from a forward one. */
static bool leads_back(const lister *l, const char *name, int64_t offset)
{
    each_object (other, l->state)
        if (other->kind == OBJECT_SEGMENT && other->size == l->object->size &&
            other->linkage->count && other->linkage->back == offset)
            return true;
    return strcasestr(name, "prev") || strcasestr(name, "back") || strcasestr(name, "parent");
}

static void list_scalar(lister *l, const char *name, const ir_type *type, const ir_type *holder,
                        int64_t offset)
{
    const object *o = l->object;
    cell c = {.name = name, .type = type, .words = "any"};
    bool is_link = holder && type->kind == IR_TYPE_POINTER &&
                   (type->target == holder || type->target == l->type);
    c.is_back_link = is_link && leads_back(l, name, offset);
    c.is_link = is_link && !c.is_back_link && o->kind != OBJECT_SEGMENT;
    c.is_back_link &= o->kind != OBJECT_SEGMENT;
    for (uint32_t i = 0; !read_link(l, offset, &c) && i < o->spans.count; i++) {
        const span *part = &o->spans.items[i];
        int64_t start = 0, end = INT64_MAX;
        offset_of(l, span_end(o, i), &end);
        if (!offset_of(l, part->start, &start) || start > offset || offset >= end)
            continue;
        bool is_bytes = part->kind == SPAN_VALUE || part->kind == SPAN_FILL;
        if (is_bytes && offset + (int64_t)type->size <= end)
            c.value =
                span_bytes(l->state->terms, part, (uint64_t)(offset - start), (unsigned)type->size);
        else if (part->kind == SPAN_UNKNOWN && o->storage == STORAGE_ON_DEMAND)
            return;
        else if (part->kind == SPAN_UNKNOWN)
            read_span(l, part, &c);
        break;
    }
    vec_push(&l->cells, c);
}

static void list_member(lister *l, const char *name, const ir_type *type, const ir_type *holder,
                        int64_t offset, unsigned depth)
{
    if (type->kind <= IR_TYPE_POINTER && type->size && type->size <= 8) {
        list_scalar(l, name, type, holder, offset);
    } else if (type->kind != IR_TYPE_STRUCT || depth == DEEPEST_MEMBER) {
        list_spans(l, name, type->kind == IR_TYPE_ARRAY ? type->target : NULL, offset,
                   type->size ? offset + (int64_t)type->size : INT64_MAX);
    } else {
        for (uint32_t i = 0; i < type->member_count && l->cells.count <= l->limit; i++) {
            const ir_member *member = &type->members[i];
            const char *whole =
                arena_format(l->arena, "%s%s%s", name, *name && member->name ? "." : "",
                             member->name ? member->name : "");
            if (member->is_bit_field || !member->type)
                vec_push(&l->cells, (cell){.name = whole, .words = "(bits)"});
            else
                list_member(l, whole, member->type, type, offset + (int64_t)member->offset,
                            depth + 1);
        }
    }
}

cell_list list_cells(arena *arena, const state *s, const object *o, const ir_type *type,
                     model *witness)
{
    lister l = {arena, s, o, type, witness, MOST_CELLS, {0}};
    int64_t size = INT64_MAX;
    offset_of(&l, o->size, &size);
    bool is_one =
        type && (size == (int64_t)type->size || type->kind == IR_TYPE_ARRAY ||
                 (type->kind == IR_TYPE_STRUCT &&
                  (o->storage == STORAGE_ON_DEMAND || !type->size || size % (int64_t)type->size)));
    if (is_one)
        list_member(&l, "", type, NULL, 0, 0);
    else
        list_spans(&l, "", type, INT64_MIN, INT64_MAX);
    if (l.cells.count > MOST_CELLS) {
        l.cells.count = MOST_CELLS;
        vec_last(&l.cells) = (cell){.name = "...", .words = ""};
    }
    return l.cells;
}

cell_list list_members(arena *arena, const state *s, const object *o, const ir_type *type)
{
    lister l = {arena, s, o, type, NULL, MOST_MEMBERS, {0}};
    list_member(&l, "", type, NULL, 0, 0);
    return l.cells;
}
