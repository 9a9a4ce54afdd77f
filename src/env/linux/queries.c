/* The models include none of the kernel's headers. They reach a member by a path such as
 * "device.kobj.name", and its offset comes from the debug types of the module at hand. */
#include "env/linux/queries.h"

#include "base/words.h"
#include "env/linux/member_uses.h"
#include "env/linux/operations/registration.h"
#include "env/linux/populate.h"
#include "env/types.h"

typedef struct path_end {
    const ir_type *type; /* NULL if the module does not know all of the path */
    uint64_t offset;
    unsigned uses;
} path_end;

static path_end follow_path(kernel_module *module, const char *literal)
{
    char *path = arena_string(&module->arena, literal);
    const char *record = arena_format(&module->arena, "struct %s", strsep(&path, "."));
    path_end end = {.type = record_named(module->linker, record)};
    while (end.type && path) {
        const ir_member *member = find_member(end.type, strsep(&path, "."), &end.offset);
        end.uses = member ? member_uses(module, end.type, member->offset) : 0;
        end.type = member ? member->type : NULL;
    }
    return end;
}

static ir_operand answer(void *context, ir_builder *builder, query query)
{
    kernel_module *module = context;
    if (is_listed(query.name, "__memprove_offer")) {
        emit_named_offer(module, builder, query.literal, query.operand);
        return (ir_operand){0};
    }
    path_end end = follow_path(module, query.literal);
    if (is_listed(query.name, "__memprove_offset"))
        return ir_constant(64, end.type ? end.offset : UINT64_MAX);
    if (is_listed(query.name, "__memprove_size"))
        return ir_constant(64, end.type ? end.type->size : 0);
    if (is_listed(query.name, "__memprove_uses"))
        return ir_constant(32, end.uses);
    populate(module, builder, query.operand, end.type, true);
    return (ir_operand){0};
}

query_handler kernel_queries(kernel_module *module)
{
    return (query_handler){"__memprove_offer __memprove_offset __memprove_size __memprove_uses "
                           "__memprove_populate",
                           answer, module};
}
