/* The x86 instructions that atomics, bit operations, barriers and device access are made of. One
 * processor runs, so a locked instruction is its plain steps. What the hardware answers is an
 * input.
 */
#include "front/llvm/assembly.h"

/* An instruction's source and target, in AT&T's order. */
typedef struct operation {
    const char *stem; /* the mnemonic without its size */
    unsigned width;
    assembly_argument from, to;
} operation;

static bool is_in_memory(const assembly *a, assembly_argument argument)
{
    return argument.kind == ARGUMENT_INDIRECT || operand_at(a, argument)->is_memory;
}

static ir_operand address_of(assembly *a, assembly_argument argument)
{
    return resize(a->l, operand_at(a, argument)->value, a->l->pointer_width);
}

static ir_operand read_argument(assembly *a, assembly_argument argument, unsigned width)
{
    if (argument.kind == ARGUMENT_IMMEDIATE)
        return ir_constant(width, argument.number);
    if (is_in_memory(a, argument))
        return ir_emit_load(&a->l->builder, address_of(a, argument), width);
    ir_operand value = operand_at(a, argument)->value;
    return ir_emit_resize(&a->l->builder, value, width, value.kind == IR_CONSTANT);
}

/* Writing 8 or 16 bits of a register keeps the others. */
static void write_argument(assembly *a, assembly_argument argument, ir_operand value)
{
    ir_operand *contents = &operand_at(a, argument)->value;
    if (is_in_memory(a, argument)) {
        ir_emit_store(&a->l->builder, address_of(a, argument), value);
        return;
    }
    ir_operand written = resize(a->l, value, contents->width);
    if (value.width < MIN(contents->width, 32) && contents->kind != IR_UNINITIALISED)
        written = binary(a->l, IR_OR, written,
                         binary_with(a->l, IR_AND, *contents, ~ir_cut(UINT64_MAX, value.width)));
    *contents = written;
}

static ir_operand is_negative(assembly *a, ir_operand value)
{
    return binary_with(a->l, IR_SIGNED_LESS, value, 0);
}

static ir_operand calculate(assembly *a, ir_opcode opcode, ir_operand x, ir_operand y)
{
    lowering *l = a->l;
    ir_operand result = binary(l, opcode, x, y);
    a->zero =
        opcode == IR_SUBTRACT ? binary(l, IR_EQUAL, x, y) : binary_with(l, IR_EQUAL, result, 0);
    a->sign = is_negative(a, result);
    a->carry = a->overflow = ir_constant(1, 0);
    if (opcode == IR_ADD || opcode == IR_SUBTRACT) {
        bool adds = opcode == IR_ADD;
        a->carry = binary(l, IR_UNSIGNED_LESS, adds ? result : x, y);
        ir_operand is_less = binary(l, IR_SIGNED_LESS, adds ? result : x, adds ? x : result);
        a->overflow = binary(l, IR_XOR, is_less, is_negative(a, y));
    }
    return result;
}

ir_operand x86_condition(assembly *a, const char *code)
{
    lowering *l = a->l;
    char *name = arena_format(&l->scratch, "%.*s", (int)strcspn(code, "}"), code);
    bool is_opposite = name[0] == 'n';
    name += is_opposite;
    is_opposite ^= is_listed(name, "ae a ge g");
    ir_operand bit = is_listed(name, "z e")      ? a->zero
                     : is_listed(name, "c b ae") ? a->carry
                     : is_listed(name, "s")      ? a->sign
                     : is_listed(name, "o")      ? a->overflow
                                                 : (ir_operand){0};
    if (a->zero.kind && a->carry.kind && is_listed(name, "be a"))
        bit = binary(l, IR_OR, a->zero, a->carry);
    if (a->sign.kind && is_listed(name, "l ge le g"))
        bit = binary(l, IR_XOR, a->sign, a->overflow);
    if (a->sign.kind && is_listed(name, "le g"))
        bit = binary(l, IR_OR, bit, a->zero);
    return bit.kind ? binary_with(l, IR_XOR, bit, is_opposite) : bit;
}

static void forget_flags(assembly *a)
{
    a->zero = a->carry = a->sign = a->overflow = (ir_operand){0};
}

