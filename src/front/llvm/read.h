/* Turns each input file into an LLVM module. */
#ifndef FRONT_LLVM_READ_H
#define FRONT_LLVM_READ_H

#include "front/llvm/compile_model.h"
#include "front/llvm/embedded.h"
#include "front/llvm/load.h"

#include <llvm-c/Core.h>

/* Fills modules[i] for each unit. They belong to the context, also after a failure. headers[i]
 * gets a line for each header that the unit includes, but for the system's. */
load_status read_modules(const load_request *request, LLVMContextRef context,
                         LLVMModuleRef *modules, text *headers, text *error);
/* Opens one of the built-in models. A function's body is not read before read_body is called. */
LLVMModuleRef open_model(LLVMContextRef context, const embedded_model *model);
/* Compiles one for another target. NULL if that fails. */
LLVMModuleRef compile_model(LLVMContextRef context, const model_request *request, double deadline);
void read_body(LLVMValueRef function);

#endif
