/* Inline assembly: its operands and results. An instruction that is not understood makes the
 * outputs approximate, if the statement declares that it touches no memory and is given no pointer;
 * else the statement is unsupported. */
#include "front/llvm/assembly.h"

#include <ctype.h>

static void tie_to_output(assembly *a, assembly_operand *input)
{
    const char *constraint = input->constraint;
    for (uint32_t i = 0; i < a->operands.count; i++) {
        assembly_operand *output = &a->operands.items[i];
        bool is_tied = isdigit((unsigned char)*constraint)
                           ? strtoul(constraint, NULL, 10) == i
                           : *constraint == '{' && strcmp(constraint, output->constraint) == 0;
        if (is_tied && output->is_output && !output->is_memory) {
            output->value = resize(a->l, input->value, output->value.width);
            input->tied = output;
        }
    }
}

static unsigned memory_width(const assembly *a, unsigned argument)
{
    LLVMAttributeRef attribute =
        LLVMGetCallSiteEnumAttribute(a->call, argument + 1, attribute_kind("elementtype"));
    uint64_t size = attribute ? size_of(a->l->linker, LLVMGetTypeAttributeValue(attribute)) : 0;
    return size <= sizeof(uint64_t) ? (unsigned)size * 8 : 0;
}

/* False if an operand does not fit one register. */
static bool read_operands(assembly *a, char *constraints, const lowered *result)
{
    unsigned argument = 0, outputs = 0, labels = 0;
    bool fits = true;
    vec_reserve(&a->operands, strlen(constraints) + 1); /* so that ties stay valid */
    for (char *constraint; (constraint = strsep(&constraints, ",")) && *constraint;) {
        if (*constraint == '~')
            continue;
        assembly_operand operand = {.constraint = constraint + strspn(constraint, "=&*%"),
                                    .is_output = *constraint == '=',
                                    .is_memory = strchr(constraint, '*') || *constraint == 'p'};
        if (*constraint == '!') {
            operand.successor = ++labels;
        } else if (operand.is_output && !operand.is_memory) {
            operand.value = result->parts[MIN(outputs, result->count)];
            outputs++;
        } else {
            const lowered *value = operand_of(a->l, a->call, argument);
            operand.value = value->parts[0];
            operand.memory_width = memory_width(a, argument++);
            fits &= value->count == 1;
            tie_to_output(a, &operand);
        }
        vec_push(&a->operands, operand);
    }
    return fits && outputs == result->count;
}

static bool may_touch_memory(const assembly *a, const char *constraints)
{
    for (unsigned i = 0; i < LLVMGetNumArgOperands(a->call); i++)
        if (LLVMGetTypeKind(LLVMTypeOf(LLVMGetOperand(a->call, i))) == LLVMPointerTypeKind)
            return true;
    return strstr(constraints, "~{memory}") || LLVMIsACallBrInst(a->call);
}

static void write_results(assembly *a, lowered *result)
{
    uint32_t count = 0;
    vec_each (operand, &a->operands) {
        if (!operand->is_output || operand->is_memory)
            continue;
        ir_operand value = has_prefix(operand->constraint, "{@cc")
                               ? x86_condition(a, operand->constraint + strlen("{@cc"))
                               : operand->value;
        unsigned width = result->parts[count].width;
        result->parts[count++] = value.kind == IR_ABSENT || value.kind == IR_UNINITIALISED
                                     ? ir_emit_approximate(&a->l->builder, width)
                                     : resize(a->l, value, width);
    }
}

static char *copy_string(lowering *l, const char *(*read)(LLVMValueRef, size_t *),
                         LLVMValueRef call)
{
    size_t length = 0;
    const char *string = read(LLVMGetCalledValue(call), &length);
    return arena_format(&l->scratch, "%.*s", (int)length, length ? string : "");
}

void lower_assembly(lowering *l, LLVMValueRef call)
{
    assembly a = {
        .l = l, .call = call, .template = copy_string(l, LLVMGetInlineAsmAsmString, call)};
    const char *constraints = copy_string(l, LLVMGetInlineAsmConstraintString, call);
    lowered *result = define(l, call);
    bool is_exact = read_operands(&a, arena_string(&l->scratch, constraints), result);
    bool is_x86 = l->linker->target.family == PROCESSOR_X86 &&
                  LLVMGetInlineAsmDialect(LLVMGetCalledValue(call)) == LLVMInlineAsmDialectATT;
    bool is_arm = l->linker->target.family == PROCESSOR_ARM;
    bool is_arm64 = is_arm && l->pointer_width == 64;
    char comment_sign = is_arm64 ? '/' : is_arm ? '@' : '#';
    assembly_listing listing = parse_assembly(a.template, comment_sign, &l->scratch);
    vec_each (instruction, &listing) {
        if (a.successor || ir_block_is_ended(&l->builder))
            break;
        is_exact = is_exact && (is_x86 ? lower_string_instruction(&a, instruction) ||
                                             lower_x86_instruction(&a, instruction)
                                : is_arm64 ? lower_arm64_instruction(&a, instruction)
                                           : lower_control_instruction(&a, instruction));
        if (!is_exact && (may_touch_memory(&a, constraints) || may_leave(&a, instruction) ||
                          may_access_memory(&a, instruction)))
            refuse(l, "inline assembly that may touch memory or jump (%s)", instruction->mnemonic);
    }
    if (!ir_block_is_ended(&l->builder)) {
        if (is_exact)
            write_results(&a, result);
        else
            define_approximate(l, call);
    }
    if (a.successor)
        ir_emit_jump(&l->builder, lower_edge(l, LLVMGetInstructionParent(call),
                                             LLVMGetSuccessor(call, a.successor)));
    vec_free(&listing);
    vec_free(&a.operands);
}
