/* The kernel's structs as this module sees them. A member that the module reads but never writes
 * must be the kernel's to set, so it takes any value when the kernel is given the struct. */
#include "env/linux/populate.h"

#include "env/emit.h"
#include "env/linux/member_uses.h"
#include "env/types.h"

static bool is_scalar(const ir_member *member)
{
    return (member->type->kind == IR_TYPE_POINTER ||
            (member->type->kind == IR_TYPE_INTEGER && member->type->size <= sizeof(uint64_t))) &&
           !member->is_bit_field;
}

/* In a local struct, the module may also clear a member for the kernel to fill. */
static bool is_kernels_scalar(const kernel_module *module, const ir_type *record,
                              const ir_member *member, bool is_local)
{
    unsigned uses = member_uses(module, record, member->offset);
    return is_scalar(member) && (is_local ? uses & MEMBER_IS_READ : uses == MEMBER_IS_READ);
}

static bool is_list(const kernel_module *module, const ir_type *record, const ir_member *member)
{
    return strcmp(member->type->name, "struct list_head") == 0 &&
           member_uses(module, record, member->offset);
}

static bool has_members(const kernel_module *module, const ir_type *record, bool is_local,
                        unsigned depth)
{
    for (uint32_t i = 0;
         is_record_type(record) && depth < DEEPEST_RECORD && i < record->member_count; i++)
        if (is_kernels_scalar(module, record, &record->members[i], is_local) ||
            is_list(module, record, &record->members[i]) ||
            has_members(module, record->members[i].type, is_local, depth + 1))
            return true;
    return false;
}

bool has_kernel_members(const kernel_module *module, const ir_type *record, bool is_local)
{
    return has_members(module, record, is_local, 0);
}

typedef struct filling {
    kernel_module *module;
    ir_builder *builder;
    ir_operand address;
    struct_origin origin;
} filling;

static void fill_scalar(const filling *f, const ir_member *member, ir_operand place,
                        bool is_written)
{
    ir_builder *builder = f->builder;
    unsigned width = (unsigned)member->type->size * 8;
    uint32_t after = IR_NONE;
    if (is_written) {
        ir_operand arguments[] = {
            place, ir_emit_resize(builder, ir_emit_load(builder, place, width), 64, false)};
        after = emit_if(
            builder, call_model(f->module, builder, "__memprove_awaits_result", arguments, 2, 1));
    } else if (f->origin == ANY_STRUCT) {
        ir_operand old = ir_emit_resize(builder, ir_emit_load(builder, place, width), 64, false);
        after = emit_if(builder, call_model(f->module, builder, "__memprove_is_unset", &old, 1, 1));
    }
    ir_emit_store(builder, place,
                  member->type->kind == IR_TYPE_POINTER
                      ? ir_emit_primitive(builder, IR_PRIMITIVE_ON_DEMAND, NULL, width)
                      : emit_guess(builder, width));
    if (after != IR_NONE)
        emit_end_if(builder, after);
}

static void fill_record(const filling *f, const ir_type *record, uint64_t offset, unsigned depth)
{
    for (uint32_t i = 0;
         is_record_type(record) && depth < DEEPEST_RECORD && i < record->member_count; i++) {
        const ir_member *member = &record->members[i];
        if (is_list(f->module, record, member)) {
            ir_operand head = ir_emit_field(f->builder, f->address, offset + member->offset, NULL);
            call_model(f->module, f->builder, "__memprove_begin_list", &head, 1, 0);
        } else if (is_kernels_scalar(f->module, record, member, f->origin == LOCAL_STRUCT)) {
            fill_scalar(f, member,
                        ir_emit_field(f->builder, f->address, offset + member->offset, NULL),
                        member_uses(f->module, record, member->offset) & MEMBER_IS_WRITTEN);
        } else if (strcmp(member->type->name, "struct list_head") != 0 &&
                   strcmp(member->type->name, "struct kref") != 0) {
            fill_record(f, member->type, offset + member->offset, depth + 1);
        }
    }
}

void populate(kernel_module *module, ir_builder *builder, ir_operand address, const ir_type *record,
              struct_origin origin)
{
    fill_record(&(filling){module, builder, address, origin}, record, 0, 0);
}
