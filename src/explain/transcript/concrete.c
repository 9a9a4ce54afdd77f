/* An object is a row of spans whose borders and contents are terms. Under the inputs' values each
 * border is a number, so the spans can be written out one after another. */
#include "explain/transcript/concrete.h"

#include "explain/values.h"

/* The limits on some bytes are stated right after they are made, and they are read right then. */
enum { RECENT_CONDITIONS = 1000 };

term operand_term(const state *s, const ir_operand *operand)
{
    if (operand->kind == IR_UNINITIALISED)
        return 0;
    return operand->kind == IR_REGISTER
               ? s->values.items[vec_last(&s->frames).first_value + operand->index]
               : world_operand(s->world, operand);
}

bool concrete_address(const state *s, model *values, term value, concrete_pointer *result)
{
    if (!value)
        return false;
    for (const term_node *node; (node = term_at(s->terms, value))->op == TERM_ITE;)
        value = node->args[model_evaluate(s->terms, values, node->args[0]) ? 1 : 2];
    address a;
    if (term_width(s->terms, value) != s->world->width || !term_address(s->terms, value, &a))
        return false;
    *result = (concrete_pointer){.object = a.object, .offset = signed_in(s, values, a.offset)};
    return true;
}

static byte_kind kind_of_bytes(unsigned flags)
{
    return flags & TERM_UNINITIALISED ? BYTE_UNINITIALISED
           : flags & TERM_APPROXIMATE ? BYTE_APPROXIMATE
                                      : BYTE_EXACT;
}

static void write_value(const state *s, model *values, const span *part, int64_t start, int64_t end,
                        concrete_object *o)
{
    const term_node *node = term_at(s->terms, part->value);
    concrete_pointer pointer;
    if (part->kind == SPAN_VALUE && concrete_address(s, values, part->value, &pointer)) {
        pointer.at = start;
        vec_push(&o->pointers, pointer);
        memset(o->kinds + start, BYTE_OF_POINTER, (size_t)(end - start));
        return;
    }
    uint64_t value = model_evaluate(s->terms, values, part->value);
    for (int64_t at = start; at < end; at++) {
        int64_t size = node->width / 8, distance = (at - start) % size;
        o->bytes[at] =
            (uint8_t)(value >> 8 * (s->terms->is_big_endian ? size - 1 - distance : distance));
    }
    memset(o->kinds + start, kind_of_bytes(node->flags), (size_t)(end - start));
}

/* Whether memprove_limit has left this character possible. It also learns their size. */
static bool is_allowed(const state *s, term memory, uint8_t character, unsigned *unit)
{
    const event *e = s->conditions;
    for (unsigned i = 0; e && i < RECENT_CONDITIONS; i++, e = e->earlier) {
        if (e->kind != EVENT_LIMITED || e->terms[0] != memory)
            continue;
        uint64_t ends = term_at(s->terms, e->terms[2])->value, mask = bit_mask(8U * e->number);
        *unit = e->number;
        if (((character - ends) & mask) > (((ends >> 32) - ends) & mask))
            return false;
    }
    return true;
}

/* Characters that the execution never looks at. They may lie inside a string, so they are not 0. */
static void write_unread(const state *s, const span *part, uint8_t *bytes, size_t count)
{
    unsigned unit = MAX(part->nonzero, 1);
    uint8_t character = 'a';
    for (uint8_t other = '0'; other != '/' && !is_allowed(s, part->value, character, &unit);
         other++)
        character = other ? other : character;
    for (size_t i = 0; i < count; i++)
        bytes[i] = i % unit ? 0 : character;
}

static void write_unknown(const state *s, model *values, const span *part, int64_t start,
                          int64_t end, concrete_object *o)
{
    write_unread(s, part, o->bytes + start, (size_t)(end - start));
    memset(o->kinds + start, kind_of_bytes(part->flags), (size_t)(end - start));
    if (!part->value)
        return;
    int64_t origin = signed_in(s, values, part->origin);
    vec_each (byte, &values->bytes) {
        int64_t at = (int64_t)((uint64_t)origin + byte->offset);
        if (byte->memory == part->value && at >= start && at < end)
            o->bytes[at] = byte->value;
    }
}

bool make_concrete(const state *s, model *values, object_id id, concrete_object *result)
{
    const object *o = object_in(s, id);
    *result = (concrete_object){0};
    if (!o || o->flags & OBJECT_DEAD || o->storage == STORAGE_ON_DEMAND ||
        o->storage == STORAGE_FUNCTION)
        return false;
    int64_t size = signed_in(s, values, o->size);
    if (size < 0 || size > LARGEST_CONCRETE_OBJECT)
        return false;
    result->size = (uint64_t)size;
    result->bytes = allocate_zeroed(result->size + 1, 1);
    result->kinds = allocate_zeroed(result->size + 1, 1);
    for (uint32_t i = 0; i < o->spans.count; i++) {
        const span *part = &o->spans.items[i];
        int64_t start = signed_in(s, values, part->start);
        int64_t end = signed_in(s, values, span_end(o, i));
        if (start < 0 || start >= end || end > size)
            continue;
        if (part->kind == SPAN_UNKNOWN)
            write_unknown(s, values, part, start, end, result);
        else
            write_value(s, values, part, start, end, result);
    }
    return true;
}

void concrete_free(concrete_object *o)
{
    free(o->bytes);
    free(o->kinds);
    vec_free(&o->pointers);
}

const char *concrete_string(const state *s, model *values, concrete_pointer start, arena *arena)
{
    concrete_object o;
    bool is_readable =
        make_concrete(s, values, start.object, &o) && (uint64_t)start.offset < o.size;
    const char *string = is_readable ? arena_string(arena, (char *)o.bytes + start.offset) : NULL;
    concrete_free(&o);
    return string;
}
