/* Folds an array of plain numbers into a few ranges of three classes: zeros, elements that are
 * not 0, and anything. That is all that the safety of strings needs:
 *
 *     ['a'] ['b'] [0] [0]        becomes        [0: none is 0] [2: zeros]
 */
#include "smg/fold/array_folder.h"

#include "smg/memory/spans.h"

enum { RANGE_LIMIT = 6 };

static span class_of(const array_folder *f, span part, term end)
{
    state *s = f->state;
    span unknown = {.start = part.start, .kind = SPAN_UNKNOWN};
    bool is_blurred = f->policy->array_detail <= ARRAYS_KEEP_ENDS && f->zone.stride > 1 &&
                      f->zone.stride < s->world->width / 8;
    bool keeps_nonzero = f->policy->array_detail != ARRAYS_KEEP_ZEROS && !is_blurred;
    if (part.kind == SPAN_UNKNOWN) {
        part.nonzero = keeps_nonzero ? part.nonzero : 0;
        return part;
    }
    if (term_has(s->terms, part.value, TERM_HAS_BASE))
        return part;
    const term_node *node = term_at(s->terms, part.value);
    answer is_zero = state_decide(s, term_equals_constant(s->terms, part.value, 0));
    if (is_zero == ANSWER_YES && !is_blurred)
        return (span){
            .start = part.start, .kind = SPAN_FILL, .value = term_constant(s->terms, 0, 8)};
    unknown.flags = node->flags & (TERM_FOREIGN | TERM_MAYBE_WILD);
    if (array_of(f)->storage == STORAGE_ON_DEMAND && node->width < s->world->width)
        unknown.flags |= TERM_FOREIGN;
    if (node->uninitialised)
        unknown.flags |= TERM_UNINITIALISED;
    uint64_t rest = 0;
    bool is_whole =
        part.kind == SPAN_VALUE ||
        (state_remainder(s, term_subtract(s->terms, end, part.start), node->width / 8, &rest) &&
         !rest);
    if (is_zero == ANSWER_NO && keeps_nonzero && is_whole && node->width / 8U == f->zone.stride &&
        !(f->zone.stride & (f->zone.stride - 1)))
        unknown.nonzero = node->width / 8;
    return unknown;
}

static bool is_blank(const span *part)
{
    return part->kind == SPAN_UNKNOWN && !part->nonzero;
}

/* The first and the last zeros are the ones that end strings; others go first. */
static bool blur_one_range(array_folder *f)
{
    object *o = state_writable(f->state, f->id);
    uint32_t count = 0;
    uint32_t zeros = 0;
    span *second_zero = NULL;
    span *last_nonzero = NULL;
    for (uint32_t i = 0; i < o->spans.count; i++) {
        span *part = &o->spans.items[i];
        if (!is_in_zone(f, i))
            continue;
        count++;
        if (part->kind == SPAN_FILL && term_is_zero(f->state->terms, part->value) && ++zeros == 2)
            second_zero = part;
        if (part->nonzero || (count > 1 && is_blank(part) && is_blank(part - 1)))
            last_nonzero = part;
    }
    span *victim = zeros > 2 ? second_zero : count > RANGE_LIMIT ? last_nonzero : NULL;
    if (!victim)
        return false;
    if (is_blank(victim))
        victim->flags = victim[-1].flags = (victim->flags | victim[-1].flags) & TERM_UNINITIALISED;
    else
        *victim = (span){.start = victim->start, .kind = SPAN_UNKNOWN};
    return true;
}

static bool is_zeros(const array_folder *f, const span *part)
{
    return part->kind == SPAN_FILL && term_is_zero(f->state->terms, part->value);
}

static uint32_t last_sure_zeros(const array_folder *f)
{
    const object *o = array_of(f);
    for (uint32_t i = o->spans.count; i-- > 0;)
        if (is_zeros(f, &o->spans.items[i]) && is_in_zone(f, i) &&
            state_knows_at_most(f->state,
                                term_add_constant(f->state->terms, o->spans.items[i].start, 1),
                                span_end(o, i)))
            return i;
    return UINT32_MAX;
}

