/* From a block to its form, and back. */
#include "smg/pool/forms.h"

#include "smg/pool/links.h"

enum { CELL_LIMIT = 48, LARGEST_TAG = 3 };

typedef enum cell_class { CELL_ANY, CELL_LINK, CELL_SELF, CELL_OWNER } cell_class;

typedef VEC(uint64_t) form_key;

typedef struct field {
    int64_t offset;
    term value;
} field;

typedef VEC(field) field_list;

static bool is_in_struct(const object *o, int64_t offset)
{
    return o->type && o->type->kind == IR_TYPE_STRUCT && offset < (int64_t)o->type->size &&
           !object_zone_at(o, offset);
}

/* Zeros are cut into words, any of which may be a NULL. */
static void add_zeros(const state *s, const object *o, int64_t start, int64_t end,
                      field_list *fields)
{
    int64_t word = s->world->width / 8;
    while (start < end && is_in_struct(o, start) && fields->count < CELL_LIMIT) {
        int64_t size = word;
        while (start % size || start + size > end)
            size /= 2;
        vec_push(fields, (field){start, term_constant(s->terms, 0, 8 * (unsigned)size)});
        start += size;
    }
}

/* The values that are worth keeping. False if a pointer cannot be among them. */
static bool list_fields(const state *s, const object *o, field_list *fields)
{
    for (uint32_t i = 0; i < o->spans.count; i++) {
        const span *part = &o->spans.items[i];
        bool is_pointer =
            part->kind != SPAN_UNKNOWN && term_has(s->terms, part->value, TERM_HAS_BASE);
        bool is_fixed = term_is_constant(s->terms, part->start);
        int64_t start = is_fixed ? term_signed(s->terms, part->start) : 0;
        if (is_fixed && part->kind == SPAN_VALUE && (is_pointer || is_in_struct(o, start)))
            vec_push(fields, (field){start, part->value});
        else if (is_pointer)
            return false;
        else if (is_fixed && part->kind == SPAN_FILL && term_is_zero(s->terms, part->value))
            add_zeros(s, o, start, (int64_t)facts_term_bounds(s->facts, span_end(o, i), true).low,
                      fields);
    }
    return fields->count <= CELL_LIMIT;
}

bool fits_form(const state *s, const object *o)
{
    field_list fields = {0};
    bool fits = o->storage == STORAGE_HEAP && o->kind == OBJECT_REGION && !o->flags && !o->owner &&
                list_fields(s, o, &fields);
    vec_free(&fields);
    return fits;
}

uint64_t tags_of(const pool *p, const state *s, const object *o)
{
    uint64_t tags = 0;
    for (uint32_t i = 0; p->keeps_tags && i < o->spans.count; i++) {
        const span *part = &o->spans.items[i];
        if (part->kind != SPAN_VALUE || term_width(s->terms, part->value) > 32 ||
            term_has(s->terms, part->value, TERM_HAS_BASE) ||
            !term_is_constant(s->terms, part->start) ||
            !is_in_struct(o, term_signed(s->terms, part->start)))
            continue;
        const term_node *node = term_at(s->terms, facts_simplify(s->facts, part->value));
        if (node->op == TERM_CONSTANT && node->value <= LARGEST_TAG)
            tags = hash_mix(hash_mix(tags, part->start), node->value);
    }
    return tags;
}

bool ends_with_zero(const state *s, const object *o, int64_t end_of_cells)
{
    const span *last = &vec_last(&o->spans);
    term last_byte = term_add_constant(s->terms, o->size, -1);
    return (last->kind == SPAN_VALUE || last->kind == SPAN_FILL) &&
           term_is_zero(s->terms, facts_simplify(s->facts, last->value)) &&
           state_knows_at_most(s, last->start, last_byte) &&
           state_knows_at_most(s, state_number(s, end_of_cells), last_byte);
}

/* Moves the block's ghosts into the form, and returns the sum of their counts. */
static term take_expectations(state *s, object_id id, form *f)
{
    term total = s->world->zero;
    for (uint32_t i = ghost_count(s); i-- > 0;) {
        if (ghost_object(s, i) != id)
            continue;
        if (ghost_topic(s, i) >= TOPIC_FIRST_LABEL) {
            term count = ghost_at(s, i).value;
            expectation e = {ghost_topic(s, i) - TOPIC_FIRST_LABEL,
                             state_knows_equal(s, count, state_number(s, 1))};
            uint32_t at = 0;
            while (at < f->expected.count && f->expected.items[at].label < e.label)
                at++;
            vec_insert(&f->expected, at, e);
            total = term_add(s->terms, total, count);
        }
        ghost_remove(s, i);
    }
    return total;
}

