/* The addresses of weak symbols that nobody defines, which are no constants since they may be NULL.
 */
#ifndef FRONT_LLVM_WEAK_H
#define FRONT_LLVM_WEAK_H

#include "front/llvm/link.h"

bool may_be_missing(linker *linker, LLVMValueRef global);
ir_operand emit_weak_address(linker *linker, ir_builder *builder, LLVMValueRef global);
/* Has a constructor store the symbol's address at a place in a global. */
void initialise_with_weak_address(linker *linker, ir_operand place, LLVMValueRef global);

#endif
