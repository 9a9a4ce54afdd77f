/* The kernel's headers define trace_NAME and trace_NAME_enabled for each, which get new bodies. */
#include "env/linux/tracepoints.h"

#include "base/files.h"
#include "base/words.h"
#include "env/emit.h"
#include "env/types.h"

static bool is_tracepoint(const ir_function *function)
{
    return function->is_model && function->block_count && has_prefix(function->name, "trace_") &&
           function->type && function->variadic_register == IR_NONE &&
           (!function->type->target || has_suffix(function->name, "_enabled"));
}

static void replace(kernel_module *module, ir_function *function)
{
    const ir_register *parameters = function->registers;
    uint32_t count = function->parameter_count;
    ir_operand reason = ir_add_string(
        module->program,
        arena_format(&module->arena,
                     "`%s` gets the module's memory, and the code of tracepoints is not checked",
                     function->name));
    ir_builder b;
    ir_begin_body(&b, module->program, function);
    for (uint32_t i = 0; i < count; i++)
        ir_add_parameter(&b, NULL, parameters[i].type, parameters[i].width);
    for (uint32_t i = 0; i < count; i++)
        if (ir_is_pointer(parameters[i].type))
            call_model(module, &b, "__memprove_show_to_unchecked",
                       (ir_operand[]){ir_register_operand(i, 64), reason}, 2, 0);
    bool is_question = function->type->target != NULL;
    ir_operand is_on = is_question ? emit_choice(&b, "the tracepoint is on") : (ir_operand){0};
    ir_emit_return(&b, &is_on, is_question);
    ir_end_body(&b);
}

void replace_tracepoints(kernel_module *module)
{
    for (uint32_t i = 0; i < module->program->functions.count; i++)
        if (is_tracepoint(module->program->functions.items[i]))
            replace(module, module->program->functions.items[i]);
}
