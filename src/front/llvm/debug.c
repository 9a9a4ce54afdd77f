/* LLVM's C interface shows most of a debug node only as a list of operands, so the positions below
 * are LLVM 19's. Records are filled from a queue, which keeps the recursion as shallow as one
 * declarator however long the chains of types are. */
#include "front/llvm/debug.h"

#include "base/text.h"

#include <llvm-c/DebugInfo.h>

enum { VARIABLE_NAME = 1, NODE_NAME = 2, BASE_TYPE = 3, ELEMENTS = 4, SUBPROGRAM_TYPE = 4 };
enum { MOST_FIXED_OPERANDS = 24, DEEPEST_DECLARATOR = 64 };
enum {
    TAG_ARRAY = 0x01,
    TAG_ENUMERATION = 0x04,
    TAG_MEMBER = 0x0d,
    TAG_POINTER = 0x0f,
    TAG_STRUCTURE = 0x13,
    TAG_SUBROUTINE = 0x15,
    TAG_TYPEDEF = 0x16,
    TAG_UNION = 0x17,
    TAG_BASE = 0x24,
    TAG_CONST = 0x26,
    TAG_RESTRICT = 0x37,
};

typedef VEC(LLVMValueRef) operand_list;

static bool is_kind(LLVMMetadataRef node, LLVMMetadataKind kind)
{
    return node && LLVMGetMetadataKind(node) == kind;
}

static bool is_type(LLVMMetadataRef node)
{
    return is_kind(node, LLVMDIBasicTypeMetadataKind) ||
           is_kind(node, LLVMDIDerivedTypeMetadataKind) ||
           is_kind(node, LLVMDICompositeTypeMetadataKind) ||
           is_kind(node, LLVMDISubroutineTypeMetadataKind);
}

static LLVMValueRef operand_value(const debug_reader *reader, LLVMMetadataRef node, unsigned index)
{
    LLVMValueRef wrapped = LLVMMetadataAsValue(reader->context, node);
    LLVMValueRef operands[MOST_FIXED_OPERANDS];
    unsigned count = LLVMGetMDNodeNumOperands(wrapped);
    if (index >= count || count > MOST_FIXED_OPERANDS)
        return NULL;
    LLVMGetMDNodeOperands(wrapped, operands);
    return operands[index];
}

static LLVMMetadataRef as_node(LLVMValueRef value)
{
    return value ? LLVMValueAsMetadata(value) : NULL;
}

static LLVMMetadataRef operand(const debug_reader *reader, LLVMMetadataRef node, unsigned index)
{
    return as_node(operand_value(reader, node, index));
}

static operand_list list_operand(const debug_reader *reader, LLVMMetadataRef node, unsigned index)
{
    operand_list list = {0};
    LLVMValueRef tuple = operand_value(reader, node, index);
    if (is_kind(as_node(tuple), LLVMMDTupleMetadataKind)) {
        uint32_t count = LLVMGetMDNodeNumOperands(tuple);
        vec_resize(&list, count);
        LLVMGetMDNodeOperands(tuple, list.items);
    }
    return list;
}

static const char *string_operand(const debug_reader *reader, LLVMMetadataRef node, unsigned index)
{
    LLVMValueRef value = operand_value(reader, node, index);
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
    const char *start = string_operand(reader, file, 1);
    return debug_path(reader, start && strcmp(start, ".") != 0 ? start : directory,
                      string_operand(reader, file, 0));
}

static const char *path_of(debug_reader *reader, const char *directory, LLVMMetadataRef file)
{
    if (!is_kind(file, LLVMDIFileMetadataKind))
        return NULL;
    uint64_t key = hash_mix((uintptr_t)file, (uintptr_t)directory);
    if (!map_get(&reader->files, key))
        map_put_pointer(&reader->files, key, read_path(reader, directory, file));
    return map_get_pointer(&reader->files, key);
}

static const char *name_of(const ir_type *type)
{
    return type ? type->name : "void";
}

/* The one type that equals this one in name, size, target and `detail`. */
static ir_type *intern(debug_reader *reader, ir_type type, uint64_t detail)
{
    uint64_t key = hash_mix(hash_mix(hash_string(type.name), type.size), (uintptr_t)type.target);
    key = hash_mix(key, detail);
    ir_type *known = map_get_pointer(&reader->types_by_shape, key);
    if (!known) {
        known = arena_copy(&reader->program->arena, &type, sizeof type);
        known->name = arena_string(&reader->program->arena, type.name);
        map_put_pointer(&reader->types_by_shape, key, known);
    }
    return known;
}

