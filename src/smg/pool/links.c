/* Lists the links of a state, and answers questions about objects that all of smg/pool/ has. */
#include "smg/pool/links.h"

bool is_repeated(const call_path *path)
{
    for (; path; path = path->caller)
        if (path->instruction->function->is_recursive ||
            path->instruction->function->blocks[path->instruction->block].loop != IR_NONE)
            return true;
    return false;
}

bool is_unique(const object *o)
{
    return o->storage == STORAGE_HEAP && !is_repeated(o->allocated);
}

bool is_head(const pool *p, const object *o)
{
    return p->ownership->has_heads && is_unique(o);
}

uint64_t kind_of(const object *o)
{
    if (o->type)
        return hash_string(o->type->name ? o->type->name : "") + o->type->size;
    return o->allocated ? o->allocated->id : 0;
}

const array_zone *zone_around(const state *s, const object *o, term offset)
{
    if (!o->array_count)
        return NULL;
    wide low = facts_term_bounds(s->facts, offset, true).low;
    const array_zone *zone = object_zone_at(o, (int64_t)MAX(low, 0));
    return zone || term_is_constant(s->terms, offset) ? zone : &o->arrays[0];
}

static bool is_plain_block(const object *o)
{
    return o->storage == STORAGE_HEAP && !o->flags;
}

static void describe_link(const pool *p, const state *s, link *l)
{
    const object *holder = state_object(s, l->holder), *target = state_object(s, l->target);
    term start = holder->spans.items[l->span].start;
    const array_zone *zone = zone_around(s, holder, start);
    uint64_t phase = 0;
    l->is_in_array = zone || !term_is_constant(s->terms, start);
    if (!l->is_in_array)
        l->offset = term_signed(s->terms, start);
    else if (zone && state_remainder(s, term_add_constant(s->terms, start, -zone->start),
                                     zone->stride, &phase))
        l->offset = zone->start + (int64_t)phase;
    l->role = role_of(holder, l->offset);
    /* A block that may be lost without a report would take what it owns with it. */
    bool is_holder_watched = is_plain_block(holder) || holder->storage == STORAGE_STACK ||
                             holder->storage == STORAGE_GLOBAL;
    l->may_own = is_holder_watched && is_plain_block(target) && !is_head(p, target) &&
                 l->holder != l->target && term_is_constant(s->terms, l->head);
    l->owns = l->may_own && !map_get(&p->ownership->borrowing, l->role);
}

static void add_links(const pool *p, state *s, object_id id, link_list *links)
{
    const object *o = state_object(s, id);
    for (uint32_t i = 0; i < o->spans.count; i++) {
        const span *part = &o->spans.items[i];
        address a;
        if (part->kind == SPAN_ELEMENTS || !term_has(s->terms, part->value, TERM_HAS_BASE) ||
            is_reference(s->terms, part->value))
            continue;
        bool is_address = term_address(s->terms, part->value, &a) &&
                          !term_has(s->terms, a.offset, TERM_HAS_BASE) &&
                          !is_reference_id(a.object);
        bool is_single = part->kind == SPAN_VALUE && o->kind == OBJECT_REGION && !o->owner;
        /* Such as main's arguments, which stay in the graph as they are. */
        if (is_address && !is_single && state_object(s, a.object)->flags & OBJECT_NEVER_LEAKS)
            continue;
        if (!is_address || (!is_single && !is_static(a.object))) {
            s->abandoned = "a pointer is split, mixed with others or repeated";
        } else if (is_single) {
            link l = {.holder = id, .target = a.object, .span = i, .head = a.offset};
            describe_link(p, s, &l);
            vec_push(links, l);
        }
    }
}

link_list list_links(const pool *p, state *s)
{
    link_list links = {0};
    vec_each (global, &s->globals)
        add_links(p, s, global->id, &links);
    for (object_id id = 1; id < s->objects.count; id++)
        if (state_object(s, id))
            add_links(p, s, id, &links);
    s->world->work += 4 + links.count;
    return links;
}

bool holds_references(const state *s, const object *o)
{
    vec_each (part, &o->spans)
        if (part->kind == SPAN_ELEMENTS || mentions_reference(s->terms, part->value))
            return true;
    return false;
}

static bool collect_from_value(const state *s, term value, set_list *sets)
{
    if (!is_reference(s->terms, value))
        return !mentions_reference(s->terms, value);
    vec_push(sets, reference_set(s->terms, value));
    return true;
}

bool collect_references(const state *s, const span *part, set_list *sets)
{
    if (part->kind != SPAN_ELEMENTS)
        return part->kind == SPAN_UNKNOWN || collect_from_value(s, part->value, sets);
    bool is_whole = true;
    object_id element = term_at(s->terms, part->value)->object;
    for (object_id id = 1; id < s->objects.count; id++)
        if (state_object(s, id) && state_is_within(s, id, element))
            vec_each (inner, &state_object(s, id)->spans)
                is_whole &= collect_from_value(s, inner->value, sets);
    return is_whole;
}

static bool is_owning(const pool *p, const lead *l, lead_kind kind)
{
    return l->kind == kind && label_at(&p->references, l->which)->owns;
}

bool may_lead_as_owner(const pool *p, uint32_t set, lead_kind kind)
{
    lead_set leads = leads_at(&p->references, set);
    vec_each (l, &leads)
        if (is_owning(p, l, kind))
            return true;
    return false;
}

bool leads_only_to_owner(const pool *p, uint32_t set)
{
    lead_set leads = leads_at(&p->references, set);
    vec_each (l, &leads)
        if (!is_owning(p, l, LEAD_BACK))
            return false;
    return true;
}
