/* Follows a parameter through a function. A register holds the parameter plus an offset, something
 * loaded through it, or nothing of interest. */
#include "env/library/evidence/usage.h"

#include "env/library/evidence/c_library.h"
#include "env/library/evidence/names.h"
#include "env/types.h"
#include "ir/build.h"

enum { CALL_DEPTH_LIMIT = 6 };

typedef enum relation { UNRELATED, INTO_OBJECT, INTO_PART } relation;

typedef struct origin {
    relation relation;
    uint64_t offset;
} origin;

typedef struct usage_scan {
    const ir_program *program;
    const ir_type *record; /* or NULL */
    bool is_accessed;
    bool is_test_unheeded; /* it was a callee's, whose caller goes on either way */
    map seen;
    parameter_usage usage;
} usage_scan;

static origin origin_of(const origin *registers, ir_operand operand)
{
    return operand.kind == IR_REGISTER ? registers[operand.index] : (origin){UNRELATED, 0};
}

static bool is_null(ir_operand operand)
{
    return operand.kind == IR_CONSTANT && operand.value == 0;
}

static bool is_parameter(origin from)
{
    return from.relation == INTO_OBJECT && from.offset == 0;
}

static uint64_t members_in(const ir_type *record, uint64_t offset, uint64_t size)
{
    uint64_t members = record ? 0 : 1;
    for (uint32_t i = 0; record && i < record->member_count; i++) {
        const ir_member *member = &record->members[i];
        if (member->offset - offset < size ||
            (member->type && offset - member->offset < member->type->size))
            members |= member_bit(i);
    }
    return members;
}

static void note_touch(usage_scan *scan, origin at, uint64_t size, bool is_write)
{
    parameter_usage *usage = &scan->usage;
    if (at.relation != INTO_OBJECT)
        return;
    uint64_t members = members_in(scan->record, at.offset, size);
    scan->is_accessed = true;
    usage->tests_first &= !scan->is_test_unheeded;
    usage->written |= is_write ? members : 0;
    usage->read_first |= members & ~usage->written;
}

static void note_range(usage_scan *scan, origin at, ir_operand size, bool is_write)
{
    note_touch(scan, at, size.kind == IR_CONSTANT ? size.value : 1, is_write);
}

static void scan_function(usage_scan *scan, const ir_function *function, uint32_t reg, origin start,
                          unsigned depth);

/* Libraries free through hooks, which take little else and return nothing. */
static bool may_release(const ir_instruction *call, const ir_function *callee)
{
    if (callee && callee->block_count)
        return is_releasing_model(callee);
    return argument_count(call) <= 2 && call->result_count == 0 &&
           (!callee || name_has(callee->name, "*free"));
}

static void scan_model_call(usage_scan *scan, const ir_instruction *call, const ir_function *model,
                            uint32_t index, origin argument)
{
    const ir_type *type =
        model->type && index < model->type->member_count ? model->type->members[index].type : NULL;
    bool is_write = type && ir_is_pointer(type) && !type->target_is_const;
    note_range(scan, argument, call->operands[argument_count(call)], is_write);
}

/* A result that is neither tested nor returned at once may stand for the pointer, and be used. */
static void weigh_test_of_callee(usage_scan *scan, const ir_instruction *call)
{
    const ir_instruction *next = call + 1;
    while (next->opcode == IR_MOVE ||
           (next->opcode >= IR_ZERO_EXTEND && next->opcode <= IR_TRUNCATE))
        next++;
    bool is_tested =
        call->result_count && (next->opcode == IR_BRANCH ||
                               (ir_is_comparison(next->opcode) && is_null(next->operands[1])));
    bool is_pointer = call->result_count && call->results->width == scan->program->pointer_width;
    scan->is_test_unheeded |= !is_tested;
    scan->usage.tests_first &= is_tested || !is_pointer || ir_is_terminator(next->opcode);
}

static void scan_call(usage_scan *scan, const ir_instruction *call, const origin *registers,
                      unsigned depth)
{
    const ir_function *callee = ir_direct_callee(scan->program, call);
    if (is_parameter(origin_of(registers, call->operands[0])))
        note_touch(scan, (origin){INTO_OBJECT, 0}, 1, false);
    for (uint32_t i = 0; i < argument_count(call); i++) {
        origin argument = origin_of(registers, call->operands[1 + i]);
        if (argument.relation == UNRELATED)
            continue;
        if (may_release(call, callee)) {
            bool is_last = callee || i + 1 == argument_count(call);
            scan->usage.frees |= is_last && is_parameter(argument);
            scan->usage.frees_part |= argument.relation == INTO_PART;
        } else if (callee && callee->is_model) {
            scan_model_call(scan, call, callee, i, argument);
        } else if (callee && i < callee->parameter_count && depth < CALL_DEPTH_LIMIT) {
            bool was_tested = scan->usage.tests_first;
            scan_function(scan, callee, i, argument, depth + 1);
            if (!was_tested && scan->usage.tests_first)
                weigh_test_of_callee(scan, call);
        }
    }
}

