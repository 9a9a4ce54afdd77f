/* Follows a parameter through a function in the order of its blocks. A register holds the parameter
 * plus an offset, something loaded through it, or nothing of interest. */
#include "env/library/usage.h"

#include "ir/build.h"

enum { CALL_DEPTH_LIMIT = 4 };

typedef enum relation { UNRELATED, INTO_OBJECT, INTO_PART } relation;

typedef struct origin {
    relation relation;
    uint64_t offset;
} origin;

typedef struct usage_scan {
    const ir_program *program;
    const ir_type *type;  /* of the object, or NULL */
    bool *member_written; /* before the first read */
    parameter_usage usage;
} usage_scan;

uint32_t argument_count(const ir_instruction *call)
{
    return call->operand_count - 1 - call->is_variadic;
}

static origin origin_of(const origin *registers, ir_operand operand)
{
    return operand.kind == IR_REGISTER ? registers[operand.index] : (origin){UNRELATED, 0};
}

static void note_write(usage_scan *scan, origin to, uint64_t size)
{
    scan->usage.writes |= to.relation != UNRELATED;
    if (to.relation != INTO_OBJECT || scan->usage.reads || !scan->type)
        return;
    for (uint32_t i = 0; i < scan->type->member_count; i++)
        scan->member_written[i] |= scan->type->members[i].offset - to.offset < size;
}

static void note_range_write(usage_scan *scan, origin to, ir_operand size)
{
    note_write(scan, to, size.kind == IR_CONSTANT ? size.value : 0);
}

static void note_free(usage_scan *scan, origin freed)
{
    scan->usage.frees |= freed.relation == INTO_OBJECT && freed.offset == 0;
    scan->usage.frees_part |= freed.relation == INTO_PART;
}

static void scan_function(usage_scan *scan, const ir_function *function, uint32_t parameter,
                          origin start, unsigned depth);

static bool is_named(const ir_function *function, const char *name)
{
    return function && strcmp(function->name, name) == 0;
}

static void scan_call(usage_scan *scan, const ir_instruction *call, const origin *registers,
                      unsigned depth)
{
    const ir_function *callee = ir_direct_callee(scan->program, call);
    uint32_t count = argument_count(call);
    for (uint32_t i = 0; i < count; i++) {
        origin argument = origin_of(registers, call->operands[1 + i]);
        if (argument.relation == UNRELATED)
            continue;
        /* Libraries free through hooks, which take one argument and return nothing. */
        if ((!callee && count == 1 && call->result_count == 0) || is_named(callee, "free") ||
            is_named(callee, "realloc"))
            note_free(scan, argument);
        else if (i == 0 && count == 3 && is_named(callee, "memset"))
            note_range_write(scan, argument, call->operands[3]);
        else if (callee && i < callee->parameter_count && callee != call->function &&
                 depth < CALL_DEPTH_LIMIT)
            scan_function(scan, callee, i, argument, depth + 1);
    }
}

static void scan_primitive(usage_scan *scan, const ir_instruction *instruction,
                           const origin *registers)
{
    const ir_operand *operands = instruction->operands;
    switch (instruction->primitive) {
    case IR_PRIMITIVE_COPY:
    case IR_PRIMITIVE_MOVE:
        scan->usage.reads |= origin_of(registers, operands[1]).relation == INTO_OBJECT;
        note_range_write(scan, origin_of(registers, operands[0]), operands[2]);
        break;
    case IR_PRIMITIVE_FILL:
        note_range_write(scan, origin_of(registers, operands[0]), operands[2]);
        break;
    default:
        break;
    }
}

