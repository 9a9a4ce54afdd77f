/* A register's origin is a set like `writes`: the parameters that it may point into, and whether it
 * may point anywhere else that is not new. Summaries grow until none changes. */
#include "env/library/evidence/effects.h"

#include "env/library/evidence/c_library.h"
#include "env/library/evidence/names.h"
#include "env/library/evidence/usage.h"
#include "env/types.h"
#include "ir/build.h"

typedef struct effect_scan {
    const ir_program *program;
    effects *all;
    bool has_grown;
} effect_scan;

uint32_t global_set_words(const ir_program *program)
{
    return program->globals.count / 64 + 1;
}

static uint64_t origin_of(const uint64_t *origins, ir_operand operand)
{
    return operand.kind == IR_REGISTER ? origins[operand.index]
           : operand.kind == IR_GLOBAL ? WRITES_ELSEWHERE
                                       : 0;
}

static bool may_be_called_by(const ir_function *function, const ir_instruction *call)
{
    return function->is_address_taken && !function->is_model && function->block_count &&
           function->parameter_count == argument_count(call);
}

/* Which arguments a function may write to whose body is not looked into. */
static uint64_t declared_writes(const ir_instruction *call, const ir_function *callee)
{
    const ir_type *type = callee ? callee->type : call->type;
    uint64_t writes = callee && name_has(callee->name, "*scanf") ? WRITES_ELSEWHERE : 0;
    for (uint32_t i = 0; i < MIN(argument_count(call), 63); i++) {
        const ir_type *given = type && i < type->member_count ? type->members[i].type : NULL;
        if (!given || (ir_is_pointer(given) && !given->target_is_const))
            writes |= (uint64_t)1 << i;
        if (given && ir_is_pointer(given) && given->target &&
            given->target->kind == IR_TYPE_FUNCTION)
            writes |= WRITES_ELSEWHERE;
    }
    return writes;
}

static uint64_t writes_of_call(const effect_scan *scan, const ir_instruction *call,
                               const uint64_t *origins)
{
    const ir_function *callee = ir_direct_callee(scan->program, call);
    bool is_own = callee && !callee->is_model && callee->block_count;
    uint64_t inner = is_own ? scan->all[callee->index].writes : declared_writes(call, callee);
    for (uint32_t i = 0; !callee && i < scan->program->functions.count; i++)
        inner |=
            may_be_called_by(scan->program->functions.items[i], call) ? scan->all[i].writes : 0;
    uint64_t writes = inner & WRITES_ELSEWHERE;
    for (uint32_t i = 0; i < MIN(argument_count(call), 63); i++)
        writes |= inner >> i & 1 ? origin_of(origins, call->operands[i + 1]) : 0;
    return writes;
}

static bool is_allocator(const ir_function *callee)
{
    return callee && callee->is_model && !is_releasing_model(callee) &&
           name_has(callee->name, "*alloc *dup");
}

static uint64_t origin_of_result(const effect_scan *scan, const ir_instruction *at,
                                 const uint64_t *origins)
{
    if (at->opcode == IR_ALLOCATE || is_allocator(ir_direct_callee(scan->program, at)))
        return 0;
    if (at->opcode == IR_LOAD || at->opcode == IR_CALL || at->opcode == IR_PRIMITIVE)
        return WRITES_ELSEWHERE;
    uint64_t origin = 0;
    bool is_address = at->opcode == IR_FIELD || at->opcode == IR_ELEMENT;
    for (uint32_t i = 0; i < (is_address ? 1 : at->operand_count); i++)
        origin |= origin_of(origins, at->operands[i]);
    return origin;
}

/* `held` has all that each register ever holds, and `origins` what it holds now. */
static uint64_t scan_block(const effect_scan *scan, const ir_block *block, uint64_t *origins,
                           uint64_t *held, bool *has_grown)
{
    uint64_t writes = 0;
    for (const ir_instruction *at = block->instructions; at <= ir_terminator(block); at++) {
        if (at->opcode == IR_CALL)
            writes |= writes_of_call(scan, at, origins);
        else if (at->opcode == IR_STORE || (at->opcode == IR_PRIMITIVE && at->operand_count))
            writes |= origin_of(origins, at->operands[0]);
        uint64_t origin = at->result_count ? origin_of_result(scan, at, origins) : 0;
        for (uint32_t i = 0; i < at->result_count; i++) {
            uint32_t reg = at->results[i].index;
            *has_grown |= (origin & ~held[reg]) != 0;
            held[reg] |= origin;
            origins[reg] = origin;
        }
    }
    return writes;
}

