/* Lines up the spans of two objects, so that each span of the result has one on each side.
 * Fields are cut at the borders of both sides. An array's spans are matched one to one instead,
 * so that their borders become numbers of the join:
 *
 *     [0: zeros] [4: unknown]    with    [0: zeros] [8: unknown]    is    [0: zeros] [4 * x:
 * unknown]
 *
 * A range of elements that one side lacks is empty there. Strings that do not match still share a
 * terminator. Anything else becomes unknown bytes, if
 * the policy allows that. */
#include "smg/join/aligner.h"

#include "smg/memory/spans.h"

/* Makes a span start at the offset. UINT32_MAX if the facts do not say which span holds it. */
static uint32_t cut_at(aligner *a, int side, int64_t offset)
{
    const state *s = a->joiner->sides[side];
    span_list *spans = &a->spans[side];
    term at = state_number(s, offset);
    for (uint32_t i = 0; i < spans->count; i++) {
        span part = spans->items[i];
        if (part.start == at)
            return i;
        if (end_of(a, side, i) == at)
            return i + 1;
        if (!state_knows_at_most(s, at, end_of(a, side, i)))
            continue;
        int64_t distance = -1;
        bool is_constant = term_is_constant(a->terms, part.start);
        if (is_constant)
            distance = offset - term_signed(a->terms, part.start);
        if (part.kind == SPAN_ELEMENTS || !state_knows_at_most(s, part.start, at) ||
            (part.kind == SPAN_VALUE &&
             (!is_constant || distance >= term_width(a->terms, part.value) / 8)))
            break;
        span after;
        span_split((state *)s, &spans->items[i], &after, at, distance);
        vec_insert(spans, i + 1, after);
        return i + 1;
    }
    return UINT32_MAX;
}

static bool blank_link(aligner *a, int side, int32_t offset)
{
    uint32_t first = cut_at(a, side, offset);
    uint32_t end = cut_at(a, side, offset + (int64_t)a->joiner->sides[0]->world->width / 8);
    if (first == UINT32_MAX || end == UINT32_MAX || end <= first)
        return false;
    span *part = &a->spans[side].items[first];
    *part = (span){.start = part->start, .kind = SPAN_FILL, .value = term_constant(a->terms, 0, 8)};
    vec_remove(&a->spans[side], first + 1, end - first - 1);
    return true;
}

static bool take_spans(aligner *a, int side, const linkage *links)
{
    a->spans[side] = a->objects[side]->spans;
    vec_unshare(&a->spans[side]);
    if (!links || a->objects[side]->linkage == links)
        return true;
    for (uint32_t i = 0; i < links->count; i++)
        if (!blank_link(a, side, links->links[i]))
            return false;
    return links->back == NO_LINK || blank_link(a, side, links->back);
}

static unsigned flags_of(const aligner *a, int side, const span *part)
{
    if (part->kind == SPAN_UNKNOWN)
        return part->flags;
    const state *s = a->joiner->sides[side];
    const term_node *node = term_at(a->terms, part->value);
    address at;
    if (term_address(a->terms, part->value, &at))
        return state_object(s, at.object)->storage == STORAGE_ON_DEMAND ? TERM_FOREIGN : 0;
    unsigned flags = node->uninitialised ? TERM_UNINITIALISED : 0;
    if (node->flags & TERM_FOREIGN || (part->kind == SPAN_VALUE && node->width < s->world->width))
        return flags | TERM_FOREIGN | (node->flags & TERM_MAYBE_WILD);
    return flags | TERM_FOREIGN | TERM_MAYBE_WILD;
}

/* One unknown span in the place of a whole stretch. */
static bool add_unknown(aligner *a, const span *const first[2], const uint32_t counts[2])
{
    joiner *j = a->joiner;
    piece p = {.sides = {*first[0], *first[1]}, .result = {.kind = SPAN_UNKNOWN}};
    unsigned any = 0;
    unsigned all = TERM_FOREIGN;
    bool has_foreign = false;
    for (int side = 0; side < 2; side++) {
        for (const span *part = first[side]; part < first[side] + counts[side]; part++) {
            unsigned flags = flags_of(a, side, part);
            any |= flags;
            all &= flags;
            has_foreign |= part->kind == SPAN_UNKNOWN && flags & TERM_FOREIGN;
        }
    }
    bool is_foreign = all && has_foreign;
    p.result.flags = any & (TERM_UNINITIALISED | (is_foreign ? TERM_FOREIGN | TERM_MAYBE_WILD : 0));
    for (int side = 0; side < 2; side++) {
        for (const span *part = first[side]; part < first[side] + counts[side]; part++) {
            if (!joiner_may_forget(j, side, part->kind == SPAN_UNKNOWN ? 0 : part->value,
                                   is_foreign))
                return false;
            j->widens_data[side] |=
                part->kind != SPAN_UNKNOWN || part->nonzero || part->flags != p.result.flags;
        }
    }
    vec_push(&a->pieces, p);
    return true;
}

