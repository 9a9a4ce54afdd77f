/* The models include none of the kernel's headers. They reach a member by a path such as
 * "device.kobj.name", and its offset comes from the debug types of the module at hand. */
#include "env/linux/queries.h"

#include "base/words.h"
#include "env/linux/configuration.h"
#include "env/linux/member_uses.h"
#include "env/linux/operations/handover.h"
#include "env/linux/operations/links.h"
#include "env/linux/operations/registration.h"
#include "env/linux/populate.h"
#include "env/types.h"

typedef struct path_end {
    const ir_type *type; /* NULL if the module does not know all of the path */
    uint64_t offset;
    unsigned uses;
    const ir_type *holder; /* the struct with the last member */
    const ir_member *member;
    const char *record; /* the name of the struct where it starts */
} path_end;

static path_end follow_path(kernel_module *module, const char *literal)
{
    char *path = arena_string(&module->arena, literal);
    const char *record = arena_format(&module->arena, "struct %s", strsep(&path, "."));
    path_end end = {.type = record_named(module->linker, record), .record = record};
    while (end.type && path) {
        const ir_member *member = find_member(end.type, strsep(&path, "."), &end.offset);
        end.uses = member ? member_uses(module, end.type, member->offset) : 0;
        end.holder = end.type;
        end.member = member;
        end.type = member ? member->type : NULL;
    }
    return end;
}

static uint64_t initial_number(const ir_global *global, uint64_t offset, uint64_t size)
{
    for (uint32_t i = 0; i < global->initialiser_count; i++) {
        ir_initialiser part = global->initialisers[i];
        if (part.value.kind == IR_CONSTANT && offset - part.offset < part.value.width / 8U)
            return ir_cut(part.value.value >> 8 * (offset - part.offset), (unsigned)size * 8);
    }
    return 0;
}

/* If code sets the member, or it lies in some other object, its value is not known. */
static uint64_t common_setting(kernel_module *module, path_end end)
{
    uint64_t common = 0;
    vec_each (item, &module->program->globals) {
        const ir_global *global = *item;
        uint64_t offset = 0;
        const ir_type *type = global->type;
        while (type && type->kind == IR_TYPE_ARRAY)
            type = type->target;
        if (!end.type || !global->is_defined || !find_embedded(type, end.record, &offset))
            continue;
        uint64_t number = initial_number(global, offset + end.offset, end.type->size);
        if (end.uses & MEMBER_IS_WRITTEN || !number || type != global->type ||
            (common && number != common))
            return 0;
        common = number;
    }
    return common;
}

static bool is_supplied(const kernel_module *module, path_end end)
{
    if (!end.member || !ir_is_pointer(end.type) || !end.type->target)
        return false;
    vec_each (function, &module->handover->functions)
        if (is_placed(module, end.holder, end.member, *function))
            return true;
    return false;
}

static ir_operand answer(void *context, ir_builder *builder, query query)
{
    kernel_module *module = context;
    if (is_listed(query.name, "__memprove_offer")) {
        emit_named_offer(module, builder, query.literal, query.operand);
        return (ir_operand){0};
    }
    if (is_listed(query.name, "__memprove_calls"))
        return ir_constant(1, ir_find_function(module->program, query.literal) != NULL);
    if (is_listed(query.name, "__memprove_configured"))
        return ir_constant(64, configured_number(module, query.literal));
    if (is_listed(query.name, "__memprove_is_for"))
        return ir_constant(1, has_prefix(file_target(module->linker, 0), query.literal));
    path_end end = follow_path(module, query.literal);
    if (is_listed(query.name, "__memprove_supplies"))
        return ir_constant(1, is_supplied(module, end));
    if (is_listed(query.name, "__memprove_offset")) {
        if (end.member)
            note_followed(module, end.holder, end.member);
        return ir_constant(64, end.type ? end.offset : UINT64_MAX);
    }
    if (is_listed(query.name, "__memprove_size"))
        return ir_constant(64, end.type ? end.type->size : 0);
    if (is_listed(query.name, "__memprove_uses"))
        return ir_constant(32, end.uses);
    if (is_listed(query.name, "__memprove_setting"))
        return ir_constant(64, common_setting(module, end));
    populate(module, builder, query.operand, end.type, NEW_STRUCT);
    return (ir_operand){0};
}

query_handler kernel_queries(kernel_module *module)
{
    return (query_handler){"__memprove_offer __memprove_offset __memprove_size __memprove_uses "
                           "__memprove_populate __memprove_setting __memprove_calls "
                           "__memprove_supplies __memprove_configured __memprove_is_for",
                           answer, module};
}
