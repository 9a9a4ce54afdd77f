/* A choice among constants is a chain of branches, so that each path has one concrete number. */
#include "env/library/client/numbers.h"

enum { ORDINARY_SIZE = 4096, SET_UP_SIZE = 64, OBSERVED_CHOICES = 3 };

/* No process can have a larger one. An execution that is to be shown must also fit a machine. */
uint64_t largest_buffer(const writer *w)
{
    return w->width == 32 ? INT32_MAX - 1 : (uint64_t)1 << (is_for_proof(w) ? 47 : 33);
}

static bool is_unlimited(const writer *w)
{
    return is_for_proof(w) || (w->plan->stage.reach == REACH_LARGE && is_under_test(w));
}

static void offer_constants(writer *w, ir_operand result, const int64_t *constants, uint32_t count,
                            uint32_t done)
{
    uint32_t none = count ? emit_maybe(w->b, CLIENT_CHOICE) : 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t next = i + 1 < count ? emit_maybe(w->b, CLIENT_CHOICE) : none;
        ir_emit_move(w->b, result, ir_constant(result.width, (uint64_t)constants[i]));
        emit_jump_and_resume(w->b, done, next);
    }
}

static void assume_between(writer *w, ir_operand value, int64_t low, int64_t high, bool is_signed)
{
    ir_opcode at_most = is_signed ? IR_SIGNED_LESS_EQUAL : IR_UNSIGNED_LESS_EQUAL;
    emit_assume(w->b,
                ir_emit_binary(w->b, at_most, ir_constant(value.width, (uint64_t)low), value));
    emit_assume(w->b,
                ir_emit_binary(w->b, at_most, value, ir_constant(value.width, (uint64_t)high)));
}

void keep_count_in_range(writer *w, const clause *c, ir_operand count)
{
    int64_t most = (int64_t)largest_buffer(w) + 1;
    assume_between(w, count, MIN(c->low, most), MIN(c->high, most), false);
}

static uint32_t gather_constants(const clause *c, const observed_argument *seen, int64_t *constants)
{
    static const int64_t sizes[] = {4, 1, 8};
    uint32_t count = 0;
    for (uint32_t i = 0; seen && i < seen->constant_count && count < OBSERVED_CHOICES; i++)
        if (!c->sizes_block || (seen->constants[i] >= 0 && seen->constants[i] <= ORDINARY_SIZE))
            constants[count++] = seen->constants[i];
    for (uint32_t i = 0; c->sizes_block && count < 2 && i < COUNT_OF(sizes); i++)
        constants[count++] = sizes[i];
    return count;
}

ir_operand emit_number(writer *w, const clause *c, const observed_argument *seen)
{
    ir_builder *b = w->b;
    unsigned bits = (unsigned)MIN(c->type->size, 8) * 8;
    if (c->kind == CLAUSE_STATE && !is_for_proof(w))
        return ir_constant(bits, 0);
    if (c->kind != CLAUSE_NUMBER)
        return emit_guess(b, bits);
    bool is_plain = is_unlimited(w) || c->has_range || c->type->kind == IR_TYPE_FLOAT;
    ir_operand result = ir_add_temporary(b, bits);
    uint32_t done = ir_add_block(b);
    int64_t constants[OBSERVED_CHOICES];
    if (!is_plain && w->plan->cast.calls.count)
        offer_constants(w, result, constants, gather_constants(c, seen, constants), done);
    ir_operand value = ir_emit_input(b, c->name, bits, c->type->is_signed);
    if (c->has_range)
        assume_between(w, value, c->low, c->high, c->type->is_signed || c->low < 0);
    else if (!is_plain && c->sizes_block && bits >= 16 && !is_under_test(w))
        assume_between(w, value, 1, SET_UP_SIZE, false);
    else if (!is_plain && c->sizes_block && bits >= 16)
        assume_between(w, value, c->type->is_signed ? -ORDINARY_SIZE : 0, ORDINARY_SIZE,
                       c->type->is_signed);
    ir_emit_move(b, result, value);
    emit_end_if(b, done);
    return result;
}

ir_operand emit_up_to(writer *w, const char *name, ir_operand limit)
{
    ir_operand value = ir_emit_input(w->b, name, w->width, false);
    emit_assume(w->b, ir_emit_binary(w->b, IR_UNSIGNED_LESS_EQUAL, value, limit));
    return value;
}

ir_operand emit_count(writer *w, const char *name, uint64_t scale, unsigned bits)
{
    static const int64_t lengths[] = {1, 2, 3, 0};
    uint64_t limit = is_unlimited(w) ? largest_buffer(w) / MAX(scale, 1) : ORDINARY_SIZE;
    ir_operand result = ir_add_temporary(w->b, w->width);
    uint32_t done = ir_add_block(w->b);
    if (!is_unlimited(w) && w->plan->cast.calls.count)
        offer_constants(w, result, lengths, COUNT_OF(lengths), done);
    ir_emit_move(w->b, result, emit_up_to(w, name, word(w, MIN(limit, ir_cut(UINT64_MAX, bits)))));
    emit_end_if(w->b, done);
    return result;
}
