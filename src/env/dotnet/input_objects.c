/* Makes the caller's objects. An object is made one level deep: its references point to markers,
 * which become objects or nulls when they are first read. So a list of any length unfolds as the
 * code walks it, and folds into a segment behind it. For each static type, one routine chooses the
 * exact type, and one for each exact type makes the object. */
#include "env/dotnet/input_objects.h"

#include "env/dotnet/candidates.h"
#include "env/dotnet/foreign.h"
#include "env/dotnet/inputs.h"
#include "env/dotnet/markers.h"

static ir_operand input_length(cil_routine *r, const char *name)
{
    ir_operand length = cil_input(r, name, 32, true);
    cil_assume(r, cil_binary(r, IR_SIGNED_LESS_EQUAL, int32(0), length));
    return length;
}

static void fill_elements(cil_routine *r, ir_operand array, cil_type *element)
{
    ir_operand data = cil_read(r, array, SEQUENCE_DATA, 64);
    ir_operand count = cil_widen(r, cil_read(r, array, SEQUENCE_LENGTH, 32));
    if (cil_is_reference(element)) {
        ir_operand operands[] = {data, dotnet_marker(r, element, false), count,
                                 int32(POINTER_SIZE)};
        ir_emit_primitive(&r->b, IR_PRIMITIVE_FILL, operands, 0);
    } else if (element->has_references || element->storage == ELEMENT_POINTER) {
        ir_operand index = cil_copy(r, int64(0));
        uint32_t head = emit_loop_head(&r->b);
        uint32_t after = cil_if(r, cil_binary(r, IR_SIGNED_LESS, index, count));
        dotnet_fill_with_input(r, ir_emit_element(&r->b, data, index, element->size, 0), element,
                               element->name, false);
        ir_emit_move(&r->b, index, cil_binary(r, IR_ADD, index, int64(1)));
        emit_jump_and_resume(&r->b, head, after);
    }
}

static ir_operand input_shaped_array(cil_routine *r, cil_type *type)
{
    ir_operand bounds[2 * MAX_RANK];
    for (uint32_t i = 0; i < type->rank; i++) {
        const char *name = arena_format(r->t->arena, "%s.GetLength(%u)", type->name, i);
        bounds[2 * i] = cil_copy(r, int32(0));
        bounds[2 * i + 1] = input_length(r, name);
    }
    uint32_t after = ir_add_block(&r->b), from_zero = cil_optional(r, &r->t->asks_for_bounds);
    for (uint32_t i = 0; i < type->rank; i++) {
        const char *name = arena_format(r->t->arena, "%s.GetLowerBound(%u)", type->name, i);
        ir_emit_move(&r->b, bounds[2 * i], cil_input(r, name, 32, true));
    }
    emit_jump_and_resume(&r->b, after, from_zero);
    cil_note_assumption(r, "arrays from outside start at 0, since the code never asks for a bound");
    cil_continue_in(r, after);
    return cil_new_array(r, type, bounds, MEMPROVE_ARBITRARY);
}

static ir_operand input_instance(cil_routine *r, cil_type *type)
{
    ir_operand object = cil_new_object(r, type, MEMPROVE_ZEROED);
    if (r->is_stopped)
        return object;
    if (type->is_outside)
        dotnet_fill_bytes(r, cil_offset(r, object, cil_object_size(r, type)), 8);
    cil_method *invoke = cil_method_named(r->world, type, "Invoke", (type_list){0});
    if (cil_is_value_type(type)) {
        dotnet_fill_with_input(r, cil_offset(r, object, HEADER_SIZE), type, type->name, false);
    } else if (cil_derives_from(r->world, type, "System.Delegate")) {
        if (invoke)
            cil_write(r, object, DELEGATE_FUNCTION,
                      cil_routine_address(dotnet_foreign_routine(r->t, invoke, true)));
    } else {
        for (cil_type *level = type; level; level = level->base)
            if (level->class)
                dotnet_fill_fields(r, object, level, NULL, false);
    }
    return object;
}

static void build_maker(cil_routine *r)
{
    cil_type *type = r->type;
    /* Where creating the object would throw, the caller has no such object. */
    r->b.block = r->escape = ir_add_block(&r->b);
    cil_drop_path(r);
    r->b.block = 0;

    const char *length_name = arena_format(r->t->arena, "%s.Length", type->name);
    ir_operand object;
    if (type->element == ELEMENT_STRING)
        object = cil_call_model(r, "InputString", NULL, NULL).operand;
    else if (type->element == ELEMENT_VECTOR)
        object = cil_new_vector(r, type, input_length(r, length_name), MEMPROVE_ARBITRARY);
    else if (type->element == ELEMENT_ARRAY)
        object = input_shaped_array(r, type);
    else
        object = input_instance(r, type);
    if (cil_is_array(type) && !r->is_stopped)
        fill_elements(r, object, type->target);
    cil_return_operand(r, object);
}