/* Of a text, what stays is its last 0, at which any walk over it stops, and whether that is also
 * its first. Other arrays stay only as long as they are all zeros. */
static void blur_all_but_end(array_folder *f)
{
    state *s = f->state;
    bool is_text = f->zone.stride == 1;
    uint32_t end = is_text ? last_sure_zeros(f) : UINT32_MAX;
    object *o = state_writable(s, f->id);
    uint32_t count = 0;
    for (uint32_t i = 0; i < o->spans.count; i++)
        count += is_in_zone(f, i);
    if (count == 1 && !is_text)
        return;
    term last = end == UINT32_MAX ? 0 : term_add_constant(s->terms, span_end(o, end), -1);
    bool is_single = last && state_knows_equal(s, last, o->spans.items[end].start);
    for (uint32_t i = 0, seen = 0; i < o->spans.count; i++) {
        span *part = &o->spans.items[i];
        if (!is_in_zone(f, i))
            continue;
        if (seen++ || !is_single || i + 1 != end)
            part->nonzero = 0;
        if (is_zeros(f, part) && (i != end || !is_single))
            *part = (span){.start = part->start, .kind = SPAN_UNKNOWN};
    }
    if (last && !is_single)
        span_insert_after(
            s, f->id, end,
            (span){.start = last, .kind = SPAN_FILL, .value = term_constant(s->terms, 0, 8)});
    object_tidy(s->terms, o);
}

/* The last byte of a text whose value is known and not 0, as a span. It has no start if there is
 * none, or if a 0 follows it, which serves better. */
static span last_sentinel(const array_folder *f)
{
    const object *o = array_of(f);
    for (uint32_t i = o->spans.count; i-- > 0;) {
        span part = o->spans.items[i];
        if (part.kind == SPAN_UNKNOWN || !is_in_zone(f, i))
            continue;
        part.value = facts_simplify(f->state->facts, part.value);
        if (term_is_zero(f->state->terms, part.value))
            break;
        if (part.kind == SPAN_VALUE && term_is_constant(f->state->terms, part.value) &&
            term_width(f->state->terms, part.value) == 8)
            return part;
    }
    return (span){0};
}

/* A scan such as `while (*p == ' ') p++` needs no test of its end if a newline is known to come:
 *
 *     ['a'] [' '] ['\r'] ['\n'] [unknown]        becomes        [unknown] [3: '\n'] [unknown]
 */
static bool keep_only_sentinel(array_folder *f)
{
    span sentinel = last_sentinel(f);
    if (!sentinel.start)
        return false;
    object *o = state_writable(f->state, f->id);
    for (uint32_t i = 0; i < o->spans.count; i++) {
        span *part = &o->spans.items[i];
        if (!is_in_zone(f, i) || (part->kind == SPAN_VALUE && part->start == sentinel.start))
            continue;
        *part = class_of(f, *part, span_end(o, i));
        part->nonzero = 0;
        if (is_zeros(f, part))
            *part = (span){.start = part->start, .kind = SPAN_UNKNOWN};
    }
    object_tidy(f->state->terms, o);
    return true;
}

void fold_array_numbers(array_folder *f)
{
    if (f->policy->join.keeps_sentinels && f->zone.stride == 1 && keep_only_sentinel(f))
        return;
    object *o = state_writable(f->state, f->id);
    for (uint32_t i = 0; i < o->spans.count; i++)
        if (is_in_zone(f, i))
            o->spans.items[i] = class_of(f, o->spans.items[i], span_end(o, i));
    object_tidy(f->state->terms, o);
    if (f->policy->array_detail == ARRAYS_KEEP_ENDS)
        blur_all_but_end(f);
    while (blur_one_range(f))
        object_tidy(f->state->terms, o);
}
