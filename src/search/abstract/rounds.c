/* A counter is a variable that a loop steps by a constant, and that is known at the moment. Loops
 * that index nothing, such as those that poll a register, are left alone. */
#include "search/abstract/rounds.h"

#include "ir/build.h"

enum { LARGEST_COUNTER = 16, LARGEST_TABLE_INDEX = 256, SMALLEST_STRUCT = 16, MOST_COUNTERS = 4 };

typedef struct counter {
    uint32_t index;
    bool steps_over_structs;
} counter;

typedef struct loop_survey {
    counter counters[MOST_COUNTERS];
    uint32_t count;
    bool indexes, indexes_global;
} loop_survey;

/* Whether it is `r + 1`, and its result goes back to r at once. */
static bool steps_variable(const ir_instruction *at)
{
    bool is_step = at->opcode == IR_ADD || at->opcode == IR_SUBTRACT || at->opcode == IR_ELEMENT ||
                   at->opcode == IR_FIELD;
    if (!is_step || at->operands[0].kind != IR_REGISTER || at->operands[1].kind != IR_CONSTANT)
        return false;
    uint32_t variable = at->operands[0].index, result = at->results->index;
    const ir_instruction *next = at + 1;
    return at->function->registers[variable].name &&
           (result == variable ||
            (next->opcode == IR_MOVE && next->results->index == variable &&
             next->operands->kind == IR_REGISTER && next->operands->index == result));
}

static void survey_instruction(loop_survey *loop, const ir_block *head, const ir_instruction *at)
{
    bool is_step = steps_variable(at);
    if (at->opcode == IR_ELEMENT && at->operands[1].kind == IR_REGISTER) {
        loop->indexes = true;
        loop->indexes_global |= at->operands[0].kind == IR_GLOBAL;
    }
    if (!is_step || loop->count == MOST_COUNTERS || !ir_is_live(head, at->operands[0].index))
        return;
    loop->indexes |= at->opcode == IR_ELEMENT || at->opcode == IR_FIELD;
    loop->counters[loop->count++] =
        (counter){at->operands[0].index, at->opcode == IR_ELEMENT && at->size >= SMALLEST_STRUCT};
}

static loop_survey survey_loop(const ir_function *function, const ir_block *head)
{
    loop_survey loop = {0};
    for (const ir_block *block = head; block < function->blocks + head->loop_end; block++)
        for (uint32_t i = 0; i < block->instruction_count; i++)
            survey_instruction(&loop, head, &block->instructions[i]);
    return loop;
}

static bool read_counter(const state *s, const loop_survey *loop, counter c, term value,
                         uint64_t *number)
{
    address a;
    if (value && term_address(s->terms, value, &a)) {
        *number = term_at(s->terms, a.offset)->value;
        return term_is_constant(s->terms, a.offset) &&
               (is_static(a.object) || c.steps_over_structs);
    }
    if (!value || !term_is_constant(s->terms, value))
        return false;
    *number = term_at(s->terms, value)->value;
    return *number <= (loop->indexes_global ? LARGEST_TABLE_INDEX : LARGEST_COUNTER);
}

/* Returns whether the loop has any. */
static bool add_counters(const state *s, const frame *f, const ir_block *head, uint64_t *hash)
{
    loop_survey loop = survey_loop(f->at->function, head);
    bool has_any = false;
    for (uint32_t i = 0; loop.indexes && i < loop.count; i++) {
        uint32_t place = f->first_value + loop.counters[i].index;
        uint64_t number = 0;
        if (place < s->values.count &&
            read_counter(s, &loop, loop.counters[i], s->values.items[place], &number)) {
            *hash = hash_mix(hash_mix(*hash, place), number) | 1;
            has_any = true;
        }
    }
    return has_any;
}

round_key round_of(const state *s)
{
    round_key key = {0};
    vec_each (f, &s->frames) {
        const ir_block *blocks = f->at->function->blocks;
        for (uint32_t b = 0; blocks[f->at->block].loop != IR_NONE && b <= f->at->block; b++)
            if (blocks[b].is_loop_head && f->at->block < blocks[b].loop_end)
                key.has_own = add_counters(s, f, &blocks[b], &key.counters);
    }
    return key;
}
