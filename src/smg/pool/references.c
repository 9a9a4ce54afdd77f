/* The tables of labels and of sets of leads. Both only grow, and an index never changes its
 * meaning, so states can hold indices and compare them. */
#include "smg/pool/references.h"

#include "smg/choice.h"
#include "smg/ghosts.h"

uint32_t intern(interner *known, arena *arena, const void *bytes, size_t size)
{
    uint64_t hash = size;
    for (size_t i = 0; i + sizeof hash <= size; i += sizeof hash) {
        uint64_t word = 0;
        memcpy(&word, (const uint8_t *)bytes + i, sizeof word);
        hash = hash_mix(hash, word);
    }
    for (uint64_t found; (found = map_get(&known->indices, hash)); hash++) {
        const interned *other = &known->items.items[found - 1];
        if (other->size == size && (!size || memcmp(other->bytes, bytes, size) == 0))
            return (uint32_t)found - 1;
    }
    vec_push(&known->items, (interned){arena_copy(arena, bytes, size), size});
    map_put(&known->indices, hash, known->items.count);
    return known->items.count - 1;
}

void interner_free(interner *known)
{
    vec_free(&known->items);
    map_free(&known->indices);
}

void reference_table_free(reference_table *table)
{
    interner_free(&table->labels);
    interner_free(&table->sets);
    map_free(&table->unions);
    vec_free(&table->thresholds);
    arena_free(&table->arena);
}

uint32_t label_index(reference_table *table, const label *wanted)
{
    return intern(&table->labels, &table->arena, wanted, sizeof *wanted);
}

const label *label_at(const reference_table *table, uint32_t index)
{
    return table->labels.items.items[index].bytes;
}

static term base_without_bytes(world *w, object_id id)
{
    if (!map_get(&w->initial_objects, id)) {
        object *o = arena_new(&w->arena, object);
        *o = (object){.storage = STORAGE_GLOBAL, .flags = OBJECT_CONSTANT, .size = w->zero};
        o->name = arena_format(&w->arena, "%s %u", is_reference_id(id) ? "reference" : "label",
                               (id - FIRST_REFERENCE) / 2);
        map_put_pointer(&w->initial_objects, id, o);
    }
    return term_base(&w->terms, id, TARGET_FIRST, 0, w->width);
}

term label_term(reference_table *table, uint32_t number)
{
    return base_without_bytes(table->world, FIRST_REFERENCE + 2 * number + 1);
}

uint32_t label_term_number(const terms *table, term t)
{
    return (term_at(table, t)->object - FIRST_REFERENCE) / 2;
}

term reference_term(reference_table *table, uint32_t set)
{
    return base_without_bytes(table->world, FIRST_REFERENCE + 2 * set);
}

uint32_t leads_of_one(reference_table *table, lead only)
{
    return intern(&table->sets, &table->arena, &only, sizeof only);
}

lead_set leads_at(const reference_table *table, uint32_t set)
{
    interned found = table->sets.items.items[set];
    return (lead_set){found.bytes, (uint32_t)(found.size / sizeof(lead))};
}

/* All numbers count as one lead. */
static int compare_leads(const lead *a, const lead *b)
{
    if (a->kind != b->kind || a->kind == LEAD_NUMBER)
        return COMPARE(a->kind, b->kind);
    return a->which != b->which ? COMPARE(a->which, b->which) : COMPARE(a->low, b->low);
}

bool leads_include(const reference_table *table, uint32_t set, lead wanted)
{
    lead_set leads = leads_at(table, set);
    vec_each (known, &leads)
        if (!compare_leads(known, &wanted))
            return known->low <= wanted.low && wanted.high <= known->high &&
                   !(known->which & ~wanted.which);
    return false;
}

bool leads_may_own(const reference_table *table, uint32_t set)
{
    lead_set leads = leads_at(table, set);
    vec_each (l, &leads)
        if (l->kind == LEAD_LINK && label_at(table, l->which)->owns)
            return true;
    return false;
}

static int64_t next_threshold(const reference_table *table, int64_t bound)
{
    static const int64_t usual[] = {INT64_C(1) << 62, 1 << 30, INT16_MAX, 3, 1, 0, -1};
    int64_t next = INT64_MAX;
    for (size_t i = 0; i < COUNT_OF(usual) && bound <= usual[i]; i++)
        next = usual[i];
    vec_each (other, &table->thresholds)
        if (bound <= *other)
            next = MIN(next, *other);
    return next;
}

