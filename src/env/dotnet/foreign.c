/* Stands for code that is not there: a framework method without a model, or a delegate or an
 * override that the caller supplies. It returns any value and overwrites the numbers that it is
 * given. A missing method is refused if it could reach memory or code of the program in any other
 * way, and is otherwise a condition of the proof. */
#include "env/dotnet/foreign.h"

#include "base/files.h"
#include "base/words.h"
#include "env/dotnet/fields.h"
#include "env/dotnet/input_objects.h"
#include "env/dotnet/inputs.h"
#include "env/dotnet/plan.h"

/* These would run the body of an async method. */
static const char async_builders[] = "System.Runtime.CompilerServices.Async";

/* The names of methods of the models: one fills a span with input, and the other marks a class
 * whose methods never fault, and reject no argument but perhaps an integer. */
static const char overwrite_hook[] = "Overwrite", total_mark[] = "RejectsNothing";

static bool is_callback(const managed_task *task)
{
    return task->variant == MANAGED_CALLBACK;
}

static bool has_modelled_state(const ir_type *type)
{
    return managed_is(type, MANAGED_MODELLED) && !managed_is(type, MANAGED_VALUE) &&
           managed_has_layout(type) && managed_has_model_method(type, INPUT_HOOK);
}

/* A `ref` may be the start of a range, but `this` and an `out` argument are one value each. */
static bool is_out_of_reach(const managed_method *method, uint32_t index)
{
    const ir_type *type = method->signature.members[index].type;
    if (managed_is(type, MANAGED_BYREF) &&
        ((!index && method->has_this) || managed_is_output(method, index)))
        type = type->target;
    if (managed_is(type, MANAGED_ARRAY))
        return managed_has_size(type->target) && managed_is(type->target, MANAGED_HAS_REFERENCES);
    /* Walking a sequence may run the lambdas and iterators that it was made from. */
    bool is_sequence = managed_is_named(type, "System.Collections.Generic.IEnumerable`1") &&
                       (index || !method->has_this);
    return managed_holds_address(type) || managed_is_named(type, "System.Array") || is_sequence ||
           has_modelled_state(type) || managed_is_named(type, "System.ArraySegment`1") ||
           (managed_is(type, MANAGED_DEFINED) && managed_derives_from(type, "System.Delegate"));
}

static void refuse_argument(const managed_task *task, const ir_type *type)
{
    managed_refuse(task->b, arena_format(&task->b->program->arena,
                                         "%s has no model, and may use the %s that it is given",
                                         task->method->full_name, type->name));
}

/* An IntPtr is a handle or a number, unless it leads to memory of the program. */
static void refuse_if_pointer(const managed_task *task, const managed_value *word)
{
    enum { OWN_OBJECT = 1 };
    ir_builder *b = task->b;
    ir_operand target = ir_emit_primitive(b, IR_PRIMITIVE_TARGET, word->parts, 32);
    uint32_t after = emit_if(b, ir_emit_binary(b, IR_EQUAL, target, ir_constant(32, OWN_OBJECT)));
    ir_emit_unsupported(b, arena_format(&b->program->arena,
                                        "%s has no model, and may use the memory at the %s that "
                                        "it is given",
                                        task->method->full_name, word->type->name));
    b->block = after;
}

static void overwrite_span(ir_builder *b, const managed_value *span)
{
    ir_operand cell = managed_new_cell(b, span->type);
    managed_store(b, cell, *span);
    managed_call_model_method(b, span->type, overwrite_hook, cell);
}

static void overwrite_elements(const managed_task *task, ir_operand array, const ir_type *element)
{
    ir_builder *b = task->b;
    uint32_t after = ir_add_block(b);
    managed_jump_if_null(b, array, after);
    ir_operand count = managed_length(b, array);
    ir_operand data = managed_elements(b, array);
    ir_operand size = ir_emit_binary(b, IR_MULTIPLY, count, ir_constant(64, element->size));
    ir_emit_primitive(b, IR_PRIMITIVE_FILL_ARBITRARY, (ir_operand[]){data, size}, 0);
    if (!is_callback(task))
        managed_doubt_path(b);
    emit_end_if(b, after);
}

