/* Small questions about LLVM's values that several steps of the lowering ask. They emit nothing. */
#include "front/llvm/lower.h"

unsigned attribute_kind(const char *name)
{
    return LLVMGetEnumAttributeKindForName(name, strlen(name));
}

LLVMTypeRef by_value_type(LLVMValueRef function_or_call, unsigned index)
{
    unsigned kind = attribute_kind("byval");
    LLVMAttributeRef attribute =
        LLVMIsAFunction(function_or_call)
            ? LLVMGetEnumAttributeAtIndex(function_or_call, index + 1, kind)
            : LLVMGetCallSiteEnumAttribute(function_or_call, index + 1, kind);
    return attribute ? LLVMGetTypeAttributeValue(attribute) : NULL;
}

const char *intrinsic_name(LLVMValueRef instruction)
{
    LLVMValueRef callee = LLVMIsACallInst(instruction) ? LLVMGetCalledValue(instruction) : NULL;
    return callee && LLVMIsAFunction(callee) && LLVMGetIntrinsicID(callee) ? symbol_name(callee)
                                                                           : "";
}
