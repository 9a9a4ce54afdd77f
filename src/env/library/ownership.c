/* One pass over each function, in the order of its blocks, tells where each register's value came
 * from. A member that holds a pointer of unknown origin anywhere owns nothing. */
#include "env/library/ownership.h"

#include "env/library/usage.h"
#include "ir/build.h"

typedef enum source {
    SOURCE_OTHER,
    SOURCE_ALLOCATION,
    SOURCE_MEMBER,
    SOURCE_MEMBER_ADDRESS
} source;

typedef struct value_source {
    source source;
    uint64_t member;
} value_source;

enum { GETS_ALLOCATION = 1, GETS_OTHER = 2 };

typedef struct member_store {
    uint64_t member;
    uint32_t id;
} member_store;

typedef struct ownership_scan {
    const ir_program *program;
    map gets;      /* by member */
    map allocates; /* by function: 1 if not, 2 if so */
    map released;  /* by member: the current function has passed it to a function pointer */
    VEC(member_store) stores;
} ownership_scan;

static bool returns_allocation(ownership_scan *scan, const ir_instruction *call)
{
    const ir_function *callee = ir_direct_callee(scan->program, call);
    if (!callee)
        return argument_count(call) > 0;
    if (!map_get(&scan->allocates, callee->index))
        map_put(&scan->allocates, callee->index,
                1 + reach_of_function(scan->program, callee).may_allocate);
    return map_get(&scan->allocates, callee->index) == 2;
}

static value_source source_of(const value_source *registers, ir_operand operand)
{
    return operand.kind == IR_REGISTER ? registers[operand.index] : (value_source){0};
}

static void note_store(ownership_scan *scan, const ir_instruction *store,
                       const value_source *registers)
{
    value_source place = source_of(registers, store->operands[0]);
    value_source value = source_of(registers, store->operands[1]);
    if (place.source != SOURCE_MEMBER_ADDRESS ||
        store->operands[1].width != scan->program->pointer_width)
        return;
    bool is_null = store->operands[1].kind == IR_CONSTANT && store->operands[1].value == 0;
    if (value.source == SOURCE_ALLOCATION)
        *map_slot(&scan->gets, place.member) |= GETS_ALLOCATION;
    else if (!is_null && (value.source != SOURCE_MEMBER || value.member != place.member))
        *map_slot(&scan->gets, place.member) |= GETS_OTHER;
    if (!map_get(&scan->released, place.member))
        vec_push(&scan->stores, (member_store){place.member, store->id});
}

/* A hook that comes from the caller may be the one that frees. */
static void note_call(ownership_scan *scan, const ir_instruction *call,
                      const value_source *registers)
{
    for (uint32_t i = 1; i < call->operand_count && !ir_direct_callee(scan->program, call); i++)
        if (source_of(registers, call->operands[i]).source == SOURCE_MEMBER)
            map_put(&scan->released, source_of(registers, call->operands[i]).member, 1);
}

/* A pointer to a struct may be one of several to it, such as a link or a back pointer. */
static bool is_buffer_member(const ir_type *holder, uint64_t offset)
{
    for (uint32_t i = 0; holder->kind == IR_TYPE_STRUCT && i < holder->member_count; i++) {
        const ir_type *type = holder->members[i].type;
        if (holder->members[i].offset == offset && type && type->kind == IR_TYPE_POINTER)
            return type->target != holder;
    }
    return false;
}

static value_source scan_instruction(ownership_scan *scan, const ir_instruction *instruction,
                                     const value_source *registers)
{
    const ir_operand *operands = instruction->operands;
    switch (instruction->opcode) {
    case IR_MOVE:
        return source_of(registers, operands[0]);
    case IR_FIELD:
        if (instruction->type && is_buffer_member(instruction->type, operands[1].value))
            return (value_source){SOURCE_MEMBER_ADDRESS,
                                  hash_mix((uintptr_t)instruction->type, operands[1].value)};
        break;
    case IR_LOAD:
        if (source_of(registers, operands[0]).source == SOURCE_MEMBER_ADDRESS)
            return (value_source){SOURCE_MEMBER, source_of(registers, operands[0]).member};
        break;
    case IR_CALL:
        note_call(scan, instruction, registers);
        if (instruction->result_count == 1 && returns_allocation(scan, instruction))
            return (value_source){SOURCE_ALLOCATION, 0};
        break;
    case IR_STORE:
        note_store(scan, instruction, registers);
        break;
    default:
        break;
    }
    return (value_source){0};
}

static void scan_function(ownership_scan *scan, const ir_function *function)
{
    value_source *registers = allocate_zeroed(function->register_count + 1, sizeof *registers);
    for (uint32_t b = 0; b < function->block_count; b++)
        for (uint32_t i = 0; i < function->blocks[b].instruction_count; i++) {
            const ir_instruction *instruction = &function->blocks[b].instructions[i];
            value_source result = scan_instruction(scan, instruction, registers);
            for (uint32_t r = 0; r < instruction->result_count; r++)
                registers[instruction->results[r].index] = result;
        }
    map_clear(&scan->released);
    free(registers);
}

map find_owning_stores(const ir_program *program)
{
    ownership_scan scan = {.program = program};
    map owning = {0};
    vec_each (function, &program->functions)
        if (!(*function)->is_model)
            scan_function(&scan, *function);
    vec_each (store, &scan.stores)
        if (map_get(&scan.gets, store->member) == GETS_ALLOCATION)
            map_put(&owning, store->id, 1);
    map_free(&scan.gets);
    map_free(&scan.released);
    map_free(&scan.allocates);
    vec_free(&scan.stores);
    return owning;
}