/* The framework's interfaces have contracts, such as a Count that is not negative. */
static bool is_bound_by_contract(const managed_task *task)
{
    static const char *const free_to_choose[] = {"Invoke", "GetEnumerator", "MoveNext",
                                                 "get_Current"};
    const managed_method *method = task->method;
    if (!is_callback(task))
        return true;
    for (size_t i = 0; i < COUNT_OF(free_to_choose); i++)
        if (strcmp(method->name, free_to_choose[i]) == 0)
            return false;
    return !managed_is(method->owner, MANAGED_DEFINED) ||
           managed_is(method->owner, MANAGED_MODELLED | MANAGED_IN_FRAMEWORK);
}

static void use_argument(const managed_task *task, uint32_t index)
{
    ir_builder *b = task->b;
    const managed_method *method = task->method;
    const managed_value *argument = &task->arguments[index];
    const ir_type *type = argument->type, *target = type->target;
    if (!is_callback(task) && is_out_of_reach(method, index)) {
        refuse_argument(task, type);
    } else if (!is_callback(task) && managed_is(type, MANAGED_WORD)) {
        refuse_if_pointer(task, argument);
    } else if (managed_is(type, MANAGED_DEFINED) &&
               managed_has_model_method(type, overwrite_hook)) {
        overwrite_span(b, argument);
    } else if (managed_is(type, MANAGED_BYREF)) {
        bool is_mutable = managed_has_size(target) &&
                          (managed_is(target, MANAGED_OPAQUE) || target->kind == IR_TYPE_STRUCT);
        if (index || !method->has_this || is_mutable)
            dotnet_fill_with_input(b, argument->parts[0], target,
                                   method->signature.members[index].name,
                                   is_bound_by_contract(task));
    } else if (managed_is(type, MANAGED_ARRAY) && managed_has_size(target) &&
               !managed_is(target, MANAGED_HAS_REFERENCES)) {
        overwrite_elements(task, argument->parts[0], target);
    }
    if (argument->part_count && argument->parts[0].width == 64) {
        uint32_t after = managed_if_native_memory_is_used(b);
        emit_escape(b, argument->parts[0]);
        emit_end_if(b, after);
    }
}

static void return_any_value(const managed_task *task)
{
    ir_builder *b = task->b;
    const ir_type *type = task->method->signature.target;
    if (!type) {
        managed_return(b, NULL);
        return;
    }
    const char *name = arena_format(&b->program->arena, "%s()", task->method->full_name);
    if (!is_callback(task) && managed_holds_address(type))
        managed_refuse(b, arena_format(&b->program->arena,
                                       "%s has no model, so the extent of the %s that it returns "
                                       "is not known",
                                       task->method->full_name, type->name));
    /* Unlike the caller's IntPtr, this one is not valid wherever it is used. */
    bool is_number = !is_callback(task) && managed_has_size(type) && managed_is(type, MANAGED_WORD);
    managed_value value = is_number ? managed_scalar(b, type, ir_emit_approximate(b, 64))
                                    : dotnet_input_value(b, type, name, is_bound_by_contract(task));
    if (!is_callback(task))
        managed_mark_unmodelled(b, value);
    managed_return(b, &value);
}

static bool is_marked_total(const managed_method *method)
{
    return managed_is(method->owner, MANAGED_DEFINED) &&
           managed_has_model_method(method->owner, total_mark);
}

static bool takes_integer(const managed_method *method)
{
    for (uint32_t i = 0; i < method->signature.member_count; i++)
        if (method->signature.members[i].type->kind == IR_TYPE_INTEGER)
            return true;
    return false;
}

