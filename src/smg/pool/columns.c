/* Columns and measures; see smg/pool/tallies.h. A column's first ghost is the offset of its first
 * cell that is not filled. Each cell before that holds a number that the column's leads allow. */
#include "smg/pool/tallies.h"

#include "smg/access.h"
#include "smg/pool/forms.h"
#include "smg/pool/links.h"

enum { LARGEST_FLAG = 3 };

static term topic_of(pool *p, const column *c, bool counts_blanks)
{
    uint32_t index = (uint32_t)(c - p->tallies->columns.items);
    return pool_topic(p, TOPIC_FIRST_COLUMN + 2 * index + counts_blanks);
}

static bool has_column(pool *p, const state *s, object_id id, const column *c)
{
    return ghost_find(s, id, topic_of(p, c, false)) < ghost_count(s);
}

/* How far into one of the column's elements the offset lies, counted from the cell. */
static bool find_phase(const state *s, const column *c, term offset, uint64_t *phase)
{
    return state_remainder(s, term_add_constant(s->terms, offset, -c->head),
                           (uint64_t)c->zone.stride, phase);
}

static bool is_cell_of(const state *s, const column *c, term offset, unsigned size)
{
    uint64_t phase = 0;
    return size == c->size && find_phase(s, c, offset, &phase) && !phase &&
           state_knows_at_most(s, state_number(s, c->head), offset);
}

static bool misses(const state *s, const column *c, term offset, unsigned size, term filled)
{
    uint64_t phase = 0;
    return state_knows_at_most(s, filled, offset) ||
           state_knows_at_most(s, offset, state_number(s, c->head - size)) ||
           (find_phase(s, c, offset, &phase) && phase >= (uint64_t)c->size &&
            phase + size <= (uint64_t)c->zone.stride);
}

static void admit(pool *p, const state *s, column *c, term value)
{
    uint32_t leads = 0;
    leads_of_value(&p->references, s, value, &leads);
    if (c->is_used) {
        widen_leads(p, &c->leads, leads);
        return;
    }
    value = facts_simplify(s->facts, value);
    c->leads = leads;
    c->blank = p->tallies->counts_blanks && term_is_constant(s->terms, value) ? value : 0;
    c->is_used = true;
}

/* The value of all cells, if the array has been filled with one byte. Else 0. */
static term uniform_value(const state *s, const object *o, const column *c, term end)
{
    for (uint32_t i = 0; i < o->spans.count; i++) {
        const span *part = &o->spans.items[i];
        if (part->kind == SPAN_FILL && term_width(s->terms, part->value) == 8 &&
            term_is_constant(s->terms, part->value) &&
            state_knows_at_most(s, part->start, state_number(s, c->head)) &&
            state_knows_at_most(s, end, span_end(o, i)))
            return span_bytes(s->terms, part, 0, (unsigned)c->size);
    }
    return 0;
}

/* How many whole elements the bytes make, or 0 if that is not a term. */
static term count_cells(const state *s, term bytes, int64_t stride)
{
    linear cells = facts_value(s->facts, bytes, true);
    return linear_divide(&cells, stride) ? linear_term(s->terms, &cells, s->world->width) : 0;
}

static void add_ghosts(pool *p, state *s, object_id id, column *c, term stored)
{
    const object *o = state_object(s, id);
    term end = c->zone.end == INT64_MAX ? o->size : state_number(s, c->zone.end);
    term value = uniform_value(s, o, c, end);
    term cells =
        value ? count_cells(s, term_add_constant(s->terms, end, -c->zone.start), c->zone.stride)
              : 0;
    if (!cells)
        cells = s->world->zero;
    if (cells != s->world->zero || stored)
        admit(p, s, c, cells != s->world->zero ? value : stored);
    if (!c->is_used)
        return;
    term base = state_base(s, id, TARGET_FIRST);
    ghost_add(s, (ghost){base, topic_of(p, c, false),
                         term_add_scaled(s->terms, state_number(s, c->head), cells,
                                         (uint64_t)c->zone.stride)});
    if (c->blank)
        ghost_add(s,
                  (ghost){base, topic_of(p, c, true), value == c->blank ? cells : s->world->zero});
}

static column *column_at(pool *p, const state *s, place at, unsigned size)
{
    vec_each (c, &p->tallies->columns)
        if ((has_column(p, s, at.object, c) || c->array == array_key(s, at.object)) &&
            is_cell_of(s, c, at.offset, size) &&
            (c->zone.end == INT64_MAX ||
             state_knows_at_most(s, at.offset, state_number(s, c->zone.end - 1))))
            return c;
    return NULL;
}

/* Only cells that are read as integers are worth a column, and it must see all their stores. */
static void learn_column(pool *p, state *s, place at, unsigned size)
{
    const object *o = state_object(s, at.object);
    if (!zone_around(s, o, at.offset))
        return;
    array_zone flat = *zone_around(s, o, at.offset), *zone = &flat;
    /* The rows of a matrix are one column. */
    if (o->type && o->type->kind == IR_TYPE_ARRAY && o->type->target &&
        o->type->target->kind == IR_TYPE_ARRAY)
        flat.stride = size;
    uint64_t phase = 0;
    if (o->flags || p->tallies->columns.count == COLUMN_LIMIT ||
        !state_remainder(s, term_add_constant(s->terms, at.offset, -zone->start), zone->stride,
                         &phase) ||
        phase + size > zone->stride)
        return;
    column c = {array_key(s, at.object), *zone, zone->start + (int64_t)phase, size,
                .is_used = false};
    vec_each (known, &p->tallies->columns)
        if (known->array == c.array && known->head == c.head)
            return;
    vec_push(&p->tallies->columns, c);
    p->has_learnt = true;
    s->abandoned = "an array is read whose stores were not followed";
}

