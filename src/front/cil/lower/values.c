/* Moves values between the evaluation stack, where small integers have 32 bits, and their storage
 * in registers or memory. */
#include "front/cil/lower/runtime.h"

enum { MAX_PHRASE = 80 };

static unsigned part_width(const cil_type *type, uint32_t index)
{
    return type->leaves ? 8 * type->leaves[index].size : 64;
}

uint32_t cil_part_count(cil_routine *r, cil_type *type)
{
    if (!type || type->element == ELEMENT_VOID || cil_measure(r->world, type))
        return 0;
    return type->leaves ? type->leaf_count : 1;
}

ir_operand *cil_new_parts(cil_routine *r, cil_type *type, const char *name, bool are_parameters)
{
    uint32_t count = cil_part_count(r, type);
    ir_operand *parts = arena_array(r->t->arena, ir_operand, count + 1);
    for (uint32_t i = 0; i < count; i++)
        parts[i] = are_parameters ? ir_add_parameter(&r->b, name, NULL, part_width(type, i))
                                  : ir_add_variable(&r->b, name, NULL, part_width(type, i));
    return parts;
}

bool cil_require_size(cil_routine *r, cil_type *type)
{
    const char *problem = cil_measure(r->world, type);
    if (!problem && !type->size)
        problem = "a value has the type void";
    if (!problem && !type->leaves && type->has_references)
        problem = "a very large struct that holds references is not supported";
    if (problem)
        cil_refuse(r, "%s", problem);
    return !problem;
}

value_kind cil_kind_of(const cil_type *type)
{
    if (type->storage == ELEMENT_STRUCT)
        return VALUE_STRUCT;
    if (type->storage == ELEMENT_OBJECT)
        return VALUE_OBJECT;
    return type->storage == ELEMENT_R4 || type->storage == ELEMENT_R8 ? VALUE_FLOAT : VALUE_INTEGER;
}

cil_value cil_from_parts(cil_routine *r, cil_type *type, const ir_operand *parts)
{
    if (!cil_require_size(r, type))
        return cil_integer(int64(0));
    cil_value value = {cil_kind_of(type), type, parts[0], .parts = parts};
    if (value.kind == VALUE_INTEGER && type->size < 4)
        value.operand = ir_emit_resize(&r->b, parts[0], 32, cil_is_signed(type));
    return value;
}

ir_operand cil_float_operation(cil_routine *r, ir_float_operation operation, unsigned width,
                               ir_operand a, ir_operand b)
{
    if (operation == IR_FLOAT_RESIZE && a.width == width)
        return a;
    ir_operand result = ir_add_temporary(&r->b, width);
    ir_emit(&r->b, IR_FLOAT, &result, 1, (ir_operand[]){a, b}, b.kind ? 2 : 1)->float_operation =
        operation;
    return result;
}

static ir_operand *zero_parts(cil_routine *r, cil_type *type)
{
    uint32_t count = cil_part_count(r, type);
    ir_operand *parts = arena_array(r->t->arena, ir_operand, count + 1);
    for (uint32_t i = 0; i < count; i++)
        parts[i] = ir_constant(part_width(type, i), 0);
    return parts;
}

static bool fits(cil_value value, const cil_type *type)
{
    if (value.kind == VALUE_STRUCT)
        return value.type == type;
    if (type->is_opaque && value.operand.width != 32)
        return false;
    bool is_null = value.kind == VALUE_OBJECT && value.operand.kind == IR_CONSTANT;
    return value.kind == cil_kind_of(type) || (is_null && cil_kind_of(type) == VALUE_INTEGER);
}

const ir_operand *cil_to_parts(cil_routine *r, cil_value value, cil_type *type)
{
    if (!cil_require_size(r, type))
        return zero_parts(r, type);
    if (!fits(value, type)) {
        cil_refuse(r, "a value of another type is used as %s", type->name);
        return zero_parts(r, type);
    }
    if (value.kind == VALUE_STRUCT)
        return value.parts;
    ir_operand part = value.kind == VALUE_FLOAT
                          ? cil_float_operation(r, IR_FLOAT_RESIZE, 8 * type->size, value.operand,
                                                (ir_operand){0})
                          : ir_emit_resize(&r->b, value.operand, 8 * type->size, true);
    return arena_copy(r->t->arena, &part, sizeof part);
}