static const ir_type *read_type(debug_reader *reader, LLVMMetadataRef node, unsigned depth);

static const ir_type *read_base(debug_reader *reader, LLVMMetadataRef node)
{
    const char *name = string_operand(reader, node, NODE_NAME);
    ir_type type = {.name = name ? name : "int", .size = LLVMDITypeGetSizeInBits(node) / 8};
    if (strstr(type.name, "loat") || strstr(type.name, "double") || strstr(type.name, "complex"))
        type.kind = IR_TYPE_FLOAT;
    else
        type.is_signed = !strstr(type.name, "unsigned") && !strstr(type.name, "ool");
    return intern(reader, type, 0);
}

static bool has_qualifier(const debug_reader *reader, LLVMMetadataRef node, uint16_t tag)
{
    for (int i = 0; i < DEEPEST_DECLARATOR && is_kind(node, LLVMDIDerivedTypeMetadataKind); i++) {
        if (LLVMGetDINodeTag(node) == tag || LLVMGetDINodeTag(node) == TAG_POINTER)
            return LLVMGetDINodeTag(node) == tag;
        node = operand(reader, node, BASE_TYPE);
    }
    return false;
}

static const ir_type *read_pointer(debug_reader *reader, LLVMMetadataRef node, unsigned depth)
{
    LLVMMetadataRef base = operand(reader, node, BASE_TYPE);
    ir_type type = {.kind = IR_TYPE_POINTER,
                    .size = reader->program->pointer_width / 8,
                    .target_is_const = has_qualifier(reader, base, TAG_CONST),
                    .target = read_type(reader, base, depth + 1)};
    const char *target = name_of(type.target);
    const char *parameters = strchr(target, '(');
    text name = {0};
    if (parameters && type.target->kind == IR_TYPE_FUNCTION)
        text_format(&name, "%.*s(*)%s", (int)(parameters - target), target, parameters);
    else if (type.target && type.target->kind == IR_TYPE_POINTER)
        text_format(&name, "%s%s*", target, type.target_is_const ? "const " : "");
    else
        text_format(&name, "%s%s *", type.target_is_const ? "const " : "", target);
    type.name = text_string(&name);
    const ir_type *pointer = intern(reader, type, 0);
    vec_free(&name);
    return pointer;
}

static const ir_type *read_array(debug_reader *reader, LLVMMetadataRef node, unsigned depth)
{
    const ir_type *type = read_type(reader, operand(reader, node, BASE_TYPE), depth + 1);
    operand_list ranges = list_operand(reader, node, ELEMENTS);
    for (uint32_t i = ranges.count; type && i-- > 0;) {
        LLVMMetadataRef range = as_node(ranges.items[i]);
        LLVMValueRef bound =
            is_kind(range, LLVMDISubrangeMetadataKind) ? operand_value(reader, range, 0) : NULL;
        long long count = bound && LLVMIsAConstantInt(bound) ? LLVMConstIntGetSExtValue(bound) : 0;
        int stem = (int)strcspn(type->name, "[");
        text name = {0};
        text_format(&name, "%.*s[%.0lld]%s", stem, type->name, MAX(count, 0), type->name + stem);
        type = intern(reader,
                      (ir_type){.kind = IR_TYPE_ARRAY,
                                .name = text_string(&name),
                                .size = type->size * (uint64_t)MAX(count, 0),
                                .target = type},
                      0);
        vec_free(&name);
    }
    vec_free(&ranges);
    return type;
}

static const ir_type *read_signature(debug_reader *reader, LLVMMetadataRef node, unsigned depth)
{
    operand_list list = list_operand(reader, node, BASE_TYPE);
    ir_member *parameters = arena_array(&reader->program->arena, ir_member, list.count + 1);
    ir_type type = {.kind = IR_TYPE_FUNCTION, .members = parameters};
    type.target = list.count ? read_type(reader, as_node(list.items[0]), depth + 1) : NULL;
    text name = {0};
    text_format(&name, "%s (", name_of(type.target));
    for (uint32_t i = 1; i < list.count; i++) {
        const ir_type *parameter = read_type(reader, as_node(list.items[i]), depth + 1);
        text_format(&name, "%s%s", i > 1 ? ", " : "", parameter ? parameter->name : "...");
        if (parameter)
            parameters[type.member_count++].type = parameter;
    }
    text_add(&name, list.count > 1 ? ")" : "void)");
    type.name = text_string(&name);
    const ir_type *signature = intern(reader, type, 0);
    vec_free(&name);
    vec_free(&list);
    return signature;
}

