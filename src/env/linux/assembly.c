/* The kernel lists some instructions in tables, and patches or handles them while it runs: the trap
 * of a WARN() goes on, and the jump of a static key may be none. It also reaches user memory
 * through helpers that are called from assembly. */
#include "env/linux/assembly.h"

#include "base/words.h"

enum { BAD_ADDRESS = -14 }; /* -EFAULT */

static assembly_meaning read_static_key(const assembly_text *instruction)
{
    bool jumps =
        is_listed(instruction->mnemonic, "jmp b") && !strstr(instruction->template, "NOPs this");
    return (assembly_meaning){.assumption = "static keys keep their initial values",
                              .does_nothing = !jumps};
}

/* The flags of the table's row have bit 0 set for a warning. On x86 they are the last operand but
 * one, and on arm64 they are written out. */
static assembly_meaning read_trap(const assembly_text *instruction)
{
    ir_operand flags = instruction->operand_count >= 2
                           ? instruction->operands[instruction->operand_count - 2]
                           : ir_constant(16, strstr(instruction->template, "(1 << 0)") != NULL);
    if (flags.kind != IR_CONSTANT || flags.value & 1)
        return (assembly_meaning){.does_nothing = true};
    return (assembly_meaning){.assumption = "BUG() stops the kernel, and is not a finding"};
}

assembly_meaning read_kernel_assembly(const assembly_text *instruction)
{
    const char *rest = instruction->rest;
    if (strstr(instruction->template, "__jump_table"))
        return read_static_key(instruction);
    if (instruction->is_trap && strstr(instruction->template, "__bug_table"))
        return read_trap(instruction);
    /* This jump is patched out if the processor has a feature that most have. */
    if (is_listed(instruction->mnemonic, "b") && strstr(instruction->template, ".altinstructions"))
        return (assembly_meaning){.does_nothing = true};
    if (is_listed(instruction->mnemonic, "lea") && strstr(instruction->template, "0(%rip)"))
        return (assembly_meaning){.input = "the address of the code"};
    if (has_listed_prefix(instruction->mnemonic, "ldtr sttr", strncmp) &&
        strstr(instruction->template, "__ex_table"))
        return (assembly_meaning){.input = "user memory"};
    if (is_listed(instruction->mnemonic, "call") &&
        (has_prefix(rest, "__get_user_") || has_prefix(rest, "__put_user_")))
        return (assembly_meaning){.input = "user memory", .failure = BAD_ADDRESS};
    return (assembly_meaning){0};
}
