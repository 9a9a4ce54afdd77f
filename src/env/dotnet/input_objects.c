/* Makes the caller's objects. An object is made one level deep: its references point to markers,
 * which become objects or nulls when they are first read. So a list of any length unfolds as the
 * code walks it, and folds into a segment behind it. For each static type, one function chooses the
 * exact type, and one for each exact type makes the object. */
#include "env/dotnet/input_objects.h"

#include "env/dotnet/candidates.h"
#include "env/dotnet/fields.h"
#include "env/dotnet/instances.h"
#include "env/dotnet/plan.h"

/* What an object is for. It is the variant of a chooser's task. */
enum { ROLE_OTHER, ROLE_ARGUMENT, ROLE_RECEIVER };

static ir_operand input_length(ir_builder *b, const char *name)
{
    ir_operand length = ir_emit_input(b, name, 32, true);
    emit_assume(b, ir_emit_binary(b, IR_SIGNED_LESS_EQUAL, ir_constant(32, 0), length));
    return length;
}

static ir_operand zeroed_temporary(ir_builder *b, unsigned width)
{
    ir_operand temporary = ir_add_temporary(b, width);
    ir_emit_move(b, temporary, ir_constant(width, 0));
    return temporary;
}

static void fill_elements(ir_builder *b, ir_operand array, const ir_type *element)
{
    ir_operand data = managed_elements(b, array);
    ir_operand count = managed_length(b, array);
    if (managed_is(element, MANAGED_REFERENCE)) {
        ir_operand operands[] = {data, managed_marker(b, element, false), count,
                                 ir_constant(32, element->size)};
        ir_emit_primitive(b, IR_PRIMITIVE_FILL, operands, 0);
    } else if (managed_is(element, MANAGED_HAS_REFERENCES) || element->kind == IR_TYPE_POINTER) {
        ir_operand index = zeroed_temporary(b, 64);
        uint32_t head = emit_loop_head(b);
        uint32_t after = emit_if(b, ir_emit_binary(b, IR_SIGNED_LESS, index, count));
        dotnet_fill_with_input(b, ir_emit_element(b, data, index, element->size, 0), element,
                               element->name, false);
        ir_emit_move(b, index, ir_emit_binary(b, IR_ADD, index, ir_constant(64, 1)));
        emit_jump_and_resume(b, head, after);
    }
}

static ir_operand input_vector(ir_builder *b, const ir_type *type)
{
    ir_operand length = input_length(b, arena_format(&b->program->arena, "%s.Length", type->name));
    return managed_new_array(b, type, &length);
}

static ir_operand input_shaped_array(ir_builder *b, const ir_type *type)
{
    arena *arena = &b->program->arena;
    uint32_t rank = managed_rank(type);
    ir_operand bounds[2 * MANAGED_MOST_DIMENSIONS];
    for (uint32_t i = 0; i < rank; i++) {
        bounds[2 * i] = zeroed_temporary(b, 32);
        bounds[2 * i + 1] = input_length(b, arena_format(arena, "%s.GetLength(%u)", type->name, i));
    }
    uint32_t after = ir_add_block(b), from_zero = managed_if_bounds_are_asked_for(b);
    for (uint32_t i = 0; i < rank; i++) {
        const char *name = arena_format(arena, "%s.GetLowerBound(%u)", type->name, i);
        ir_emit_move(b, bounds[2 * i], ir_emit_input(b, name, 32, true));
    }
    emit_jump_and_resume(b, after, from_zero);
    emit_assumption(b, "arrays from outside start at 0, since the code never asks for a bound");
    emit_end_if(b, after);
    return managed_new_array(b, type, bounds);
}

static ir_operand input_instance(ir_builder *b, const ir_type *type)
{
    ir_operand object = managed_new_object(b, type);
    if (managed_is_refused(b))
        return object;
    if (managed_is(type, MANAGED_VALUE))
        dotnet_fill_with_input(b, managed_boxed_value(b, object), type, type->name, false);
    else if (!managed_derives_from(type, "System.Delegate"))
        for (const ir_type *level = type; level; level = managed_base(level))
            if (managed_is(level, MANAGED_DEFINED))
                dotnet_fill_fields(b, object, level, NULL, false);
    return object;
}