static uint64_t hash_members(const debug_reader *reader, LLVMMetadataRef node)
{
    operand_list members = list_operand(reader, node, ELEMENTS);
    uint64_t hash = LLVMDITypeGetSizeInBits(node);
    vec_each (member, &members) {
        if (!is_type(as_node(*member)))
            continue;
        size_t length = 0;
        const char *name = LLVMDITypeGetName(as_node(*member), &length);
        for (size_t i = 0; i < length; i++)
            hash = hash_mix(hash, (unsigned char)name[i]);
        hash = hash_mix(hash, LLVMDITypeGetOffsetInBits(as_node(*member)));
    }
    vec_free(&members);
    return hash;
}

/* A record that one file only declares is the same type as another file's definition. */
static const ir_type *read_record(debug_reader *reader, LLVMMetadataRef node, const char *alias)
{
    arena *arena = &reader->program->arena;
    bool is_union = LLVMGetDINodeTag(node) == TAG_UNION;
    const char *tag = string_operand(reader, node, NODE_NAME);
    const char *name = !tag && alias ? alias
                                     : arena_format(arena, "%s %s", is_union ? "union" : "struct",
                                                    tag ? tag : "<anonymous>");
    ir_type *named = map_get_pointer(&reader->records_by_name, hash_string(name));
    bool is_declaration = LLVMDITypeGetFlags(node) & LLVMDIFlagFwdDecl;
    uint64_t shape = hash_mix(hash_string(name), hash_members(reader, node));
    ir_type *type = is_declaration ? named : map_get_pointer(&reader->types_by_shape, shape);
    if (type)
        return type;
    type = named && !named->size && !named->members ? named : arena_new(arena, ir_type);
    type->kind = is_union ? IR_TYPE_UNION : IR_TYPE_STRUCT;
    type->name = name;
    type->size = LLVMDITypeGetSizeInBits(node) / 8;
    if (!named)
        map_put_pointer(&reader->records_by_name, hash_string(name), type);
    if (!is_declaration) {
        map_put_pointer(&reader->types_by_shape, shape, type);
        vec_push(&reader->unfilled, (unfilled_record){type, node});
    }
    return type;
}

/* The C interface shows an enumerator's value only in its printed form. */
static ir_enumerator read_enumerator(const debug_reader *reader, LLVMValueRef node)
{
    char *printed = LLVMPrintValueToString(node);
    const char *value = strstr(printed, "value: ");
    ir_enumerator enumerator = {string_operand(reader, as_node(node), 0),
                                value ? (int64_t)strtoull(value + strlen("value: "), NULL, 10) : 0};
    LLVMDisposeMessage(printed);
    return enumerator;
}

/* The name of an enumerator is unique in its file, and as good as unique in the program. */
static const ir_type *read_enumeration(debug_reader *reader, LLVMMetadataRef node,
                                       const ir_type *integer)
{
    operand_list list = list_operand(reader, node, ELEMENTS);
    const char *first = list.count ? string_operand(reader, as_node(list.items[0]), 0) : NULL;
    ir_type *type = integer && first
                        ? intern(reader, *integer, hash_mix(hash_string(first), list.count))
                        : NULL;
    if (type && !type->enumerators) {
        ir_enumerator *all = arena_array(&reader->program->arena, ir_enumerator, list.count);
        vec_each (item, &list)
            if (is_kind(as_node(*item), LLVMDIEnumeratorMetadataKind))
                all[type->enumerator_count++] = read_enumerator(reader, *item);
        type->enumerators = all;
    }
    vec_free(&list);
    return type ? type : integer;
}

static bool is_record(LLVMMetadataRef node)
{
    return is_kind(node, LLVMDICompositeTypeMetadataKind) &&
           (LLVMGetDINodeTag(node) == TAG_STRUCTURE || LLVMGetDINodeTag(node) == TAG_UNION);
}

static const ir_type *read_new_type(debug_reader *reader, LLVMMetadataRef node, unsigned depth)
{
    if (is_kind(node, LLVMDIBasicTypeMetadataKind))
        return read_base(reader, node);
    if (is_record(node))
        return read_record(reader, node, NULL);
    LLVMMetadataRef base = operand(reader, node, BASE_TYPE);
    switch (LLVMGetDINodeTag(node)) {
    case TAG_POINTER:
        return read_pointer(reader, node, depth);
    case TAG_ARRAY:
        return read_array(reader, node, depth);
    case TAG_SUBROUTINE:
        return read_signature(reader, node, depth);
    case TAG_TYPEDEF:
        if (is_record(base) && !map_get(&reader->types_by_node, (uintptr_t)base))
            map_put_pointer(&reader->types_by_node, (uintptr_t)base,
                            read_record(reader, base, string_operand(reader, node, NODE_NAME)));
        return read_type(reader, base, depth + 1);
    case TAG_ENUMERATION:
        return read_enumeration(reader, node, read_type(reader, base, depth + 1));
    default: /* a qualifier */
        return read_type(reader, base, depth + 1);
    }
}