/* Such a method may throw for just the arguments that a later fault needs, or always. */
static bool may_be_guard(const managed_method *method)
{
    const ir_type *owner = method->owner;
    if (is_marked_total(method))
        return takes_integer(method);
    if (strcmp(method->name, ".ctor") == 0)
        return method->signature.member_count > 1 && !has_suffix(owner->name, "Exception");
    return method->signature.member_count || !method->signature.target;
}

/* A struct with an indexer wraps an array or a span, and lets its fault through. */
static bool may_check_index(const managed_method *method)
{
    const ir_type *signature = &method->signature;
    if (is_listed(method->name, "get_Chars set_Chars"))
        return true;
    return is_listed(method->name, "get_Item set_Item") && signature->member_count > 1 &&
           managed_is(method->owner, MANAGED_PLAIN_VALUE) &&
           managed_is_named(signature->members[1].type, "System.Int32");
}

static void state_behaviour(const managed_task *task)
{
    ir_builder *b = task->b;
    const char *sentence = arena_format(
        &b->program->arena,
        is_callback(task) ? "the caller's %s may return any value, and %s"
                          : "%s, which has no model, does not fault and %s",
        task->method->full_name,
        is_callback(task) ? "changes only its ref arguments and the numbers in its arrays and spans"
                          : "changes only its out arguments and the numbers in its arrays");
    bool is_known = is_callback(task) || is_marked_total(task->method);
    ir_emit_note(b, is_known ? IR_PRIMITIVE_NOTE_ASSUMPTION : IR_PRIMITIVE_NOTE_CONDITION,
                 sentence);
}

/* The client makes its calls one after the other, and sees no instance in the middle of one. */
static void note_reentry(const managed_task *task)
{
    ir_builder *b = task->b;
    uint32_t after = emit_if(b, managed_is_in_earlier_call(b));
    ir_emit_note(b, IR_PRIMITIVE_NOTE_CONDITION,
                 arena_format(&b->program->arena,
                              REENTRY_CONDITION
                              "%s` neither throws nor uses the instance that calls it",
                              task->method->full_name));
    emit_end_if(b, after);
}

static void build_foreign(managed_task *task)
{
    ir_builder *b = task->b;
    const char *name = task->method->full_name;
    if (has_prefix(name, async_builders))
        managed_refuse(b, "async methods are not supported");
    if (!is_callback(task) && may_check_index(task->method))
        managed_refuse(b, arena_format(&b->program->arena,
                                       "%s has no model, so its index is not checked", name));
    state_behaviour(task);
    for (uint32_t i = 0; i < task->method->signature.member_count; i++)
        use_argument(task, i);
    if (!is_callback(task) && may_be_guard(task->method))
        managed_doubt_path(b);
    if (is_callback(task))
        note_reentry(task);
    uint32_t open = b->block;
    b->block = task->ending = ir_add_block(b);
    return_any_value(task);
    b->block = open;
}

/* Where no handler waits, an exception would only end the path. */
static void perhaps_throw(const managed_task *task)
{
    ir_builder *b = task->b;
    uint32_t unhandled = emit_if(b, managed_has_handler(b));
    uint32_t returns =
        emit_maybe(b, arena_format(&b->program->arena, "%s throws", task->method->full_name));
    if (!is_callback(task))
        managed_doubt_path(b);
    managed_throw(b, dotnet_input_object(b, managed_named_type(b, "System.Exception")));
    b->block = returns;
    emit_end_if(b, unhandled);
}

/* Exception classes count as created only in a program that has a handler. */
static void extend_foreign(managed_task *task)
{
    if (managed_usage_so_far(task->b).has_handlers && !task->seen++)
        perhaps_throw(task);
}

static void finish_foreign(managed_task *task)
{
    ir_emit_jump(task->b, task->ending);
}

const managed_writer dotnet_foreign_method = {build_foreign, extend_foreign, finish_foreign};