static term as_word(const state *s, term value)
{
    return term_resize(s->terms, value, s->world->width, true);
}

static form_cell describe_cell(pool *p, state *s, field at, term total)
{
    form_cell cell = {.offset = at.offset, .size = term_width(s->terms, at.value) / 8};
    if (!leads_of_value(&p->references, s, at.value, &cell.leads))
        s->abandoned = "a node holds a pointer that the pool cannot describe";
    cell.counts_links = !term_has(s->terms, at.value, TERM_HAS_BASE) &&
                        state_distance(s, as_word(s, at.value), total, &cell.excess);
    return cell;
}

static form describe(pool *p, state *s, object_id id)
{
    const object *o = state_object(s, id);
    form f = {phase_of(s), o->allocated, o->type, o->alignment, .sizes = 0};
    term total = take_expectations(s, id, &f);
    field_list fields = {0};
    list_fields(s, o, &fields);
    int64_t end = 0;
    vec_each (at, &fields) {
        vec_push(&f.cells, describe_cell(p, s, *at, total));
        if (at->offset < end)
            s->abandoned = "the parts of an array could not be put in order";
        end = at->offset + vec_last(&f.cells).size;
    }
    vec_free(&fields);
    leads_of_value(&p->references, s, o->size, &f.sizes);
    f.ends_with_zero = ends_with_zero(s, o, end);
    return f;
}

/* Cells of different classes do not share a form, so each keeps what it says of the others. */
static cell_class class_of(const pool *p, uint32_t set)
{
    lead_set leads = leads_at(&p->references, set);
    if (leads_only_to_owner(p, set))
        return CELL_OWNER;
    if (leads.items->kind == LEAD_SELF)
        return CELL_SELF;
    return p->keeps_tags && leads.items->kind >= LEAD_LINK ? CELL_LINK : CELL_ANY;
}

static uint32_t index_of(pool *p, const state *s, const object *o, const form *f)
{
    form_key key = {0};
    vec_push(&key, f->phase->id);
    vec_push(&key, kind_of(o));
    vec_push(&key, tags_of(p, s, o));
    vec_push(&key, (uint64_t)f->cells.count << 16 | f->alignment << 1 | f->ends_with_zero);
    vec_each (cell, &f->cells) {
        vec_push(&key, (uint64_t)cell->offset);
        vec_push(&key, cell->size << 2 | class_of(p, cell->leads));
    }
    vec_each (e, &f->expected)
        vec_push(&key, (uint64_t)e->label << 1 | e->is_single);
    uint32_t index =
        intern(&p->form_keys, &p->references.arena, key.items, key.count * sizeof *key.items);
    vec_free(&key);
    return index;
}

void widen_leads(pool *p, uint32_t *known, uint32_t added)
{
    lead_set leads = leads_at(&p->references, added);
    bool is_covered = true;
    vec_each (l, &leads)
        is_covered &= leads_include(&p->references, *known, *l);
    if (is_covered)
        return;
    *known = leads_union(&p->references, *known, added);
    p->has_grown = true;
}

static void widen_form(pool *p, form *known, const form *added)
{
    widen_leads(p, &known->sizes, added->sizes);
    for (uint32_t i = 0; i < known->cells.count; i++) {
        form_cell *cell = &known->cells.items[i];
        const form_cell *other = &added->cells.items[i];
        widen_leads(p, &cell->leads, other->leads);
        if (cell->counts_links && (!other->counts_links || other->excess != cell->excess)) {
            cell->counts_links = false;
            p->has_grown = true;
        }
    }
}

static void form_free(form *f)
{
    vec_free(&f->cells);
    vec_free(&f->expected);
}

