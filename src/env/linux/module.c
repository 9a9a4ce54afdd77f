/* A model is linked into the program when generated code first names it. */
#include "env/linux/module.h"

#include "env/emit.h"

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

void extend_block(kernel_module *module, ir_block *block, ir_instruction_list *code)
{
    if (code->count != block->instruction_count)
        block->instructions =
            arena_copy(&module->program->arena, code->items, code->count * sizeof *code->items);
    block->instruction_count = code->count;
    code->count = 0;
}

/* EXPORT_SYMBOL leaves a label in the file's assembly. */
bool is_exported_to_modules(kernel_module *module, const ir_function *function)
{
    static const char *const labels[] = {"__ksymtab_", "__export_symbol_"};
    for (size_t i = 0; function->is_exported && i < COUNT_OF(labels); i++) {
        const char *label = arena_format(&module->arena, "%s%s:", labels[i], function->name);
        for (uint32_t file = 0; file < file_count(module->linker); file++)
            if (strstr(file_assembly(module->linker, file), label))
                return true;
    }
    return false;
}

static const ir_instruction *first_return(const ir_function *function)
{
    ir_each_instruction (at, function)
        if (at->opcode == IR_RETURN)
            return at;
    return NULL;
}

ir_function *add_forwarder(kernel_module *module, const ir_function *function, const char *name,
                           const char *condition)
{
    ir_builder b;
    ir_function *forwarder = begin_harness(&b, module->program, name);
    const ir_instruction *way_out = first_return(function);
    uint32_t count = function->parameter_count + 1, results = way_out ? way_out->operand_count : 0;
    ir_operand *operands = arena_array(&module->arena, ir_operand, count + 1 + results);
    operands[0] = ir_function_address(module->program, function);
    for (uint32_t i = 1; i < count; i++)
        operands[i] = ir_add_parameter(&b, NULL, NULL, function->registers[i - 1].width);
    bool is_variadic = function->variadic_register != IR_NONE;
    if (is_variadic) {
        operands[count] = ir_add_temporary(&b, 64);
        forwarder->variadic_register = operands[count++].index;
    }
    for (uint32_t i = 0; i < results; i++)
        operands[count + i] = ir_add_temporary(&b, way_out->operands[i].width);
    forwarder->type = function->type;
    forwarder->location = function->location;
    if (condition)
        ir_emit_note(&b, IR_PRIMITIVE_NOTE_CONDITION, condition);
    ir_emit(&b, IR_CALL, operands + count, results, operands, count)->is_variadic = is_variadic;
    ir_emit_return(&b, operands + count, results);
    ir_end_body(&b);
    return forwarder;
}
