/* Where the built program may round less often than its source says. x87 keeps any result in a
 * wider register. A fused multiply-add does not round its product, and GCC also fuses across
 * statements. The compiler decides each case, so the executor covers both. */
#include "front/llvm/lower.h"

static bool has_feature(const lowering *l, const char *feature)
{
    static const char key[] = "target-features";
    LLVMAttributeRef features =
        LLVMGetStringAttributeAtIndex(l->function, LLVMAttributeFunctionIndex, key, strlen(key));
    unsigned length = 0;
    const char *list = features ? LLVMGetStringAttributeValue(features, &length) : "";
    return memmem(list, length, feature, strlen(feature)) != NULL;
}

/* For 32 bits, GCC takes x87 even where there is SSE. */
static bool uses_x87(const lowering *l)
{
    return l->linker->target.family == PROCESSOR_X86 &&
           (l->pointer_width == 32 || has_feature(l, "-sse2"));
}

static bool may_fuse(const lowering *l)
{
    switch (l->linker->target.family) {
    case PROCESSOR_X86:
        return has_feature(l, "+fma");
    case PROCESSOR_ARM:
        return l->pointer_width == 64 || has_feature(l, "+vfp4") || has_feature(l, "+fp-armv8");
    case PROCESSOR_RISCV:
        return has_feature(l, "+f,") || has_feature(l, "+zfinx");
    default:
        return true;
    }
}

static bool may_be_added(LLVMValueRef product)
{
    if (!LLVMIsAInstruction(product) || LLVMGetInstructionOpcode(product) != LLVMFMul)
        return true;
    for (LLVMUseRef use = LLVMGetFirstUse(product); use; use = LLVMGetNextUse(use)) {
        LLVMOpcode user = LLVMGetInstructionOpcode(LLVMGetUser(use));
        if (user != LLVMFCmp && user != LLVMFDiv && (user < LLVMFPToUI || user > LLVMFPExt))
            return true;
    }
    return false;
}

ir_operand as_target_rounds(lowering *l, LLVMValueRef source, ir_operand result)
{
    ir_instruction *at = ir_last_instruction(&l->builder);
    bool is_product = at->float_operation == IR_FLOAT_MULTIPLY;
    if (!l->builder.function->is_model && at->float_operation != IR_FLOAT_REMAINDER &&
        (uses_x87(l) || (is_product && may_fuse(l) && may_be_added(source))))
        at->size = IR_FLOAT_MAY_BE_UNROUNDED;
    return result;
}
