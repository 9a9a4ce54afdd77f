/* The function that calls an entry: it picks type arguments, builds the arguments, and reports the
 * faults that come out. */
#include "env/dotnet/dotnet.h"

#include "env/dotnet/arguments.h"
#include "env/dotnet/foreign.h"
#include "env/dotnet/input_objects.h"
#include "env/dotnet/inputs.h"
#include "front/cil/lower/translation.h"

/* The first of these that fits, else the type that a constraint names. */
static void choose_type_argument(const cil_type_parameter *parameter)
{
    static const cil_element choices[] = {ELEMENT_OBJECT, ELEMENT_I4, ELEMENT_STRING};
    cil_type **argument = parameter->argument;
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        *argument = cil_primitive(parameter->world, choices[i]);
        if (!(cil_is_reference(*argument) ? parameter->needs_struct : parameter->needs_class) &&
            !cil_unmet_constraint(parameter))
            return;
    }
    *argument =
        cil_primitive(parameter->world, parameter->needs_struct ? ELEMENT_I4 : ELEMENT_OBJECT);
    if (!parameter->needs_struct)
        *argument = cil_unmet_constraint(parameter);
}

static void note_type_arguments(cil_routine *r, type_list arguments, const char *whose)
{
    text sentence = {0};
    for (uint32_t i = 0; i < arguments.count; i++)
        text_format(&sentence, "%s%s", i ? ", " : "", arguments.items[i]->name);
    if (arguments.count)
        cil_note_assumption(r, arena_format(r->t->arena, "the type arguments of %s are <%s>", whose,
                                            text_string(&sentence)));
    vec_free(&sentence);
}

/* The caller keeps its arguments and the result, and so the native memory that they hold. Where
 * there is none, letting go of them spares the proof whatever the code has walked past. */
static void keep(cil_routine *r, cil_value value, cil_type *type)
{
    if (!cil_part_count(r, type))
        return;
    uint32_t after = cil_optional(r, &r->t->allocates_native);
    const ir_operand *parts = cil_to_parts(r, value, type);
    for (uint32_t i = 0; i < cil_part_count(r, type); i++)
        if (parts[i].width == 64)
            emit_escape(&r->b, parts[i]);
    cil_continue_in(r, after);
}

/* r->escape takes the entry's exceptions, and r->ending those of constructors. */
static void build_harness(cil_routine *r)
{
    cil_method *method = r->method;
    r->escape = ir_add_block(&r->b);
    r->b.block = r->ending = ir_add_block(&r->b);
    cil_drop_path(r);
    r->b.block = 0;

    note_type_arguments(r, method->owner->arguments, cil_class_name(method->owner));
    note_type_arguments(r, method->scope.method_arguments, method->full_name);
    uint32_t count = cil_argument_count(method);
    cil_value *arguments = arena_array(r->t->arena, cil_value, count);
    for (uint32_t i = 0; i < count; i++) {
        arguments[i] = dotnet_argument(r, arguments, i);
        keep(r, arguments[i], cil_argument_type(r->world, method, i));
    }
    /* The entry is its own body, even where its callers get a model. */
    cil_routine *callee = cil_body_routine(r->t, method, r->b.function->name);
    cil_type *result = method->signature.result;
    cil_value value = cil_call(r, callee, cil_flatten(r, method, arguments), result);
    keep(r, value, result);
    if (cil_is_iterator(r->world, method))
        cil_call_model(r, "Iterate", NULL, &value);
    ir_emit_return(&r->b, NULL, 0);
}

static void finish_harness(cil_routine *r)
{
    r->b.block = r->escape;
    cil_report_escaped(r, cil_exception_register(r));
    ir_emit_return(&r->b, NULL, 0);
}

/* Returns the entry's method. */
static cil_method *begin(cil_translation *t, const cil_library *library, uint32_t entry,
                         ir_program *program)
{
    static const cil_outside outside = {dotnet_input_value, dotnet_fill_with_input,
                                        dotnet_input_object, dotnet_foreign_routine};
    program->is_closed = true;
    program->why_approximate = "it depends on a private field, on code without a model or on a "
                               "float; write an entry that builds the objects itself";
    cil_begin_translation(t, library, program, &outside);
    return cil_entry_method(&t->world, entry, choose_type_argument);
}

const ir_function *dotnet_lower_entry(cil_library *library, uint32_t entry,
                                      const dotnet_options *options, ir_program *program)
{
    static const routine_kind harness = {.build = build_harness, .finish = finish_harness};
    cil_translation t;
    cil_method *method = begin(&t, library, entry, program);
    t.starts_at_main = cil_describe_entry(library, entry).is_main;
    unsigned cases = (options->null_arguments ? WITH_NULLS : 0) |
                     (options->aliased_arguments ? WITH_ALIASES : 0);
    const cil_routine *r =
        cil_routine_for(&t, &harness, NULL, method, cases, cil_entry_name(library, entry));
    const ir_function *function = r->b.function;
    cil_complete(&t);
    cil_translation_free(&t);
    ir_finish(program);
    return function;
}

bool dotnet_survey_entry(cil_library *library, uint32_t entry, text *refusal)
{
    ir_program program = {0};
    cil_translation t;
    cil_method *method = begin(&t, library, entry, &program);
    cil_routine *r = cil_body_routine(&t, method, method->full_name);
    cil_build_routine(r);
    bool is_lowered = !r->refusal;
    if (r->refusal)
        text_add(refusal, r->refusal);
    cil_translation_free(&t);
    ir_free(&program);
    return is_lowered;
}
