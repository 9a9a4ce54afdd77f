/* Each callback adapts its own signature to a function of models/client/callbacks.c. */
#include "env/library/client/callbacks.h"

#include "env/library/contract/words.h"
#include "env/types.h"

enum { MOST_PARAMETERS = 16 };

typedef struct signature {
    const ir_type *type;
    ir_operand values[MOST_PARAMETERS];
    uint32_t count;
} signature;

ir_operand emit_client_model(writer *w, const char *name, const ir_operand *arguments,
                             uint32_t count)
{
    const ir_function *model = ir_find_function(
        w->b->program, arena_format(&w->library->arena, "__memprove_client_%s", name));
    if (!model)
        return emit_guess(w->b, w->width);
    return ir_emit_call(w->b, ir_function_address(w->b->program, model), arguments, count,
                        w->width);
}

static const ir_type *type_at(const signature *s, uint32_t index)
{
    return s->type->members[index].type;
}

static bool is_block(const ir_type *type)
{
    return ir_is_pointer(type) && !type->target && !type->target_is_const;
}

static ir_operand as_word(writer *w, const signature *s, uint32_t index)
{
    return ir_emit_resize(w->b, s->values[index], w->width, type_at(s, index)->is_signed);
}

/* Of a block and a context, only the block leads to an object. */
static ir_operand emit_given_block(writer *w, const signature *s)
{
    ir_operand pair[] = {word(w, 0), word(w, 0)};
    for (uint32_t i = 0, found = 0; i < s->count && found < COUNT_OF(pair); i++)
        if (is_block(type_at(s, i)))
            pair[found++] = s->values[i];
    return emit_client_model(w, "block_among", pair, COUNT_OF(pair));
}

/* Beside a size_t, a narrower number is a flag that asks for zeroed memory. */
static ir_operand emit_allocation(writer *w, const signature *s, callback_kind kind)
{
    uint64_t widest = 0;
    ir_operand sizes[] = {word(w, 1), word(w, 1), word(w, kind == CALLBACK_ALLOCATES_ZEROED)};
    for (uint32_t i = 0; i < s->count; i++)
        widest = type_at(s, i)->kind == IR_TYPE_INTEGER ? MAX(widest, type_at(s, i)->size) : widest;
    for (uint32_t i = 0; i < s->count; i++) {
        if (type_at(s, i)->kind == IR_TYPE_INTEGER && type_at(s, i)->size == widest) {
            sizes[0] = sizes[1];
            sizes[1] = as_word(w, s, i);
        } else if (type_at(s, i)->kind == IR_TYPE_INTEGER) {
            sizes[2] = as_word(w, s, i);
        }
    }
    if (kind != CALLBACK_REALLOCATES)
        return emit_client_model(w, "allocate", sizes, COUNT_OF(sizes));
    sizes[0] = emit_given_block(w, s);
    return emit_client_model(w, "reallocate", sizes, 2);
}

static bool is_sized_bytes(const writer *w, const signature *s, uint32_t index)
{
    const ir_type *type = type_at(s, index);
    const ir_type *size = index + 1 < s->count ? type_at(s, index + 1) : NULL;
    if (!size || size->kind != IR_TYPE_INTEGER || size->enumerator_count ||
        (type->target && type->target->size != 1))
        return false;
    return (size->size * 8 == w->width && !size->is_signed) ||
           (type->target && !type->target_is_const);
}

/* Unless a number may be its length, or a second pointer its end. */
static bool is_string(const signature *s, uint32_t index)
{
    const ir_type *type = type_at(s, index);
    bool is_text = type->target_is_const && type->target && strcmp(type->target->name, "char") == 0;
    uint32_t alike = 0;
    for (uint32_t i = 0; i < s->count; i++) {
        is_text &= type_at(s, i)->kind != IR_TYPE_INTEGER;
        alike += type_at(s, i) == type;
    }
    return is_text && alike != 2;
}

