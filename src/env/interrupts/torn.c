/* The compiler and the library choose the parts and their order, so such a path confirms nothing.
 */
#include "env/interrupts/torn.h"

#include "base/words.h"
#include "env/emit.h"

/* Up to here each cut between words has a path of its own, which keeps pointers whole. */
enum { MOST_KNOWN_CUTS = 8 };

typedef struct transfer {
    ir_builder *builder;
    ir_operand to, from, size; /* a fill's `from` is its byte */
    ir_operand result;         /* may be absent */
    bool is_fill;
    void (*emit_point)(ir_builder *builder, const void *context);
    const void *context;
} transfer;

static bool read_transfer(const ir_instruction *at, transfer *t)
{
    const ir_function *callee = ir_direct_callee(t->builder->program, at);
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
    return t->size.width == t->builder->program->pointer_width &&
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

/* Each part bounds the cut anew, since a proof may forget that at the point between them. */
static void emit_part(const transfer *t, ir_operand cut, bool is_upper)
{
    ir_builder *b = t->builder;
    emit_assume(b, ir_emit_binary(b, IR_UNSIGNED_LESS, cut, t->size));
    ir_operand to = is_upper ? ir_emit_binary(b, IR_ADD, t->to, cut) : t->to;
    ir_operand size = is_upper ? ir_emit_binary(b, IR_SUBTRACT, t->size, cut) : cut;
    ir_operand from = t->is_fill ? ir_emit_resize(b, t->from, 64, false)
                      : is_upper ? ir_emit_binary(b, IR_ADD, t->from, cut)
                                 : t->from;
    ir_emit_primitive(b, t->is_fill ? IR_PRIMITIVE_FILL : IR_PRIMITIVE_COPY,
                      (ir_operand[]){to, from, size, ir_constant(32, 1)}, 0);
}

/* An absent cut is any. The paths end in the block `done`. */
static void emit_cut(const transfer *t, ir_operand cut, uint32_t done)
{
    ir_builder *b = t->builder;
    for (int upper_first = 0; upper_first < 2; upper_first++) {
        uint32_t not_here = emit_maybe(b, "a copy is interrupted");
        ir_operand doubt = ir_add_string(b->program, "it needs a handler to interrupt a copy");
        ir_emit_primitive(b, IR_PRIMITIVE_DOUBT, &doubt, 0);
        ir_operand at = cut.kind ? cut : ir_emit_approximate(b, t->size.width);
        emit_part(t, at, upper_first);
        t->emit_point(b, t->context);
        emit_part(t, at, !upper_first);
        if (t->result.kind)
            ir_emit_move(b, t->result, t->to);
        emit_jump_and_resume(b, done, not_here);
    }
}

void emit_maybe_torn(ir_builder *builder, const footprint *handlers, const ir_instruction *at,
                     void (*emit_point)(ir_builder *builder, const void *context),
                     const void *context)
{
    transfer t = {.builder = builder, .emit_point = emit_point, .context = context};
    if (!read_transfer(at, &t) || !(is_used(handlers, at, t.to, READS | WRITES) ||
                                    (!t.is_fill && is_used(handlers, at, t.from, WRITES)))) {
        ir_emit_copy(builder, at);
        return;
    }
    uint32_t done = ir_add_block(builder);
    uint64_t word = t.size.width / 8;
    if (t.size.kind == IR_CONSTANT && t.size.value <= MOST_KNOWN_CUTS * word) {
        for (uint64_t cut = word; cut < t.size.value; cut += word)
            emit_cut(&t, ir_constant(t.size.width, cut), done);
    } else {
        emit_cut(&t, (ir_operand){0}, done);
    }
    ir_emit_copy(builder, at);
    emit_end_if(builder, done);
}
