/* The kernel's structs as this module sees them. A member that the module reads but never writes
 * must be the kernel's to set, so it takes any value when the kernel is given the struct. */
#include "front/llvm/linux/linux.h"

enum { DEEPEST_RECORD = 6 };

static bool is_record(const ir_type *type)
{
    return type && (type->kind == IR_TYPE_STRUCT || type->kind == IR_TYPE_UNION);
}

/* Looks for a member's name, or else for a type's. */
static const ir_member *search(const ir_type *record, const char *name, bool is_of_type,
                               uint64_t *offset, unsigned depth)
{
    for (uint32_t i = 0; is_record(record) && depth < DEEPEST_RECORD && i < record->member_count;
         i++) {
        const ir_member *member = &record->members[i], *found = NULL;
        const char *own_name = is_of_type ? member->type->name : member->name;
        if (own_name && strcmp(own_name, name) == 0)
            found = member;
        else if (is_of_type || !member->name)
            found = search(member->type, name, is_of_type, offset, depth + 1);
        if (found) {
            *offset += member->offset;
            return found;
        }
    }
    return NULL;
}

const ir_member *find_member(const ir_type *record, const char *name, uint64_t *offset)
{
    return search(record, name, false, offset, 0);
}

const ir_type *find_embedded(const ir_type *record, const char *name, uint64_t *offset)
{
    if (record && strcmp(record->name, name) == 0)
        return record;
    const ir_member *member = search(record, name, true, offset, 0);
    return member ? member->type : NULL;
}

static bool is_kernels_scalar(const linker *linker, const ir_type *record, const ir_member *member)
{
    return (member->type->kind == IR_TYPE_POINTER ||
            (member->type->kind == IR_TYPE_INTEGER && member->type->size <= sizeof(uint64_t))) &&
           !member->is_bit_field && member_uses(linker, record, member->offset) == MEMBER_IS_READ;
}

static bool is_list(const linker *linker, const ir_type *record, const ir_member *member)
{
    return strcmp(member->type->name, "struct list_head") == 0 &&
           member_uses(linker, record, member->offset);
}

static bool has_members(const linker *linker, const ir_type *record, unsigned depth)
{
    for (uint32_t i = 0; is_record(record) && depth < DEEPEST_RECORD && i < record->member_count;
         i++)
        if (is_kernels_scalar(linker, record, &record->members[i]) ||
            is_list(linker, record, &record->members[i]) ||
            has_members(linker, record->members[i].type, depth + 1))
            return true;
    return false;
}

bool has_kernel_members(const linker *linker, const ir_type *record)
{
    return has_members(linker, record, 0);
}

typedef struct filling {
    linker *linker;
    ir_builder *builder;
    ir_operand address;
    bool overwrites;
} filling;

static void fill_scalar(const filling *f, const ir_member *member, ir_operand place)
{
    ir_builder *builder = f->builder;
    unsigned width = (unsigned)member->type->size * 8;
    uint32_t after = IR_NONE;
    if (!f->overwrites) {
        uint32_t write = ir_add_block(builder);
        ir_operand old = ir_emit_resize(builder, ir_emit_load(builder, place, width), 64, false);
        after = ir_add_block(builder);
        ir_emit_branch(builder, call_model(f->linker, builder, "__memprove_is_unset", &old, 1, 1),
                       write, after);
        builder->block = write;
    }
    ir_emit_store(builder, place,
                  member->type->kind == IR_TYPE_POINTER
                      ? ir_emit_primitive(builder, IR_PRIMITIVE_ON_DEMAND, NULL, width)
                      : emit_input(builder, member->name ? member->name : "member", width));
    if (after != IR_NONE) {
        ir_emit_jump(builder, after);
        builder->block = after;
    }
}

static void fill_record(const filling *f, const ir_type *record, uint64_t offset, unsigned depth)
{
    for (uint32_t i = 0; is_record(record) && depth < DEEPEST_RECORD && i < record->member_count;
         i++) {
        const ir_member *member = &record->members[i];
        if (is_list(f->linker, record, member)) {
            ir_operand head = ir_emit_field(f->builder, f->address, offset + member->offset, NULL);
            call_model(f->linker, f->builder, "__memprove_begin_list", &head, 1, 0);
        } else if (is_kernels_scalar(f->linker, record, member)) {
            fill_scalar(f, member,
                        ir_emit_field(f->builder, f->address, offset + member->offset, NULL));
        } else if (strcmp(member->type->name, "struct list_head") != 0 &&
                   strcmp(member->type->name, "struct kref") != 0) {
            fill_record(f, member->type, offset + member->offset, depth + 1);
        }
    }
}

void populate(linker *linker, ir_builder *builder, ir_operand address, const ir_type *record,
              bool overwrites)
{
    fill_record(&(filling){linker, builder, address, overwrites}, record, 0, 0);
}

/* Follows a path such as "device.kobj.name". NULL if the module does not know all of it. */
static const ir_type *follow_path(lowering *l, LLVMValueRef string, uint64_t *offset,
                                  unsigned *uses)
{
    size_t length = 0;
    char *path = arena_string(&l->scratch, LLVMGetAsString(LLVMGetInitializer(string), &length));
    const ir_type *type =
        debug_record(&l->linker->debug, arena_format(&l->scratch, "struct %s", strsep(&path, ".")));
    while (type && path) {
        const ir_member *member = find_member(type, strsep(&path, "."), offset);
        *uses = member ? member_uses(l->linker, type, member->offset) : 0;
        type = member ? member->type : NULL;
    }
    return type;
}

bool lower_layout_query(lowering *l, LLVMValueRef call, const char *name)
{
    if (!l->builder.function->is_model)
        return false;
    if (is_listed(name, "__memprove_is_ready")) {
        ir_operand test = ir_function_address(l->linker->program, l->linker->readiness);
        define_scalar(l, call,
                      ir_emit_call(&l->builder, test, operand_of(l, call, 0)->parts, 1, 1));
        return true;
    }
    if (!is_listed(name, "__memprove_offset __memprove_size __memprove_uses __memprove_populate"))
        return false;
    uint64_t offset = 0;
    unsigned uses = 0;
    const ir_type *type = follow_path(l, LLVMGetOperand(call, 0), &offset, &uses);
    if (is_listed(name, "__memprove_offset"))
        define_scalar(l, call, ir_constant(64, type ? offset : UINT64_MAX));
    else if (is_listed(name, "__memprove_size"))
        define_scalar(l, call, ir_constant(64, type ? type->size : 0));
    else if (is_listed(name, "__memprove_uses"))
        define_scalar(l, call, ir_constant(32, uses));
    else
        populate(l->linker, &l->builder, scalar_of(l, call, 1), type, true);
    return true;
}

const ir_type *parameter_target(const ir_function *function, uint32_t index)
{
    const ir_type *signature = function->type;
    return signature && index < signature->member_count ? signature->members[index].type->target
                                                        : NULL;
}
