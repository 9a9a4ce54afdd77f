/* Each block and store is labelled as ir/client.h says, so that a reproducer can repeat it. */
#include "env/library/client/blocks.h"

ir_operand emit_block(writer *w, const char *name, const ir_type *element, ir_operand size,
                      unsigned flags)
{
    /* A proof also covers bytes that are not aligned, as those from the middle of a file. */
    bool is_bytes = !element || (element->kind == IR_TYPE_INTEGER && element->size == 1);
    uint64_t alignment = !is_for_proof(w) ? 16
                         : is_bytes       ? 1
                                          : MIN(element->size & -element->size, 16);
    ir_operand operands[] = {size, word(w, MAX(alignment, 1)),
                             ir_constant(32, flags | IR_BLOCK_NEVER_LEAKS)};
    ir_operand block = ir_emit_primitive(w->b, IR_PRIMITIVE_ALLOCATE, operands, w->width);
    ir_last_instruction(w->b)->text = name;
    ir_last_instruction(w->b)->type = element;
    return block;
}

void emit_store_as(writer *w, ir_operand address, ir_operand value, const clause *c)
{
    ir_emit_store(w->b, address,
                  ir_emit_resize(w->b, value, (unsigned)MIN(c->type->size, 8) * 8, false));
    ir_last_instruction(w->b)->text = c->name;
    ir_last_instruction(w->b)->type = c->type;
}

ir_operand emit_variable(writer *w, const clause *c, ir_operand value)
{
    ir_operand cell =
        emit_block(w, c->name, c->type, word(w, c->type->size), IR_BLOCK_NOT_FREEABLE);
    emit_store_as(w, cell, value, c);
    return cell;
}

ir_operand emit_or_null(writer *w, const char *name, ir_operand value)
{
    const char *sentence = arena_format(&w->library->arena, "%s == NULL", name);
    ir_operand result = ir_add_temporary(w->b, w->width);
    ir_emit_move(w->b, result, value);
    uint32_t otherwise = emit_maybe(w->b, CLIENT_CHOICE);
    emit_step(w->b, sentence);
    ir_emit_move(w->b, result, word(w, 0));
    emit_end_if(w->b, otherwise);
    return result;
}

/* What is `const` stays the caller's. Anything else may be given to the library to free. */
unsigned flags_for(const writer *w, const clause *c)
{
    return (c->type->target_is_const ? IR_BLOCK_NOT_FREEABLE : 0) |
           (w->plan->options->unsized_arguments ? IR_BLOCK_ELASTIC : 0);
}

ir_operand emit_terminated(writer *w, const clause *c, ir_operand length)
{
    ir_builder *b = w->b;
    uint64_t unit = element_size(c);
    ir_operand size = ir_emit_element(b, word(w, unit), length, unit, 0);
    ir_operand string = emit_block(w, c->name, c->type->target, size, flags_for(w, c));
    ir_operand operands[] = {string, length, ir_constant(32, unit)};
    ir_emit_primitive(b, IR_PRIMITIVE_FILL_NONZERO, operands, 0);
    ir_emit_store(b, ir_emit_element(b, string, length, unit, 0),
                  ir_constant((unsigned)unit * 8, 0));
    return string;
}

ir_operand emit_literal(writer *w, const clause *c, const char *bytes)
{
    ir_operand size = word(w, strlen(bytes) + 1);
    ir_operand operands[] = {emit_block(w, c->name, c->type->target, size, flags_for(w, c)),
                             ir_add_string(w->b->program, bytes), size};
    ir_emit_primitive(w->b, IR_PRIMITIVE_COPY, operands, 0);
    return operands[0];
}
