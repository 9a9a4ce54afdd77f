/* Which assembly instructions may touch memory or jump, told from their text alone, and x86's
 * string instructions, which do so through registers that the text does not name. An address can be
 * passed as a number, and a statement can forget its "memory" clobber, so neither is relied on. */
#include "base/words.h"
#include "front/llvm/assembly.h"

#include <strings.h>

static bool begins_with_any(const char *mnemonic, const char *stems)
{
    return has_listed_prefix(mnemonic, stems, strncasecmp);
}

/* In AT&T syntax, all but a register, an immediate and an operand of the statement is memory. */
static bool has_absolute_address(const char *arguments)
{
    for (const char *at = arguments; *at; at += *at == ',') {
        at += strspn(at, " \t");
        size_t length = strcspn(at, ",");
        bool is_bare_operand = at[0] == '$' && at[1] == '{' && length > 3 &&
                               at[length - 1] == '}' && strchr("acpP", at[length - 2]);
        if (length && (!strchr("%${", *at) || is_bare_operand ||
                       (*at == '%' && at[1] && at[2] == 's' && at[3] == ':')))
            return true;
        at += length;
    }
    return false;
}

bool may_access_memory(const assembly *a, const assembly_instruction *instruction)
{
    const char *mnemonic = instruction->mnemonic;
    if (strpbrk(instruction->rest, "(["))
        return true;
    switch (a->l->linker->target.family) {
    case PROCESSOR_X86:
        return (begins_with_any(mnemonic, "movs cmps") && strlen(mnemonic) <= strlen("movsb") &&
                !strstr(instruction->rest, "$")) ||
               has_absolute_address(instruction->rest) ||
               begins_with_any(mnemonic,
                               "stos lods scas insb insw insl outs xlat maskmov vmaskmov "
                               "rep push pop enter leave std clzero movdir enqcmd monitor "
                               "umonitor xstore xcrypt xsha montmul encl vmcall");
    case PROCESSOR_ARM:
        return begins_with_any(mnemonic, "ld st push pop vld vst vpush vpop srs rfe dc cpy set");
    case PROCESSOR_RISCV:
        return is_listed(mnemonic, "lb lbu lh lhu lw lwu ld sb sh sw sd flw fld fsw fsd") ||
               begins_with_any(mnemonic, "cm.");
    default:
        return true;
    }
}

static bool is_arm_branch(const char *mnemonic)
{
    return (mnemonic[0] == 'b' || mnemonic[0] == 'B') &&
           !begins_with_any(mnemonic, "bic bf bsl bit bif");
}

bool may_leave(const assembly *a, const assembly_instruction *instruction)
{
    const char *mnemonic = instruction->mnemonic;
    if (begins_with_any(mnemonic, "call ret j ."))
        return true;
    switch (a->l->linker->target.family) {
    case PROCESSOR_X86:
        return begins_with_any(mnemonic, "int sys iret lcall ljmp lret loop xbegin");
    case PROCESSOR_ARM:
        return is_arm_branch(mnemonic) || strncasecmp(instruction->rest, "pc", 2) == 0 ||
               begins_with_any(mnemonic, "svc swi hvc smc hlt eret cb tbb tbh tbz tbnz");
    default:
        return begins_with_any(mnemonic, "beq bne blt ble bgt bge tail ecall ebreak mret sret c.");
    }
}

/* The operand in a named register, which may be the output that an input is tied to. */
static assembly_operand *in_register(const assembly *a, const char *name)
{
    assembly_operand *found = NULL;
    vec_each (operand, &a->operands)
        if (!found && strcmp(operand->constraint, name) == 0 &&
            operand->value.kind != IR_UNINITIALISED)
            found = operand;
    return found;
}

static void advance(assembly *a, assembly_operand *pointer, ir_operand size)
{
    pointer->value = binary(a->l, IR_ADD, pointer->value, size);
}

/* Forward and by elements, which repeats a pattern if the target begins within the source. */
static void copy_forward(lowering *l, ir_operand to, ir_operand from, ir_operand count,
                         unsigned size)
{
    ir_builder *b = &l->builder;
    ir_operand done = ir_add_temporary(b, count.width);
    uint32_t test = ir_add_block(b), body = ir_add_block(b), after = ir_add_block(b);
    ir_emit_move(b, done, ir_constant(count.width, 0));
    ir_emit_jump(b, test);
    b->block = test;
    ir_emit_branch(b, binary(l, IR_UNSIGNED_LESS, done, count), body, after);
    ir_last_instruction(b)->text = "";
    b->block = body;
    ir_operand element = ir_emit_load(b, ir_emit_element(b, from, done, size, 0), 8 * size);
    ir_emit_store(b, ir_emit_element(b, to, done, size, 0), element);
    ir_emit_move(b, done, binary_with(l, IR_ADD, done, 1));
    ir_emit_jump(b, test);
    b->block = after;
}

bool lower_string_instruction(assembly *a, const assembly_instruction *instruction)
{
    static const char sizes[] = "bwlq";
    lowering *l = a->l;
    const char *mnemonic = instruction->mnemonic;
    if (*instruction->rest ||
        !is_listed(mnemonic, "stosb stosw stosl stosq movsb movsw movsl movsq"))
        return false;
    unsigned size = 1U << (strchr(sizes, mnemonic[4]) - sizes);
    bool copies = mnemonic[0] == 'm';
    assembly_operand *to = in_register(a, "{di}"), *from = in_register(a, copies ? "{si}" : "{ax}");
    assembly_operand *counter = instruction->is_repeated ? in_register(a, "{cx}") : NULL;
    if (!to || !from || (instruction->is_repeated && !counter) ||
        to->value.width != l->pointer_width || (copies && from->value.width != l->pointer_width))
        return false;
    ir_operand count = resize(l, counter ? counter->value : ir_constant(8, 1), l->pointer_width);
    if (copies)
        copy_forward(l, to->value, from->value, count, size);
    else
        ir_emit_primitive(
            &l->builder, IR_PRIMITIVE_FILL,
            (ir_operand[]){to->value, resize(l, from->value, 64), count, ir_constant(32, size)}, 0);
    ir_operand bytes = binary_with(l, IR_MULTIPLY, count, size);
    advance(a, to, bytes);
    if (copies)
        advance(a, from, bytes);
    if (counter)
        counter->value = ir_constant(counter->value.width, 0);
    return true;
}
