/* Finds the module's drivers among its globals: a driver is a struct that contains a
 * device_driver, and has a probe function or a bus that probes for it. Members are found by name,
 * on any bus. */
#include "env/linux/drivers.h"

#include "base/bisect.h"
#include "env/linux/member_uses.h"
#include "env/linux/operations/call.h"
#include "env/types.h"

enum { LONGEST_NAME = 128 };

static const ir_global *global_of(const kernel_module *module, ir_operand address)
{
    return module->program->globals.items[address.index];
}

/* The first initialiser that starts at or after the offset. */
static uint32_t first_from(const ir_global *global, uint64_t offset)
{
    return FIRST_INDEX(i, global->initialiser_count, global->initialisers[i].offset >= offset);
}

/* Absent if it is 0. */
static ir_operand initial_value(const kernel_module *module, ir_operand address, uint64_t offset)
{
    const ir_global *global = global_of(module, address);
    uint32_t at = first_from(global, address.value + offset);
    return at < global->initialiser_count &&
                   global->initialisers[at].offset == address.value + offset
               ? global->initialisers[at].value
               : (ir_operand){0};
}

static ir_operand member_value(const kernel_module *module, ir_operand address,
                               const ir_type *record, const char *name)
{
    uint64_t offset = 0;
    return find_member(record, name, &offset) ? initial_value(module, address, offset)
                                              : (ir_operand){0};
}

static const ir_function *member_function(const kernel_module *module, ir_operand address,
                                          const ir_type *record, const char *const *names,
                                          const ir_type **signature)
{
    for (; *names; names++) {
        ir_operand value = member_value(module, address, record, *names);
        if (value.kind != IR_FUNCTION)
            continue;
        *signature = find_member(record, *names, &(uint64_t){0})->type->target;
        return module->program->functions.items[value.index];
    }
    return NULL;
}

static bool are_alike(const kernel_module *module, const ir_type *type, ir_operand a, ir_operand b)
{
    for (uint32_t i = 0; i < type->member_count; i++) {
        const ir_member *member = &type->members[i];
        bool is_data =
            member->name && (strstr(member->name, "data") || strstr(member->name, "info") ||
                             !strcmp(member->name, "context"));
        if (!is_data && !member_uses(module, type, member->offset))
            continue;
        for (uint64_t at = member->offset; at < member->offset + member->type->size; at++) {
            ir_operand x = initial_value(module, a, at), y = initial_value(module, b, at);
            if (x.kind != y.kind || x.index != y.index || x.value != y.value)
                return false;
        }
    }
    return true;
}

/* A table ends at an entry of zeros. */
static bool is_entry(const kernel_module *module, ir_operand entry, uint64_t size)
{
    const ir_global *global = global_of(module, entry);
    return first_from(global, entry.value) < first_from(global, entry.value + size);
}

static id_table read_table(const kernel_module *module, ir_operand address, const ir_type *record,
                           const char *name)
{
    uint64_t offset = 0;
    const ir_member *member = find_member(record, name, &offset);
    id_table table = {.start = member_value(module, address, record, name)};
    if (table.start.kind != IR_GLOBAL || !member->type->target || !member->type->target->size)
        return (id_table){0};
    table.entry_type = member->type->target;
    uint64_t size = table.entry_type->size;
    for (ir_operand entry = table.start; is_entry(module, entry, size); entry.value += size) {
        bool is_new = true;
        vec_each (known, &table.entries)
            is_new = is_new && !are_alike(module, table.entry_type, *known, entry);
        if (is_new)
            vec_push(&table.entries, entry);
    }
    return table;
}

const char *entry_name(kernel_module *module, const id_table *table, ir_operand entry)
{
    static const char *const members[] = {"compatible", "name", "id"};
    char *name = arena_allocate(&module->arena, LONGEST_NAME + 1);
    for (size_t i = 0; i < COUNT_OF(members) && !*name; i++) {
        uint64_t offset = 0;
        const ir_member *member = find_member(table->entry_type, members[i], &offset);
        if (!member || member->type->kind != IR_TYPE_ARRAY)
            continue;
        for (uint64_t at = 0; at < MIN(member->type->size, LONGEST_NAME); at++)
            name[at] = (char)initial_value(module, entry, offset + at).value;
    }
    return name;
}

