/* The instructions that reach memory: through pointers, fields and array elements, and those that
 * take a type. A bad reference or index raises its fault here; a bad pointer is left to the memory
 * graph, which knows the object that it came from. */
#include "front/cil/lower/body.h"
#include "front/cil/lower/buffers.h"
#include "front/cil/lower/gaps.h"
#include "front/cil/lower/outside.h"
#include "front/cil/lower/pins.h"
#include "front/cil/types/source_names.h"
#include "front/cil/types/treatment.h"

/* ldind.ref and ldelem.ref do not name the type that they load. */
static cil_type *loaded_type(cil_routine *r, cil_value container)
{
    cil_type *type = cil_operand_type(r), *target = container.type ? container.type->target : NULL;
    if (r->body->at.element == ELEMENT_OBJECT && target && cil_is_reference(target))
        type = target;
    cil_read_covariantly(r->t, type);
    return type;
}

static const char *pointee_text(cil_routine *r, cil_value pointer)
{
    if (!pointer.text || (pointer.type && pointer.type->element == ELEMENT_BYREF))
        return pointer.text;
    return strchr(pointer.text, ' ') ? cil_phrase(r, "*(", pointer.text, ")")
                                     : cil_phrase(r, "*", pointer.text, "");
}

static void store(cil_routine *r, ir_operand address, cil_type *type, cil_value value,
                  const char *text)
{
    cil_store_in_place(r, address, type, value, text);
    cil_watch_store(r, address, type, value);
}

static ir_operand pop_size(cil_routine *r)
{
    return cil_address_of(r, cil_pop(r));
}

static void lower_block_operation(cil_routine *r)
{
    ir_operand size = pop_size(r), from = cil_address_of(r, cil_pop(r));
    ir_operand to = cil_address_of(r, cil_pop(r));
    if (r->body->at.operation == OP_CPBLK)
        ir_emit_primitive(&r->b, IR_PRIMITIVE_COPY, (ir_operand[]){to, from, size}, 0);
    else
        ir_emit_primitive(
            &r->b, IR_PRIMITIVE_FILL,
            (ir_operand[]){to, cil_binary(r, IR_AND, from, int64(0xff)), size, int32(1)}, 0);
    cil_watch_bytes(r, to, size);
    if (r->body->at.operation == OP_CPBLK)
        cil_watch_bytes(r, from, size);
}

static void lower_stack_allocation(cil_routine *r)
{
    ir_operand size = pop_size(r), address = ir_emit_allocate(&r->b, size, 16);
    ir_last_instruction(&r->b)->text = "stackalloc";
    if (r->body->code.zeroes_locals)
        cil_clear(r, address, size);
    cil_push(r, cil_integer(address));
}

void cil_lower_memory(cil_routine *r)
{
    cil_operation operation = r->body->at.operation;
    if (operation == OP_LOCALLOC) {
        lower_stack_allocation(r);
        return;
    }
    if (operation == OP_CPBLK || operation == OP_INITBLK) {
        lower_block_operation(r);
        return;
    }
    cil_value value = operation == OP_STOBJ || operation == OP_CPOBJ ? cil_pop(r) : (cil_value){0};
    cil_value pointer = cil_pop(r);
    ir_operand address = cil_address_of(r, pointer);
    const char *text = pointee_text(r, pointer);
    cil_type *type = operation == OP_STOBJ ? cil_operand_type(r) : loaded_type(r, pointer);
    if (operation == OP_CPOBJ) {
        ir_operand source = cil_address_of(r, value);
        value = cil_load(r, source, type, NULL);
        cil_watch_value(r, source, type);
    }
    if (operation == OP_LDOBJ)
        cil_push(r, cil_load(r, address, type, text));
    else if (operation == OP_INITOBJ && !cil_measure(r->world, type) && type->has_references)
        cil_store_in_place(r, address, type, cil_zero(r, type), text);
    else if (operation != OP_INITOBJ)
        store(r, address, type, value, text);
    else if (cil_require_size(r, type))
        cil_clear(r, address, int64(type->size));
    cil_watch_value(r, address, type);
}

/* The real String declares its length and first character as fields; objects.h has them elsewhere.
 * The fields of the real Delegate and Type are the runtime's, and are never set here. */