static void scan_primitive(usage_scan *scan, const ir_instruction *at, const origin *registers)
{
    bool copies = at->primitive == IR_PRIMITIVE_COPY || at->primitive == IR_PRIMITIVE_MOVE;
    if (copies)
        note_range(scan, origin_of(registers, at->operands[1]), at->operands[2], false);
    if (copies || at->primitive == IR_PRIMITIVE_FILL)
        note_range(scan, origin_of(registers, at->operands[0]), at->operands[2], true);
}

/* An assertion that is compiled out may leave a test with nothing behind it. */
static bool is_asserted(const ir_program *program, const ir_instruction *test)
{
    const ir_block *blocks = test->function->blocks;
    const ir_instruction *branch = ir_terminator(&blocks[test->block]);
    bool is_empty = branch->opcode == IR_BRANCH && branch->targets[0] == branch->targets[1];
    for (uint32_t i = 0; branch->opcode == IR_BRANCH && i < 2; i++) {
        const ir_instruction *first = blocks[branch->targets[i]].instructions;
        const ir_function *callee = ir_direct_callee(program, first);
        is_empty |= first->opcode == IR_JUMP && first->targets[0] == branch->targets[1 - i];
        if (callee && name_has(callee->name, "assert*"))
            return true;
    }
    return is_empty || (test + 1 == branch && branch->opcode == IR_JUMP);
}

/* Returns the origin of the instruction's result. */
static origin scan_instruction(usage_scan *scan, const ir_instruction *at, const origin *registers,
                               unsigned depth)
{
    const ir_operand *operands = at->operands;
    origin first = at->operand_count ? origin_of(registers, operands[0]) : (origin){0};
    switch (at->opcode) {
    case IR_MOVE:
    case IR_ELEMENT:
        return first;
    case IR_FIELD:
        return (origin){first.relation, first.offset + operands[1].value};
    case IR_EQUAL:
    case IR_NOT_EQUAL:
        scan->usage.tests_first |=
            !scan->is_accessed && !is_asserted(scan->program, at) &&
            ((is_parameter(first) && is_null(operands[1])) ||
             (is_parameter(origin_of(registers, operands[1])) && is_null(operands[0])));
        break;
    case IR_LOAD:
        note_touch(scan, first, at->results->width / 8, false);
        return (origin){first.relation == UNRELATED ? UNRELATED : INTO_PART, 0};
    case IR_STORE:
        note_touch(scan, first, operands[1].width / 8, true);
        break;
    case IR_CALL:
        scan_call(scan, at, registers, depth);
        break;
    case IR_PRIMITIVE:
        scan_primitive(scan, at, registers);
        break;
    default:
        break;
    }
    return (origin){UNRELATED, 0};
}

static void scan_function(usage_scan *scan, const ir_function *function, uint32_t reg, origin start,
                          unsigned depth)
{
    uint64_t key =
        hash_mix(hash_mix(hash_mix(0, (uint64_t)function->index << 32 | reg), start.relation),
                 start.relation == INTO_OBJECT ? start.offset : 0);
    if ((*map_slot(&scan->seen, key))++)
        return;
    origin *registers = allocate_zeroed(function->register_count + 1, sizeof *registers);
    registers[reg] = start;
    ir_each_instruction (at, function) {
        origin result = scan_instruction(scan, at, registers, depth);
        for (uint32_t r = 0; r < at->result_count; r++) {
            /* A variable that once held the parameter may do so on another path. */
            uint32_t index = at->results[r].index;
            if (!function->registers[index].name || registers[index].relation == UNRELATED)
                registers[index] = result;
        }
    }
    free(registers);
}

parameter_usage usage_of_parameter(const ir_program *program, const ir_function *function,
                                   uint32_t reg, const ir_type *target)
{
    usage_scan scan = {.program = program, .record = is_record_type(target) ? target : NULL};
    scan_function(&scan, function, reg, (origin){INTO_OBJECT, 0}, 0);
    map_free(&scan.seen);
    scan.usage.reads_first = scan.usage.read_first != 0;
    scan.usage.writes = scan.usage.written != 0;
    return scan.usage;
}