static bool add_piece(aligner *a, span first, span second, int64_t length)
{
    piece p = {.sides = {first, second}};
    if (first.kind == SPAN_VALUE || second.kind == SPAN_VALUE) {
        for (int side = 0; side < 2; side++) {
            if (p.sides[side].kind == SPAN_FILL) {
                p.sides[side].value = span_bytes(a->terms, &p.sides[side], 0, (unsigned)length);
                p.sides[side].kind = SPAN_VALUE;
            }
        }
    }
    if (p.sides[0].kind != p.sides[1].kind ||
        (first.kind == SPAN_UNKNOWN
             ? first.flags != second.flags || first.nonzero != second.nonzero
             : term_width(a->terms, p.sides[0].value) != term_width(a->terms, p.sides[1].value)))
        return add_unknown(a, (const span *[]){&first, &second}, (uint32_t[]){1, 1});
    p.result = p.sides[0];
    vec_push(&a->pieces, p);
    return true;
}

/* Constant borders that are out of order, or do not fit their value, belong to a state whose
 * contradiction the facts have missed. It must not be cut by offsets. */
static bool is_fixed_span(const aligner *a, int side, uint32_t index)
{
    const span *part = &a->spans[side].items[index];
    term end = end_of(a, side, index);
    if (!term_is_constant(a->terms, part->start) || !term_is_constant(a->terms, end))
        return false;
    int64_t length = term_signed(a->terms, end) - term_signed(a->terms, part->start);
    return part->kind == SPAN_VALUE ? 8 * length == term_width(a->terms, part->value)
                                    : part->kind != SPAN_ELEMENTS && length >= 0;
}

static bool has_fixed_borders(const aligner *a, const stretch *z)
{
    for (int side = 0; side < 2; side++)
        for (uint32_t i = z->first[side]; i < z->end[side]; i++)
            if (!is_fixed_span(a, side, i))
                return false;
    term last = end_of(a, 0, z->end[0] - 1);
    return last == end_of(a, 1, z->end[1] - 1) &&
           a->spans[0].items[z->first[0]].start == a->spans[1].items[z->first[1]].start;
}

static bool add_by_fields(aligner *a, const stretch *z)
{
    uint32_t at[2] = {z->first[0], z->first[1]};
    while (at[0] < z->end[0] && at[1] < z->end[1]) {
        term ends[] = {end_of(a, 0, at[0]), end_of(a, 1, at[1])};
        term end = ends[term_signed(a->terms, ends[1]) < term_signed(a->terms, ends[0])];
        span parts[] = {a->spans[0].items[at[0]], a->spans[1].items[at[1]]};
        int64_t length = term_signed(a->terms, end) - term_signed(a->terms, parts[0].start);
        for (int side = 0; side < 2; side++) {
            if (ends[side] == end)
                at[side]++;
            else if (length > 0)
                span_split((state *)a->joiner->sides[side], &parts[side],
                           &a->spans[side].items[at[side]], end, length);
        }
        if (length > 0 && !add_piece(a, parts[0], parts[1], length))
            return false;
    }
    return true;
}

static bool are_same_class(const aligner *a, const span *x, const span *y)
{
    if (x->kind != y->kind || x->nonzero != y->nonzero)
        return false;
    if (x->kind == SPAN_UNKNOWN)
        return (x->flags & TERM_UNINITIALISED) == (y->flags & TERM_UNINITIALISED);
    return term_width(a->terms, x->value) == term_width(a->terms, y->value) &&
           (x->kind != SPAN_FILL ||
            term_is_zero(a->terms, x->value) == term_is_zero(a->terms, y->value));
}

/* Whether the spans of the other side are those of the `full` one, but for some ranges of elements
 * or of unknown bytes. With `adds`, those become pieces that are empty on the other side. */
static bool fits_with_gaps(aligner *a, const stretch *z, int full, bool adds)
{
    int other = 1 - full;
    uint32_t at = z->first[other];
    bool has_elements = false;
    for (uint32_t i = z->first[full]; i < z->end[full]; i++) {
        span parts[2];
        parts[full] = a->spans[full].items[i];
        has_elements |= parts[full].kind == SPAN_ELEMENTS;
        if (at < z->end[other] && are_same_class(a, &parts[full], &a->spans[other].items[at])) {
            parts[other] = a->spans[other].items[at++];
            if (adds && !add_piece(a, parts[0], parts[1], term_width(a->terms, parts[0].value) / 8))
                return false;
            continue;
        }
        if (parts[full].kind != SPAN_ELEMENTS && parts[full].kind != SPAN_UNKNOWN)
            return false;
        parts[other] = (span){.start = at < z->end[other] ? a->spans[other].items[at].start
                                                          : end_of(a, other, at - 1)};
        if (adds)
            vec_push(&a->pieces, (piece){{parts[0], parts[1]}, parts[full]});
    }
    a->joiner->widens_data[other] |= adds;
    return has_elements && at == z->end[other];
}

