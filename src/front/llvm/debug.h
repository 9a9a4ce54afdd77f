/* The names, types and locations of variables, functions and instructions,
 * from LLVM's debug information. */
#ifndef FRONT_LLVM_DEBUG_H
#define FRONT_LLVM_DEBUG_H

#include "front/llvm/debug_types.h"

typedef struct debug_variable {
    const char *name; /* NULL if there is no description */
    const ir_type *type;
    ir_location location;
} debug_variable;

/* `directory` is where the compiler ran, or NULL for here. Results live in the program's arena. */
ir_location debug_location(debug_reader *reader, const char *directory, LLVMValueRef instruction);
debug_variable debug_local(debug_reader *reader, const char *directory, LLVMMetadataRef variable);
debug_variable debug_global(debug_reader *reader, const char *directory, LLVMValueRef global);
debug_variable debug_function(debug_reader *reader, const char *directory, LLVMValueRef function);
void debug_reader_free(debug_reader *reader);

#endif