static ir_operand object_field(cil_routine *r, ir_operand object, const cil_field *field)
{
    const cil_type *owner = field->owner;
    if (owner->element == ELEMENT_STRING && field->type->element == ELEMENT_CHAR)
        return cil_read(r, object, SEQUENCE_DATA, 64);
    if (owner->element == ELEMENT_STRING)
        return cil_offset(r, object, SEQUENCE_LENGTH);
    if (cil_is_named(owner, "System.Delegate") || cil_is_named(owner, "System.MulticastDelegate") ||
        cil_is_named(owner, "System.Type"))
        cil_refuse(r, "the runtime's field %s.%s has no model", owner->name, field->name);
    return cil_offset(r, object, field->offset);
}

/* The parts of a struct on the evaluation stack pass through memory, where fields may overlap. */
static cil_value field_of_value(cil_routine *r, cil_value whole, const cil_field *field,
                                const char *text)
{
    ir_operand slot = cil_new_slot(r, field->owner, NULL);
    cil_store(r, slot, field->owner, whole, NULL);
    cil_value value = cil_load(r, cil_offset(r, slot, field->offset), field->type, text);
    ir_emit(&r->b, IR_RELEASE, NULL, 0, &slot, 1);
    return value;
}

static const char *field_text(cil_routine *r, cil_value whole, const cil_field *field)
{
    const char *name = cil_source_field_name(r->t->arena, field->name);
    if (cil_holds_variables(field->owner))
        return strpbrk(name, "<$") ? NULL : name;
    return cil_phrase(r, whole.text, ".", name);
}

static cil_value unmodelled_static(cil_routine *r, const cil_field *field)
{
    const char *name = arena_format(r->t->arena, "%s.%s", field->owner->name, field->name);
    cil_value value = cil_input_value(r, field->type, name, true);
    cil_mark_unmodelled(r, value);
    value.text = name;
    return value;
}

void cil_lower_field(cil_routine *r)
{
    cil_operation operation = r->body->at.operation;
    cil_field *field = cil_resolve_field(r->world, r->body->scope, (uint32_t)r->body->at.operand);
    if (operation == OP_LDSFLD && (field->problem || !cil_knows_static(r->world, field))) {
        cil_push(r, unmodelled_static(r, field));
        return;
    }
    if (field->problem) {
        cil_refuse(r, "%s", field->problem);
        return;
    }
    bool stores = operation == OP_STFLD || operation == OP_STSFLD;
    cil_value value = stores ? cil_pop(r) : (cil_value){0};
    cil_value whole = operation <= OP_STFLD ? cil_pop(r) : (cil_value){.text = field->owner->name};
    const char *text = field_text(r, whole, field);
    ir_operand address, base = {0};
    if (operation > OP_STFLD || field->flags & MEMBER_STATIC) {
        address = cil_static_address(r, field);
        cil_watch_static(r, field, stores);
    } else if (!cil_is_value_type(field->owner)) {
        address = object_field(r, cil_dereference(r, whole), field);
    } else if (operation == OP_LDFLD &&
               (whole.type == field->owner || whole.kind != VALUE_INTEGER)) {
        cil_watch_open_field(r, field, (ir_operand){0});
        value = field_of_value(r, whole, field, text);
        cil_watch_open_value(r, field, &value);
        cil_push(r, value);
        return;
    } else {
        base = cil_address_of(r, whole);
        address = cil_offset(r, base, field->offset);
    }

    if (!stores)
        cil_watch_open_field(r, field, address);
    if (stores) {
        store(r, address, field->type, value, text);
    } else if (operation == OP_LDFLD || operation == OP_LDSFLD) {
        value = cil_load(r, address, field->type, text);
        cil_watch_open_value(r, field, &value);
        cil_push(r, value);
    } else {
        cil_watch_open_value(r, field, NULL);
        cil_measure(r->world, field->type);
        value = cil_byref(r, address, field->type);
        value.text = text;
        cil_push(r, value);
    }
    cil_watch_field(r, field, base, address, stores || operation == OP_LDFLD);
}

