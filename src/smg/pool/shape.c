/* The shape of a state whose heap is in the pool: which variable and which field points to which
 * object, and what each object expects. The search only joins states of one shape, and so finds the
 * few candidates among thousands at once. Objects are numbered as a walk from the variables meets
 * them. The contents of arrays are left to the join. */
#include "smg/pool/forms.h"
#include "smg/pool/links.h"

typedef struct shaper {
    const pool *pool;
    const state *state;
    uint32_t *numbers; /* by id, from 1 */
    VEC(object_id) met;
    uint64_t hash;
    bool has_cells; /* some array holds links */
} shaper;

typedef struct ranked_ghost {
    ghost ghost;
    uint32_t object, topic, lower;
} ranked_ghost;

static uint32_t number_of(shaper *h, object_id id)
{
    if (is_static(id))
        return id;
    if (!h->numbers[id]) {
        vec_push(&h->met, id);
        h->numbers[id] = h->met.count;
    }
    return h->numbers[id];
}

static void mix(shaper *h, uint64_t place, uint64_t value)
{
    h->hash = hash_mix(hash_mix(h->hash, place), value);
}

static void add_pointer(shaper *h, uint64_t place, term value)
{
    const state *s = h->state;
    address a;
    if (is_reference(s->terms, value)) {
        mix(h, place, UINT64_MAX - leads_only_to_owner(h->pool, reference_set(s->terms, value)));
    } else if (term_address(s->terms, value, &a)) {
        const object *o = state_object(s, a.object);
        bool is_field = !o->array_count && o->type && term_is_constant(s->terms, a.offset);
        mix(h, place, (uint64_t)number_of(h, a.object) << 32 | (is_field ? a.offset : 0));
    }
}

/* NULL is not to be joined with a pointer that dangles. Nor is an index of 0 with one of 1: either
 * may leave the first cell of an array apart, but only one has passed it. */
static void add_registers(shaper *h, const frame *f)
{
    const state *s = h->state;
    const ir_function *function = f->at->function;
    for (uint32_t i = 0; i < function->register_count; i++) {
        term value = s->values.items[f->first_value + i];
        const ir_register *r = &function->registers[i];
        bool is_pointer = r->type && r->type->kind == IR_TYPE_POINTER;
        if (value && term_is_constant(s->terms, value) && r->name &&
            (r->is_flag || is_pointer || (h->has_cells && term_is_zero(s->terms, value))))
            mix(h, i, value);
        else if (value)
            add_pointer(h, i, value);
    }
}

static bool is_pointer_member(const ir_type *type, uint64_t offset)
{
    if (!type || type->kind == IR_TYPE_POINTER || type->kind == IR_TYPE_UNION)
        return true;
    if (type->kind == IR_TYPE_ARRAY)
        return type->target && type->target->size &&
               is_pointer_member(type->target, offset % type->target->size);
    for (uint32_t i = type->member_count; type->kind == IR_TYPE_STRUCT && i-- > 0;)
        if (type->members[i].offset <= offset)
            return is_pointer_member(type->members[i].type, offset - type->members[i].offset);
    return false;
}

static void add_contents(shaper *h, const object *o)
{
    const state *s = h->state;
    /* A global without pointers is alike whether the state has changed it or not. */
    if (o->storage != STORAGE_GLOBAL)
        mix(h, o->flags, tags_of(h->pool, s, o));
    vec_each (part, &o->spans) {
        if (part->kind != SPAN_VALUE || zone_around(s, o, part->start) ||
            !term_is_constant(s->terms, part->start))
            continue;
        if (term_has(s->terms, part->value, TERM_HAS_BASE))
            add_pointer(h, part->start, part->value);
        else if (!term_is_constant(s->terms, part->value) &&
                 term_width(s->terms, part->value) == s->world->width &&
                 is_pointer_member(o->type, term_at(s->terms, part->start)->value))
            mix(h, part->start, 0);
    }
}

static void walk(shaper *h, uint32_t *done)
{
    for (; *done < h->met.count; ++*done)
        add_contents(h, state_object(h->state, h->met.items[*done]));
}

static int compare_ghosts(const void *first, const void *second)
{
    const ranked_ghost *a = first, *b = second;
    if (a->object != b->object)
        return COMPARE(a->object, b->object);
    return a->topic != b->topic ? COMPARE(a->topic, b->topic) : COMPARE(a->lower, b->lower);
}

static void sort_ghosts(shaper *h, state *s)
{
    uint32_t count = ghost_count(s);
    ranked_ghost *ranked = allocate_zeroed(count + 1, sizeof *ranked);
    for (uint32_t i = 0; i < count; i++) {
        ranked[i] =
            (ranked_ghost){ghost_at(s, i), number_of(h, ghost_object(s, i)), ghost_topic(s, i), 0};
        if (ranked[i].topic == TOPIC_ORDER)
            ranked[i].lower = number_of(h, term_at(s->terms, ranked[i].ghost.value)->object);
    }
    qsort(ranked, count, sizeof *ranked, compare_ghosts);
    for (uint32_t i = 0; i < count; i++) {
        ghost_set(s, i, ranked[i].ghost);
        mix(h, ranked[i].object, (uint64_t)ranked[i].topic << 32 | ranked[i].lower);
    }
    free(ranked);
}

static bool has_links_in_cells(const state *s, const object *o)
{
    for (uint32_t i = 0; o->array_count && i < o->spans.count; i++)
        if (term_has(s->terms, o->spans.items[i].value, TERM_HAS_BASE) &&
            zone_around(s, o, o->spans.items[i].start))
            return true;
    return false;
}

uint64_t pool_shape(const pool *p, state *s)
{
    shaper h = {.pool = p, .state = s};
    h.numbers = allocate_zeroed(s->objects.count, sizeof *h.numbers);
    each_object (o, s)
        h.has_cells |= has_links_in_cells(s, o);
    vec_each (global, &s->globals)
        h.has_cells |= has_links_in_cells(s, global->object);
    vec_each (f, &s->frames)
        add_registers(&h, f);
    vec_each (local, &s->locals)
        add_pointer(&h, 0, *local);
    vec_each (global, &s->globals)
        add_contents(&h, global->object);
    uint32_t done = 0;
    walk(&h, &done);
    sort_ghosts(&h, s);
    walk(&h, &done);
    s->world->work += 4 + 2 * h.met.count;
    vec_free(&h.met);
    free(h.numbers);
    return h.hash;
}
