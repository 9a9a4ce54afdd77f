/* A walk over the graph, breadth first: the list of ranges is also its queue. The source types say
 * where the part ends that a pointer means, and which stored pointers are to const. */
#include "exec/outside/reach.h"

#include "smg/memory/spans.h"

static const ir_member *member_holding(const ir_type *record, int64_t offset)
{
    for (uint32_t i = record->member_count; record->kind == IR_TYPE_STRUCT && i-- > 0;) {
        const ir_member *member = &record->members[i];
        if (member->type && (int64_t)member->offset <= offset)
            return offset - member->offset < member->type->size ? member : NULL;
    }
    return NULL;
}

/* The element or member that holds *offset, which then counts from its start. Or NULL. */
static const ir_type *inner_type(const ir_type *type, int64_t *offset)
{
    if (type->kind == IR_TYPE_ARRAY && type->target && type->target->size) {
        *offset %= (int64_t)type->target->size;
        return type->target;
    }
    const ir_member *member = member_holding(type, *offset);
    *offset -= member ? (int64_t)member->offset : 0;
    return member ? member->type : NULL;
}

/* The type of the pointer that an object of this type has at the offset, or NULL. */
static const ir_type *pointer_type_at(const ir_type *type, int64_t offset)
{
    while (type && type->kind != IR_TYPE_POINTER && offset >= 0)
        type = inner_type(type, &offset);
    return offset == 0 ? type : NULL;
}

static bool is_meant(const ir_type *type, int64_t offset, const ir_type *target)
{
    const ir_type *element = type->kind == IR_TYPE_ARRAY ? type->target : NULL;
    if (!element || !element->size)
        return !offset && (!target || target == type);
    return offset % (int64_t)element->size == 0 &&
           (!target || target == element || (target->size == 1 && element->size == 1));
}

/* Where the member or the array ends that a pointer to `target` means, if it points to this offset
 * of a `type`. INT64_MAX where the types do not tell, as after a cast. */
static int64_t end_of_part(const ir_type *type, int64_t offset, const ir_type *target)
{
    for (int64_t inner = offset; type && inner < (int64_t)type->size;
         type = inner_type(type, &inner))
        if (is_meant(type, inner, target))
            return offset - inner + (int64_t)type->size;
    return INT64_MAX;
}

/* The library's own state stays as it is. What it hands to the program as plain data does not: the
 * blocks that nobody frees, such as argv and mappings, and a variable that is itself passed on. */
static bool is_the_librarys(const state *s, const reached_range *range)
{
    const ir_program *program = s->world->program;
    const object *o = state_object(s, range->object);
    if (!program->has_c_library)
        return false;
    if (is_static(range->object)) {
        const ir_global *global = program->globals.items[range->object - FIRST_GLOBAL];
        return global->is_model && (!range->is_direct || !global->type ||
                                    strcmp(global->type->name, "struct stream") == 0);
    }
    return (o->flags & (OBJECT_NEVER_LEAKS | OBJECT_NOT_FREEABLE)) == OBJECT_NEVER_LEAKS &&
           o->allocated && o->allocated->instruction->function->is_model;
}

static void add_range(reach *r, reached_range range, object_id holder)
{
    if (range.object >= FIRST_FUNCTION) {
        vec_push(
            &r->functions,
            (reached_function){
                r->state->world->program->functions.items[range.object - FIRST_FUNCTION], holder});
        return;
    }
    const object *o = state_object(r->state, range.object);
    if (o->flags & OBJECT_DEAD || is_the_librarys(r->state, &range))
        return;
    range.is_writable &= !(o->flags & OBJECT_CONSTANT);
    uint64_t *seen = map_slot(&r->seen, range.object);
    if (*seen > (uint64_t)range.is_writable)
        return;
    if (range.start == INT64_MIN)
        *seen = 1 + (uint64_t)range.is_writable;
    vec_push(&r->ranges, range);
}

static void follow(reach *r, term value, bool is_writable, object_id holder)
{
    term_list bases = {0};
    if (value)
        term_collect(r->state->terms, value, TERM_HAS_BASE, NULL, &bases);
    vec_each (base, &bases)
        add_range(r,
                  (reached_range){term_at(r->state->terms, *base)->object, INT64_MIN, INT64_MAX,
                                  is_writable, false, NULL},
                  holder);
    vec_free(&bases);
}

void reached_spans(const state *s, const reached_range *range, uint32_t *first, uint32_t *end)
{
    const object *o = state_object(s, range->object);
    *first = 0;
    *end = o->spans.count;
    if (o->has_symbolic_start || range->start == INT64_MIN)
        return;
    *first = object_span_at(s->terms, o, range->start);
    if (range->end != INT64_MAX)
        *end = object_span_at(s->terms, o, range->end - 1) + 1;
}

static void follow_range(reach *r, reached_range range)
{
    const state *s = r->state;
    const object *o = state_object(s, range.object);
    uint32_t first = 0, end = 0;
    reached_spans(s, &range, &first, &end);
    for (uint32_t i = first; i < end; i++) {
        const span *part = &o->spans.items[i];
        const ir_type *type = part->kind == SPAN_VALUE && term_is_constant(s->terms, part->start)
                                  ? pointer_type_at(o->type ? o->type : range.type,
                                                    term_signed(s->terms, part->start))
                                  : NULL;
        follow(r, part->value, type ? !type->target_is_const : range.is_writable, range.object);
    }
    follow(r, o->exit, range.is_writable, range.object);
    follow(r, o->back, range.is_writable, range.object);
    s->world->work += end - first;
}

static reached_range range_of_pointer(state *s, address a, const ir_type *target)
{
    reached_range range = {a.object, INT64_MIN, INT64_MAX,
                           false,    true,      term_is_zero(s->terms, a.offset) ? target : NULL};
    const object *o = state_object(s, a.object);
    if (!term_is_constant(s->terms, a.offset) || o->kind != OBJECT_REGION ||
        o->has_symbolic_start || !o->spans.count || o->flags & OBJECT_CONSTANT)
        return range;
    int64_t start = term_signed(s->terms, a.offset), size = term_at(s->terms, o->size)->low;
    if (start < 0 || start >= size)
        return range;
    int64_t end = end_of_part(o->type, start, target);
    /* A block that is larger than its type may be an array of that type, or have a tail. */
    bool is_last = o->type && end == (int64_t)o->type->size;
    range.start = start;
    range.end = is_last || end >= size ? INT64_MAX : end;
    return range;
}

void reach_from(reach *r, term pointer, const ir_type *target, bool is_writable)
{
    state *s = r->state;
    address a;
    uint32_t done = r->ranges.count;
    if (!s->is_exact && s->world->has_lost_pointers)
        s->abandoned = "code that is not there may follow a pointer that the proof has forgotten";
    if (!term_address(s->terms, pointer, &a)) {
        follow(r, pointer, is_writable, 0);
    } else {
        reached_range range = range_of_pointer(s, a, target);
        range.is_writable = is_writable;
        if (is_writable && range.start != INT64_MIN)
            span_cut(s, (place){a.object, a.offset}, 0);
        if (is_writable && range.end != INT64_MAX)
            span_cut(s, (place){a.object, state_number(s, range.end)}, 0);
        add_range(r, range, 0);
    }
    while (done < r->ranges.count && !state_is_over(s))
        follow_range(r, r->ranges.items[done++]);
}

void reach_free(reach *r)
{
    vec_free(&r->ranges);
    vec_free(&r->functions);
    map_free(&r->seen);
}