static bool add_stretch(aligner *a, const stretch *z, bool is_array)
{
    uint32_t counts[] = {z->end[0] - z->first[0], z->end[1] - z->first[1]};
    if (!counts[0] || !counts[1])
        return counts[0] == counts[1];
    const span *first[] = {a->spans[0].items + z->first[0], a->spans[1].items + z->first[1]};
    bool is_fixed = has_fixed_borders(a, z);
    bool is_hot = is_array && (a->objects[0]->array_heat || a->objects[1]->array_heat);
    if (is_fixed && !is_hot)
        return add_by_fields(a, z);
    bool matches = counts[0] == counts[1];
    for (uint32_t i = 0; matches && i < counts[0]; i++)
        matches = are_same_class(a, &first[0][i], &first[1][i]);
    for (uint32_t i = 0; matches && i < counts[0]; i++)
        if (!add_piece(a, first[0][i], first[1][i], term_width(a->terms, first[0][i].value) / 8))
            return false;
    if (matches || add_strings(a, z))
        return true;
    int full = counts[1] > counts[0];
    if (a->joiner->policy.follows_cursors && !a->joiner->is_within_state &&
        fits_with_gaps(a, z, full, false))
        return fits_with_gaps(a, z, full, true);
    bool is_blank = counts[0] == 1 && first[0]->kind == SPAN_UNKNOWN && !first[0]->nonzero;
    if (a->joiner->policy.follows_cursors && a->joiner->policy.keeps_terminators &&
        has_terminator(a, z, 1))
        return false;
    return (a->joiner->is_within_state || a->joiner->policy.reach == JOIN_FORGET ||
            (is_blank &&
             (a->joiner->policy.follows_cursors || (!a->joiner->policy.relates && !is_hot)))) &&
           add_unknown(a, first, counts);
}

/* The nearest border of an array after the offset, or INT64_MAX. */
static int64_t next_border(const object *o, int64_t offset)
{
    int64_t border = INT64_MAX;
    for (unsigned i = 0; i < o->array_count; i++) {
        if (o->arrays[i].start > offset)
            border = MIN(border, o->arrays[i].start);
        else if (o->arrays[i].end > offset)
            border = MIN(border, o->arrays[i].end);
    }
    return border;
}

/* With sizes that differ, the fields still end at a constant: where the last span begins. */
static int64_t end_of_fields(const aligner *a)
{
    int64_t end = 0;
    for (int side = 0; side < 2; side++) {
        const span *last = &vec_last(&a->spans[side]);
        if (a->objects[side]->has_symbolic_start || last->kind == SPAN_ELEMENTS)
            return INT64_MAX;
        int64_t length = last->kind == SPAN_VALUE ? term_width(a->terms, last->value) / 8 : 0;
        end = MAX(end, term_signed(a->terms, last->start) + length);
    }
    return end ? end : INT64_MAX;
}

static bool align(aligner *a, const object *result)
{
    stretch z = {0};
    bool has_same_size = a->objects[0]->size == a->objects[1]->size &&
                         term_is_constant(a->terms, a->objects[0]->size);
    int64_t tail = has_same_size || result->array_count ? INT64_MAX : end_of_fields(a);
    for (int64_t offset = 0; offset != INT64_MAX;) {
        int64_t border = MIN(next_border(result, offset), offset < tail ? tail : INT64_MAX);
        for (int side = 0; side < 2 && border != INT64_MAX; side++) {
            z.end[side] = cut_at(a, side, border);
            if (z.end[side] == UINT32_MAX || z.end[side] < z.first[side])
                border = INT64_MAX;
        }
        for (int side = 0; side < 2 && border == INT64_MAX; side++)
            z.end[side] = a->spans[side].count;
        if (!add_stretch(a, &z, object_zone_at(result, offset) != NULL))
            return false;
        memcpy(z.first, z.end, sizeof z.first);
        offset = border;
    }
    return true;
}

piece_list align_contents(joiner *j, const object *const sides[2], const object *result)
{
    aligner a = {.joiner = j, .terms = j->terms, .objects = sides};
    for (int side = 0; side < 2; side++)
        j->has_failed |= sides[side] && !take_spans(&a, side, result->linkage);
    if (sides[0] && sides[1]) {
        j->has_failed = j->has_failed || !align(&a, result);
        /* An object of no bytes has no fields, but must still have a span. */
        if (!j->has_failed && !a.pieces.count) {
            span empty = {.start = j->sides[0]->world->zero, .kind = SPAN_UNKNOWN};
            vec_push(&a.pieces, (piece){{empty, empty}, empty});
        }
    } else {
        vec_each (part, &a.spans[!sides[0]]) {
            piece p = {.result = *part};
            p.sides[!sides[0]] = *part;
            vec_push(&a.pieces, p);
        }
    }
    vec_free(&a.spans[0]);
    vec_free(&a.spans[1]);
    return a.pieces;
}