cil_value cil_zero(cil_routine *r, cil_type *type)
{
    ir_operand *parts = zero_parts(r, type);
    if (type->size && !type->leaves)
        parts[0] = cil_allocate(r, int64(type->size), MEMPROVE_ZEROED);
    return cil_from_parts(r, type, parts);
}

static void move_bytes(cil_routine *r, ir_operand to, ir_operand from, uint32_t size)
{
    ir_emit_primitive(&r->b, IR_PRIMITIVE_MOVE, (ir_operand[]){to, from, int64(size)}, 0);
}

cil_value cil_load(cil_routine *r, ir_operand address, cil_type *type, const char *text)
{
    if (!cil_require_size(r, type))
        return cil_integer(int64(0));
    ir_operand *parts = zero_parts(r, type);
    if (!type->leaves) {
        parts[0] = cil_allocate(r, int64(type->size), MEMPROVE_ZEROED);
        move_bytes(r, parts[0], address, type->size);
    }
    for (uint32_t i = 0; type->leaves && i < type->leaf_count; i++) {
        const cil_leaf *leaf = &type->leaves[i];
        ir_operand place = cil_offset(r, address, leaf->offset);
        parts[i] = ir_emit_load(&r->b, place, 8 * leaf->size);
        ir_last_instruction(&r->b)->text = text;
        if (leaf->type && cil_is_reference(leaf->type))
            cil_instantiate(r, place, parts[i], leaf->type);
    }
    cil_value value = cil_from_parts(r, type, parts);
    value.text = text;
    return value;
}

void cil_store(cil_routine *r, ir_operand address, cil_type *type, cil_value value,
               const char *text)
{
    const ir_operand *parts = cil_to_parts(r, value, type);
    if (type->size && !type->leaves)
        move_bytes(r, address, parts[0], type->size);
    for (uint32_t i = 0; type->leaves && i < type->leaf_count; i++) {
        cil_write(r, address, type->leaves[i].offset, parts[i]);
        ir_last_instruction(&r->b)->text = text;
    }
}

void cil_clear(cil_routine *r, ir_operand address, ir_operand size)
{
    ir_emit_primitive(&r->b, IR_PRIMITIVE_FILL, (ir_operand[]){address, int64(0), size, int32(1)},
                      0);
}

ir_operand cil_new_slot(cil_routine *r, cil_type *type, const char *name)
{
    if (!cil_require_size(r, type))
        return int64(0);
    ir_operand address = ir_emit_allocate(&r->b, int64(type->size), type->alignment);
    ir_last_instruction(&r->b)->text = name;
    cil_clear(r, address, int64(type->size));
    return address;
}

ir_operand cil_integer_of(cil_routine *r, cil_value value)
{
    if (value.kind == VALUE_INTEGER)
        return value.operand;
    cil_refuse(r, "a value of another type is used as an integer or a pointer");
    return int32(0);
}

ir_operand cil_address_of(cil_routine *r, cil_value value)
{
    return ir_emit_resize(&r->b, cil_integer_of(r, value), 64, false);
}

const char *cil_phrase(cil_routine *r, const char *first, const char *second, const char *third)
{
    if (!first || !second || !third || strlen(first) + strlen(second) + strlen(third) > MAX_PHRASE)
        return NULL;
    return arena_format(r->t->arena, "%s%s%s", first, second, third);
}

void cil_store_in_place(cil_routine *r, ir_operand address, cil_type *type, cil_value value,
                        const char *text)
{
    cil_store(r, address, type, value, text);
    if (value.is_never_null || !type->has_references || r->is_stopped)
        return;
    cil_suspect_null(r->t, value.kind == VALUE_OBJECT && value.type ? value.type : type);
    if (value.kind != VALUE_OBJECT) {
        cil_spoil(r, address);
        return;
    }
    uint32_t after = cil_optional(r, &r->t->has_markers);
    uint32_t is_object = cil_if(r, cil_equals(r, value.operand, 0));
    cil_spoil(r, address);
    cil_continue_in(r, is_object);
    cil_continue_in(r, after);
}
