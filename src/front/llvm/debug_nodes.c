#include "front/llvm/debug_nodes.h"

enum { MOST_FIXED_OPERANDS = 24 };

bool node_is(LLVMMetadataRef node, LLVMMetadataKind kind)
{
    return node && LLVMGetMetadataKind(node) == kind;
}

LLVMValueRef node_value(const debug_reader *reader, LLVMMetadataRef node, unsigned index)
{
    LLVMValueRef wrapped = LLVMMetadataAsValue(reader->context, node);
    LLVMValueRef operands[MOST_FIXED_OPERANDS];
    unsigned count = LLVMGetMDNodeNumOperands(wrapped);
    if (index >= count || count > MOST_FIXED_OPERANDS)
        return NULL;
    LLVMGetMDNodeOperands(wrapped, operands);
    return operands[index];
}

LLVMMetadataRef as_node(LLVMValueRef value)
{
    return value ? LLVMValueAsMetadata(value) : NULL;
}

LLVMMetadataRef node_operand(const debug_reader *reader, LLVMMetadataRef node, unsigned index)
{
    return as_node(node_value(reader, node, index));
}

metadata_list node_list(const debug_reader *reader, LLVMMetadataRef node, unsigned index)
{
    metadata_list list = {0};
    LLVMValueRef tuple = node_value(reader, node, index);
    if (node_is(as_node(tuple), LLVMMDTupleMetadataKind)) {
        uint32_t count = LLVMGetMDNodeNumOperands(tuple);
        vec_resize(&list, count);
        LLVMGetMDNodeOperands(tuple, list.items);
    }
    return list;
}

const char *node_string(const debug_reader *reader, LLVMMetadataRef node, unsigned index)
{
    LLVMValueRef value = node_value(reader, node, index);
    unsigned length = 0;
    const char *string = value ? LLVMGetMDString(value, &length) : NULL;
    return length ? arena_format(&reader->program->arena, "%.*s", (int)length, string) : NULL;
}

const char *debug_path(debug_reader *reader, const char *start, const char *name)
{
    if (!name || name[0] == '/')
        return name;
    while (name[0] == '.' && name[1] == '/')
        name += 1 + strspn(name + 1, "/");
    if (start && !reader->working_directory)
        reader->working_directory = realpath(".", NULL);
    if (!start || (reader->working_directory && strcmp(start, reader->working_directory) == 0))
        return name;
    return arena_format(&reader->program->arena, "%s%s%s", start,
                        strcmp(start, "/") == 0 ? "" : "/", name);
}

static const char *read_path(debug_reader *reader, const char *directory, LLVMMetadataRef file)
{
    const char *start = node_string(reader, file, 1);
    return debug_path(reader, start && strcmp(start, ".") != 0 ? start : directory,
                      node_string(reader, file, 0));
}

const char *node_path(debug_reader *reader, const char *directory, LLVMMetadataRef file)
{
    if (!node_is(file, LLVMDIFileMetadataKind))
        return NULL;
    uint64_t key = hash_mix((uintptr_t)file, (uintptr_t)directory);
    if (!map_get(&reader->files, key))
        map_put_pointer(&reader->files, key, read_path(reader, directory, file));
    return map_get_pointer(&reader->files, key);
}
