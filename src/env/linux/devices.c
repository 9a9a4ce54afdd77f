/* For each entry of a driver's id tables, writes
 *
 *     make a device that matches it
 *     if (probe(device) succeeds) { run any number of callbacks; remove(device); }
 *     release what the device manages
 *
 * Each step has the location of the module's function that it is about. */
#include "env/linux/devices.h"

#include "env/emit.h"
#include "env/linux/member_uses.h"
#include "env/linux/operations/registration.h"
#include "env/types.h"

typedef struct binding {
    kernel_module *module;
    ir_builder *builder;
    ir_operand bus_id, tree_id, acpi_id; /* the entries that the device matches, or NULL */
} binding;

static binding begin_binding(kernel_module *module, ir_builder *builder)
{
    ir_operand null = ir_constant(64, 0);
    return (binding){module, builder, null, null, null};
}

static void set_match(binding *c, const driver *driver, const id_table *table, ir_operand entry)
{
    const char *name = entry_name(c->module, table, entry);
    ir_operand null = ir_constant(64, 0);
    c->tree_id = table == &driver->tree_ids ? entry : null;
    c->acpi_id = table == &driver->acpi_ids ? entry : null;
    c->bus_id = table == &driver->bus_ids    ? entry
                : driver->bus_ids.start.kind ? entry_by_name(c->module, &driver->bus_ids, name)
                                             : null;
    uint64_t position = (entry.value - table->start.value) / table->entry_type->size;
    if (!*name)
        name = arena_format(&c->module->arena, "entry %llu", (unsigned long long)position);
    emit_step(c->builder, arena_format(&c->module->arena, "a device appears that matches %s of %s",
                                       name, c->module->program->globals.items[entry.index]->name));
}

/* WMI passes this member of the entry in its place. */
static ir_operand context_of_id(binding *c, const driver *driver)
{
    uint64_t offset = 0;
    if (c->bus_id.kind != IR_GLOBAL || !find_member(driver->bus_ids.entry_type, "context", &offset))
        return emit_kernel_object(c->module, c->builder);
    return ir_emit_load(c->builder, ir_emit_field(c->builder, c->bus_id, offset, NULL), 64);
}

static ir_location location_of(const driver *driver, const ir_function *function)
{
    return function && function->location.file ? function->location : driver->global->location;
}

static ir_operand call_bus(binding *c, const driver *driver, const ir_function *model,
                           ir_operand device)
{
    bool is_probe = model == driver->bus_probe;
    ir_operand arguments[] = {device, driver->address, c->bus_id};
    c->builder->location = location_of(driver, is_probe ? driver->probe : driver->remove);
    return ir_emit_call(c->builder, ir_function_address(c->module->program, model), arguments,
                        COUNT_OF(arguments), is_probe ? 32 : 0);
}

/* Returns the status, which is 0 for a function that has none. */
static ir_operand call_driver(binding *c, const ir_function *function, const ir_type *signature,
                              const driver *driver, ir_operand device)
{
    ir_builder *builder = c->builder;
    /* A subsystem's own probe function is a model, whose body and types are not there yet. */
    uint32_t count =
        function->is_model && signature ? signature->member_count : function->parameter_count;
    ir_operand *arguments = arena_array(&c->module->arena, ir_operand, count + 1);
    builder->location = function->location.file ? function->location : c->module->init->location;
    for (uint32_t i = 0; i < count; i++) {
        const ir_type *target =
            signature && i < signature->member_count ? signature->members[i].type->target : NULL;
        if (i == 0 && driver)
            arguments[i] = device;
        else if (target && driver && target == driver->bus_ids.entry_type)
            arguments[i] = c->bus_id;
        else if (target && driver && target == driver->global->type)
            arguments[i] = ir_global_address(builder->program, driver->base.index, 0);
        else if (driver && i == 1 && signature && i < signature->member_count &&
                 ir_is_pointer(signature->members[i].type) && !target)
            arguments[i] = context_of_id(c, driver);
        else if (target)
            arguments[i] = emit_kernel_object(c->module, builder);
        else
            arguments[i] = ir_emit_input(builder, function->name, 64, false);
    }
    bool has_result = !signature || signature->target;
    ir_operand result = ir_emit_call(builder, ir_function_address(builder->program, function),
                                     arguments, count, has_result ? 32 : 0);
    return has_result ? result : ir_constant(32, 0);
}

uint32_t check_status(ir_builder *builder, const ir_function *function, ir_operand status)
{
    uint32_t succeeded = ir_add_block(builder), failed = ir_add_block(builder);
    ir_emit_branch(builder, ir_emit_binary(builder, IR_NOT_EQUAL, status, ir_constant(32, 0)),
                   failed, succeeded);
    ir_last_instruction(builder)->text =
        arena_format(&builder->program->arena, "%s() != 0", function ? function->name : "probe");
    builder->block = succeeded;
    return failed;
}

/* A platform device tells its driver of a match by name, and its number is -1 if it has none. */
static void describe_platform_device(binding *c, const ir_type *type, ir_operand device)
{
    ir_builder *builder = c->builder;
    uint64_t entry = 0, number = 0;
    if (!find_member(type, "id_entry", &entry))
        return;
    bool is_by_name = c->tree_id.kind != IR_GLOBAL && c->acpi_id.kind != IR_GLOBAL;
    ir_emit_store(builder, ir_emit_field(builder, device, entry, type),
                  is_by_name ? c->bus_id : ir_constant(64, 0));
    if (!find_member(type, "id", &number) || !member_uses(c->module, type, number))
        return;
    ir_operand any = ir_emit_resize(
        builder, ir_emit_input(builder, "the device's id + 1", 16, false), 32, false);
    ir_emit_store(builder, ir_emit_field(builder, device, number, type),
                  ir_emit_binary(builder, IR_SUBTRACT, any, ir_constant(32, 1)));
}

