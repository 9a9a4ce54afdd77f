/* Finds the built-in model of a name, in the form that suits the program's target. */
#ifndef FRONT_LLVM_MODELS_H
#define FRONT_LLVM_MODELS_H

#include "front/llvm/linker.h"

/* Call it once the target and the platform are known. */
void index_models(linker *linker);
/* NULL if there is none. The models themselves may use one that is withheld from the program. */
LLVMValueRef find_model(linker *linker, const char *name);
/* If the name has a model that the program may not use: why. Else NULL. */
const char *why_model_is_withheld(linker *linker, const char *name);

#endif
