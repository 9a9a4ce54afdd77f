#include "env/interrupts/rewrite.h"

#include "env/emit.h"

enum { NOT_FREEABLE = 8 };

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

/* A copy keeps the blocks that the variable pointed to from leaking. */
static void emit_stand_ins(ir_builder *b, uint32_t global)
{
    unsigned width = b->program->pointer_width;
    ir_operand place = ir_global_address(b->program, global, 0);
    ir_operand size = ir_constant(width, b->program->globals.items[global]->size);
    ir_operand copy = ir_emit_primitive(
        b, IR_PRIMITIVE_ALLOCATE,
        (ir_operand[]){size, ir_constant(width, 1), ir_constant(32, NOT_FREEABLE)}, width);
    ir_emit_primitive(b, IR_PRIMITIVE_COPY, (ir_operand[]){copy, place, size}, 0);
    emit_escape(b, copy);
    ir_emit_primitive(b, IR_PRIMITIVE_FILL_APPROXIMATE,
                      (ir_operand[]){place, size, ir_constant(32, 1), ir_constant(32, 0)}, 0);
}

void emit_written_stand_ins(ir_builder *builder, const footprint *writers)
{
    for (uint32_t i = 0; i < builder->program->globals.count; i++) {
        const ir_global *global = builder->program->globals.items[i];
        /* Those that were generated after the footprint are constants or models. */
        if (global->is_defined && !global->is_model && !global->is_constant &&
            writers->globals[i] & WRITES)
            emit_stand_ins(builder, i);
    }
}

bool calls_file_of(const ir_program *program, const ir_instruction *at, const ir_function *model)
{
    const ir_function *callee = ir_direct_callee(program, at);
    return callee && callee->is_model && callee->location.file &&
           strcmp(callee->location.file, model->location.file) == 0;
}
