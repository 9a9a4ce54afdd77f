/* What a function's declaration promises beyond its types: `nonnull`, `format`, `alloc_size`, array
 * parameters and the like. Bitcode keeps only a part of that, so clang is asked to print the
 * declarations of the file, once, when the first function needs them. */
#ifndef FRONT_LLVM_PROTOTYPES_H
#define FRONT_LLVM_PROTOTYPES_H

#include "front/llvm/link.h"

/* Its parameters are numbered as in the source. The extents live in the program's arena. */
ir_promises read_promises(linker *linker, LLVMValueRef declaration);
/* Fills in those of a function with a body. */
void read_own_promises(linker *linker, LLVMValueRef definition, ir_function *function);

#endif