static void find_writes(effect_scan *scan, const ir_function *function)
{
    uint32_t count = function->register_count + 1;
    uint64_t *held = allocate_zeroed(2 * (size_t)count, sizeof *held), *origins = held + count;
    uint64_t writes = 0;
    for (uint32_t i = 0; i < function->parameter_count; i++)
        held[i] = (uint64_t)1 << MIN(i, 63);
    if (function->variadic_register != IR_NONE)
        held[function->variadic_register] = WRITES_ELSEWHERE;
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        for (uint32_t b = 0; b < function->block_count; b++) {
            memcpy(origins, held, count * sizeof *held);
            writes |= scan_block(scan, &function->blocks[b], origins, held, &has_grown);
        }
    }
    scan->has_grown |= (writes & ~scan->all[function->index].writes) != 0;
    scan->all[function->index].writes |= writes;
    free(held);
}

static void add_global(const ir_program *program, ir_operand operand, uint64_t *set)
{
    const ir_global *global =
        operand.kind == IR_GLOBAL ? program->globals.items[operand.index] : NULL;
    if (global && global->may_be_written && !global->is_constant && !global->is_model &&
        global->is_defined)
        set[operand.index / 64] |= (uint64_t)1 << operand.index % 64;
}

typedef struct closure {
    const ir_program *program;
    map seen;
    VEC(ir_operand) pending;
} closure;

static void reach(closure *c, ir_operand operand)
{
    if ((operand.kind == IR_FUNCTION || operand.kind == IR_GLOBAL) &&
        !(*map_slot(&c->seen, 2 * (uint64_t)operand.index + (operand.kind == IR_GLOBAL)))++)
        vec_push(&c->pending, operand);
}

static void visit_function(closure *c, const ir_function *function, effects *found)
{
    const ir_program *program = c->program;
    found->allocates |= function->is_model && name_has(function->name, "*alloc *dup asprintf");
    ir_each_instruction (at, function) {
        if (function->is_model)
            return;
        found->size++;
        for (uint32_t i = 0; i < at->operand_count; i++) {
            reach(c, at->operands[i]);
            if (i > 0 || at->opcode != IR_STORE)
                add_global(program, at->operands[i], found->read_globals);
            if (i > 0 || at->opcode != IR_LOAD)
                add_global(program, at->operands[i], found->written_globals);
        }
        if (at->opcode != IR_CALL || ir_direct_callee(program, at))
            continue;
        found->allocates |= at->result_count && at->results->width == program->pointer_width;
        vec_each (callee, &program->functions)
            if (may_be_called_by(*callee, at))
                reach(c, ir_function_address(program, *callee));
    }
}

static void follow_calls(const ir_program *program, const ir_function *function, effects *found)
{
    closure c = {.program = program};
    reach(&c, ir_function_address(program, function));
    while (c.pending.count) {
        ir_operand next = vec_pop(&c.pending);
        const ir_global *global =
            next.kind == IR_GLOBAL ? program->globals.items[next.index] : NULL;
        if (!global)
            visit_function(&c, program->functions.items[next.index], found);
        for (uint32_t i = 0; global && i < global->initialiser_count; i++) {
            ir_operand held = global->initialisers[i].value;
            reach(&c, held);
            add_global(program, held, found->read_globals);
            add_global(program, held, found->written_globals);
        }
    }
    map_free(&c.seen);
    vec_free(&c.pending);
}

const effects *find_effects(const ir_program *program, arena *arena)
{
    effect_scan scan = {program, arena_array(arena, effects, program->functions.count), true};
    while (scan.has_grown) {
        scan.has_grown = false;
        vec_each (function, &program->functions)
            if (!(*function)->is_model)
                find_writes(&scan, *function);
    }
    vec_each (function, &program->functions) {
        effects *found = &scan.all[(*function)->index];
        if ((*function)->is_model || (!(*function)->is_exported && !(*function)->is_named))
            continue;
        found->read_globals = arena_array(arena, uint64_t, global_set_words(program));
        found->written_globals = arena_array(arena, uint64_t, global_set_words(program));
        follow_calls(program, *function, found);
    }
    return scan.all;
}
