/* Follows the result of each call through registers, stores and returns, to the places that test or
 * use it. A caller that writes `if (IS_ERR(p))` shows that the function may return an error
 * pointer. The functions are lowered but not finished. */
#include "env/linux/result_uses.h"

#include "base/map.h"
#include "base/words.h"
#include "ir/build.h"

enum { MOST_RETURNS = 3, MOST_ARGUMENTS = 64, TESTED_FOR_SIGN = 1 << 8 };

/* A place from which on a register holds the result. */
typedef struct carrier {
    const ir_function *function;
    uint32_t block, index, reg;
    unsigned returns;
} carrier;

typedef struct tracing {
    const ir_program *program;
    VEC(carrier) open;
    map seen;
    unsigned uses[MOST_RETURNS + 1]; /* by the number of returns on the way */
} tracing;

static void follow(tracing *t, carrier from)
{
    uint64_t key = hash_mix(hash_mix(0, from.function->index), from.block);
    uint64_t *is_seen = map_slot(&t->seen, hash_mix(hash_mix(key, from.index), from.reg));
    if (!*is_seen)
        vec_push(&t->open, from);
    *is_seen = true;
}

static bool is_local_address(const ir_function *function, ir_operand operand)
{
    for (uint32_t b = 0; operand.kind == IR_REGISTER && b < function->block_count; b++)
        for (uint32_t i = 0; i < function->blocks[b].instruction_count; i++) {
            const ir_instruction *instruction = &function->blocks[b].instructions[i];
            if (instruction->opcode == IR_ALLOCATE &&
                instruction->results[0].index == operand.index)
                return true;
        }
    return false;
}

static bool calls(const ir_instruction *call, const ir_function *callee)
{
    return call->opcode == IR_CALL && call->operands[0].kind == IR_FUNCTION &&
           call->operands[0].index == callee->index;
}

static void follow_calls(tracing *t, const ir_function *callee, unsigned returns)
{
    vec_each (item, &t->program->functions)
        for (uint32_t b = 0; b < (*item)->block_count; b++)
            for (uint32_t i = 0; i < (*item)->blocks[b].instruction_count; i++) {
                const ir_instruction *call = &(*item)->blocks[b].instructions[i];
                if (calls(call, callee) && call->result_count)
                    follow(t, (carrier){*item, b, i + 1, call->results[0].index, returns});
            }
}

/* A value that is stored is read again where the source names the same place. */
static void follow_loads(tracing *t, carrier from, const char *place)
{
    for (from.block = 0; from.block < from.function->block_count; from.block++) {
        const ir_block *block = &from.function->blocks[from.block];
        for (from.index = 1; from.index <= block->instruction_count; from.index++) {
            const ir_instruction *load = &block->instructions[from.index - 1];
            if (load->opcode == IR_LOAD && load->text && strcmp(load->text, place) == 0) {
                from.reg = load->results[0].index;
                follow(t, from);
            }
        }
    }
}

static unsigned use_in_comparison(const ir_instruction *comparison, uint32_t side)
{
    ir_operand other = comparison->operands[!side];
    int64_t number = ir_signed(other.value, other.width);
    if (other.kind != IR_CONSTANT || number > 0)
        return USED_AS_NUMBER;
    if (number < 0)
        return other.width == 64 ? TESTED_FOR_ERROR : 0;
    if (comparison->opcode <= IR_NOT_EQUAL)
        return TESTED_FOR_NULL;
    bool tests_sign = comparison->opcode == (side ? IR_SIGNED_LESS_EQUAL : IR_SIGNED_LESS);
    return tests_sign ? TESTED_FOR_SIGN : USED_AS_NUMBER;
}

static unsigned use_in_call(const ir_program *program, const ir_instruction *call)
{
    ir_operand callee = call->operands[0];
    const char *name =
        callee.kind == IR_FUNCTION ? program->functions.items[callee.index]->name : "";
    if (has_prefix(name, "IS_ERR_OR_NULL"))
        return TESTED_FOR_EITHER;
    if (has_prefix(name, "IS_ERR") || has_prefix(name, "PTR_ERR"))
        return TESTED_FOR_ERROR;
    return is_listed(name, "ERR_PTR dev_err_probe") ? 0 : USED_AS_NUMBER;
}

