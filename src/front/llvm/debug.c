#include "front/llvm/debug.h"

ir_location debug_location(debug_reader *reader, const char *directory, LLVMValueRef instruction)
{
    LLVMMetadataRef place = LLVMInstructionGetDebugLoc(instruction);
    if (!place)
        return (ir_location){0};
    LLVMMetadataRef file = LLVMDIScopeGetFile(LLVMDILocationGetScope(place));
    return (ir_location){node_path(reader, directory, file), LLVMDILocationGetLine(place),
                         LLVMDILocationGetColumn(place)};
}

debug_variable debug_local(debug_reader *reader, const char *directory, LLVMMetadataRef variable)
{
    if (!node_is(variable, LLVMDILocalVariableMetadataKind) &&
        !node_is(variable, LLVMDIGlobalVariableMetadataKind))
        return (debug_variable){0};
    return (debug_variable){
        node_string(reader, variable, AT_VARIABLE_NAME),
        debug_type(reader, directory, node_operand(reader, variable, AT_BASE_TYPE)),
        {node_path(reader, directory, LLVMDIVariableGetFile(variable)),
         LLVMDIVariableGetLine(variable), 0}};
}

debug_variable debug_global(debug_reader *reader, const char *directory, LLVMValueRef global)
{
    size_t count = 0;
    LLVMValueMetadataEntry *entries = LLVMGlobalCopyAllMetadata(global, &count);
    debug_variable variable = {0};
    for (unsigned i = 0; i < count; i++) {
        LLVMMetadataRef node = LLVMValueMetadataEntriesGetMetadata(entries, i);
        if (node_is(node, LLVMDIGlobalVariableExpressionMetadataKind))
            variable =
                debug_local(reader, directory, LLVMDIGlobalVariableExpressionGetVariable(node));
    }
    LLVMDisposeValueMetadataEntries(entries);
    return variable;
}

debug_variable debug_function(debug_reader *reader, const char *directory, LLVMValueRef function)
{
    LLVMMetadataRef node = LLVMGetSubprogram(function);
    if (!node)
        return (debug_variable){0};
    return (debug_variable){
        node_string(reader, node, AT_NAME),
        debug_type(reader, directory, node_operand(reader, node, AT_SIGNATURE)),
        {node_path(reader, directory, LLVMDIScopeGetFile(node)), LLVMDISubprogramGetLine(node), 0}};
}

void debug_reader_free(debug_reader *reader)
{
    map_free(&reader->types_by_node);
    map_free(&reader->types_by_shape);
    map_free(&reader->records_by_name);
    map_free(&reader->files);
    vec_free(&reader->unfilled);
    free(reader->working_directory);
}