/* In the search for errors a hash is 0, since equal keys must have equal hashes. */
static ir_operand emit_any_result(writer *w, const ir_type *type)
{
    unsigned bits = (unsigned)MIN(type->size, 8) * 8;
    if (ir_is_pointer(type) || (is_for_proof(w) && strcmp(type->name, "_Bool") != 0))
        return emit_guess(w->b, bits);
    if ((!type->is_signed && bits > 8) || w->plan->stage.has_idle_callbacks)
        return ir_constant(bits, 0);
    ir_operand value =
        ir_emit_input(w->b, "the callback's result", type->is_signed ? 2 : 1, type->is_signed);
    return ir_emit_resize(w->b, value, bits, type->is_signed);
}

static ir_operand emit_plain_body(writer *w, const signature *s)
{
    const ir_type *result = s->type->target;
    ir_operand moved = {0};
    for (uint32_t i = 0; i < s->count; i++) {
        const ir_type *type = type_at(s, i);
        if (!ir_is_pointer(type) || (type->target && type->target->kind == IR_TYPE_FUNCTION))
            continue;
        bool is_sized = is_sized_bytes(w, s, i), is_read = type->target_is_const;
        ir_operand range[] = {s->values[i], is_sized ? as_word(w, s, i + 1) : word(w, 0)};
        if (is_sized && !is_read && type->target && result == type) {
            moved = emit_client_model(w, "read_line", range, 2);
        } else if (is_sized) {
            ir_operand count =
                emit_client_model(w, is_read ? "take_bytes" : "give_bytes", range, 2);
            moved = is_read || !result || result->kind != IR_TYPE_INTEGER ? moved : count;
        } else if (!is_read && type->target && type->target->kind <= IR_TYPE_POINTER &&
                   type->target->size > 1) {
            range[1] = word(w, type->target->size);
            emit_client_model(w, "set_variable", range, 2);
        } else {
            emit_client_model(w, is_string(s, i) ? "take_string" : "look_at", range, 1);
        }
    }
    return moved.kind || !result ? moved : emit_any_result(w, result);
}

static bool is_in_registers(const ir_type *type)
{
    bool fits = type->member_count <= MOST_PARAMETERS && !is_record_type(type->target);
    for (uint32_t i = 0; fits && i < type->member_count; i++)
        fits = type->members[i].type && !is_record_type(type->members[i].type);
    return fits;
}

static const ir_function *add_callback(writer *w, const ir_type *type, callback_kind kind)
{
    ir_builder b, *outer = w->b;
    const char *name = arena_format(&w->library->arena, CLIENT_CALLBACK "%s", callback_word(kind));
    ir_function *function = begin_harness(&b, outer->program, name);
    signature s = {type, .count = type->member_count};
    function->type = type;
    w->b = &b;
    for (uint32_t i = 0; i < s.count; i++)
        s.values[i] =
            ir_add_parameter(&b, NULL, type_at(&s, i), (unsigned)MIN(type_at(&s, i)->size, 8) * 8);
    ir_operand result = {0};
    if (kind == CALLBACK_RELEASES)
        emit_client_model(w, "release", (ir_operand[]){emit_given_block(w, &s)}, 1);
    else
        result = kind == CALLBACK_PLAIN ? emit_plain_body(w, &s) : emit_allocation(w, &s, kind);
    ir_emit_return(&b, &result, result.kind ? 1 : 0);
    ir_end_body(&b);
    w->b = outer;
    return function;
}

ir_operand callback_for(writer *w, const clause *c)
{
    const ir_type *type = c->type->target;
    callback_kind kind = c->callback;
    uint64_t key = hash_mix((uintptr_t)type, kind + 1);
    if (!is_in_registers(type))
        return emit_guess(w->b, w->width);
    if (!map_get(&w->generated, key))
        map_put_pointer(&w->generated, key, add_callback(w, type, kind));
    return ir_function_address(w->b->program, map_get_pointer(&w->generated, key));
}
