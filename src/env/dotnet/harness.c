/* The function that calls an entry: it builds the arguments, and reports the faults that come out.
 */
#include "env/dotnet/dotnet.h"

#include "env/dotnet/arguments.h"
#include "env/dotnet/fields.h"
#include "env/dotnet/foreign.h"
#include "env/dotnet/input_objects.h"
#include "env/dotnet/inputs.h"

static void note_type_arguments(ir_builder *b, const char *arguments, const char *whose)
{
    if (*arguments)
        emit_assumption(b, arena_format(&b->program->arena, "the type arguments of %s are <%s>",
                                        whose, arguments));
}

/* The caller keeps its arguments and the result, and so the native memory that they hold. Where
 * there is none, letting go of them spares the proof whatever the code has walked past. */
static void keep(ir_builder *b, managed_value value)
{
    if (!value.part_count)
        return;
    uint32_t after = managed_if_native_memory_is_used(b);
    for (uint32_t i = 0; i < value.part_count; i++)
        if (value.parts[i].width == 64)
            emit_escape(b, value.parts[i]);
    emit_end_if(b, after);
}

static void build_harness(managed_task *task)
{
    ir_builder *b = task->b;
    const managed_method *method = task->method;
    managed_catch_in(b, ir_add_block(b));
    b->block = task->ending = ir_add_block(b);
    managed_drop_path(b);
    b->block = 0;

    note_type_arguments(b, method->class_type_arguments, method->class_name);
    note_type_arguments(b, method->method_type_arguments, method->full_name);
    uint32_t count = method->signature.member_count;
    managed_value *arguments = arena_array(&b->program->arena, managed_value, count);
    for (uint32_t i = 0; i < count; i++) {
        arguments[i] = dotnet_argument(task, arguments, i);
        keep(b, arguments[i]);
    }
    managed_value result = managed_call_entry(b, method, arguments);
    keep(b, result);
    if (managed_is_iterator(method))
        managed_call_model(b, "Iterate", &result);
    ir_emit_return(b, NULL, 0);
}

static void finish_harness(managed_task *task)
{
    managed_report_caught(task->b);
    ir_emit_return(task->b, NULL, 0);
}

static const managed_writer harness = {.build = build_harness, .finish = finish_harness};

static const managed_caller caller = {.harness = &harness,
                                      .foreign_method = &dotnet_foreign_method,
                                      .input_value = dotnet_input_value,
                                      .fill_with_input = dotnet_fill_with_input,
                                      .input_reference = dotnet_input_reference,
                                      .input_object = dotnet_input_object};

const ir_function *dotnet_lower_entry(cil_library *library, uint32_t entry,
                                      const dotnet_options *options, ir_program *program)
{
    program->is_closed = true;
    program->why_approximate = "it depends on a private field, on code without a model or on a "
                               "float; write an entry that builds the objects itself";
    unsigned variant = (options->null_arguments ? WITH_NULLS : 0) |
                       (options->aliased_arguments ? WITH_ALIASES : 0) |
                       (cil_describe_entry(library, entry).is_main ? AT_MAIN : 0);
    const ir_function *function = managed_lower_entry(library, entry, &caller, variant, program);
    ir_finish(program);
    return function;
}

bool dotnet_survey_entry(cil_library *library, uint32_t entry, text *refusal)
{
    return managed_survey_entry(library, entry, &caller, refusal);
}