static void lower_calculation(assembly *a, operation op)
{
    ir_opcode opcode = is_listed(op.stem, "add inc xadd")  ? IR_ADD
                       : is_listed(op.stem, "sub dec cmp") ? IR_SUBTRACT
                       : is_listed(op.stem, "and test")    ? IR_AND
                       : is_listed(op.stem, "or")          ? IR_OR
                                                           : IR_XOR;
    ir_operand carry = a->carry, old = read_argument(a, op.to, op.width);
    ir_operand result = calculate(a, opcode, old, read_argument(a, op.from, op.width));
    if (is_listed(op.stem, "inc dec"))
        a->carry = carry;
    if (!is_listed(op.stem, "cmp test"))
        write_argument(a, op.to, result);
    if (is_listed(op.stem, "xadd"))
        write_argument(a, op.from, old);
}

/* In memory, the number of the bit may lead any distance from the operand. */
static void lower_bit_test(assembly *a, operation op)
{
    lowering *l = a->l;
    ir_operand number = read_argument(a, op.from, op.width), address = {0}, old;
    if (is_in_memory(a, op.to)) {
        ir_operand word =
            binary_with(l, IR_ARITHMETIC_SHIFT_RIGHT, number, __builtin_ctz(op.width));
        word = ir_emit_resize(&l->builder, word, l->pointer_width, true);
        address = binary(l, IR_ADD, address_of(a, op.to),
                         binary_with(l, IR_MULTIPLY, word, op.width / 8));
        old = ir_emit_load(&l->builder, address, op.width);
    } else {
        old = read_argument(a, op.to, op.width);
    }
    ir_operand mask = binary(l, IR_SHIFT_LEFT, ir_constant(op.width, 1),
                             binary_with(l, IR_AND, number, op.width - 1));
    forget_flags(a);
    a->carry = binary_with(l, IR_NOT_EQUAL, binary(l, IR_AND, old, mask), 0);
    char change = op.stem[2];
    if (!change)
        return;
    ir_operand result = change == 'r'
                            ? binary(l, IR_AND, old, binary_with(l, IR_XOR, mask, UINT64_MAX))
                            : binary(l, change == 's' ? IR_OR : IR_XOR, old, mask);
    if (address.kind)
        ir_emit_store(&l->builder, address, result);
    else
        write_argument(a, op.to, result);
}

static void lower_bit_scan(assembly *a, operation op)
{
    lowering *l = a->l;
    bool is_reverse = op.stem[2] == 'r';
    ir_operand value = read_argument(a, op.from, op.width), old = read_argument(a, op.to, op.width);
    ir_operand position = count_zeros(l, value, is_reverse);
    if (is_reverse)
        position = binary(l, IR_SUBTRACT, ir_constant(op.width, op.width - 1), position);
    forget_flags(a);
    a->zero = binary_with(l, IR_EQUAL, value, 0);
    write_argument(a, op.to,
                   old.kind == IR_UNINITIALISED ? position : choose(l, a->zero, old, position));
}

static bool lower_compare_and_exchange(assembly *a, operation op)
{
    assembly_argument accumulator = {ARGUMENT_OPERAND, 0};
    while (accumulator.number < a->operands.count &&
           strcmp(a->operands.items[accumulator.number].constraint, "{ax}") != 0)
        accumulator.number++;
    if (!operand_at(a, accumulator))
        return false;
    ir_operand old = read_argument(a, op.to, op.width);
    calculate(a, IR_SUBTRACT, read_argument(a, accumulator, op.width), old);
    write_argument(a, op.to, choose(a->l, a->zero, read_argument(a, op.from, op.width), old));
    write_argument(a, accumulator, old);
    return true;
}

static unsigned width_of(const assembly *a, assembly_argument argument)
{
    const assembly_operand *operand = operand_at(a, argument);
    if (!operand || argument.kind == ARGUMENT_INDIRECT)
        return 0;
    return operand->is_memory ? operand->memory_width : operand->value.width;
}

static bool is_usable(const assembly *a, assembly_argument argument)
{
    return operand_at(a, argument) && !operand_at(a, argument)->successor;
}

