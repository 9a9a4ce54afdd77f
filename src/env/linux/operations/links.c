/* Members are judged by their types, so it does not matter how the table's address gets there. */
#include "env/linux/operations/links.h"

#include "base/files.h"
#include "env/linux/member_uses.h"
#include "env/linux/operations/handover.h"

void note_followed(kernel_module *module, const ir_type *record, const ir_member *member)
{
    map_put(&module->followed, member_key(record, member->offset), true);
}

static bool is_shared_table(const kernel_module *module, const ir_type *table)
{
    while (ir_is_pointer(table))
        table = table->target;
    if (!table || !map_get(&module->shared_tables, hash_string(table->name)))
        return false;
    for (uint32_t i = 0; i < table->member_count; i++)
        vec_each (function, &module->handover->functions)
            if (is_placed(module, table, &table->members[i], *function))
                return true;
    return false;
}

/* A struct that only one C file knows is none of the kernel's. */
const char *find_unfollowed_link(kernel_module *module)
{
    vec_each (link, &module->handover->links) {
        const ir_type *record = link->record;
        if (!is_shared_table(module, link->target))
            continue;
        if (!record)
            return arena_format(&module->arena, "a `%s`", link->target->name);
        if (record->location.file && !has_suffix(record->location.file, ".c") &&
            !map_get(&module->followed, member_key(record, link->member->offset)))
            return arena_format(&module->arena, "the table in `%s.%s`", record->name,
                                link->member->name);
    }
    return NULL;
}