static const ir_type *read_type(debug_reader *reader, LLVMMetadataRef node, unsigned depth)
{
    if (!is_type(node) || depth > DEEPEST_DECLARATOR)
        return NULL;
    const ir_type *type = map_get_pointer(&reader->types_by_node, (uintptr_t)node);
    if (!type) {
        type = read_new_type(reader, node, depth);
        map_put_pointer(&reader->types_by_node, (uintptr_t)node, type);
    }
    return type;
}

static void fill_record(debug_reader *reader, const char *directory, unfilled_record record)
{
    operand_list list = list_operand(reader, record.node, ELEMENTS);
    ir_member *members = arena_array(&reader->program->arena, ir_member, list.count + 1);
    uint32_t count = 0;
    vec_each (item, &list) {
        LLVMMetadataRef node = as_node(*item);
        if (!is_kind(node, LLVMDIDerivedTypeMetadataKind) || LLVMGetDINodeTag(node) != TAG_MEMBER)
            continue;
        members[count] = (ir_member){.name = string_operand(reader, node, NODE_NAME),
                                     .offset = LLVMDITypeGetOffsetInBits(node) / 8,
                                     .type = read_type(reader, operand(reader, node, BASE_TYPE), 0),
                                     .is_bit_field = LLVMDITypeGetFlags(node) & LLVMDIFlagBitField};
        count += members[count].type != NULL;
    }
    record.type->members = members;
    record.type->member_count = count;
    record.type->location =
        (ir_location){path_of(reader, directory, LLVMDIScopeGetFile(record.node)),
                      LLVMDITypeGetLine(record.node), 0};
    vec_push(&reader->program->records, record.type);
    vec_free(&list);
}

static const ir_type *read_whole_type(debug_reader *reader, const char *directory,
                                      LLVMMetadataRef node)
{
    const ir_type *type = read_type(reader, node, 0);
    while (reader->unfilled.count)
        fill_record(reader, directory, vec_pop(&reader->unfilled));
    return type;
}

const ir_type *debug_record(const debug_reader *reader, const char *name)
{
    return map_get_pointer(&reader->records_by_name, hash_string(name));
}

ir_location debug_location(debug_reader *reader, const char *directory, LLVMValueRef instruction)
{
    LLVMMetadataRef place = LLVMInstructionGetDebugLoc(instruction);
    if (!place)
        return (ir_location){0};
    LLVMMetadataRef file = LLVMDIScopeGetFile(LLVMDILocationGetScope(place));
    return (ir_location){path_of(reader, directory, file), LLVMDILocationGetLine(place),
                         LLVMDILocationGetColumn(place)};
}

debug_variable debug_local(debug_reader *reader, const char *directory, LLVMMetadataRef variable)
{
    if (!is_kind(variable, LLVMDILocalVariableMetadataKind) &&
        !is_kind(variable, LLVMDIGlobalVariableMetadataKind))
        return (debug_variable){0};
    return (debug_variable){
        string_operand(reader, variable, VARIABLE_NAME),
        read_whole_type(reader, directory, operand(reader, variable, BASE_TYPE)),
        {path_of(reader, directory, LLVMDIVariableGetFile(variable)),
         LLVMDIVariableGetLine(variable), 0}};
}

debug_variable debug_global(debug_reader *reader, const char *directory, LLVMValueRef global)
{
    size_t count = 0;
    LLVMValueMetadataEntry *entries = LLVMGlobalCopyAllMetadata(global, &count);
    debug_variable variable = {0};
    for (unsigned i = 0; i < count; i++) {
        LLVMMetadataRef node = LLVMValueMetadataEntriesGetMetadata(entries, i);
        if (is_kind(node, LLVMDIGlobalVariableExpressionMetadataKind))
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
        string_operand(reader, node, NODE_NAME),
        read_whole_type(reader, directory, operand(reader, node, SUBPROGRAM_TYPE)),
        {path_of(reader, directory, LLVMDIScopeGetFile(node)), LLVMDISubprogramGetLine(node), 0}};
}

bool debug_is_restrict(const debug_reader *reader, LLVMMetadataRef variable)
{
    return is_kind(variable, LLVMDILocalVariableMetadataKind) &&
           has_qualifier(reader, operand(reader, variable, BASE_TYPE), TAG_RESTRICT);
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