static lead widened(const reference_table *table, lead a, lead b)
{
    int64_t low = MIN(a.low, b.low), high = MAX(a.high, b.high);
    if (a.low != b.low)
        low = low >= -1 ? MIN(low, 1) : low >= INT16_MIN ? INT16_MIN : INT64_MIN;
    if (a.high != b.high)
        high = next_threshold(table, high);
    return (lead){LEAD_NUMBER, a.which & b.which, low, high};
}

uint32_t leads_union(reference_table *table, uint32_t first, uint32_t second)
{
    if (first == second)
        return first;
    uint64_t key = (uint64_t)MIN(first, second) << 32 | MAX(first, second);
    if (map_get(&table->unions, key))
        return (uint32_t)map_get(&table->unions, key) - 1;
    lead_set a = leads_at(table, first), b = leads_at(table, second);
    VEC(lead) all = {0};
    for (uint32_t i = 0, k = 0; i < a.count || k < b.count;) {
        int order = i == a.count ? 1 : k == b.count ? -1 : compare_leads(&a.items[i], &b.items[k]);
        lead next = order <= 0 ? a.items[i] : b.items[k];
        vec_push(&all,
                 !order && next.kind == LEAD_NUMBER ? widened(table, next, b.items[k]) : next);
        i += order <= 0;
        k += order >= 0;
    }
    uint32_t result = intern(&table->sets, &table->arena, all.items, all.count * sizeof(lead));
    vec_free(&all);
    map_put(&table->unions, key, result + 1);
    return result;
}

bool mentions_reference(const terms *table, term t)
{
    if (!term_has(table, t, TERM_HAS_BASE) || term_at(table, t)->op == TERM_BASE)
        return is_reference(table, t);
    term_list bases = {0};
    term_collect(table, t, TERM_HAS_BASE, NULL, &bases);
    bool is_found = false;
    vec_each (base, &bases)
        is_found |= is_reference(table, *base);
    vec_free(&bases);
    return is_found;
}

/* The bit of the measure that this ghost holds, or 0. */
static uint32_t measure_bit(const state *s, uint32_t index)
{
    uint32_t measure = label_term_number(s->terms, ghost_at(s, index).topic) - TOPIC_FIRST_MEASURE;
    return measure < MEASURE_LIMIT ? 1U << measure : 0;
}

static term is_below(const state *s, term number, uint32_t index)
{
    return term_less(s->terms, term_resize(s->terms, number, s->world->width, true),
                     ghost_at(s, index).value, true);
}

static lead describe_number(const state *s, term number)
{
    range all = range_of_width(term_width(s->terms, number), true);
    range bounds = range_meet(all, facts_term_bounds(s->facts, number, true));
    if (bounds.low > bounds.high || term_has(s->terms, number, TERM_HAS_LOCAL))
        return (lead){LEAD_NUMBER, 0, (int64_t)all.low, (int64_t)all.high};
    lead l = {LEAD_NUMBER, 0, (int64_t)bounds.low, (int64_t)bounds.high};
    for (uint32_t i = 0; i < ghost_count(s); i++)
        if (measure_bit(s, i) && state_decide(s, is_below(s, number, i)) == ANSWER_YES)
            l.which |= measure_bit(s, i);
    return l;
}

void assume_lead(state *s, term number, const lead *l)
{
    range bounds = {l->low, l->high};
    if (!range_within(range_of_width(term_width(s->terms, number), true), bounds) &&
        !facts_add(&s->facts, facts_value(s->facts, number, true), bounds))
        s->is_impossible = true;
    for (uint32_t i = 0; l->which && i < ghost_count(s); i++)
        if (l->which & measure_bit(s, i))
            state_assume(s, is_below(s, number, i));
}

bool leads_of_value(reference_table *table, const state *s, term value, uint32_t *set)
{
    address a;
    if (is_reference(s->terms, value)) {
        *set = reference_set(s->terms, value);
    } else if (!term_has(s->terms, value, TERM_HAS_BASE)) {
        *set = leads_of_one(table, describe_number(s, value));
    } else if (term_address(s->terms, value, &a) && is_static(a.object) &&
               term_is_constant(s->terms, a.offset) && !mentions_reference(s->terms, value)) {
        *set = leads_of_one(table, (lead){.kind = LEAD_STATIC, .which = value});
    } else {
        return false;
    }
    return true;
}
