/* Starts clang on the embedded text of a model. The bitcode is the child's output. */
#ifndef FRONT_LLVM_COMPILE_MODEL_H
#define FRONT_LLVM_COMPILE_MODEL_H

#include "front/llvm/process.h"
#include "front/llvm/target.h"

typedef struct model_request {
    const char *clang;
    const struct store *cache; /* may be NULL */
    const char *name;          /* as in "libc/string.c" */
    const char *triple;
    const char *abi; /* NULL for the triple's own */
    c_library library;
} model_request;

/* False, with errno, if no process could be made. */
bool start_clang_on_model(child *child, const model_request *request);

#endif
