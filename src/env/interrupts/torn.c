/* The compiler and the library choose the parts and their order, so such a path confirms nothing.
 */
#include "env/interrupts/torn.h"

#include "base/words.h"
#include "env/emit.h"

/* Up to here the parts are single words, which keeps pointers whole. */
enum { MOST_KNOWN_CUTS = 8 };

bool read_transfer(const ir_program *program, const ir_instruction *at, transfer *t)
{
    const ir_function *callee = ir_direct_callee(program, at);
    bool is_call = callee && callee->is_model && is_listed(callee->name, "memcpy memset") &&
                   at->operand_count == 4;
    if (!is_call && (at->opcode != IR_PRIMITIVE ||
                     (at->primitive != IR_PRIMITIVE_COPY && at->primitive != IR_PRIMITIVE_FILL)))
        return false;
    const ir_operand *operands = at->operands + is_call;
    t->result = at->result_count ? *at->results : (ir_operand){0};
    t->to = operands[0];
    t->from = operands[1];
    t->size = operands[2];
    t->is_fill = is_call ? is_listed(callee->name, "memset") : at->primitive == IR_PRIMITIVE_FILL;
    return t->size.width == program->pointer_width &&
           (is_call || !t->is_fill || operands[3].value == 1);
}

static bool is_used(const footprint *handlers, const ir_instruction *at, ir_operand place,
                    unsigned how)
{
    ir_operand origin = origin_of(at, place);
    return origin.kind == IR_GLOBAL &&
           (handlers->globals[origin.index] |
            (handlers->is_exposed[origin.index] ? handlers->pointers : 0)) &
               how &&
           !handlers->program->globals.items[origin.index]->is_constant;
}

bool is_torn(const footprint *handlers, const ir_instruction *at)
{
    transfer t;
    return read_transfer(handlers->program, at, &t) &&
           (is_used(handlers, at, t.to, READS | WRITES) ||
            (!t.is_fill && is_used(handlers, at, t.from, WRITES)));
}

/* `done` and `next` count bytes from the end at which the work began. */
static void emit_part(ir_builder *b, const transfer *t, ir_operand done, ir_operand next,
                      bool is_downwards)
{
    ir_operand start = is_downwards ? ir_emit_binary(b, IR_SUBTRACT, t->size, next) : done;
    ir_operand to = ir_emit_binary(b, IR_ADD, t->to, start);
    ir_operand size = ir_emit_binary(b, IR_SUBTRACT, next, done);
    ir_operand from = t->is_fill ? ir_emit_resize(b, t->from, 64, false)
                                 : ir_emit_binary(b, IR_ADD, t->from, start);
    ir_emit_primitive(b, t->is_fill ? IR_PRIMITIVE_FILL : IR_PRIMITIVE_COPY,
                      (ir_operand[]){to, from, size, ir_constant(32, 1)}, 0);
}

static void emit_words(ir_builder *b, const inner_points *points, const transfer *t,
                       bool is_downwards)
{
    unsigned width = t->size.width;
    uint64_t word = width / 8, size = t->size.value;
    for (uint64_t done = 0, next = 0; done < size; done = next) {
        next = MIN(size, done + (is_downwards && !done && size % word ? size % word : word));
        if (done)
            points->emit(b, points->context);
        emit_part(b, t, ir_constant(width, done), ir_constant(width, next), is_downwards);
    }
}

/* Each part bounds its ends anew, since a proof may forget that at the point before it. */
static void emit_any_parts(ir_builder *b, const inner_points *points, const transfer *t,
                           bool is_downwards)
{
    ir_operand done = ir_add_temporary(b, t->size.width);
    ir_emit_move(b, done, ir_constant(done.width, 0));
    uint32_t again = emit_loop_head(b);
    emit_assume(b, ir_emit_binary(b, IR_UNSIGNED_LESS, done, t->size));
    uint32_t last = emit_maybe(b, "a copy is interrupted here");
    ir_operand next = ir_emit_approximate(b, done.width);
    emit_assume(b, ir_emit_binary(b, IR_UNSIGNED_LESS, done, next));
    emit_assume(b, ir_emit_binary(b, IR_UNSIGNED_LESS, next, t->size));
    emit_part(b, t, done, next, is_downwards);
    ir_emit_move(b, done, next);
    points->emit(b, points->context);
    emit_jump_and_resume(b, again, last);
    emit_part(b, t, done, t->size, is_downwards);
}

void emit_maybe_torn(ir_builder *builder, const inner_points *points, const ir_instruction *at)
{
    transfer t;
    if (!is_torn(points->handlers, at) || !read_transfer(builder->program, at, &t)) {
        ir_emit_copy(builder, at);
        return;
    }
    uint32_t done = ir_add_block(builder);
    for (int is_downwards = 0; is_downwards < 2; is_downwards++) {
        uint32_t whole = emit_maybe(builder, "a copy is interrupted");
        ir_emit_note(builder, IR_PRIMITIVE_DOUBT, "it needs a handler to interrupt a copy");
        if (t.size.kind == IR_CONSTANT && t.size.value <= MOST_KNOWN_CUTS * t.size.width / 8)
            emit_words(builder, points, &t, is_downwards);
        else
            emit_any_parts(builder, points, &t, is_downwards);
        if (t.result.kind)
            ir_emit_move(builder, t.result, t.to);
        emit_jump_and_resume(builder, done, whole);
    }
    ir_emit_copy(builder, at);
    emit_end_if(builder, done);
}
