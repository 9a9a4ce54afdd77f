/* A word's spans are read for two things only: whether its last byte is 0, and whether that is its
 * first 0. */
#include "smg/fold/word.h"

#include "smg/choice.h"
#include "smg/memory/spans.h"

enum { LONGEST_LITERAL = 256 };

bool is_immortal(const state *s, object_id id)
{
    const object *o = state_object(s, id);
    if (is_static(id))
        return o->storage == STORAGE_GLOBAL && o->flags & OBJECT_CONSTANT;
    return o->kind == OBJECT_REGION && o->storage == STORAGE_HEAP &&
           (o->flags & ~(OBJECT_COPY | OBJECT_KEPT)) == (OBJECT_NOT_FREEABLE | OBJECT_NEVER_LEAKS);
}

static bool literal_is_word(const state *s, const object *o, word *rest)
{
    int64_t size = term_at(s->terms, o->size)->high;
    if (!term_is_constant(s->terms, o->size) || size > LONGEST_LITERAL)
        return false;
    for (int64_t i = 0; i < size; i++) {
        term byte = object_peek(s->terms, o, i, 1);
        if (!byte || !term_is_constant(s->terms, byte))
            return false;
        if (i + 1 == size)
            return term_is_zero(s->terms, byte);
        rest->is_nonzero &= !term_is_zero(s->terms, byte);
    }
    return false;
}

/* Whether the span holds numbers that are initialised, and come from no caller. */
static bool is_plain_text(const state *s, const span *part)
{
    enum { ODD = TERM_UNINITIALISED | TERM_FOREIGN | TERM_MAYBE_WILD | TERM_HAS_BASE };
    return part->kind == SPAN_UNKNOWN ? !(part->flags & ODD)
                                      : !term_has(s->terms, part->value, ODD);
}

static bool has_no_zero(const state *s, const object *o, uint32_t index)
{
    const span *part = &o->spans.items[index];
    if (part->kind == SPAN_UNKNOWN
            ? part->nonzero == 1
            : term_width(s->terms, part->value) == 8 &&
                  state_decide(s, term_equals_constant(s->terms, part->value, 0)) == ANSWER_NO)
        return true;
    return state_knows_at_most(s, span_end(o, index), part->start);
}

static bool block_is_word(const state *s, const object *o, word *rest)
{
    const span *last = &vec_last(&o->spans);
    term last_byte = term_add_constant(s->terms, o->size, -1);
    if (last->kind == SPAN_UNKNOWN || !term_is_zero(s->terms, last->value) ||
        !state_knows_at_most(s, last->start, last_byte))
        return false;
    rest->is_nonzero = state_knows_equal(s, last->start, last_byte);
    for (uint32_t i = 0; i + 1 < o->spans.count; i++) {
        if (!is_plain_text(s, &o->spans.items[i]))
            return false;
        rest->is_nonzero = rest->is_nonzero && has_no_zero(s, o, i);
    }
    return true;
}

bool view_as_word(const state *s, term pointer, word *rest)
{
    address a;
    if (!term_address(s->terms, pointer, &a) || !is_immortal(s, a.object) ||
        state_object(s, a.object)->flags & OBJECT_KEPT)
        return false;
    const object *o = state_object(s, a.object);
    *rest = (word){a.object, term_subtract(s->terms, o->size, a.offset),
                   facts_term_bounds(s->facts, o->size, true).high, true};
    return (is_static(a.object) ? literal_is_word(s, o, rest) : block_is_word(s, o, rest)) &&
           state_knows_at_most(s, s->world->zero, a.offset) &&
           state_decide(s, term_less(s->terms, a.offset, o->size, true)) == ANSWER_YES;
}

term add_word(state *s, const word *rest, const object *like, object_id owner)
{
    object *o = object_copy(like);
    o->owner = owner;
    o->alignment = 0;
    o->size = rest->size;
    if (owner) {
        o->size = term_symbol(s->terms, 0, owner, s->world->width, 0);
        facts_add(&s->facts, linear_atom(atom_of(o->size, true)), (range){1, MAX(rest->most, 1)});
    }
    span text = {.start = s->world->zero, .kind = SPAN_UNKNOWN, .nonzero = rest->is_nonzero};
    span end = {.start = term_add_constant(s->terms, o->size, -1),
                .kind = SPAN_FILL,
                .value = term_constant(s->terms, 0, 8)};
    o->spans.count = 0;
    vec_push(&o->spans, text);
    vec_push(&o->spans, end);
    object_tidy(s->terms, o);
    return state_base(s, state_add(s, o), TARGET_FIRST);
}