void form_absorb(pool *p, state *s, object_id id)
{
    form f = describe(p, s, id);
    uint32_t index = index_of(p, s, state_object(s, id), &f);
    bool is_made_once = is_unique(state_object(s, id));
    state_remove(s, id);
    s->world->work += 8 + 2 * f.cells.count;
    if (index == p->forms.count) {
        vec_push(&p->forms, arena_copy(&p->references.arena, &f, sizeof f));
        p->has_grown = true;
        return;
    }
    widen_form(p, p->forms.items[index], &f);
    if (!is_made_once)
        p->forms.items[index]->allocated = f.allocated;
    form_free(&f);
}

term lead_number(state *s, const lead *l, unsigned width)
{
    term value = l->low == l->high ? term_constant(s->terms, (uint64_t)l->low, width)
                                   : state_symbol(s, width, 0);
    assume_lead(s, value, l);
    return value;
}

/* Each link takes a word of memory. */
static void assume_count(state *s, term count)
{
    assume_lead(s, count,
                &(lead){LEAD_NUMBER, 0, 1, INT64_C(1) << (s->world->width > 32 ? 56 : 30)});
}

void pool_assume_counts(const pool *p, state *s)
{
    for (uint32_t i = 0; i < ghost_count(s); i++)
        if (ghost_topic(s, i) >= TOPIC_FIRST_LABEL &&
            label_at(&p->references, ghost_topic(s, i) - TOPIC_FIRST_LABEL)->is_counted)
            assume_count(s, ghost_at(s, i).value);
}

static term add_expectations(pool *p, state *s, object_id id, const form *f)
{
    term total = s->world->zero;
    vec_each (e, &f->expected) {
        term count = e->is_single ? state_number(s, 1) : state_symbol(s, s->world->width, 0);
        if (!e->is_single)
            assume_count(s, count);
        ghost_add(s, (ghost){state_base(s, id, TARGET_FIRST),
                             pool_topic(p, TOPIC_FIRST_LABEL + e->label), count});
        total = term_add(s->terms, total, count);
    }
    return total;
}

static term cell_value(pool *p, state *s, const form_cell *cell, object_id id, term total)
{
    lead_set leads = leads_at(&p->references, cell->leads);
    if (leads.count > 1 || leads.items->kind > LEAD_SELF)
        return reference_term(&p->references, cell->leads);
    if (leads.items->kind == LEAD_SELF)
        return term_add_constant(s->terms, state_base(s, id, TARGET_FIRST), leads.items->low);
    if (leads.items->kind == LEAD_STATIC)
        return leads.items->which;
    term value = lead_number(s, leads.items, 8 * cell->size);
    if (cell->counts_links)
        state_assume(s, term_equal(s->terms, as_word(s, value),
                                   term_add_constant(s->terms, total, cell->excess)));
    return value;
}

object_id form_instantiate(pool *p, state *s, const form *f)
{
    object *o = object_new();
    o->storage = STORAGE_HEAP;
    o->alignment = f->alignment;
    o->allocated = f->allocated;
    o->type = f->type;
    o->size = lead_number(s, leads_at(&p->references, f->sizes).items, s->world->width);
    object_id id = state_add(s, o);
    pool_pin(p, s, id);
    term total = add_expectations(p, s, id, f);
    int64_t end = 0;
    vec_each (cell, &f->cells) {
        if (cell->offset > end)
            vec_push(&o->spans, (span){.start = state_number(s, end), .kind = SPAN_UNKNOWN});
        term value = cell_value(p, s, cell, id, total);
        vec_push(&o->spans, (span){.start = state_number(s, cell->offset), .value = value});
        end = cell->offset + cell->size;
    }
    term rest = state_number(s, end);
    term last = term_add_constant(s->terms, o->size, -(int64_t)f->ends_with_zero);
    state_assume(s, term_less_equal(s->terms, rest, last, true));
    if (rest != last || (!end && !f->ends_with_zero))
        vec_push(&o->spans, (span){.start = rest, .kind = SPAN_UNKNOWN});
    if (f->ends_with_zero)
        vec_push(&o->spans, (span){.start = last, .value = term_constant(s->terms, 0, 8)});
    o->has_symbolic_start = f->ends_with_zero && !term_is_constant(s->terms, last);
    s->world->work += 8 + f->cells.count;
    return id;
}

void pool_free(pool *p)
{
    vec_each (f, &p->forms)
        form_free(*f);
    vec_free(&p->forms);
    interner_free(&p->form_keys);
    map_free(&p->dangling);
    map_free(&p->forgotten);
    map_free(&p->frame_types);
    reference_table_free(&p->references);
}
