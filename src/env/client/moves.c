/* Halves the moves again and again, and asks for a choice only where both halves have one that is
 * possible. */
#include "env/client/moves.h"

#include "env/emit.h"
#include "ir/client.h"

static ir_operand emit_has_possible(ir_builder *b, const client_move *moves, uint32_t count)
{
    ir_operand has = ir_constant(1, 0);
    for (uint32_t i = 0; i < count; i++)
        has = ir_emit_binary(b, IR_OR, has, moves[i].is_possible);
    return has;
}

void emit_any_move(ir_builder *b, const client_move *moves, uint32_t count, uint32_t half)
{
    if (!count)
        return;
    if (count == 1) {
        emit_assume(b, moves->is_possible);
        ir_emit_jump(b, moves->block);
        return;
    }
    uint32_t second = emit_if(b, emit_has_possible(b, moves, half));
    uint32_t first = emit_if(b, emit_has_possible(b, moves + half, count - half));
    ir_emit_branch(b, emit_choice(b, CLIENT_CHOICE), second, first);
    b->block = first;
    emit_any_move(b, moves, half, half / 2);
    b->block = second;
    emit_any_move(b, moves + half, count - half, (count - half) / 2);
}
