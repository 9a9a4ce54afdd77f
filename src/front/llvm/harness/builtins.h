/* The parts of CBMC's and KLEE's dialects that no model in C can express. */
#ifndef FRONT_LLVM_HARNESS_BUILTINS_H
#define FRONT_LLVM_HARNESS_BUILTINS_H

#include "front/llvm/lower.h"

/* False if the call is an ordinary one. `function` is its resolved callee. */
bool lower_harness_call(lowering *l, LLVMValueRef call, LLVMValueRef function);
/* Gives a declared function, whose parameters are in place, the body that its name promises. */
void define_harness_function(lowering *l);

#endif
