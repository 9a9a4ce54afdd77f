/* Learns which parts of an object are arrays, from how the program indexes them. In `struct {
 * int count; char name[32]; }`, an access to name[i] makes bytes 4 to 36 a zone with stride 1.
 * Folding then summarises that zone and leaves `count` alone. A wrong zone costs precision,
 * never soundness. */
#include "smg/memory/notes.h"

/* The array member of the type that holds the offset. */
static bool member_zone(const ir_type *type, int64_t offset, int64_t base, array_zone *zone)
{
    if (type->kind == IR_TYPE_ARRAY) {
        zone->start = base;
        zone->end = type->size && type->target && type->size > type->target->size
                        ? base + (int64_t)type->size
                        : INT64_MAX;
        return true;
    }
    for (uint32_t i = type->member_count; type->kind != IR_TYPE_FUNCTION && i-- > 0;) {
        const ir_member *member = &type->members[i];
        int64_t start = base + (int64_t)member->offset;
        if (member->type && start <= offset &&
            (offset < start + (int64_t)member->type->size || i + 1 == type->member_count) &&
            member_zone(member->type, offset, start, zone))
            return true;
    }
    return false;
}

static bool find_zone(state *s, place at, uint64_t count, array_zone *zone)
{
    const object *o = state_object(s, at.object);
    bool is_constant = term_is_constant(s->terms, at.offset);
    int64_t offset = (int64_t)facts_term_bounds(s->facts, at.offset, true).low;
    if (object_zone_at(o, MAX(offset, 0)) || (is_constant && offset < 0))
        return false;
    if (count > 1 && is_constant && count < INT32_MAX) {
        zone->start = offset;
        zone->end = offset + (int64_t)(count * zone->stride);
        return true;
    }
    bool is_struct = o->type && o->type->kind == IR_TYPE_STRUCT && o->type->size != zone->stride;
    if (is_struct && member_zone(o->type, offset, 0, zone))
        return true;
    /* What follows one of the kernel's structs is a driver's struct, and no buffer. */
    if (is_struct && offset >= (int64_t)o->type->size && s->world->program->outside_frees_nothing &&
        term_is_constant(s->terms, o->size)) {
        int64_t last = (int64_t)MIN(facts_term_bounds(s->facts, at.offset, true).high, INT32_MAX);
        *zone = (array_zone){offset, last + zone->stride, zone->stride};
        return !is_constant;
    }
    if (is_struct && offset >= (int64_t)o->type->size)
        zone->start = (int64_t)o->type->size;
    else if (is_struct && is_constant && o->size == state_number(s, (int64_t)o->type->size))
        return false;
    return true;
}

void memory_note_array(state *s, place at, uint64_t stride, uint64_t count)
{
    const object *o = state_object(s, at.object);
    if (s->is_exact || o->kind != OBJECT_REGION || o->flags & (OBJECT_DEAD | OBJECT_CONSTANT) ||
        o->array_count == ARRAY_LIMIT || !stride || stride > INT32_MAX ||
        (o->array_count && o->arrays[0].start == 0 && o->arrays[0].end == INT64_MAX))
        return;
    array_zone zone = {0, INT64_MAX, (uint32_t)stride};
    if (!find_zone(s, at, count, &zone))
        return;
    int64_t end = MIN(zone.end, term_at(s->terms, o->size)->high);
    if (stride >= s->world->width / 8 &&
        (end - zone.start) / (int64_t)stride <= s->world->few_cells)
        return;
    if (term_is_constant(s->terms, o->size) && zone.end >= term_signed(s->terms, o->size))
        zone.end = INT64_MAX;
    s->world->has_arrays = true;
    object *own = state_writable(s, at.object);
    unsigned kept = 0;
    for (unsigned i = 0; i < own->array_count; i++)
        if (own->arrays[i].end <= zone.start || own->arrays[i].start >= zone.end)
            own->arrays[kept++] = own->arrays[i];
    own->arrays[kept] = zone;
    own->array_count = (uint8_t)(kept + 1);
}

void note_write(state *s, place at, term size)
{
    if (s->is_exact || state_is_over(s))
        return;
    bool is_constant = term_is_constant(s->terms, at.offset) && term_is_constant(s->terms, size);
    const ir_type *header = state_object(s, at.object)->type;
    if (is_constant && header && header->kind == IR_TYPE_STRUCT &&
        term_signed(s->terms, at.offset) >= (int64_t)header->size &&
        term_signed(s->terms, size) > 8)
        memory_note_array(s, at, 1, 0);
    if (!is_constant)
        memory_note_array(
            s, place_shifted(s, at, term_is_constant(s->terms, size) ? s->world->zero : size),
            term_is_constant(s->terms, size) && term_signed(s->terms, size) <= 8
                ? term_at(s->terms, size)->value
                : 1,
            0);
    object *o = state_writable(s, at.object);
    if (o->array_count && (!is_constant || object_zone_at(o, term_signed(s->terms, at.offset))))
        o->array_is_written = true;
}