static void note_use(tracing *t, carrier next, const ir_instruction *instruction, uint32_t operand)
{
    ir_opcode opcode = instruction->opcode;
    if (opcode == IR_MOVE || (opcode >= IR_ZERO_EXTEND && opcode <= IR_SELECT)) {
        next.reg = instruction->results[0].index;
        follow(t, next);
    } else if (ir_is_comparison(opcode)) {
        t->uses[next.returns] |= use_in_comparison(instruction, operand);
    } else if (opcode == IR_CALL) {
        t->uses[next.returns] |= use_in_call(t->program, instruction);
    } else if (opcode == IR_RETURN) {
        if (next.returns < MOST_RETURNS)
            follow_calls(t, next.function, next.returns + 1);
    } else if (opcode != IR_STORE) {
        t->uses[next.returns] |= USED_AS_NUMBER;
    } else if (operand == 1 && instruction->text) { /* else it is an argument of a message */
        t->uses[next.returns] |= USED_AS_NUMBER;
        follow_loads(t, next, instruction->text);
    }
}

static void trace_block(tracing *t, carrier at)
{
    const ir_block *block = &at.function->blocks[at.block];
    while (at.index < block->instruction_count) {
        const ir_instruction *instruction = &block->instructions[at.index++];
        for (uint32_t i = 0; i < instruction->operand_count; i++)
            if (instruction->operands[i].kind == IR_REGISTER &&
                instruction->operands[i].index == at.reg)
                note_use(t, at, instruction, i);
        for (uint32_t i = 0; i < instruction->result_count; i++)
            if (instruction->results[i].index == at.reg)
                return;
        for (uint32_t i = 0; i < ir_target_count(instruction); i++)
            follow(t, (carrier){at.function, instruction->targets[i], 0, at.reg, at.returns});
    }
}

/* A function that tests a result may return something else in its place, so the nearest test
 * counts. */
static unsigned trace_result(const ir_program *program, carrier start)
{
    tracing t = {.program = program};
    follow(&t, start);
    while (t.open.count)
        trace_block(&t, vec_pop(&t.open));
    vec_free(&t.open);
    map_free(&t.seen);
    /* Who tells 0 from the other results that are no error expects a positive one. */
    unsigned uses = t.uses[0] & TESTED_FOR_SIGN && t.uses[0] & TESTED_FOR_NULL ? USED_AS_NUMBER : 0;
    for (unsigned i = 0; i <= MOST_RETURNS; i++)
        uses |= uses & TESTED ? t.uses[i] & USED_AS_NUMBER : t.uses[i];
    return uses;
}

static void survey_call(const ir_program *program, carrier after, ir_instruction *call,
                        call_survey *survey)
{
    for (uint32_t i = 1; i < MIN(call->operand_count, MOST_ARGUMENTS); i++)
        if (is_local_address(after.function, call->operands[i]))
            survey->local_arguments |= (uint64_t)1 << (i - 1);
    if (!call->result_count)
        return;
    after.reg = call->results[0].index;
    unsigned uses = trace_result(program, after);
    survey->result_uses |= uses;
    if (!(uses & TESTED))
        vec_push(&survey->untested, call);
}

call_survey survey_calls(const ir_program *program, const ir_function *callee)
{
    /* Calls through a pointer cannot be followed. */
    call_survey survey = {.result_uses = callee->is_address_taken ? USED_AS_NUMBER : 0};
    vec_each (item, &program->functions)
        for (uint32_t b = 0; b < (*item)->block_count; b++)
            for (uint32_t i = 0; i < (*item)->blocks[b].instruction_count; i++) {
                ir_instruction *call = &(*item)->blocks[b].instructions[i];
                if (calls(call, callee))
                    survey_call(program, (carrier){*item, b, i + 1, 0, 0}, call, &survey);
            }
    return survey;
}
