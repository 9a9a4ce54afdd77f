/* Finds a custom attribute (ECMA-335 II.22.10). Its row names a constructor, whose class is the
 * attribute. Few are ever asked for, so the table is searched and not indexed. */
#include "front/cil/assembly/attributes.h"

enum { TABLE_ATTRIBUTE = 0x0c, PROLOG_SIZE = 2 };
enum { ATTRIBUTE_OWNER, ATTRIBUTE_CONSTRUCTOR, ATTRIBUTE_VALUE };

static uint32_t class_of(const cil_assembly *assembly, uint32_t constructor)
{
    if (cil_token_table(constructor) == TABLE_METHOD && cil_token_row(constructor))
        return assembly->method_owners[cil_token_row(constructor)]->token;
    return cil_cell(&assembly->image.metadata, constructor, MEMBER_REF_PARENT);
}

static bytes find_attribute(const cil_assembly *assembly, uint32_t token, const char *space,
                            const char *name)
{
    const cil_metadata *metadata = &assembly->image.metadata;
    cil_each_row (row, metadata, (cil_table)TABLE_ATTRIBUTE) {
        if (cil_cell(metadata, row, ATTRIBUTE_OWNER) != token)
            continue;
        uint32_t class = class_of(assembly, cil_cell(metadata, row, ATTRIBUTE_CONSTRUCTOR));
        /* TypeRef has its names in the same columns. */
        if ((cil_token_table(class) != TABLE_TYPE_DEF &&
             cil_token_table(class) != TABLE_TYPE_REF) ||
            strcmp(cil_string_cell(metadata, class, TYPE_NAME), name) != 0 ||
            strcmp(cil_string_cell(metadata, class, TYPE_NAMESPACE), space) != 0)
            continue;
        bytes value = cil_blob_cell(metadata, row, ATTRIBUTE_VALUE);
        bytes_take(&value, MIN(value.left, (size_t)PROLOG_SIZE));
        return value;
    }
    return (bytes){.failed = true};
}

bytes cil_compiler_attribute(const cil_assembly *assembly, uint32_t token, const char *name)
{
    return find_attribute(assembly, token, "System.Runtime.CompilerServices", name);
}

bool cil_is_thread_static(const cil_assembly *assembly, uint32_t field)
{
    return !find_attribute(assembly, field, "System", "ThreadStaticAttribute").failed;
}