ir_operand emit_module_call(kernel_module *module, ir_builder *builder, const ir_function *function)
{
    binding c = begin_binding(module, builder);
    return call_driver(&c, function, function->type, NULL, (ir_operand){0});
}

static void remove_device(binding *c, const driver *driver, ir_operand device, ir_operand base)
{
    ir_builder *builder = c->builder;
    emit_step(builder, "the device is removed");
    call_model(c->module, builder, "__memprove_begin_removal", &device, 1, 0);
    if (driver->bus_remove || driver->remove) {
        if (driver->bus_remove)
            call_bus(c, driver, driver->bus_remove, device);
        else
            call_driver(c, driver->remove, driver->remove_type, driver, device);
        call_model(c->module, builder, "__memprove_run_late", NULL, 0, 0);
    } else if (!c->module->exit) { /* such a driver expects its device to stay */
        call_model(c->module, builder, "__memprove_drop_callbacks",
                   (ir_operand[]){ir_constant(1, 1)}, 1, 0);
    }
    call_model(c->module, builder, "__memprove_unbind", &base, 1, 0);
}

void emit_late_removal(kernel_module *module, ir_builder *builder, const driver *driver,
                       bool is_sure)
{
    binding c = begin_binding(module, builder);
    ir_operand device = call_model(module, builder, "__memprove_staying_device",
                                   (ir_operand[]){driver->address, ir_constant(1, is_sure)}, 2, 64);
    uint32_t none =
        emit_if(builder, call_model(module, builder, "__memprove_is_there", &device, 1, 1));
    remove_device(&c, driver, device,
                  call_model(module, builder, "__memprove_bound_device", NULL, 0, 64));
    emit_end_if(builder, none);
}

static void leave(const binding *c, uint32_t target, uint32_t next)
{
    if (target == IR_NONE)
        emit_assume(c->builder, ir_constant(1, 0));
    emit_jump_and_resume(c->builder, target == IR_NONE ? next : target, next);
}

/* `pair` is the device and its driver. Goes on in the block `next`. */
static void use_device(binding *c, const driver *driver, const ir_operand pair[2], ir_operand base,
                       device_exits exits, uint32_t next)
{
    ir_builder *builder = c->builder;
    root roots[] = {{pointer_to(c->module, device_type(driver)), true},
                    {pointer_to(c->module, driver->type), false}};
    emit_offer(c->module, builder, roots, pair, COUNT_OF(roots));
    if (exits.removed == IR_NONE) {
        call_model(c->module, builder, "__memprove_stay", pair, 2, 0);
        leave(c, exits.staying, next);
        return;
    }
    call_model(c->module, builder, "__memprove_use_device", NULL, 0, 0);
    if (exits.set_aside != IR_NONE) {
        ir_operand is_aside = call_model(c->module, builder, "__memprove_sets_aside", pair, 1, 1);
        leave(c, exits.set_aside, emit_if(builder, is_aside));
    }
    if (exits.staying != IR_NONE) {
        uint32_t goes = emit_maybe(builder, "the device stays until the module is unloaded");
        call_model(c->module, builder, "__memprove_stay", pair, 2, 0);
        leave(c, exits.staying, goes);
    }
    remove_device(c, driver, pair[0], base);
    leave(c, exits.removed, next);
}

static void bind_device(binding *c, const driver *driver, device_exits exits, uint32_t next)
{
    ir_builder *builder = c->builder;
    const ir_type *type = device_type(driver);
    uint64_t offset = 0;

    ir_operand device = emit_kernel_object(c->module, builder);
    ir_operand base = find_embedded(type, "struct device", &offset)
                          ? ir_emit_field(builder, device, offset, type)
                          : emit_kernel_object(c->module, builder);
    describe_platform_device(c, type, device);
    ir_operand arguments[] = {base, driver->base, c->bus_id, c->tree_id, c->acpi_id};
    call_model(c->module, builder, "__memprove_bind", arguments, COUNT_OF(arguments), 0);
    uint32_t unbind = check_status(
        builder, driver->probe,
        driver->bus_probe ? call_bus(c, driver, driver->bus_probe, device)
                          : call_driver(c, driver->probe, driver->probe_type, driver, device));
    use_device(c, driver, (ir_operand[]){device, driver->address}, base, exits, unbind);
    builder->location = location_of(driver, driver->probe);
    call_model(c->module, builder, "__memprove_unbind", &base, 1, 0);
    leave(c, exits.refused, next);
}

/* Each match has code of its own, so that a proof never mixes the data of two kinds of device. */
static void offer_device(binding c, const driver *driver, const id_table *table, ir_operand entry,
                         device_exits exits)
{
    c.builder->location = location_of(driver, driver->probe);
    uint32_t next = emit_maybe(c.builder, "a device appears");
    if (table)
        set_match(&c, driver, table, entry);
    bind_device(&c, driver, exits, next);
}

bool has_ids(const driver *driver)
{
    return driver->tree_ids.entries.count || driver->acpi_ids.entries.count ||
           driver->bus_ids.entries.count;
}

void emit_devices(kernel_module *module, ir_builder *builder, const driver *driver,
                  device_exits exits)
{
    binding c = begin_binding(module, builder);
    const id_table *tables[] = {&driver->tree_ids, &driver->acpi_ids, &driver->bus_ids};
    if (!has_ids(driver))
        offer_device(c, driver, NULL, (ir_operand){0}, exits);
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        vec_each (entry, &tables[i]->entries)
            offer_device(c, driver, tables[i], *entry, exits);
}
