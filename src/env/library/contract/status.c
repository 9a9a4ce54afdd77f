/* Collects the constants that reach a return, also through calls whose result is passed on. */
#include "env/library/contract/status.h"

#include "ir/build.h"

enum { CALL_DEPTH_LIMIT = 3 };

typedef struct results {
    uint32_t zeros, ones, negatives, larger, others;
    bool fails_with_zero; /* it returns 0 right after it has found a pointer to be NULL */
} results;

static bool follows_null_test(const ir_function *function, uint32_t block, unsigned width)
{
    for (uint32_t b = 0; b < function->block_count; b++) {
        const ir_instruction *branch = ir_terminator(&function->blocks[b]), *test = branch - 1;
        if (branch->opcode == IR_BRANCH && function->blocks[b].instruction_count > 1 &&
            (test->opcode == IR_EQUAL || test->opcode == IR_NOT_EQUAL) &&
            test->operands[1].kind == IR_CONSTANT && !test->operands[1].value &&
            test->operands[1].width == width &&
            branch->targets[test->opcode == IR_NOT_EQUAL] == block)
            return true;
    }
    return false;
}

static void collect(const ir_program *program, const ir_function *function, unsigned depth,
                    results *found);

static void add_result(const ir_program *program, const ir_instruction *user, ir_operand value,
                       unsigned depth, results *found)
{
    const ir_function *function = user->function;
    if (value.kind == IR_CONSTANT) {
        int64_t number =
            value.width == 1 ? (int64_t)value.value : ir_signed(value.value, value.width);
        found->zeros += number == 0;
        found->ones += number == 1;
        found->negatives += number < 0;
        found->larger += number > 1;
        found->fails_with_zero |=
            !number && follows_null_test(function, user->block, program->pointer_width);
        return;
    }
    const ir_instruction *source =
        user > function->blocks[user->block].instructions ? user - 1 : NULL;
    if (source && source->opcode == IR_SELECT && source->results->index == value.index) {
        add_result(program, source, source->operands[1], depth, found);
        add_result(program, source, source->operands[2], depth, found);
        return;
    }
    const ir_function *callee = source ? ir_direct_callee(program, source) : NULL;
    if (callee && !callee->is_model && callee->block_count && depth < CALL_DEPTH_LIMIT &&
        source->result_count && source->results->index == value.index)
        collect(program, callee, depth + 1, found);
    else
        found->others++;
}

static void collect(const ir_program *program, const ir_function *function, unsigned depth,
                    results *found)
{
    ir_each_instruction (end, function) {
        if (end->opcode != IR_RETURN || !end->operand_count)
            continue;
        bool is_gathered = false;
        for (uint32_t b = 0; end == function->blocks[end->block].instructions && b < end->block;
             b++) {
            const ir_instruction *jump = ir_terminator(&function->blocks[b]);
            if (jump->opcode != IR_JUMP || jump->targets[0] != end->block)
                continue;
            for (const ir_instruction *at = function->blocks[b].instructions; at < jump; at++) {
                if (at->opcode == IR_MOVE && at->results->index == end->operands->index &&
                    end->operands->kind == IR_REGISTER) {
                    add_result(program, at, at->operands[0], depth, found);
                    is_gathered = true;
                }
            }
        }
        if (!is_gathered)
            add_result(program, end, end->operands[0], depth, found);
    }
}

success success_of(const ir_program *program, const ir_function *function)
{
    const ir_type *type = function->type ? function->type->target : NULL;
    results found = {0};
    collect(program, function, 0, &found);
    if (!type || (type->kind != IR_TYPE_INTEGER && type->kind != IR_TYPE_POINTER))
        return SUCCESS_ALWAYS;
    if (type->kind == IR_TYPE_POINTER || strcmp(type->name, "_Bool") == 0)
        return SUCCESS_NONZERO;
    if (found.negatives)
        return SUCCESS_NOT_NEGATIVE;
    if (found.larger)
        return found.zeros ? SUCCESS_ZERO : SUCCESS_ALWAYS;
    if (!found.zeros || !found.ones)
        return found.fails_with_zero && found.others ? SUCCESS_NONZERO : SUCCESS_ALWAYS;
    return found.fails_with_zero || (found.zeros >= found.ones && !type->enumerator_count)
               ? SUCCESS_NONZERO
               : SUCCESS_ZERO;
}

bool returns_status(const ir_program *program, const ir_function *function)
{
    results found = {0};
    collect(program, function, 0, &found);
    return !found.others && found.zeros + found.ones + found.negatives + found.larger > 0;
}
