/* Objects are matched by type alone, since a subsystem that has no model tells nothing else. */
#include "env/linux/operations/scope.h"

#include "base/words.h"
#include "env/linux/member_uses.h"
#include "env/types.h"

enum { DEEPEST_LINK = 2 };

bool is_context_member(const ir_member *member)
{
    return member->name && ir_is_pointer(member->type) && !member->type->target &&
           is_listed(member->name, "data priv private private_data priv_data driver_data drv_data "
                                   "drvdata devdata context ctx cookie");
}

static ir_operand find_context(scope *s)
{
    for (uint32_t i = s->objects.count; i-- > 0;)
        if (!s->objects.items[i].type)
            return s->objects.items[i].value;
    for (uint32_t i = s->objects.count; i-- > 0;) {
        known_object object = s->objects.items[i];
        for (uint32_t k = 0; is_record_type(object.type) && k < object.type->member_count; k++) {
            const ir_member *member = &object.type->members[k];
            if (is_context_member(member) &&
                member_uses(s->module, object.type, member->offset) & MEMBER_IS_WRITTEN)
                return ir_emit_load(
                    s->builder, ir_emit_field(s->builder, object.value, member->offset, NULL), 64);
        }
    }
    return (ir_operand){0};
}

/* A device begins with its kobject, and most kobjects that a driver names are a device's. */
static bool stands_for(const ir_type *known, const ir_type *wanted, uint64_t *offset)
{
    return known &&
           (find_embedded(known, wanted->name, offset) ||
            (!strcmp(known->name, "struct kobject") && !strcmp(wanted->name, "struct device")));
}

ir_operand find_object(scope *s, const ir_type *type)
{
    if (!type)
        return find_context(s);
    if (!is_record_type(type))
        return (ir_operand){0};
    for (uint32_t i = s->objects.count; i-- > 0;) {
        uint64_t offset = 0;
        if (stands_for(s->objects.items[i].type, type, &offset))
            return ir_emit_field(s->builder, s->objects.items[i].value, offset, NULL);
    }
    uint64_t offset = 0;
    bool is_device = !strcmp(type->name, "struct device") ||
                     (map_get(&s->module->device_types, (uintptr_t)type) &&
                      find_embedded(type, "struct device", &offset));
    if (!is_device)
        return (ir_operand){0};
    return ir_emit_field(s->builder,
                         call_model(s->module, s->builder, "__memprove_bound_device", NULL, 0, 64),
                         -offset, NULL);
}

static bool is_in_scope(const scope *s, const ir_type *type)
{
    vec_each (object, &s->objects)
        if (type && object->type == type)
            return true;
    return false;
}

/* The interrupts of a GPIO chip have that chip as their context. */
static ir_operand context_for(scope *s, const ir_member *member, ir_operand context)
{
    const ir_type *chip = record_named(s->module->linker, "struct gpio_chip");
    if (member->name && !strcmp(member->name, "chip_data") && is_in_scope(s, chip))
        return find_object(s, chip);
    return is_context_member(member) ? context : (ir_operand){0};
}

static void store_at(scope *s, ir_operand object, uint64_t offset, ir_operand value)
{
    if (value.kind)
        ir_emit_store(s->builder, ir_emit_field(s->builder, object, offset, NULL), value);
}

static void link_device(scope *s, ir_operand object, const ir_type *type, ir_operand context)
{
    uint64_t offset = 0;
    const ir_type *device = find_embedded(type, "struct device", &offset);
    uint64_t data = offset, parent = offset;
    if (device && find_member(device, "driver_data", &data))
        store_at(s, object, data, context);
    if (device && find_member(device, "parent", &parent))
        store_at(s, object, parent, find_object(s, device));
}

/* No object is made for a member that the module never reads. */
static void link_members(scope *s, ir_operand object, const ir_type *type, unsigned depth)
{
    ir_operand context = find_context(s);
    if (context.kind)
        call_model(s->module, s->builder, "__memprove_set_context", (ir_operand[]){object, context},
                   2, 0);
    link_device(s, object, type, context);
    for (uint32_t i = 0; i < type->member_count; i++) {
        const ir_member *member = &type->members[i];
        const ir_type *target = member->type->target;
        unsigned uses = member_uses(s->module, type, member->offset);
        if (!ir_is_pointer(member->type) || target == type ||
            (uses != MEMBER_IS_READ && (uses || !is_in_scope(s, target))))
            continue;
        ir_operand value = target ? find_object(s, target) : context_for(s, member, context);
        if (!value.kind && is_record_type(target) && depth < DEEPEST_LINK) {
            value = emit_kernel_object(s->module, s->builder);
            link_members(s, value, target, depth + 1);
        }
        store_at(s, object, member->offset, value);
    }
}

void link_object(scope *s, ir_operand object, const ir_type *type)
{
    link_members(s, object, type, DEEPEST_LINK);
}

ir_operand find_or_make_object(scope *s, const ir_type *type)
{
    ir_operand object = find_object(s, type);
    if (object.kind)
        return object;
    object = emit_kernel_object(s->module, s->builder);
    if (is_record_type(type))
        link_members(s, object, type, 0);
    return object;
}
