/* Which models hold for which C library. */
#ifndef FRONT_LLVM_PORTABILITY_H
#define FRONT_LLVM_PORTABILITY_H

#include "front/llvm/target.h"

/* `file` is the model's, as in "libc/string.c". */
bool model_holds_for(c_library library, const char *file, const char *name);
/* Whether the file has names that only newlib and picolibc use. */
bool is_for_embedded_libraries(const char *file);
/* The model's name for what the library calls so. */
const char *modelled_name(c_library library, const char *name);
/* Whether the struct, named as in LLVM, is one of the library's whose members the models lack. */
bool is_private_to_library(c_library library, const char *type_name);

#endif
