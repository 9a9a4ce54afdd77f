/* The statements that every generated caller is made of, whatever it calls. */
#include "env/emit.h"

ir_function *begin_harness(ir_builder *builder, ir_program *program, const char *name)
{
    ir_function *harness = ir_add_function(program, name);
    harness->is_model = true;
    ir_begin_body(builder, program, harness);
    return harness;
}

void end_harness(ir_builder *builder)
{
    ir_emit_return(builder, NULL, 0);
    ir_end_body(builder);
}

void emit_assumption(ir_builder *builder, const char *sentence)
{
    ir_emit_note(builder, IR_PRIMITIVE_NOTE_ASSUMPTION, sentence);
}

void emit_step(ir_builder *builder, const char *sentence)
{
    ir_emit_note(builder, IR_PRIMITIVE_NOTE_STEP, sentence);
}

ir_operand emit_choice(ir_builder *builder, const char *name)
{
    return ir_emit_input(builder, name, 1, false);
}

ir_operand emit_guess(ir_builder *builder, unsigned width)
{
    return ir_emit_primitive(builder, IR_PRIMITIVE_GUESS, (ir_operand[]){ir_constant(32, width)},
                             width);
}

uint32_t emit_if(ir_builder *builder, ir_operand condition)
{
    uint32_t then = ir_add_block(builder), otherwise = ir_add_block(builder);
    ir_emit_branch(builder, condition, then, otherwise);
    ir_last_instruction(builder)->text = builder->hides_generated_branches ? "" : NULL;
    builder->block = then;
    return otherwise;
}

uint32_t emit_if_set(ir_builder *builder, ir_operand value)
{
    return emit_if(builder,
                   ir_emit_binary(builder, IR_NOT_EQUAL, value, ir_constant(value.width, 0)));
}

uint32_t emit_maybe(ir_builder *builder, const char *name)
{
    return emit_if(builder, emit_choice(builder, name));
}

void emit_jump_and_resume(ir_builder *builder, uint32_t target, uint32_t next)
{
    ir_emit_jump(builder, target);
    builder->block = next;
}

void emit_end_if(ir_builder *builder, uint32_t otherwise)
{
    emit_jump_and_resume(builder, otherwise, otherwise);
}

uint32_t emit_loop_head(ir_builder *builder)
{
    uint32_t head = ir_add_block(builder);
    emit_jump_and_resume(builder, head, head);
    return head;
}

void emit_assume(ir_builder *builder, ir_operand condition)
{
    ir_operand number = ir_emit_resize(builder, condition, 32, false);
    ir_emit_primitive(builder, IR_PRIMITIVE_ASSUME, &number, 0);
}

void emit_escape(ir_builder *builder, ir_operand pointer)
{
    ir_emit_primitive(builder, IR_PRIMITIVE_ESCAPE, &pointer, 0);
}