static void build_maker(managed_task *task)
{
    ir_builder *b = task->b;
    const ir_type *type = task->type;
    /* Where creating the object would throw, the caller has no such object. */
    b->block = ir_add_block(b);
    managed_catch_in(b, b->block);
    managed_drop_path(b);
    b->block = 0;

    ir_operand object;
    if (managed_is(type, MANAGED_STRING))
        object = managed_call_model(b, "InputString", NULL);
    else if (managed_is(type, MANAGED_VECTOR))
        object = input_vector(b, type);
    else if (managed_is(type, MANAGED_SHAPED_ARRAY))
        object = input_shaped_array(b, type);
    else
        object = input_instance(b, type);
    if (managed_is(type, MANAGED_ARRAY | MANAGED_STRING) &&
        dotnet_plan_of(b)->source == INSTANCES_PLAIN)
        emit_assume(b, ir_emit_binary(b, IR_EQUAL, managed_length(b, object), ir_constant(64, 0)));
    if (managed_is(type, MANAGED_ARRAY) && !managed_is_refused(b))
        fill_elements(b, object, type->target);
    managed_return_object(b, object);
}

static bool is_final(const ir_type *type)
{
    if (managed_is(type, MANAGED_ARRAY))
        type = type->target;
    return !managed_is(type, MANAGED_REFERENCE) ||
           (managed_is(type, MANAGED_SEALED) && !managed_is(type, MANAGED_GENERIC));
}

/* On an object whose class overrides the entry, only that override can call it. */
static bool is_beyond_caller(const managed_task *task, const ir_type *exact)
{
    return (exact != task->type && managed_is(exact, MANAGED_HIDDEN)) ||
           (task->variant == ROLE_RECEIVER &&
            managed_overrides(exact, dotnet_plan_of(task->b)->entry));
}

static void make_and_return(const managed_task *task, const ir_type *exact)
{
    static const managed_writer maker = {.build = build_maker};
    ir_builder *b = task->b;
    const ir_type *declared = task->type;
    ir_operand built = managed_is(exact, MANAGED_CLASS | MANAGED_OUTSIDE)
                           ? dotnet_built_instance(b, exact, task->variant != ROLE_OTHER)
                           : (ir_operand){0};
    ir_operand object = built.kind ? built : managed_call_written(b, &maker, exact);
    if (!managed_is_instance(exact, declared))
        emit_assume(b, managed_test_type(b, object, declared));
    if (managed_is(exact, MANAGED_ARRAY) && !is_final(declared))
        emit_assumption(b, "an array from outside has its declared type, a type that the code "
                           "tests for, or else up to three dimensions of objects");
    if (!built.kind)
        managed_allow_forgetting(b, object, exact, declared);
    if (is_beyond_caller(task, exact))
        managed_doubt_path(b);
    managed_return_object(b, object);
}

static void build_chooser(managed_task *task)
{
    emit_assumption(task->b,
                    "objects from outside differ from each other and from the program's own, "
                    "and are of the classes in the given assemblies, or of others that "
                    "override only abstract methods");
    if (is_final(task->type))
        make_and_return(task, task->type);
}

static void extend_chooser(managed_task *task)
{
    ir_builder *b = task->b;
    const ir_type *declared = task->type;
    /* The candidates depend on these alone. */
    managed_usage usage = managed_usage_so_far(b);
    uint32_t known = 1 + usage.tested_count + usage.virtual_count + usage.asks_for_types;
    if (is_final(declared) || task->facts_seen == known)
        return;
    task->facts_seen = known;
    dotnet_find_candidates(b, declared, &task->cases);
    while (task->seen < task->cases.count) {
        const ir_type *exact = task->cases.items[task->seen++];
        if (only_looks_for_errors(dotnet_plan_of(b)) && is_beyond_caller(task, exact))
            continue;
        uint32_t next = emit_maybe(b, arena_format(&b->program->arena, "the %s is exactly %s",
                                                   declared->name, exact->name));
        make_and_return(task, exact);
        b->block = next;
    }
}

static void finish_chooser(managed_task *task)
{
    if (is_final(task->type))
        return;
    managed_note_other_overrides(task->b, task->type);
    managed_drop_path(task->b);
}

ir_operand dotnet_input_object(ir_builder *b, const ir_type *type)
{
    static const managed_writer chooser = {build_chooser, extend_chooser, finish_chooser};
    return managed_call_written(b, &chooser, type);
}

static void build_argument_chooser(managed_task *task)
{
    task->variant = ROLE_ARGUMENT;
    build_chooser(task);
}

static void build_receiver_chooser(managed_task *task)
{
    task->variant = ROLE_RECEIVER;
    build_chooser(task);
}

ir_operand dotnet_argument_object(ir_builder *b, const ir_type *type, bool is_receiver)
{
    static const managed_writer choosers[] = {
        {build_argument_chooser, extend_chooser, finish_chooser},
        {build_receiver_chooser, extend_chooser, finish_chooser}};
    return managed_call_written(b, &choosers[is_receiver], type);
}
