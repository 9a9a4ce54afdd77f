/* What can be done with one object alone, without the state that holds it. */
#include "smg/object.h"

/* A version's spans are those of `from`, with `parts` in the place of the `count` from `first` on.
 * It holds a reference to `from`. */
typedef struct difference {
    object *from;
    uint32_t first, count;
    span_list parts;
} difference;

object *object_new(void)
{
    object *o = allocate_zeroed(1, sizeof *o);
    o->references = 1;
    return o;
}

object *object_copy(const object *o)
{
    object *copy = duplicate(o, sizeof *o);
    copy->references = 1;
    copy->version = 0;
    vec_unshare(&copy->spans);
    return copy;
}

void object_release(object *o)
{
    while (o && !--o->references) {
        object *from = NULL;
        if (o->difference) {
            from = o->difference->from;
            vec_free(&o->difference->parts);
            free(o->difference);
        }
        vec_free(&o->spans);
        free(o);
        o = from;
    }
}

void spans_splice(span_list *spans, uint32_t first, uint32_t end, const span *parts, uint32_t count)
{
    uint32_t rest = spans->count - end;
    vec_reserve(spans, first + count + rest);
    if (first + count != end)
        memmove(spans->items + first + count, spans->items + end, rest * sizeof(span));
    if (count)
        memcpy(spans->items + first, parts, count * sizeof(span));
    spans->count = first + count + rest;
}

/* Moves the spans from one version to another, whose difference becomes that of the first. */
static void hand_over_spans(object *from, object *to, difference *change)
{
    span_list replaced = {from->spans.items + change->first, change->count, 0};
    vec_unshare(&replaced);
    spans_splice(&from->spans, change->first, change->first + change->count, change->parts.items,
                 change->parts.count);
    to->spans = from->spans;
    to->difference = NULL;
    to->references++;
    from->spans = (span_list){0};
    from->difference = change;
    uint32_t count = change->parts.count;
    vec_free(&change->parts);
    *change = (difference){to, change->first, count, replaced};
}

object *object_next_version(object *o, uint32_t first, uint32_t end, const span *parts,
                            uint32_t count)
{
    object *next = duplicate(o, sizeof *o);
    next->references = 1;
    next->version++;
    difference change = {o, first, end - first, {(span *)parts, count, 0}};
    vec_unshare(&change.parts);
    hand_over_spans(o, next, duplicate(&change, sizeof change));
    o->references--;
    return next;
}

void object_fetch_spans(object *o)
{
    VEC(object *) chain = {0};
    for (; o->difference; o = o->difference->from)
        vec_push(&chain, o);
    while (chain.count) {
        object *to = vec_pop(&chain), *from = to->difference->from;
        hand_over_spans(from, to, to->difference);
        object_release(from);
    }
    vec_free(&chain);
}

void object_each_term(object *o, void (*visit)(void *context, term *place), void *context)
{
    term *own[] = {&o->size, &o->exit, &o->back, &o->length, &o->position};
    for (size_t i = 0; i < COUNT_OF(own); i++)
        if (*own[i])
            visit(context, own[i]);
    vec_each (part, &o->spans) {
        if (o->has_symbolic_start)
            visit(context, &part->start);
        if (part->value)
            visit(context, &part->value);
        if (part->origin)
            visit(context, &part->origin);
    }
}

static bool continues(const terms *table, const span *before, const span *part)
{
    if (before->kind != part->kind || before->value != part->value)
        return false;
    if (part->kind == SPAN_FILL)
        return term_width(table, part->value) == 8;
    return part->kind == SPAN_UNKNOWN && before->flags == part->flags &&
           before->nonzero == part->nonzero && before->origin == part->origin;
}

void object_tidy(terms *table, object *o)
{
    uint32_t kept = 0;
    o->has_symbolic_start = false;
    for (uint32_t i = 0; i < o->spans.count; i++) {
        span part = o->spans.items[i];
        bool is_only_one = !kept && i + 1 == o->spans.count;
        if ((part.start == span_end(o, i) && !is_only_one) ||
            (kept && continues(table, &o->spans.items[kept - 1], &part)))
            continue;
        o->has_symbolic_start |= !term_is_constant(table, part.start);
        o->spans.items[kept++] = part;
    }
    o->spans.count = kept;
}

uint32_t object_span_at(const terms *table, const object *o, int64_t offset)
{
    uint32_t low = 0;
    for (uint32_t high = o->spans.count; high - low > 1;) {
        uint32_t middle = (low + high) / 2;
        if (term_at(table, o->spans.items[middle].start)->low <= offset)
            low = middle;
        else
            high = middle;
    }
    return low;
}

const array_zone *object_zone_at(const object *o, int64_t offset)
{
    for (unsigned i = 0; i < o->array_count; i++)
        if (o->arrays[i].start <= offset && offset < o->arrays[i].end)
            return &o->arrays[i];
    return NULL;
}

const ir_instruction *allocation_site(const object *o)
{
    const call_path *path = o->allocated;
    while (path && path->instruction->function->is_model)
        path = path->caller;
    return path ? path->instruction : NULL;
}
