/* Creates arrays and finds their elements. The elements of every rank lie in one block, in row
 * order. */
#include "front/cil/lower/runtime.h"

ir_operand cil_new_vector(cil_routine *r, cil_type *type, ir_operand length, unsigned contents)
{
    if (!cil_require_size(r, type->target))
        return int64(0);
    ir_operand size = cil_binary(r, IR_MULTIPLY, cil_widen(r, length), int64(type->target->size));
    ir_operand array = cil_new_object(r, type, MEMPROVE_ZEROED);
    cil_write(r, array, SEQUENCE_LENGTH, length);
    cil_write(r, array, ARRAY_RANK, int32(MAX(type->rank, 1)));
    cil_write(r, array, SEQUENCE_DATA, cil_allocate(r, size, contents));
    cil_write(r, array, ARRAY_ELEMENT_SIZE, int32(type->target->size));
    return array;
}

static void throw_if_above(cil_routine *r, ir_operand number, int64_t limit, const char *class_name)
{
    cil_throw_if(r, cil_binary(r, IR_SIGNED_LESS, int64(limit), number), class_name);
}

ir_operand cil_new_array(cil_routine *r, cil_type *type, const ir_operand *bounds,
                         unsigned contents)
{
    ir_operand total = int64(1);
    ir_operand block = cil_allocate(r, int64(BOUNDS_SIZE * type->rank), MEMPROVE_ZEROED);
    for (uint32_t i = 0; i < type->rank; i++) {
        ir_operand lower = bounds[2 * i], length = bounds[2 * i + 1];
        ir_operand end = cil_binary(r, IR_ADD, cil_widen(r, lower), cil_widen(r, length));
        throw_if_above(r, end, (int64_t)INT32_MAX + 1, "System.ArgumentOutOfRangeException");
        total = cil_binary(r, IR_MULTIPLY, total, cil_widen(r, length));
        throw_if_above(r, total, INT32_MAX, "System.OutOfMemoryException");
        cil_write(r, block, BOUNDS_SIZE * i, lower);
        cil_write(r, block, BOUNDS_SIZE * i + 4, length);
    }
    ir_operand array = cil_new_vector(r, type, ir_emit_resize(&r->b, total, 32, true), contents);
    cil_write(r, array, ARRAY_BOUNDS, block);
    return array;
}

static void check_index(cil_routine *r, ir_operand index, ir_operand length, cil_value array,
                        const char *index_text)
{
    const char *message = arena_format(
        r->t->arena, "IndexOutOfRangeException: the index%s%s is outside the bounds of %s",
        index_text ? " " : "", index_text ? index_text : "", array.text ? array.text : "the array");
    length = ir_emit_resize(&r->b, length, index.width, true);
    cil_fault_unless(r, cil_binary(r, IR_UNSIGNED_LESS, index, length), FAULT_INDEX, message);
}

static ir_operand element_at(cil_routine *r, ir_operand array, ir_operand index, cil_type *element)
{
    ir_operand data = cil_read(r, array, SEQUENCE_DATA, 64);
    if (!cil_require_size(r, element))
        return data;
    return ir_emit_element(&r->b, data, cil_widen(r, index), element->size, 0);
}

ir_operand cil_vector_element(cil_routine *r, cil_value array, cil_value index, cil_type *element)
{
    ir_operand position = cil_integer_of(r, index), object = cil_dereference(r, array);
    check_index(r, position, cil_read(r, object, SEQUENCE_LENGTH, 32), array, index.text);
    return element_at(r, object, position, element);
}

void cil_check_element_address(cil_routine *r, ir_operand array, cil_type *type)
{
    if (cil_is_reference(type->target) && !cil_has_flag(type->target, TYPE_SEALED))
        cil_throw_if(r, cil_differs(r, cil_read(r, array, HEADER_TYPE, 32), type->id),
                     "System.ArrayTypeMismatchException");
}

static ir_operand argument_int32(cil_routine *r, cil_value value)
{
    return ir_emit_resize(&r->b, cil_integer_of(r, value), 32, true);
}

static ir_operand array_element(cil_routine *r, cil_type *type, const cil_value *arguments)
{
    ir_operand array = cil_dereference(r, arguments[0]);
    ir_operand bounds = cil_read(r, array, ARRAY_BOUNDS, 64), flat = int32(0);
    for (uint32_t i = 0; i < type->rank; i++) {
        ir_operand length = cil_read(r, bounds, BOUNDS_SIZE * i + 4, 32);
        ir_operand index = cil_binary(r, IR_SUBTRACT, argument_int32(r, arguments[i + 1]),
                                      cil_read(r, bounds, BOUNDS_SIZE * i, 32));
        check_index(r, index, length, arguments[0], arguments[i + 1].text);
        flat = cil_binary(r, IR_ADD, cil_binary(r, IR_MULTIPLY, flat, length), index);
    }
    /* This follows from the checks above, but only by arithmetic that is not linear. */
    cil_assume(r, cil_binary(r, IR_UNSIGNED_LESS, flat, cil_read(r, array, SEQUENCE_LENGTH, 32)));
    return element_at(r, array, flat, type->target);
}

/* The arguments are the lengths, or a lower bound before each length. */
static cil_value construct(cil_routine *r, cil_type *type, const cil_value *arguments,
                           bool has_lower_bounds)
{
    ir_operand bounds[2 * MAX_RANK];
    for (uint32_t i = 0; i < type->rank; i++) {
        bounds[2 * i] = has_lower_bounds ? argument_int32(r, *arguments++) : int32(0);
        bounds[2 * i + 1] = argument_int32(r, *arguments++);
        cil_throw_if(r, cil_binary(r, IR_SIGNED_LESS, bounds[2 * i + 1], int32(0)),
                     "System.OverflowException");
    }
    return cil_object(cil_new_array(r, type, bounds, MEMPROVE_ZEROED), type, true);
}

cil_value cil_call_array_method(cil_routine *r, cil_method *method, const cil_value *arguments)
{
    cil_type *type = method->owner, *element = type->target;
    uint32_t count = method->signature.has_this ? method->signature.parameters.count : 0;
    if (strcmp(method->name, ".ctor") == 0 && (count == type->rank || count == 2 * type->rank))
        return construct(r, type, arguments + 1, count != type->rank);
    if (strcmp(method->name, "Get") == 0 && count == type->rank) {
        cil_read_covariantly(r->t, element);
        return cil_load(r, array_element(r, type, arguments), element, NULL);
    }
    if (strcmp(method->name, "Address") == 0 && count == type->rank) {
        ir_operand address = array_element(r, type, arguments);
        cil_check_element_address(r, arguments[0].operand, type);
        return cil_byref(r, address, element);
    }
    if (strcmp(method->name, "Set") == 0 && count == type->rank + 1) {
        ir_operand address = array_element(r, type, arguments);
        if (cil_is_reference(element))
            cil_check_array_store(r, arguments[0], arguments[count]);
        cil_store_in_place(r, address, element, arguments[count], NULL);
    } else {
        cil_refuse(r, "an array has no method %s", method->name);
    }
    return cil_integer(int32(0));
}
