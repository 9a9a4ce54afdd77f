/* Lines up two stretches of bytes that are laid out differently, but that both hold a 0. The
 * result keeps that terminator, and whether it is the first:
 *
 *     ['a'] ['b'] [0]    with    ['c'] [0] [unknown]    is    [none is 0] [x: 0] [unknown]
 */
#include "smg/join/aligner.h"

#include "smg/choice.h"

/* A stretch of bytes, seen as a string. */
typedef struct string_view {
    term start, terminator;
    bool is_nonzero; /* before the terminator */
    bool has_rest, has_other_zero;
    bool is_plain; /* it has just the spans that say this */
    unsigned flags;
} string_view;

static bool is_terminator(const aligner *a, int side, uint32_t index)
{
    const span *part = &a->spans[side].items[index];
    return part->kind != SPAN_UNKNOWN && term_is_zero(a->terms, part->value) &&
           state_knows_at_most(a->joiner->sides[side], term_add_constant(a->terms, part->start, 1),
                               end_of(a, side, index));
}

/* Cursors are related to the last 0, and the first may be overwritten. The stretch's end if there
 * is none. */
static uint32_t find_terminator(const aligner *a, const stretch *z, int side)
{
    bool wants_last = a->joiner->policy.follows_cursors && !a->joiner->is_within_state;
    uint32_t found = z->end[side];
    for (uint32_t i = z->first[side]; i < z->end[side] && (wants_last || found == z->end[side]);
         i++)
        found = is_terminator(a, side, i) ? i : found;
    return found;
}

static bool view_as_string(const aligner *a, const stretch *z, int side, string_view *view)
{
    const state *s = a->joiner->sides[side];
    const span *spans = a->spans[side].items;
    *view = (string_view){.start = spans[z->first[side]].start, .is_nonzero = true};
    uint32_t terminator = find_terminator(a, z, side);
    for (uint32_t i = z->first[side]; i < z->end[side]; i++) {
        const span *part = &spans[i];
        bool is_known = part->kind != SPAN_UNKNOWN;
        if (is_known && term_has(a->terms, part->value, TERM_HAS_BASE))
            return false;
        view->flags |=
            is_known ? (term_at(a->terms, part->value)->uninitialised ? TERM_UNINITIALISED : 0)
                     : part->flags & TERM_UNINITIALISED;
        term next = term_add_constant(a->terms, part->start, 1);
        view->has_other_zero |= i != terminator && is_known && term_is_zero(a->terms, part->value);
        if (view->terminator)
            continue;
        if (i == terminator) {
            view->terminator = part->start;
            view->has_rest = !state_knows_equal(s, next, end_of(a, side, z->end[side] - 1));
            view->is_plain =
                i == z->first[side] + 1 && spans[i - 1].kind == SPAN_UNKNOWN &&
                state_knows_equal(s, next, end_of(a, side, i)) &&
                z->end[side] == i + 1 + view->has_rest &&
                (!view->has_rest || (spans[i + 1].kind == SPAN_UNKNOWN && !spans[i + 1].nonzero &&
                                     spans[i + 1].flags == spans[i - 1].flags)) &&
                spans[i - 1].nonzero <= 1 && !(spans[i - 1].flags & ~TERM_UNINITIALISED);
        } else {
            view->is_nonzero &=
                is_known ? term_width(a->terms, part->value) == 8 &&
                               state_decide(s, term_equals_constant(a->terms, part->value, 0)) ==
                                   ANSWER_NO
                         : part->nonzero == 1;
        }
    }
    return view->terminator;
}

/* Two strings that are laid out differently still both have a terminator. */
bool add_strings(aligner *a, const stretch *z)
{
    joiner *j = a->joiner;
    string_view views[2];
    if (!view_as_string(a, z, 0, &views[0]) || !view_as_string(a, z, 1, &views[1]))
        return false;
    if (j->policy.follows_cursors && j->policy.reach < JOIN_OPTIONAL && !j->is_within_state &&
        (views[0].has_other_zero || views[1].has_other_zero))
        return false;
    bool is_nonzero = views[0].is_nonzero && views[1].is_nonzero;
    bool has_rest = views[0].has_rest || views[1].has_rest;
    uint8_t flags = (uint8_t)(views[0].flags | views[1].flags);
    bool widens[2];
    for (int side = 0; side < 2; side++)
        widens[side] = !views[side].is_plain || views[side].is_nonzero != is_nonzero ||
                       views[side].has_rest != has_rest || views[side].flags != flags;
    if (widens[0] && !j->is_within_state && j->policy.reach < JOIN_OPTIONAL)
        return false;
    piece parts[] = {{.result = {.kind = SPAN_UNKNOWN, .flags = flags, .nonzero = is_nonzero}},
                     {.result = {.kind = SPAN_FILL}},
                     {.result = {.kind = SPAN_UNKNOWN, .flags = flags}}};
    for (int side = 0; side < 2; side++) {
        j->widens_data[side] |= widens[side];
        parts[0].sides[side].start = views[side].start;
        parts[1].sides[side] =
            (span){.start = views[side].terminator, .value = term_constant(a->terms, 0, 8)};
        parts[2].sides[side].start = term_add_constant(a->terms, views[side].terminator, 1);
    }
    for (int i = 0; i < 2 + has_rest; i++)
        vec_push(&a->pieces, parts[i]);
    return true;
}

bool has_terminator(const aligner *a, const stretch *z, int side)
{
    for (uint32_t i = z->first[side]; i < z->end[side] && a->joiner->policy.keeps_sentinels; i++)
        if (a->spans[side].items[i].kind == SPAN_VALUE)
            return true;
    string_view text;
    return view_as_string(a, z, side, &text);
}
