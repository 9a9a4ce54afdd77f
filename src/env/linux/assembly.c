/* The kernel lists some instructions in tables, and patches or handles them while it runs: the trap
 * of a WARN() goes on, and the jump of a static key may be none. It also reaches user memory
 * through helpers that are called from assembly. */
#include "env/linux/assembly.h"

#include "base/words.h"

enum { BAD_ADDRESS = -14 }; /* -EFAULT */

static assembly_meaning read_static_key(const assembly_text *instruction)
{
    bool jumps =
        is_listed(instruction->mnemonic, "jmp") && !strstr(instruction->template, "NOPs this");
    return (assembly_meaning){.assumption = "static keys keep their initial values",
                              .does_nothing = !jumps};
}

/* The last operand but one holds the flags of the table's row, with bit 0 set for a warning. */
static assembly_meaning read_trap(const assembly_text *instruction)
{
    ir_operand flags = instruction->operands[instruction->operand_count - 2];
    if (flags.kind != IR_CONSTANT || flags.value & 1)
        return (assembly_meaning){.does_nothing = true};
    return (assembly_meaning){.assumption = "BUG() stops the kernel, and is not a finding"};
}

assembly_meaning read_kernel_assembly(const assembly_text *instruction)
{
    const char *rest = instruction->rest;
    if (strstr(instruction->template, "__jump_table"))
        return read_static_key(instruction);
    if (instruction->is_trap && strstr(instruction->template, "__bug_table") &&
        instruction->operand_count >= 2)
        return read_trap(instruction);
    if (is_listed(instruction->mnemonic, "call") &&
        (has_prefix(rest, "__get_user_") || has_prefix(rest, "__put_user_")))
        return (assembly_meaning){.input = "user memory", .failure = BAD_ADDRESS};
    return (assembly_meaning){0};
}
