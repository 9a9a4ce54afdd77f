/* Goes once over the module's functions, which are lowered but not finished. A member is read if
 * its address is only loaded from. If the address goes anywhere else, it counts as written. */
#include "env/linux/member_uses.h"

#include "env/types.h"
#include "ir/build.h"

enum { DEEPEST_MEMBER = 16 };

uint64_t member_key(const ir_type *record, uint64_t offset)
{
    return hash_mix(hash_mix(0, (uintptr_t)record), offset);
}

unsigned member_uses(const kernel_module *module, const ir_type *record, uint64_t offset)
{
    return (unsigned)map_get(&module->member_uses, member_key(record, offset));
}

/* A constant address has lost its steps, so they are found again from the global's type. */
static void mark_global(kernel_module *module, ir_operand address, unsigned use)
{
    const ir_type *type = module->program->globals.items[address.index]->type;
    uint64_t offset = address.value;
    for (int depth = 0; type && depth < DEEPEST_MEMBER; depth++) {
        if (type->kind == IR_TYPE_ARRAY && type->target->size) {
            offset %= type->target->size;
            type = type->target;
            continue;
        }
        const ir_member *member = NULL;
        for (uint32_t i = 0; type->kind != IR_TYPE_FUNCTION && i < type->member_count; i++)
            if (type->members[i].offset <= offset)
                member = &type->members[i];
        if (!member)
            return;
        *map_slot(&module->member_uses, member_key(type, member->offset)) |= use;
        offset -= member->offset;
        type = member->type;
    }
}

/* held[r] is the key of the member whose address register r holds, or 0. */
static void survey_instruction(kernel_module *module, const ir_function *function,
                               const ir_instruction *instruction, uint64_t *held)
{
    bool is_access = instruction->opcode == IR_LOAD || instruction->opcode == IR_STORE;
    bool only_reads = instruction->opcode == IR_LOAD || instruction->opcode == IR_FIELD;
    unsigned use = only_reads ? MEMBER_IS_READ : MEMBER_IS_WRITTEN;
    for (uint32_t i = 0; i < instruction->operand_count; i++) {
        ir_operand operand = instruction->operands[i];
        if (operand.kind == IR_GLOBAL && is_access && i == 0)
            mark_global(module, operand, use);
        else if (operand.kind == IR_REGISTER && held[operand.index])
            *map_slot(&module->member_uses, held[operand.index]) |= use;
    }
    for (uint32_t i = 0; i < instruction->result_count; i++)
        held[instruction->results[i].index] = 0;
    if (instruction->opcode != IR_FIELD || !instruction->type)
        return;
    uint32_t result = instruction->results[0].index;
    held[result] = member_key(instruction->type, instruction->operands[1].value);
    if (function->registers[result].name)
        *map_slot(&module->member_uses, held[result]) |= MEMBER_IS_WRITTEN;
}

/* A global that the module only declares has no type, but a function that is given it may tell. */
static void type_declared_globals(const ir_program *program, const ir_instruction *call)
{
    const ir_function *callee = ir_direct_callee(program, call);
    for (uint32_t i = 1; callee && i < call->operand_count; i++) {
        ir_operand argument = call->operands[i];
        ir_global *global =
            argument.kind == IR_GLOBAL ? program->globals.items[argument.index] : NULL;
        if (global && !global->is_defined && !global->type && !argument.value &&
            is_record_type(parameter_target(callee, i - 1)))
            global->type = parameter_target(callee, i - 1);
    }
}

void survey_members(kernel_module *module)
{
    vec_each (function, &module->program->functions)
        ir_each_instruction (at, *function)
            type_declared_globals(module->program, at);
    vec_each (item, &module->program->functions) {
        const ir_function *function = *item;
        uint64_t *held = allocate_zeroed(function->register_count + 1, sizeof *held);
        for (uint32_t b = 0; b < function->block_count; b++)
            for (uint32_t i = 0; i < function->blocks[b].instruction_count; i++)
                survey_instruction(module, function, &function->blocks[b].instructions[i], held);
        free(held);
    }
}
