/* Sizes and offsets, as 64-bit Mono has them. Sequential and explicit layouts are fixed by
 * ECMA-335 II.10.7; in an automatic one, Mono puts a class's references first. */
#include "front/cil/assembly/attributes.h"
#include "front/cil/types/objects.h"
#include "front/cil/types/types.h"

enum { MAX_LEAVES = 256, MAX_LAYOUT_DEPTH = 64, MAX_TYPE_SIZE = 1 << 28 };

typedef VEC(cil_leaf) leaf_vector;

static const char *lay_out(cil_world *world, cil_type *type, unsigned depth);

static uint64_t aligned(uint64_t offset, uint32_t alignment)
{
    return (offset + alignment - 1) / alignment * alignment;
}

static uint32_t scalar_size(const cil_type *type)
{
    static const uint8_t sizes[ELEMENT_U + 1] = {
        [ELEMENT_BOOLEAN] = 1, [ELEMENT_CHAR] = 2, [ELEMENT_I1] = 1,      [ELEMENT_U1] = 1,
        [ELEMENT_I2] = 2,      [ELEMENT_U2] = 2,   [ELEMENT_I4] = 4,      [ELEMENT_U4] = 4,
        [ELEMENT_I8] = 8,      [ELEMENT_U8] = 8,   [ELEMENT_R4] = 4,      [ELEMENT_R8] = 8,
        [ELEMENT_I] = 8,       [ELEMENT_U] = 8,    [ELEMENT_POINTER] = 8, [ELEMENT_BYREF] = 8,
    };
    if (cil_is_reference(type))
        return POINTER_SIZE;
    /* Most such types are enums. Of the others, only methods without a model see the inside. */
    if (type->is_undefined && type->element == ELEMENT_STRUCT)
        return sizes[ELEMENT_I4];
    return type->element < COUNT_OF(sizes) ? sizes[type->element] : 0;
}

static void show_size_in_view(cil_type *type)
{
    ir_type_kind kind = IR_TYPE_INTEGER;
    if (type->storage == ELEMENT_STRUCT)
        kind = IR_TYPE_STRUCT;
    else if (type->storage == ELEMENT_R4 || type->storage == ELEMENT_R8)
        kind = IR_TYPE_FLOAT;
    else if (type->storage == ELEMENT_OBJECT || type->storage == ELEMENT_POINTER ||
             type->storage == ELEMENT_BYREF)
        kind = IR_TYPE_POINTER;
    type->view.kind = kind;
    type->view.size = type->size;
    type->view.is_signed = cil_is_signed(type);
}

static uint32_t copies_of_fields(const cil_type *type)
{
    return MAX(type->inline_length, 1);
}

static void show_fields_in_view(cil_world *world, cil_type *type)
{
    uint32_t copies = type->leaves ? copies_of_fields(type) : 1;
    size_t most = (size_t)type->field_count * copies;
    ir_member *members = arena_array(world->arena, ir_member, most);
    type->view.members = members;
    type->fields_of_view = arena_array(world->arena, const cil_field *, most);
    for (uint32_t i = 0; i < type->field_count; i++) {
        const cil_field *field = &type->fields[i];
        for (uint32_t k = 0; k < copies && !(field->flags & MEMBER_STATIC); k++) {
            type->fields_of_view[type->view.member_count] = field;
            members[type->view.member_count++] = (ir_member){
                field->name, field->offset + k * field->type->size, .type = &field->type->view};
        }
    }
}

static const char *measure(cil_world *world, cil_type *type, unsigned depth)
{
    uint32_t size = scalar_size(type);
    if (!size)
        return type->element == ELEMENT_VOID ? NULL : lay_out(world, type, depth);
    if (!type->leaves) {
        type->size = type->alignment = size;
        type->has_references = cil_is_reference(type);
        type->storage = type->has_references ? ELEMENT_OBJECT : type->element;
        type->is_opaque = type->storage == ELEMENT_STRUCT;
        if (type->is_opaque)
            type->storage = ELEMENT_I4;
        type->leaves = arena_copy(world->arena, &(cil_leaf){0, size, type}, sizeof(cil_leaf));
        type->leaf_count = 1;
        show_size_in_view(type);
    }
    return NULL;
}

