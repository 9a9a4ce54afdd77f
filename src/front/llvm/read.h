/* Turns each input file into an LLVM module. */
#ifndef FRONT_LLVM_READ_H
#define FRONT_LLVM_READ_H

#include "front/llvm/load.h"

#include <llvm-c/Core.h>

/* Fills modules[i] for each unit. They belong to the context, also after a failure. */
load_status read_modules(const load_request *request, LLVMContextRef context,
                         LLVMModuleRef *modules, text *error);
/* Parses bitcode or terminated text that is known not to crash LLVM. NULL on failure. */
LLVMModuleRef parse_module(LLVMContextRef context, const char *name, const char *bytes, size_t size,
                           text *error);

#endif
