/* Finds the descriptions by their section; models/linux/parameters.c reads them. */
#include "env/linux/parameters.h"

#include "base/words.h"

static const char section[] = "__param";

void require_parameters(kernel_module *module)
{
    require_section(module->linker, section);
}

void emit_parameters(kernel_module *module, ir_builder *builder)
{
    ir_program *program = module->program;
    ir_location location = builder->location;
    for (uint32_t i = 0; i < program->globals.count; i++) {
        const ir_global *global = program->globals.items[i];
        if (!global->section || !is_listed(global->section, section))
            continue;
        ir_operand address = ir_global_address(program, i, 0);
        builder->location = global->location.file ? global->location : location;
        call_model(module, builder, "__memprove_set_parameter", &address, 1, 0);
    }
    builder->location = location;
}
