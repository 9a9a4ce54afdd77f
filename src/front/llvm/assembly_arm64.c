/* The instructions of 64-bit ARM that atomics and barriers are made of. One processor runs, so an
 * atomic instruction is its plain steps, and an exclusive store always succeeds. A mnemonic is a
 * stem, then letters for its ordering, then `b` or `h` if it moves less than its register holds. */
#include "front/llvm/assembly.h"

static assembly_operand *register_at(const assembly *a, const assembly_instruction *instruction,
                                     uint32_t index)
{
    if (index >= MIN(instruction->argument_count, MOST_ARGUMENTS) ||
        instruction->arguments[index].kind != ARGUMENT_OPERAND)
        return NULL;
    assembly_operand *operand = operand_at(a, instruction->arguments[index]);
    return operand && !operand->is_memory && !operand->successor ? operand : NULL;
}

/* Of the last argument, which must be this one. Absent if it is not in memory. */
static ir_operand address_at(const assembly *a, const assembly_instruction *instruction,
                             uint32_t index)
{
    assembly_argument argument = instruction->arguments[index];
    const assembly_operand *operand =
        instruction->argument_count == index + 1 ? operand_at(a, argument) : NULL;
    if (!operand || operand->is_memory == (argument.kind == ARGUMENT_INDIRECT))
        return (ir_operand){0};
    return resize(a->l, operand->value, a->l->pointer_width);
}

/* As the template writes the argument: ${1:w} has 32 bits. */
static unsigned register_width(const assembly_instruction *instruction, uint32_t index)
{
    const char *argument = instruction->rest;
    while (index--)
        argument = strchr(argument, ',') + 1;
    return memmem(argument, strcspn(argument, ","), ":w}", 3) ? 32 : 64;
}

static void write_register(assembly *a, assembly_operand *target, ir_operand value)
{
    target->value = resize(a->l, value, target->value.width);
}

static ir_operand calculate(lowering *l, const char *operation, ir_operand x, ir_operand y)
{
    if (is_listed(operation, "bic clr"))
        y = binary_with(l, IR_XOR, y, UINT64_MAX);
    ir_opcode opcode = is_listed(operation, "add")       ? IR_ADD
                       : is_listed(operation, "sub")     ? IR_SUBTRACT
                       : is_listed(operation, "orr set") ? IR_OR
                       : is_listed(operation, "eor")     ? IR_XOR
                                                         : IR_AND;
    return binary(l, opcode, x, y);
}

static bool lower_calculation(assembly *a, const assembly_instruction *instruction)
{
    assembly_operand *target = register_at(a, instruction, 0);
    const assembly_operand *x = register_at(a, instruction, 1), *y = register_at(a, instruction, 2);
    if (!target || !x || !y || instruction->argument_count != 3)
        return false;
    unsigned width = register_width(instruction, 0);
    write_register(a, target,
                   x == y && is_listed(instruction->mnemonic, "eor")
                       ? ir_constant(width, 0)
                       : calculate(a->l, instruction->mnemonic, resize(a->l, x->value, width),
                                   resize(a->l, y->value, width)));
    return true;
}

typedef struct access {
    const char *stem;
    assembly_operand *first, *second; /* the registers; the second may be NULL */
    ir_operand address;
    unsigned width;
} access;

/* False if the instruction is none of these stems on registers and memory. */
static bool read_access(assembly *a, const assembly_instruction *instruction, const char *stems,
                        access *result)
{
    uint32_t count = instruction->argument_count;
    char *stem = arena_string(&a->l->scratch, instruction->mnemonic);
    size_t length = strlen(stem);
    char size = stem[length - 1];
    if (size == 'b' || size == 'h')
        stem[--length] = '\0';
    while (length && !is_listed(stem, stems) && strchr("al", stem[length - 1]))
        stem[--length] = '\0';
    if (!is_listed(stem, stems) || count < 2 || count > MOST_ARGUMENTS)
        return false;
    *result = (access){stem, register_at(a, instruction, 0),
                       count > 2 ? register_at(a, instruction, 1) : NULL,
                       address_at(a, instruction, count - 1),
                       size == 'b'   ? 8
                       : size == 'h' ? 16
                                     : register_width(instruction, count - 2)};
    return result->first && (count == 2 || result->second) && result->address.kind;
}

static void lower_atomic_change(assembly *a, access op)
{
    lowering *l = a->l;
    ir_operand old = ir_emit_load(&l->builder, op.address, op.width);
    ir_operand value = resize(l, op.first->value, op.width);
    bool compares = is_listed(op.stem, "cas");
    if (compares)
        value =
            choose(l, binary(l, IR_EQUAL, old, value), resize(l, op.second->value, op.width), old);
    else if (!is_listed(op.stem, "swp"))
        value = calculate(l, op.stem + strlen("ld"), old, value);
    ir_emit_store(&l->builder, op.address, value);
    if (op.second)
        write_register(a, compares ? op.first : op.second, old);
}

static bool lower_access(assembly *a, const assembly_instruction *instruction)
{
    ir_builder *builder = &a->l->builder;
    access op;
    if (read_access(a, instruction, "ldr ldar ldapr ldxr ldaxr", &op) && !op.second) {
        write_register(a, op.first, ir_emit_load(builder, op.address, op.width));
    } else if (read_access(a, instruction, "str stlr", &op) && !op.second) {
        ir_emit_store(builder, op.address, resize(a->l, op.first->value, op.width));
    } else if (read_access(a, instruction, "stxr stlxr", &op) && op.second) {
        ir_emit_store(builder, op.address, resize(a->l, op.second->value, op.width));
        write_register(a, op.first, ir_constant(32, 0));
    } else if ((read_access(a, instruction, "ldadd ldclr ldset ldeor swp cas", &op) && op.second) ||
               (read_access(a, instruction, "stadd stclr stset steor", &op) && !op.second)) {
        lower_atomic_change(a, op);
    } else {
        return false;
    }
    return true;
}

/* An access with the rights of user code, whose memory is not the program's. */
static bool lower_unprivileged(assembly *a, const assembly_instruction *instruction,
                               const char *input)
{
    access op;
    if (!read_access(a, instruction, "ldtr sttr", &op))
        return false;
    if (is_listed(op.stem, "ldtr"))
        write_register(a, op.first, ir_emit_input(&a->l->builder, input, op.width, false));
    return true;
}

static bool is_zero(const assembly_operand *operand)
{
    return operand && operand->value.kind == IR_CONSTANT && !operand->value.value;
}

bool lower_arm64_instruction(assembly *a, const assembly_instruction *instruction)
{
    const char *mnemonic = instruction->mnemonic;
    const assembly_operand *first = operand_at(a, instruction->arguments[0]);
    bool is_trap = is_listed(mnemonic, "brk");
    assembly_meaning meaning = ask_platform(a, instruction, is_trap);
    if (meaning.does_nothing || is_listed(mnemonic, "prfm hint csdb sb sevl") ||
        (is_listed(mnemonic, "cbnz") && is_zero(first)))
        return true;
    if (meaning.input)
        return lower_unprivileged(a, instruction, meaning.input);
    if (is_trap)
        lower_trap(a);
    else if (is_listed(mnemonic, "b") && first && first->successor)
        a->successor = first->successor;
    else if (is_listed(mnemonic, "add sub and orr eor bic"))
        return lower_calculation(a, instruction);
    else
        return lower_access(a, instruction) ||
               (a->l->linker->program->has_c_library
                    ? lower_control_instruction(a, instruction)
                    : is_listed(mnemonic, "dsb dmb isb nop yield sev msr msr_s mrs mrs_s"));
    return true;
}