static void lower_new_vector(cil_routine *r)
{
    cil_type *type = cil_derived_type(r->world, ELEMENT_VECTOR, cil_operand_type(r), 0);
    ir_operand length = cil_integer_of(r, cil_pop(r));
    if (type->element != ELEMENT_VECTOR) {
        cil_refuse(r, "%s", type->problem);
        return;
    }
    if (length.kind != IR_CONSTANT || length.value > INT32_MAX)
        cil_throw_if(r,
                     length.width == 32 ? cil_binary(r, IR_SIGNED_LESS, length, int32(0))
                                        : cil_binary(r, IR_UNSIGNED_LESS, int64(INT32_MAX), length),
                     "System.OverflowException");
    length = ir_emit_resize(&r->b, length, 32, true);
    cil_push(r, cil_object(cil_new_vector(r, type, length, MEMPROVE_ZEROED), type, true));
}

void cil_lower_element(cil_routine *r)
{
    cil_operation operation = r->body->at.operation;
    if (operation == OP_NEWARR) {
        lower_new_vector(r);
        return;
    }
    if (operation == OP_LDLEN) {
        cil_value array = cil_pop(r);
        ir_operand length = cil_read(r, cil_dereference(r, array), SEQUENCE_LENGTH, 32);
        cil_push(r, (cil_value){.operand = cil_widen(r, length),
                                .text = cil_phrase(r, array.text, ".Length", "")});
        return;
    }
    cil_value value = operation == OP_STELEM ? cil_pop(r) : (cil_value){0};
    cil_value index = cil_pop(r), array = cil_pop(r);
    cil_type *type = operation == OP_LDELEM ? loaded_type(r, array) : cil_operand_type(r);
    const char *text = cil_phrase(r, array.text, "[", cil_phrase(r, index.text, "]", ""));
    ir_operand address = cil_vector_element(r, array, index, type);
    if (r->is_stopped)
        return;
    if (operation == OP_LDELEM) {
        cil_push(r, cil_load(r, address, type, text));
    } else if (operation == OP_STELEM) {
        if (cil_is_reference(type))
            cil_check_array_store(r, array, value);
        store(r, address, type, value, text);
    } else {
        if (!r->body->is_read_only && cil_is_reference(type))
            cil_check_element_address(r, array.operand,
                                      cil_derived_type(r->world, ELEMENT_VECTOR, type, 0));
        value = cil_byref(r, address, type);
        value.text = text;
        cil_push(r, value);
    }
}

/* A type's handle is its Type object, and a field's is the address of its data. */
static void lower_token(cil_routine *r)
{
    uint32_t token = (uint32_t)r->body->at.operand;
    cil_table table = cil_token_table(token);
    ir_operand *part = arena_new(r->t->arena, ir_operand);
    cil_type *handle = cil_named_type(r->world, table == TABLE_FIELD ? "System.RuntimeFieldHandle"
                                                                     : "System.RuntimeTypeHandle");
    if (table == TABLE_FIELD) {
        *part = cil_static_address(r, cil_resolve_field(r->world, r->body->scope, token));
    } else if (table == TABLE_TYPE_DEF || table == TABLE_TYPE_REF || table == TABLE_TYPE_SPEC) {
        cil_type *type = cil_operand_type(r);
        type->is_named_by_typeof = true;
        r->t->growth++;
        vec_push(&r->t->named_by_typeof, type);
        *part = cil_type_object(r->t, type);
    }
    if (!part->kind || cil_part_count(r, handle) != 1 || handle->size != POINTER_SIZE)
        cil_refuse(r, "ldtoken is supported only for types and for array initialisers");
    else
        cil_push(r, cil_from_parts(r, handle, part));
}

void cil_lower_typed(cil_routine *r)
{
    cil_operation operation = r->body->at.operation;
    if (operation == OP_LDTOKEN) {
        lower_token(r);
        return;
    }
    cil_type *type = cil_operand_type(r);
    if (operation == OP_SIZEOF) {
        if (cil_require_size(r, type) && type->is_opaque)
            cil_refuse(r, "the size of %s needs a layout that no model gives", type->name);
        cil_push(r, cil_integer(int32(type->size)));
    } else if (operation == OP_BOX) {
        cil_value value = cil_pop(r);
        cil_push(r, cil_box(r, value, type));
        cil_watch_store(r, int64(0), type, value);
    } else if (operation == OP_UNBOX) {
        cil_push(r, cil_byref(r, cil_unbox(r, cil_pop(r), type), type));
    } else if (operation == OP_UNBOX_ANY) {
        cil_push(r, cil_unbox_any(r, cil_pop(r), type));
    } else {
        cil_push(r, cil_cast(r, cil_pop(r), type, operation == OP_CASTCLASS));
    }
}
