/* Variable arguments. Clang expands va_arg itself, for the target's calling convention. So the
 * caller packs the variable arguments into one stack object, as the target would on its stack, and
 * va_start makes a list whose registers are all used up. Reading too many is then out of bounds. */
#include "front/llvm/lower.h"

enum { CLASS_BYTES = 4, LARGEST_ALIGNMENT = 16 };

/* A va_list: where it points to the stack, and the counters that say that no register is left. */
typedef struct list_layout {
    uint64_t size, stack_offset;
    struct counter {
        uint64_t offset;
        unsigned width;
        uint64_t value;
    } counters[2];
} list_layout;

static const list_layout layouts[] = {
    [VARIADIC_X86_64] = {24, 8, {{0, 32, 48}, {4, 32, 176}}},
    [VARIADIC_AARCH64] = {32, 0, {{24, 32, 0}, {28, 32, 0}}},
    [VARIADIC_POWERPC] = {12, 4, {{0, 8, 8}, {1, 8, 8}}},
    [VARIADIC_S390X] = {32, 16, {{0, 64, 5}, {8, 64, 4}}},
};

uint64_t variadic_list_size(const lowering *l)
{
    return MAX(layouts[l->linker->target.variadic].size, l->pointer_width / 8);
}

void lower_variadic_start(lowering *l, ir_operand list)
{
    const list_layout *layout = &layouts[l->linker->target.variadic];
    ir_builder *builder = &l->builder;
    if (builder->function->variadic_register == IR_NONE)
        refuse(l, "va_start in a function without variable arguments");
    if (l->linker->target.variadic == VARIADIC_UNKNOWN)
        refuse(l, "variable arguments on %s", l->linker->triple);
    if (l->refusal)
        return;
    for (size_t i = 0; layout->size && i < COUNT_OF(layout->counters); i++)
        ir_emit_store(builder, offset_address(l, list, layout->counters[i].offset, NULL),
                      ir_constant(layout->counters[i].width, layout->counters[i].value));
    ir_emit_store(builder, offset_address(l, list, layout->stack_offset, NULL),
                  ir_register_operand(builder->function->variadic_register, l->pointer_width));
}

static uint64_t round_up(uint64_t value, uint64_t multiple)
{
    return (value + multiple - 1) / multiple * multiple;
}

/* A 0 that ends a list of pointers works on real machines, which clear the rest of its slot. And a
 * big-endian one has a small number at the slot's end. */
static bool fills_slot(const lowering *l, const lowered *value)
{
    return value->count == 1 && value->parts->width < l->pointer_width &&
           (value->parts->kind == IR_CONSTANT || l->linker->program->is_big_endian);
}

static void pack_argument(lowering *l, LLVMValueRef call, unsigned index, ir_operand address)
{
    LLVMTypeRef copied = by_value_type(call, index), type = LLVMTypeOf(LLVMGetOperand(call, index));
    const lowered *value = operand_of(l, call, index);
    if (copied && l->linker->target.variadic == VARIADIC_POWERPC) {
        refuse(l, "a struct among variable arguments on %s", l->linker->triple);
    } else if (copied) {
        ir_operand size = ir_constant(l->pointer_width, size_of(l->linker, copied));
        ir_emit_primitive(&l->builder, IR_PRIMITIVE_COPY,
                          (ir_operand[]){address, value->parts[0], size}, 0);
    } else if (fills_slot(l, value)) {
        ir_emit_store(&l->builder, address, resize(l, value->parts[0], l->pointer_width));
    } else {
        store_value(l, address, type, value, (description){0});
    }
}

/* As ir_instruction's argument_classes has it. */
static char class_of(LLVMTypeRef type)
{
    LLVMTypeKind kind = LLVMGetTypeKind(type);
    if (kind == LLVMIntegerTypeKind || kind == LLVMPointerTypeKind)
        return 'i';
    return is_float_type(type) ? 'f' : '-';
}

ir_operand pack_arguments(lowering *l, LLVMValueRef call, unsigned first)
{
    unsigned count = LLVMGetNumArgOperands(call);
    uint64_t slot = l->pointer_width / 8, size = 0;
    uint64_t *offsets = arena_array(&l->scratch, uint64_t, count + 1);
    text classes = {0};
    for (unsigned i = first; i < count; i++) {
        LLVMTypeRef type = by_value_type(call, i);
        type = type ? type : LLVMTypeOf(LLVMGetOperand(call, i));
        offsets[i] = round_up(size, LLVMABIAlignmentOfType(l->linker->layout, type));
        uint64_t end = round_up(offsets[i] + size_of(l->linker, type), slot);
        for (; size < end; size += CLASS_BYTES)
            text_format(&classes, "%c", size < offsets[i] ? '-' : class_of(type));
    }
    ir_operand pack =
        ir_emit_allocate(&l->builder, ir_constant(l->pointer_width, size), LARGEST_ALIGNMENT);
    ir_last_instruction(&l->builder)->text = "...";
    ir_last_instruction(&l->builder)->argument_classes =
        text_finish(&classes, &l->linker->program->arena);
    for (unsigned i = first; i < count; i++)
        pack_argument(l, call, i, offset_address(l, pack, offsets[i], NULL));
    return pack;
}
