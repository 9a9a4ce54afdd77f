/* The instructions by which firmware for ARM and RISC-V orders its accesses, sleeps and masks
 * interrupts. One core sees its own accesses in order, so barriers do nothing. The others become
 * calls of models/firmware/interrupts.c. */
#include "front/llvm/assembly.h"

static ir_operand call_model(assembly *a, const char *name, ir_operand argument, unsigned width)
{
    lowering *l = a->l;
    ir_operand model = symbol_address(l->linker, find_definition(l->linker, name));
    return ir_emit_call(&l->builder, model, &argument, argument.kind != IR_ABSENT, width);
}

/* The statement's one register operand that is an output, or an input; or NULL. */
static assembly_operand *only_operand(assembly *a, bool is_output)
{
    assembly_operand *found = NULL;
    vec_each (operand, &a->operands) {
        if (operand->is_output == is_output && (found || operand->is_memory))
            return NULL;
        found = operand->is_output == is_output ? operand : found;
    }
    return found;
}

static bool move_special_register(assembly *a, const assembly_instruction *instruction,
                                  bool is_read)
{
    assembly_operand *operand = only_operand(a, is_read);
    bool is_mask =
        strcasestr(instruction->rest, "primask") || strcasestr(instruction->rest, "faultmask");
    bool is_priority = strcasestr(instruction->rest, "basepri");
    if (!operand || !strchr(instruction->rest, '$'))
        return false;
    if (is_read && (is_mask || is_priority))
        operand->value =
            call_model(a, is_mask ? "__memprove_interrupt_mask" : "__memprove_interrupt_priority",
                       (ir_operand){0}, operand->value.width);
    else if (is_read)
        operand->value = (ir_operand){0};
    else if (is_mask || is_priority)
        call_model(a, is_mask ? "__memprove_mask_interrupts" : "__memprove_set_interrupt_priority",
                   operand->value, 0);
    return is_read || is_mask || is_priority;
}

/* Bit 3 of mstatus lets interrupts in. */
static bool is_interrupt_bit(const assembly_instruction *instruction)
{
    const char *comma = strchr(instruction->rest, ',');
    return strstr(instruction->rest, "mstatus") && comma && strtol(comma + 1, NULL, 0) == 8;
}

bool lower_control_instruction(assembly *a, const assembly_instruction *instruction)
{
    const char *name = instruction->mnemonic;
    bool masks = strcasecmp(name, "cpsid") == 0 ||
                 (is_listed(name, "csrci csrc") && is_interrupt_bit(instruction));
    bool unmasks = strcasecmp(name, "cpsie") == 0 ||
                   (is_listed(name, "csrsi csrs") && is_interrupt_bit(instruction));
    if (masks || unmasks)
        call_model(a, "__memprove_mask_interrupts", ir_constant(32, masks), 0);
    else if (is_listed(name, "wfi wfe WFI WFE"))
        call_model(a, "__memprove_wait_for_interrupt", (ir_operand){0}, 0);
    else if (is_listed(name, "mrs msr MRS MSR"))
        return move_special_register(a, instruction, strcasecmp(name, "mrs") == 0);
    else
        return is_listed(name, "dsb dmb isb nop sev yield clrex fence fence.i DSB DMB ISB NOP SEV");
    return true;
}
