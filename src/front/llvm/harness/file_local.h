/* CBMC's names for the static functions of other files. */
#ifndef FRONT_LLVM_HARNESS_FILE_LOCAL_H
#define FRONT_LLVM_HARNESS_FILE_LOCAL_H

#include <llvm-c/Core.h>

/* The static function of this module that the name stands for, or NULL. */
LLVMValueRef find_file_local(LLVMModuleRef module, const char *name);

#endif
