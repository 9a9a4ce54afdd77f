/* Turns each input file into an LLVM module. */
#ifndef FRONT_LLVM_READ_H
#define FRONT_LLVM_READ_H

#include "front/llvm/embedded.h"
#include "front/llvm/load.h"

#include <llvm-c/Core.h>

/* Fills modules[i] for each unit. They belong to the context, also after a failure. */
load_status read_modules(const load_request *request, LLVMContextRef context,
                         LLVMModuleRef *modules, text *error);
/* Opens one of the built-in models. A function's body is not read before read_body is called. */
LLVMModuleRef open_model(LLVMContextRef context, const embedded_model *model);
void read_body(LLVMValueRef function);

#endif
