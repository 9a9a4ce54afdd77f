#include "env/interrupts/rewrite.h"

void rewrite_own_code(ir_program *program,
                      void (*emit)(void *context, ir_builder *builder, const ir_instruction *at),
                      void *context)
{
    for (uint32_t i = 0, count = program->functions.count; i < count; i++) {
        ir_function *function = program->functions.items[i];
        if (function->is_model || !function->block_count)
            continue;
        ir_builder builder;
        ir_reopen_body(&builder, program, function);
        for (uint32_t b = 0; b < function->block_count; b++) {
            builder.block = b;
            for (uint32_t k = 0; k < function->blocks[b].instruction_count; k++) {
                builder.location = function->blocks[b].instructions[k].location;
                emit(context, &builder, &function->blocks[b].instructions[k]);
            }
        }
        ir_end_body(&builder);
    }
}

void finish_with_handlers(ir_program *program, footprint *handlers)
{
    ir_finish(program);
    vec_each (function, &handlers->functions)
        ir_share_compared_constants(program, *function);
    footprint_free(handlers);
}

ir_operand emit_model_call(ir_builder *builder, const char *name, const ir_operand *arguments,
                           uint32_t count, unsigned result_width)
{
    const ir_function *model = ir_find_function(builder->program, name);
    return ir_emit_call(builder, ir_function_address(builder->program, model), arguments, count,
                        result_width);
}

bool calls_file_of(const ir_program *program, const ir_instruction *at, const ir_function *model)
{
    const ir_function *callee = ir_direct_callee(program, at);
    return callee && callee->is_model && callee->location.file &&
           strcmp(callee->location.file, model->location.file) == 0;
}
