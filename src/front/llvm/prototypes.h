/* What a function's declaration promises beyond its types: `nonnull`, `format`, `alloc_size`, array
 * parameters and the like. Bitcode keeps only a part of that, so clang is asked to print the
 * declarations of the file, once, when the first function needs them. */
#ifndef FRONT_LLVM_PROTOTYPES_H
#define FRONT_LLVM_PROTOTYPES_H

#include "front/llvm/link.h"
#include "front/llvm/load.h"

/* Its parameters are numbered as in the source. The extents live in the program's arena. */
ir_promises read_promises(linker *linker, LLVMValueRef declaration);
/* Of one of the request's units. Empty if it is not C, or clang cannot read it a second time. */
const char *print_declarations(const load_request *request, uint32_t index, arena *arena);
/* Adds to those of a function with a body, from the declarations of its unit. */
void read_own_promises(const char *printed, ir_function *function, arena *arena);

#endif