/* Returns the origin of the instruction's result. */
static origin scan_instruction(usage_scan *scan, const ir_instruction *instruction,
                               const origin *registers, unsigned depth)
{
    const ir_operand *operands = instruction->operands;
    origin first = instruction->operand_count ? origin_of(registers, operands[0]) : (origin){0};
    switch (instruction->opcode) {
    case IR_MOVE:
        return first;
    case IR_ELEMENT:
        scan->usage.has_header |= first.relation == INTO_OBJECT && first.offset == 0 &&
                                  operands[1].kind == IR_CONSTANT &&
                                  ir_signed(operands[1].value, operands[1].width) < 0 &&
                                  operands[0].index < instruction->function->parameter_count;
        return first;
    case IR_FIELD:
        return (origin){first.relation, first.offset + operands[1].value};
    case IR_LOAD:
        scan->usage.reads |= first.relation == INTO_OBJECT;
        return (origin){first.relation == UNRELATED ? UNRELATED : INTO_PART, 0};
    case IR_STORE:
        note_write(scan, first, operands[1].width / 8);
        break;
    case IR_CALL:
        scan_call(scan, instruction, registers, depth);
        break;
    case IR_PRIMITIVE:
        scan_primitive(scan, instruction, registers);
        break;
    default:
        break;
    }
    return (origin){UNRELATED, 0};
}

static void scan_function(usage_scan *scan, const ir_function *function, uint32_t parameter,
                          origin start, unsigned depth)
{
    origin *registers = allocate_zeroed(function->register_count, sizeof *registers);
    registers[parameter] = start;
    for (uint32_t b = 0; b < function->block_count; b++)
        for (uint32_t i = 0; i < function->blocks[b].instruction_count; i++) {
            const ir_instruction *instruction = &function->blocks[b].instructions[i];
            origin result = scan_instruction(scan, instruction, registers, depth);
            for (uint32_t r = 0; r < instruction->result_count; r++) {
                /* A variable that once held the parameter may do so on another path. */
                uint32_t index = instruction->results[r].index;
                if (!function->registers[index].name || registers[index].relation == UNRELATED)
                    registers[index] = result;
            }
        }
    free(registers);
}

parameter_usage usage_of_parameter(const ir_program *program, const ir_function *function,
                                   uint32_t parameter)
{
    const ir_type *pointer = function->registers[parameter].type;
    const ir_type *type = pointer && pointer->kind == IR_TYPE_POINTER ? pointer->target : NULL;
    usage_scan scan = {program, type && type->kind == IR_TYPE_STRUCT ? type : NULL, NULL, {0}};
    uint32_t member_count = scan.type ? scan.type->member_count : 0;
    scan.member_written = allocate_zeroed(member_count + 1, sizeof(bool));
    scan_function(&scan, function, parameter, (origin){INTO_OBJECT, 0}, 0);
    scan.usage.initialises = member_count > 0;
    for (uint32_t i = 0; i < member_count; i++)
        scan.usage.initialises &= scan.member_written[i];
    free(scan.member_written);
    return scan.usage;
}

/* A hook that allocates returns a pointer. */
static bool may_allocate(const ir_program *program, const ir_instruction *instruction)
{
    if (instruction->opcode == IR_PRIMITIVE)
        return instruction->primitive == IR_PRIMITIVE_ALLOCATE;
    return instruction->opcode == IR_CALL && instruction->operands[0].kind == IR_REGISTER &&
           !instruction->function->is_model && instruction->result_count == 1 &&
           instruction->results[0].width == program->pointer_width;
}

function_reach reach_of_function(const ir_program *program, const ir_function *function)
{
    function_reach reach = {0};
    bool *is_seen = allocate_zeroed(program->functions.count, sizeof *is_seen);
    VEC(const ir_function *) pending = {0};
    is_seen[function->index] = true;
    vec_push(&pending, function);
    while (pending.count > 0) {
        const ir_function *next = vec_pop(&pending);
        for (uint32_t b = 0; b < next->block_count; b++)
            for (uint32_t i = 0; i < next->blocks[b].instruction_count; i++) {
                const ir_instruction *instruction = &next->blocks[b].instructions[i];
                const ir_function *callee = ir_direct_callee(program, instruction);
                reach.instruction_count += !next->is_model;
                reach.may_allocate |= may_allocate(program, instruction);
                if (callee && !is_seen[callee->index]) {
                    is_seen[callee->index] = true;
                    vec_push(&pending, callee);
                }
            }
    }
    vec_free(&pending);
    free(is_seen);
    return reach;
}
