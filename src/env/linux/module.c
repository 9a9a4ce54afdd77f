/* A model is linked into the program when generated code first names it. */
#include "env/linux/module.h"

#include <assert.h>

ir_operand model_address(kernel_module *module, const char *name)
{
    ir_function *model = require_function(module->linker, name);
    assert(model);
    /* Traces name the model that does a step. */
    model->name = name + strlen("__memprove_");
    return ir_function_address(module->program, model);
}

ir_operand call_model(kernel_module *module, ir_builder *builder, const char *name,
                      const ir_operand *arguments, uint32_t count, unsigned result_width)
{
    return ir_emit_call(builder, model_address(module, name), arguments, count, result_width);
}

ir_operand emit_kernel_object(kernel_module *module, ir_builder *builder)
{
    return call_model(module, builder, "__memprove_kernel_object", NULL, 0, 64);
}
