/* Finds the descriptions by their section; models/linux/parameters.c reads them. */
#include "env/linux/parameters.h"

#include "base/words.h"
#include "env/emit.h"

static const char section[] = "__param";

void require_parameters(kernel_module *module)
{
    require_section(module->linker, section);
}

/* Calls the model for each parameter, and returns whether it said yes to any. */
static ir_operand for_each_parameter(kernel_module *module, ir_builder *builder, const char *model,
                                     bool has_answer)
{
    ir_program *program = module->program;
    ir_location location = builder->location;
    ir_operand any = {0};
    for (uint32_t i = 0; i < program->globals.count; i++) {
        const ir_global *global = program->globals.items[i];
        if (!global->section || !is_listed(global->section, section))
            continue;
        ir_operand address = ir_global_address(program, i, 0);
        builder->location = global->location.file ? global->location : location;
        ir_operand answer = call_model(module, builder, model, &address, 1, has_answer);
        any = any.kind ? ir_emit_binary(builder, IR_OR, any, answer) : answer;
    }
    builder->location = location;
    return any;
}

void emit_parameters(kernel_module *module, ir_builder *builder)
{
    ir_operand may_change = for_each_parameter(module, builder, "__memprove_set_parameter", true);
    if (!may_change.kind)
        return;
    ir_builder b;
    ir_function *change = begin_harness(&b, module->program, "change_parameters");
    for_each_parameter(module, &b, "__memprove_change_parameter", false);
    end_harness(&b);
    builder->hides_generated_branches = true;
    uint32_t fixed = emit_if(builder, may_change);
    builder->hides_generated_branches = false;
    ir_operand address = ir_function_address(module->program, change);
    call_model(module, builder, "__memprove_allow_changes", &address, 1, 0);
    emit_end_if(builder, fixed);
}