static void read_fields(cil_world *world, cil_type *type)
{
    const cil_class *class = type->class;
    const cil_metadata *metadata = cil_metadata_of(class);
    cil_scope scope = cil_scope_of(type);
    type->field_count = cil_is_black_box(world, type) ? 0 : class->field_end - class->first_field;
    type->fields = arena_array(world->arena, cil_field, type->field_count);
    for (uint32_t i = 0; i < type->field_count; i++) {
        uint32_t token = class->first_field + i;
        bytes signature = cil_blob_cell(metadata, token, FIELD_SIGNATURE);
        type->fields[i] = (cil_field){.name = cil_string_cell(metadata, token, FIELD_NAME),
                                      .owner = type,
                                      .type = cil_read_field_type(world, &scope, signature),
                                      .token = token,
                                      .flags = cil_cell(metadata, token, FIELD_FLAGS)};
    }
}

/* What objects.h keeps in front of the class's own fields. */
static uint32_t reserved_size(const cil_type *type)
{
    if (type->element == ELEMENT_STRING)
        return STRING_SIZE;
    if (cil_is_named(type, "System.Array"))
        return ARRAY_SIZE;
    if (cil_is_named(type, "System.Delegate"))
        return DELEGATE_SIZE;
    return cil_is_named(type, "System.Exception") ? EXCEPTION_SIZE : HEADER_SIZE;
}

/* Returns the end of the last field. */
static uint64_t place_fields(cil_type *type, uint64_t start, uint32_t *alignment)
{
    const cil_class *class = type->class;
    bool is_explicit = class->flags & TYPE_EXPLICIT;
    bool sorts = cil_is_reference(type) && !is_explicit && !(class->flags & TYPE_SEQUENTIAL);
    uint64_t end = start;
    for (unsigned pass = 0; pass < 2; pass++) {
        for (uint32_t i = 0; i < type->field_count; i++) {
            cil_field *field = &type->fields[i];
            if (field->flags & MEMBER_STATIC || pass != (sorts && !field->type->has_references))
                continue;
            uint32_t own = field->type->alignment;
            if (class->pack && !field->type->has_references)
                own = MIN(own, class->pack);
            *alignment = MAX(*alignment, own);
            const cil_field_facts *facts = &class->assembly->fields[cil_token_row(field->token)];
            uint64_t offset = is_explicit ? start + facts->explicit_offset : aligned(end, own);
            field->offset = (uint32_t)offset;
            end = MAX(end, offset + field->type->size);
        }
    }
    return end;
}

static void cover_gap(leaf_vector *leaves, uint32_t from, uint32_t to)
{
    while (from < to && leaves->count <= MAX_LEAVES) {
        uint32_t size = POINTER_SIZE;
        while (from % size || from + size > to)
            size /= 2;
        vec_push(leaves, (cil_leaf){from, size, NULL});
        from += size;
    }
}

/* Sorted by offset. Returns false if there are too many. */
static bool gather_leaves(const cil_type *type, leaf_vector *all)
{
    for (uint32_t i = 0; i < type->field_count; i++) {
        const cil_field *field = &type->fields[i];
        if (field->flags & MEMBER_STATIC)
            continue;
        uint32_t count = field->type->leaf_count;
        if (!field->type->leaves || all->count > 4 * MAX_LEAVES ||
            (uint64_t)count * copies_of_fields(type) > MAX_LEAVES)
            return false;
        for (uint32_t j = 0; j < count * copies_of_fields(type); j++) {
            cil_leaf leaf = field->type->leaves[j % count];
            leaf.offset += field->offset + j / count * field->type->size;
            uint32_t at = all->count;
            while (at && all->items[at - 1].offset > leaf.offset)
                at--;
            if (leaf.type)
                vec_insert(all, at, leaf);
        }
    }
    return true;
}

/* Of fields that overlap, the first is a leaf, and what it leaves of the others is a gap. */
static void find_leaves(cil_world *world, cil_type *type)
{
    leaf_vector all = {0}, leaves = {0};
    bool fits = gather_leaves(type, &all);
    uint32_t end = 0;
    vec_each (leaf, &all) {
        if (leaf->offset < end)
            continue;
        cover_gap(&leaves, end, leaf->offset);
        vec_push(&leaves, *leaf);
        end = leaf->offset + leaf->size;
    }
    cover_gap(&leaves, end, type->size);
    if (fits && leaves.count <= MAX_LEAVES) {
        type->leaves = vec_to_arena(&leaves, world->arena);
        type->leaf_count = leaves.count;
    }
    vec_free(&all);
    vec_free(&leaves);
}

uint32_t cil_vector_size(const cil_world *world)
{
    return world->vectors ? world->vectors->size : MANAGED_LEAST_VECTOR;
}

