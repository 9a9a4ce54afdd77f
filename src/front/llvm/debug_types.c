/* Records are filled from a queue, which keeps the recursion as shallow as one declarator however
 * long the chains of types are. */
#include "front/llvm/debug_types.h"

#include "base/text.h"

enum { DEEPEST_DECLARATOR = 64 };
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

static bool is_type(LLVMMetadataRef node)
{
    return node_is(node, LLVMDIBasicTypeMetadataKind) ||
           node_is(node, LLVMDIDerivedTypeMetadataKind) ||
           node_is(node, LLVMDICompositeTypeMetadataKind) ||
           node_is(node, LLVMDISubroutineTypeMetadataKind);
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
    const char *name = node_string(reader, node, AT_NAME);
    ir_type type = {.name = name ? name : "int", .size = LLVMDITypeGetSizeInBits(node) / 8};
    if (strstr(type.name, "loat") || strstr(type.name, "double") || strstr(type.name, "complex"))
        type.kind = IR_TYPE_FLOAT;
    else
        type.is_signed = !strstr(type.name, "unsigned") && !strstr(type.name, "ool");
    return intern(reader, type, 0);
}

static bool has_qualifier(const debug_reader *reader, LLVMMetadataRef node, uint16_t tag)
{
    for (int i = 0; i < DEEPEST_DECLARATOR && node_is(node, LLVMDIDerivedTypeMetadataKind); i++) {
        if (LLVMGetDINodeTag(node) == tag || LLVMGetDINodeTag(node) == TAG_POINTER)
            return LLVMGetDINodeTag(node) == tag;
        node = node_operand(reader, node, AT_BASE_TYPE);
    }
    return false;
}

static const ir_type *read_pointer(debug_reader *reader, LLVMMetadataRef node, unsigned depth)
{
    LLVMMetadataRef base = node_operand(reader, node, AT_BASE_TYPE);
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
    const ir_type *type = read_type(reader, node_operand(reader, node, AT_BASE_TYPE), depth + 1);
    metadata_list ranges = node_list(reader, node, AT_ELEMENTS);
    for (uint32_t i = ranges.count; type && i-- > 0;) {
        LLVMMetadataRef range = as_node(ranges.items[i]);
        LLVMValueRef bound =
            node_is(range, LLVMDISubrangeMetadataKind) ? node_value(reader, range, 0) : NULL;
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
    metadata_list list = node_list(reader, node, AT_BASE_TYPE);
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
    metadata_list members = node_list(reader, node, AT_ELEMENTS);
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
    const char *tag = node_string(reader, node, AT_NAME);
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
    ir_enumerator enumerator = {node_string(reader, as_node(node), 0),
                                value ? (int64_t)strtoull(value + strlen("value: "), NULL, 10) : 0};
    LLVMDisposeMessage(printed);
    return enumerator;
}

/* The name of an enumerator is unique in its file, and as good as unique in the program. */
static const ir_type *read_enumeration(debug_reader *reader, LLVMMetadataRef node,
                                       const ir_type *integer)
{
    metadata_list list = node_list(reader, node, AT_ELEMENTS);
    const char *first = list.count ? node_string(reader, as_node(list.items[0]), 0) : NULL;
    ir_type *type = integer && first
                        ? intern(reader, *integer, hash_mix(hash_string(first), list.count))
                        : NULL;
    if (type && !type->enumerators) {
        ir_enumerator *all = arena_array(&reader->program->arena, ir_enumerator, list.count);
        vec_each (item, &list)
            if (node_is(as_node(*item), LLVMDIEnumeratorMetadataKind))
                all[type->enumerator_count++] = read_enumerator(reader, *item);
        type->enumerators = all;
    }
    vec_free(&list);
    return type ? type : integer;
}

static bool is_record(LLVMMetadataRef node)
{
    return node_is(node, LLVMDICompositeTypeMetadataKind) &&
           (LLVMGetDINodeTag(node) == TAG_STRUCTURE || LLVMGetDINodeTag(node) == TAG_UNION);
}

static const ir_type *read_new_type(debug_reader *reader, LLVMMetadataRef node, unsigned depth)
{
    if (node_is(node, LLVMDIBasicTypeMetadataKind))
        return read_base(reader, node);
    if (is_record(node))
        return read_record(reader, node, NULL);
    LLVMMetadataRef base = node_operand(reader, node, AT_BASE_TYPE);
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
                            read_record(reader, base, node_string(reader, node, AT_NAME)));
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
    metadata_list list = node_list(reader, record.node, AT_ELEMENTS);
    ir_member *members = arena_array(&reader->program->arena, ir_member, list.count + 1);
    uint32_t count = 0;
    vec_each (item, &list) {
        LLVMMetadataRef node = as_node(*item);
        if (!node_is(node, LLVMDIDerivedTypeMetadataKind) || LLVMGetDINodeTag(node) != TAG_MEMBER)
            continue;
        members[count] =
            (ir_member){.name = node_string(reader, node, AT_NAME),
                        .offset = LLVMDITypeGetOffsetInBits(node) / 8,
                        .type = read_type(reader, node_operand(reader, node, AT_BASE_TYPE), 0),
                        .is_bit_field = LLVMDITypeGetFlags(node) & LLVMDIFlagBitField};
        count += members[count].type != NULL;
    }
    record.type->members = members;
    record.type->member_count = count;
    record.type->location =
        (ir_location){node_path(reader, directory, LLVMDIScopeGetFile(record.node)),
                      LLVMDITypeGetLine(record.node), 0};
    vec_push(&reader->program->records, record.type);
    vec_free(&list);
}

const ir_type *debug_type(debug_reader *reader, const char *directory, LLVMMetadataRef node)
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

bool debug_is_restrict(const debug_reader *reader, LLVMMetadataRef variable)
{
    return node_is(variable, LLVMDILocalVariableMetadataKind) &&
           has_qualifier(reader, node_operand(reader, variable, AT_BASE_TYPE), TAG_RESTRICT);
}