static bool decode(assembly *a, const assembly_instruction *instruction, operation *op)
{
    static const char stems[] =
        "mov xchg add sub and or xor cmp test xadd inc dec bt bts btr btc bsf bsr cmpxchg";
    static const char sizes[] = "bwlq";
    char *stem = arena_string(&a->l->scratch, instruction->mnemonic);
    const char *size = is_listed(stem, stems) ? NULL : strchr(sizes, stem[strlen(stem) - 1]);
    if (size)
        stem[strlen(stem) - 1] = '\0';
    bool is_unary = is_listed(stem, "inc dec");
    if (!is_listed(stem, stems) || instruction->argument_count != (is_unary ? 1 : 2))
        return false;
    *op = (operation){
        stem, 0, is_unary ? (assembly_argument){ARGUMENT_IMMEDIATE, 1} : instruction->arguments[0],
        instruction->arguments[!is_unary]};
    op->width = size ? 8U << (size - sizes) : width_of(a, op->to);
    op->width = op->width ? op->width : width_of(a, op->from);
    bool may_be_immediate = !is_listed(stem, "xchg xadd") && op->from.kind == ARGUMENT_IMMEDIATE;
    return op->width >= 8 && is_usable(a, op->to) && (may_be_immediate || is_usable(a, op->from));
}

static bool lower_data_instruction(assembly *a, const assembly_instruction *instruction)
{
    operation op;
    if (!decode(a, instruction, &op))
        return false;
    if (is_listed(op.stem, "cmpxchg"))
        return lower_compare_and_exchange(a, op);
    if (is_listed(op.stem, "mov xchg")) {
        ir_operand value = read_argument(a, op.from, op.width);
        if (is_listed(op.stem, "xchg"))
            write_argument(a, op.from, read_argument(a, op.to, op.width));
        write_argument(a, op.to, value);
    } else if (has_prefix(op.stem, "bt")) {
        lower_bit_test(a, op);
    } else if (has_prefix(op.stem, "bs")) {
        lower_bit_scan(a, op);
    } else {
        lower_calculation(a, op);
    }
    return true;
}

/* Unless `failure` is 0, the first output is a status: 0 or that. */
static void take_inputs(assembly *a, const char *name, int64_t failure)
{
    vec_each (operand, &a->operands) {
        unsigned width = operand->is_memory ? operand->memory_width : operand->value.width;
        if (!operand->is_output || !width || strcmp(operand->constraint, "{rsp}") == 0)
            continue;
        ir_operand value = ir_emit_input(&a->l->builder, name, failure ? 1 : width, false);
        if (failure)
            value =
                choose(a->l, value, ir_constant(width, (uint64_t)failure), ir_constant(width, 0));
        failure = 0;
        write_argument(a, (assembly_argument){ARGUMENT_OPERAND, operand - a->operands.items},
                       value);
    }
    forget_flags(a);
}

bool lower_x86_instruction(assembly *a, const assembly_instruction *instruction)
{
    const char *mnemonic = instruction->mnemonic, *rest = instruction->rest;
    const assembly_operand *first = operand_at(a, instruction->arguments[0]);
    bool is_trap =
        is_listed(mnemonic, "ud2 int3") || (mnemonic[0] == '.' && has_prefix(rest, "0x0f, 0x0b"));
    assembly_meaning meaning = ask_platform(a, instruction, is_trap);
    if (meaning.does_nothing)
        return true;
    if (is_listed(mnemonic,
                  "nop pause mfence lfence sfence cli sti stac clac cld pushf pushfq popf "
                  "outb outw outl wrmsr wbinvd prefetcht0 prefetchnta prefetchw") ||
        (is_listed(mnemonic, "addl") && has_prefix(rest, "$$0,") && strstr(rest, "sp)")))
        return true;
    if (is_trap)
        lower_trap(a);
    else if (is_listed(mnemonic, "jmp") && first && first->successor)
        a->successor = first->successor;
    else if (is_listed(mnemonic, "inb inw inl rdtsc rdtscp rdmsr cpuid") ||
             (is_listed(mnemonic, "pop") && strstr(a->template, "pushf")))
        take_inputs(a, mnemonic, 0);
    else if (meaning.input)
        take_inputs(a, meaning.input, meaning.failure);
    else
        return lower_data_instruction(a, instruction);
    return true;
}
