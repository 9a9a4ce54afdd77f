/* The function that calls an entry: it builds the arguments, and reports the faults that come out.
 */
#include "env/dotnet/harness.h"

#include "env/dotnet/arguments.h"
#include "env/dotnet/client.h"
#include "env/dotnet/fields.h"
#include "env/dotnet/foreign.h"
#include "env/dotnet/input_names.h"
#include "env/dotnet/input_objects.h"
#include "env/dotnet/inputs.h"
#include "env/dotnet/instances.h"

static void note_type_arguments(ir_builder *b, const char *arguments, const char *whose)
{
    if (*arguments)
        emit_assumption(b, arena_format(&b->program->arena, TYPE_ARGUMENTS_NOTE "%s are <%s>",
                                        whose, arguments));
}

static bool has_pointer(const ir_type *class)
{
    for (; class && managed_has_layout(class); class = managed_base(class))
        for (uint32_t i = 0; i < class->member_count; i++)
            if (managed_has_size(class->members[i].type) &&
                managed_is(class->members[i].type, MANAGED_POINTER | MANAGED_WORD))
                return true;
    return false;
}

/* What a finaliser leaves of its object's native memory is a leak, and only an object from a
 * constructor has such memory. */
static void let_go_of_object(ir_builder *b, const ir_type *class)
{
    dotnet_plan *plan = dotnet_plan_of(b);
    plan->may_leak_in_finaliser = has_pointer(class);
    if (plan->may_leak_in_finaliser && plan->source == INSTANCES_MADE_UP)
        emit_assumption(b, MANAGED_GAP UNKNOWN_OWNERSHIP);
}

static void build_harness(managed_task *task)
{
    ir_builder *b = task->b;
    const managed_method *method = task->method;
    managed_catch_in(b, ir_add_block(b));
    b->block = task->ending = ir_add_block(b);
    managed_drop_path(b);
    b->block = 0;

    const managed_vectors *vectors = dotnet_plan_of(b)->vectors;
    if (vectors && vectors->size == MANAGED_LARGEST_VECTOR)
        ir_emit_note(b, IR_PRIMITIVE_DOUBT,
                     "it needs a Vector<T> of 64 bytes, which is no default");
    note_type_arguments(b, method->class_type_arguments, method->class_name);
    note_type_arguments(b, method->method_type_arguments, method->full_name);
    uint32_t count = method->signature.member_count;
    managed_value *arguments = arena_array(&b->program->arena, managed_value, count);
    dotnet_plan_of(b)->entry = method;
    /* Only the faults of calls at the harness's own place count; see `subject` in the executor. */
    b->location.line = 1;
    for (uint32_t i = 0; i < count; i++) {
        const char *name = method->signature.members[i].name;
        emit_step(b, arena_format(&b->program->arena, ARGUMENT_STEP "%s", name));
        arguments[i] = dotnet_argument(task, arguments, i);
        if (i || !dotnet_plan_of(b)->is_for_finaliser)
            dotnet_keep(b, arguments[i]);
        else
            let_go_of_object(b, method->owner);
    }
    b->location.line = 0;
    emit_step(b, dotnet_plan_of(b)->source == INSTANCES_MADE_UP ? ARGUMENT_STEP
                                                                : dotnet_call_step(b, method));
    managed_value result = managed_call_entry(b, method, arguments);
    dotnet_keep(b, result);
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

static bool admits(const managed_caller *caller, const char *name)
{
    reached_methods *reached = ((const dotnet_plan *)caller)->reached;
    return !reached || reached_admits(reached, name);
}

static void begin_plan(dotnet_plan *plan)
{
    plan->caller = (managed_caller){.harness = &harness,
                                    .foreign_method = &dotnet_foreign_method,
                                    .input_value = dotnet_input_value,
                                    .fill_with_input = dotnet_fill_with_input,
                                    .input_reference = dotnet_input_field,
                                    .input_object = dotnet_input_object,
                                    .admits = admits,
                                    .only_looks_for_errors = only_looks_for_errors(plan),
                                    .vectors = plan->vectors,
                                    .tolerates_earlier_faults = plan->tolerates_earlier_faults ||
                                                                only_looks_for_errors(plan)};
    plan->new_instance = &dotnet_new_instance;
    plan->used_instance = &dotnet_used_instance;
}

const ir_function *dotnet_write_program(cil_library *library, uint32_t entry, dotnet_plan *plan,
                                        ir_program *program)
{
    program->is_closed = true;
    program->why_approximate = "it depends on a private field, on code without a model or on a "
                               "float; write an entry that builds the objects itself";
    unsigned variant = (plan->options->null_arguments ? WITH_NULLS : 0) |
                       (plan->options->aliased_arguments ? WITH_ALIASES : 0) |
                       (cil_describe_entry(library, entry).is_main ? AT_MAIN : 0);
    begin_plan(plan);
    const ir_function *function =
        managed_lower_entry(library, entry, &plan->caller, variant, program);
    map_free(&plan->operations_by_type);
    ir_finish(program);
    return function;
}

const ir_function *dotnet_lower_entry(cil_library *library, uint32_t entry,
                                      const dotnet_options *options, ir_program *program)
{
    reached_methods reached = {0};
    dotnet_plan plan = {.options = options, .reached = &reached};
    const ir_function *function = dotnet_write_program(library, entry, &plan, program);
    reached_free(&reached);
    return function;
}

bool dotnet_survey_entry(cil_library *library, uint32_t entry, text *refusal)
{
    dotnet_plan plan = {0};
    begin_plan(&plan);
    return managed_survey_entry(library, entry, &plan.caller, refusal);
}