static const char *lay_out_struct(cil_world *world, cil_type *type)
{
    type->alignment = 1;
    bytes length =
        cil_compiler_attribute(type->class->assembly, type->class->token, "InlineArrayAttribute");
    type->inline_length = bytes_u32(&length);
    if (cil_is_named(type, VARIABLE_VECTOR) && type->class->assembly->is_model) {
        type->inline_length = cil_vector_size(world) / sizeof(uint64_t);
        if (world->vectors)
            world->vectors->are_used = true;
    }
    uint64_t end = place_fields(type, 0, &type->alignment) * copies_of_fields(type);
    uint64_t size = MAX(end, type->class->declared_size);
    /* Mono rounds up to the alignment, except an explicit layout that states its size. */
    if (!(type->class->flags & TYPE_EXPLICIT) || !type->class->declared_size)
        size = aligned(size, type->alignment);
    if (size > MAX_TYPE_SIZE)
        return "a struct is too large";
    type->size = (uint32_t)MAX(size, 1);
    type->object_size = HEADER_SIZE + type->size;
    type->storage = ELEMENT_STRUCT;
    for (uint32_t i = 0; i < type->field_count; i++) {
        if (type->fields[i].flags & MEMBER_STATIC)
            continue;
        type->has_references |= type->fields[i].type->has_references;
        type->is_opaque |= type->fields[i].type->is_opaque;
    }
    find_leaves(world, type);
    if (cil_derives_from(world, type, "System.Enum") && type->leaf_count == 1 &&
        type->leaves[0].type && !type->has_references)
        type->storage = type->leaves[0].type->storage;
    show_size_in_view(type);
    return NULL;
}

static const char *lay_out_class(cil_world *world, cil_type *type, unsigned depth)
{
    cil_find_supertypes(world, type);
    uint64_t end = reserved_size(type);
    /* Code cannot name the fields of a base that nothing defines, so they need no room. */
    if (type->base && !type->base->is_undefined) {
        const char *problem = lay_out(world, type->base, depth + 1);
        if (problem)
            return problem;
        end = MAX(end, type->base->object_size);
    }
    uint32_t alignment = 1;
    if (type->class)
        end = MAX(place_fields(type, end, &alignment), end + type->class->declared_size);
    if (end > MAX_TYPE_SIZE)
        return "a class is too large";
    type->object_size = (uint32_t)aligned(end, alignment);
    return NULL;
}

static const char *compute_layout(cil_world *world, cil_type *type, unsigned depth)
{
    if (!type->class && !cil_is_reference(type))
        return arena_format(world->arena, "the type %s has no layout", type->name);
    if (type->class)
        read_fields(world, type);
    /* The one field of Int32 is an Int32. */
    if (scalar_size(type) && !cil_is_reference(type)) {
        type->object_size = HEADER_SIZE + scalar_size(type);
        return NULL;
    }
    for (uint32_t i = 0; i < type->field_count; i++) {
        const cil_field *field = &type->fields[i];
        if (field->flags & MEMBER_STATIC)
            continue;
        const char *problem = measure(world, field->type, depth + 1);
        if (problem || !field->type->size)
            return problem ? problem : "a field has the type void";
    }
    return cil_is_reference(type) ? lay_out_class(world, type, depth) : lay_out_struct(world, type);
}

static const char *lay_out(cil_world *world, cil_type *type, unsigned depth)
{
    if (type->problem || type->layout == DONE)
        return type->problem;
    if (type->layout == STARTED || depth > MAX_LAYOUT_DEPTH)
        return "a type contains itself, or is nested too deeply";
    type->layout = STARTED;
    type->problem = compute_layout(world, type, depth);
    type->layout = DONE;
    if (!type->problem)
        show_fields_in_view(world, type);
    return type->problem;
}

const char *cil_measure(cil_world *world, cil_type *type)
{
    return measure(world, type, 0);
}

const char *cil_lay_out(cil_world *world, cil_type *type)
{
    const char *problem = measure(world, type, 0);
    return problem ? problem : lay_out(world, type, 0);
}

bool cil_holds_address(cil_world *world, cil_type *type)
{
    if (type->element == ELEMENT_POINTER || type->element == ELEMENT_BYREF)
        return true;
    if (type->element != ELEMENT_STRUCT || cil_measure(world, type))
        return false;
    for (uint32_t i = 0; i < type->field_count; i++)
        if (!(type->fields[i].flags & MEMBER_STATIC) &&
            cil_holds_address(world, type->fields[i].type))
            return true;
    return false;
}