ir_operand entry_by_name(kernel_module *module, const id_table *table, const char *name)
{
    name = strchr(name, ',') ? strchr(name, ',') + 1 : name;
    uint64_t size = table->entry_type->size;
    for (ir_operand entry = table->start; is_entry(module, entry, size); entry.value += size)
        if (strcasecmp(entry_name(module, table, entry), name) == 0)
            return entry;
    return table->start;
}

/* As in platform_driver_probe(&driver, probe). */
static const ir_function *probe_beside(const ir_program *program, ir_operand address)
{
    vec_each (item, &program->functions)
        for (uint32_t b = 0; b < (*item)->block_count; b++)
            for (uint32_t i = 0; i < (*item)->blocks[b].instruction_count; i++) {
                const ir_instruction *call = &(*item)->blocks[b].instructions[i];
                const ir_operand *operands = call->operands;
                if (call->opcode == IR_CALL && call->operand_count > 2 &&
                    operands[1].kind == IR_GLOBAL && operands[1].index == address.index &&
                    operands[2].kind == IR_FUNCTION)
                    return program->functions.items[operands[2].index];
            }
    return NULL;
}

static bool read_driver(kernel_module *module, ir_operand address, const ir_type *type,
                        driver *found)
{
    static const char *const probes[] = {"probe", "probe_new", "connect", NULL};
    static const char *const removals[] = {"remove", "remove_new", "disconnect", NULL};
    ir_operand base = address;
    const ir_type *base_type = find_embedded(type, "struct device_driver", &base.value);
    if (!base_type)
        return false;
    const ir_type *probe_type = NULL, *remove_type = NULL;
    const ir_function *probe = member_function(module, address, type, probes, &probe_type);
    const ir_function *remove = member_function(module, address, type, removals, &remove_type);
    ir_operand operations = address;
    const ir_type *acpi = find_embedded(type, "struct acpi_device_ops", &operations.value);
    if (acpi) {
        probe =
            member_function(module, operations, acpi, (const char *[]){"add", NULL}, &probe_type);
        remove = member_function(module, operations, acpi, removals, &remove_type);
    }
    probe = probe ? probe : probe_beside(module->program, address);
    const ir_function *bus_probe = find_contract(module, "probe", type, NULL);
    const ir_member *declared = find_member(type, "probe", &(uint64_t){0});
    if (bus_probe && declared)
        probe_type = declared->type->target;
    if (probe || (bus_probe && declared)) {
        *found = (driver){global_of(module, address),
                          probe,
                          remove,
                          probe_type ? probe_type : probe->type,
                          remove_type,
                          type,
                          address,
                          base,
                          read_table(module, address, type, "id_table"),
                          read_table(module, base, base_type, "of_match_table"),
                          read_table(module, base, base_type, "acpi_match_table"),
                          bus_probe,
                          find_contract(module, "remove", type, NULL)};
        return true;
    }
    /* A subsystem may wrap the bus's driver in a struct of its own. */
    for (uint32_t i = 0; type != base_type && i < type->member_count; i++) {
        const ir_member *member = &type->members[i];
        ir_operand inner =
            ir_global_address(module->program, address.index, address.value + member->offset);
        if (member->type->size < type->size && read_driver(module, inner, member->type, found))
            return true;
    }
    return false;
}

const ir_type *device_type(const driver *driver)
{
    const ir_type *signature = driver->probe_type;
    return signature && signature->member_count ? signature->members->type->target : NULL;
}

driver_list find_drivers(kernel_module *module)
{
    driver_list drivers = {0};
    for (uint32_t i = 0; i < module->program->globals.count; i++) {
        const ir_global *global = module->program->globals.items[i];
        const ir_type *type = global->type;
        if (type && type->kind == IR_TYPE_ARRAY)
            type = type->target;
        if (!global->is_defined || global->is_model || !is_record_type(type) || !type->size)
            continue;
        driver found;
        for (uint64_t at = 0; at < global->size; at += type->size) {
            if (read_driver(module, ir_global_address(module->program, i, at), type, &found))
                vec_push(&drivers, found);
            else if (!find_embedded(type, "struct device_driver", &(uint64_t){0}))
                break;
        }
    }
    vec_each (driver, &drivers)
        if (device_type(driver))
            map_put(&module->device_types, (uintptr_t)device_type(driver), true);
    return drivers;
}

void free_drivers(driver_list *drivers)
{
    vec_each (driver, drivers) {
        vec_free(&driver->bus_ids.entries);
        vec_free(&driver->tree_ids.entries);
        vec_free(&driver->acpi_ids.entries);
    }
    vec_free(drivers);
}
