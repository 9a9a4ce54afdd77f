/* Source types, names and locations, from LLVM's debug information. */
#ifndef FRONT_LLVM_DEBUG_H
#define FRONT_LLVM_DEBUG_H

#include "base/map.h"
#include "ir/ir.h"

#include <llvm-c/Core.h>

typedef struct unfilled_record {
    ir_type *type;
    LLVMMetadataRef node;
} unfilled_record;

/* Zero all but the first two members to begin. */
typedef struct debug_reader {
    LLVMContextRef context;
    ir_program *program;
    map types_by_node, types_by_shape, records_by_name, files;
    VEC(unfilled_record) unfilled;
    char *working_directory;
} debug_reader;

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
bool debug_is_restrict(const debug_reader *reader, LLVMMetadataRef variable);
/* A path that works from here, and is as the user wrote it if that does. `start` may be NULL. */
const char *debug_path(debug_reader *reader, const char *start, const char *name);
/* A struct or union among the types read so far, by a name such as "struct node"; or NULL. */
const ir_type *debug_record(const debug_reader *reader, const char *name);
void debug_reader_free(debug_reader *reader);

#endif
