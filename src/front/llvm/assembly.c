/* Inline assembly. Only an empty statement, which is a barrier for the compiler, is understood. */
#include "front/llvm/lower.h"

void lower_assembly(lowering *l, LLVMValueRef call)
{
    size_t length = 0;
    LLVMGetInlineAsmAsmString(LLVMGetCalledValue(call), &length);
    if (length)
        refuse(l, "inline assembly");
    else
        define_approximate(l, call);
}
