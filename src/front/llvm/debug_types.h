/* Source types from LLVM's debug information. Equal types of different files become one. */
#ifndef FRONT_LLVM_DEBUG_TYPES_H
#define FRONT_LLVM_DEBUG_TYPES_H

#include "front/llvm/debug_nodes.h"

/* With all the records that it leads to, in the program's arena. NULL for void. */
const ir_type *debug_type(debug_reader *reader, const char *directory, LLVMMetadataRef node);
/* A struct or union among the types read so far, by a name such as "struct node"; or NULL. */
const ir_type *debug_record(const debug_reader *reader, const char *name);
bool debug_is_restrict(const debug_reader *reader, LLVMMetadataRef variable);

#endif