/* Reads a filled cell, and says whether it is blank. */
static bool read_filled(pool *p, state *s, place at, const column *c)
{
    term value = memory_read(s, at, (unsigned)c->size);
    if (state_is_over(s))
        return false;
    assume_lead(s, value, leads_at(&p->references, c->leads).items);
    if (!c->blank)
        return false;
    bool is_blank = state_choose(s, term_equal(s->terms, value, c->blank));
    term blanks = ghost_at(s, ghost_find(s, at.object, topic_of(p, c, true))).value;
    state_assume(s, term_less_equal(s->terms, state_number(s, is_blank), blanks, true));
    term filled = ghost_at(s, ghost_find(s, at.object, topic_of(p, c, false))).value;
    state_assume(s, term_less_equal(s->terms, blanks, filled, true));
    return is_blank;
}

void column_load(pool *p, state *s, place at, unsigned size)
{
    column *c = column_at(p, s, at, size);
    if (!c) {
        learn_column(p, s, at, size);
        return;
    }
    if (!has_column(p, s, at.object, c))
        add_ghosts(p, s, at.object, c, 0);
    uint32_t filled = ghost_find(s, at.object, topic_of(p, c, false));
    if (filled < ghost_count(s) &&
        state_choose(s, term_less(s->terms, at.offset, ghost_at(s, filled).value, true)))
        read_filled(p, s, at, c);
}

static void store_in_cell(pool *p, state *s, place at, column *c, term value)
{
    if (!has_column(p, s, at.object, c))
        add_ghosts(p, s, at.object, c, value);
    uint32_t index = ghost_find(s, at.object, topic_of(p, c, false));
    term filled = ghost_at(s, index).value;
    int64_t blanks = 0;
    if (state_choose(s, term_less(s->terms, at.offset, filled, true)))
        blanks -= c->blank && read_filled(p, s, at, c);
    else if (state_choose(s, term_less_equal(s->terms, at.offset, filled, true)))
        change_later(p->tallies, index, term_add_constant(s->terms, filled, c->zone.stride));
    else
        return;
    blanks += c->blank && state_choose(s, term_equal(s->terms, value, c->blank));
    if (state_is_over(s))
        return;
    admit(p, s, c, value);
    index = ghost_find(s, at.object, topic_of(p, c, true));
    if (blanks)
        change_later(p->tallies, index,
                     term_add_constant(s->terms, ghost_at(s, index).value, blanks));
}

void column_store(pool *p, state *s, place at, unsigned size, term value)
{
    bool is_number = value && term_width(s->terms, value) == 8 * size &&
                     !term_has(s->terms, value, TERM_HAS_BASE);
    column *own = is_number ? column_at(p, s, at, size) : NULL;
    bool spoils = !weights_bear_store(p, s, at, size);
    vec_each (c, &p->tallies->columns) {
        uint32_t filled = ghost_find(s, at.object, topic_of(p, c, false));
        spoils |= c != own && filled < ghost_count(s) &&
                  !misses(s, c, at.offset, size, ghost_at(s, filled).value);
    }
    if (spoils)
        forget_tallies(s, at.object);
    if (own)
        store_in_cell(p, s, at, own, value);
}

/* What a measure says stays true only because its allocation runs once. */
void measure_array(pool *p, state *s, object_id id)
{
    const object *o = state_object(s, id);
    if (term_is_constant(s->terms, o->size) || is_repeated(o->allocated))
        return;
    uint32_t index = 0;
    while (index < p->tallies->measures.count && p->tallies->measures.items[index] != o->allocated)
        index++;
    if (index == MEASURE_LIMIT)
        return;
    if (index == p->tallies->measures.count)
        vec_push(&p->tallies->measures, o->allocated);
    linear bytes = facts_value(s->facts, o->size, true);
    wide stride = wide_abs(bytes.constant);
    for (uint32_t i = 0; i < bytes.count; i++)
        stride = wide_gcd(stride, wide_abs(bytes.factors[i]));
    term cells = stride ? count_cells(s, o->size, (int64_t)stride) : 0;
    if (cells)
        ghost_add(s, (ghost){state_base(s, id, TARGET_FIRST),
                             pool_topic(p, TOPIC_FIRST_MEASURE + index), cells});
}

/* Bytes may be a text, whose end is better kept, unless they are flags. */
static bool is_better_blank(const pool *p, const state *s, const object *o, const column *c)
{
    const lead *numbers = leads_at(&p->references, c->leads).items;
    vec_each (part, &o->spans)
        if (term_has(s->terms, part->value, TERM_HAS_BASE))
            return false;
    return c->zone.stride > 1 || (numbers->low >= -1 && numbers->high <= LARGEST_FLAG);
}

void blank_columns(pool *p, state *s)
{
    for (uint32_t i = 0; i < ghost_count(s) && !state_is_over(s); i++) {
        uint32_t topic = ghost_topic(s, i) - TOPIC_FIRST_COLUMN;
        if (topic >= 2 * COLUMN_LIMIT || topic % 2)
            continue;
        const column *c = &p->tallies->columns.items[topic / 2];
        const object *o = state_object(s, ghost_object(s, i));
        const array_zone *zone = &c->zone;
        if (!is_better_blank(p, s, o, c))
            continue;
        term start = state_number(s, zone->start);
        term end = zone->end == INT64_MAX ? o->size : state_number(s, zone->end);
        if (state_knows_at_most(s, start, end) && state_knows_at_most(s, end, o->size))
            memory_fill(s, (place){ghost_object(s, i), start}, term_subtract(s->terms, end, start),
                        (span){.kind = SPAN_UNKNOWN});
    }
}
