/* Reads the nodes of LLVM's debug information. The C interface shows most of a node only as a list
 * of operands, so the positions below are LLVM 19's. An operand that is absent gives NULL. */
#ifndef FRONT_LLVM_DEBUG_NODES_H
#define FRONT_LLVM_DEBUG_NODES_H

#include "base/map.h"
#include "ir/ir.h"

#include <llvm-c/Core.h>
#include <llvm-c/DebugInfo.h>

enum { AT_VARIABLE_NAME = 1, AT_NAME = 2, AT_BASE_TYPE = 3, AT_ELEMENTS = 4, AT_SIGNATURE = 4 };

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

typedef VEC(LLVMValueRef) metadata_list;

bool node_is(LLVMMetadataRef node, LLVMMetadataKind kind);
LLVMMetadataRef as_node(LLVMValueRef value);
LLVMValueRef node_value(const debug_reader *reader, LLVMMetadataRef node, unsigned index);
LLVMMetadataRef node_operand(const debug_reader *reader, LLVMMetadataRef node, unsigned index);
/* The caller frees the list. */
metadata_list node_list(const debug_reader *reader, LLVMMetadataRef node, unsigned index);
const char *node_string(const debug_reader *reader, LLVMMetadataRef node, unsigned index);
/* `directory` is where the compiler ran, or NULL for here. */
const char *node_path(debug_reader *reader, const char *directory, LLVMMetadataRef file);
/* A path that works from here, and is as the user wrote it if that does. `start` may be NULL. */
const char *debug_path(debug_reader *reader, const char *start, const char *name);

#endif