static bool has_pointer_leaf(const cil_type *type)
{
    bool has = !type->leaves;
    for (uint32_t i = 0; !has && i < type->leaf_count; i++) {
        cil_element storage = type->leaves[i].type ? type->leaves[i].type->storage : ELEMENT_NONE;
        has |= storage == ELEMENT_POINTER || storage == ELEMENT_I || storage == ELEMENT_U;
    }
    return has;
}

/* A pointer that the program has stored would not be covered by one from the caller. */
static bool holds_pointers(cil_world *world, cil_type *type)
{
    cil_type *value = cil_is_array(type) ? type->target : type;
    if (cil_measure(world, value) || has_pointer_leaf(value))
        return true;
    cil_find_supertypes(world, type);
    for (; type && !cil_lay_out(world, type); type = type->base)
        for (uint32_t i = 0; i < type->field_count; i++)
            if (!(type->fields[i].flags & MEMBER_STATIC) && cil_is_reference(type) &&
                has_pointer_leaf(type->fields[i].type))
                return true;
    return false;
}

static void allow_forgetting(cil_routine *r, ir_operand object, cil_type *type)
{
    if (holds_pointers(r->world, type))
        return;
    dotnet_allow_forgetting(r, object, r->type);
    if (cil_is_array(type) || type->element == ELEMENT_STRING)
        dotnet_allow_forgetting(r, cil_read(r, object, SEQUENCE_DATA, 64), NULL);
    if (type->element == ELEMENT_ARRAY)
        dotnet_allow_forgetting(r, cil_read(r, object, ARRAY_BOUNDS, 64), NULL);
}

static bool is_final(const cil_type *type)
{
    if (cil_is_array(type))
        type = type->target;
    return !cil_is_reference(type) || (cil_has_flag(type, TYPE_SEALED) && !type->arguments.count);
}

static void make_and_return(cil_routine *r, cil_type *type)
{
    static const routine_kind maker = {.build = build_maker};
    cil_routine *callee = cil_routine_for(r->t, &maker, type, NULL, 0, type->name);
    ir_operand object = cil_call_helper(r, cil_routine_address(callee), (operand_list){0}, 64);
    if (cil_is_instance(r->world, type, r->type) != RELATION_YES)
        cil_assume(r, cil_test_type(r, object, r->type));
    if (cil_is_array(type) && !is_final(r->type))
        cil_note_assumption(r, "an array from outside has its declared type, a type that the code "
                               "tests for, or else up to three dimensions of objects");
    allow_forgetting(r, object, type);
    if (type != r->type && type->class && !cil_is_public_type(type) &&
        cil_has_public_class(r->world->library))
        cil_doubt_path(r);
    cil_return_operand(r, object);
}

static void build_chooser(cil_routine *r)
{
    cil_note_assumption(r,
                        "objects from outside differ from each other and from the program's own, "
                        "and are of the classes in the given assemblies, or of others that "
                        "override only abstract methods");
    if (is_final(r->type))
        make_and_return(r, r->type);
}

static void extend_chooser(cil_routine *r)
{
    /* The candidates depend on these alone. */
    uint32_t known = 1 + r->t->tested.count + r->t->virtuals.count + r->t->asks_for_types;
    if (is_final(r->type) || r->facts_seen == known)
        return;
    r->facts_seen = known;
    dotnet_find_candidates(r->t, r->type, &r->cases);
    while (r->seen < r->cases.count) {
        cil_type *type = r->cases.items[r->seen++];
        const char *question =
            arena_format(r->t->arena, "the %s is exactly %s", r->type->name, type->name);
        uint32_t next = dotnet_maybe(r, question);
        make_and_return(r, type);
        r->b.block = next;
    }
}

static void finish_chooser(cil_routine *r)
{
    if (!is_final(r->type))
        cil_drop_path(r);
}

ir_operand dotnet_input_object(cil_routine *r, cil_type *type)
{
    static const routine_kind chooser = {build_chooser, extend_chooser, finish_chooser};
    cil_routine *callee = cil_routine_for(r->t, &chooser, type, NULL, 0, type->name);
    return cil_call_helper(r, cil_routine_address(callee), (operand_list){0}, 64);
}
