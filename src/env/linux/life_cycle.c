/* Writes the `main` of a module:
 *
 *     if (init() succeeds) {
 *         any number of times: run a callback or an exported function, or, for any driver,
 *             make a device that matches one of its ids
 *             if (probe(device) succeeds) { run any number of callbacks; remove(device); }
 *             release what the device manages
 *         exit();
 *     }
 *     clear the module's globals, so that what they still hold leaks
 *
 * Each step has the location of the module's function that it is about. */
#include "env/linux/life_cycle.h"

#include "env/emit.h"
#include "env/linux/member_uses.h"
#include "env/linux/operations/registration.h"
#include "env/linux/parameters.h"
#include "env/types.h"

typedef struct life_cycle {
    kernel_module *module;
    ir_builder builder;
    ir_operand bus_id, tree_id, acpi_id; /* the entries that the device matches, or NULL */
} life_cycle;

static void set_match(life_cycle *c, const driver *driver, const id_table *table, ir_operand entry)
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
    emit_step(&c->builder,
              arena_format(&c->module->arena, "a device appears that matches %s of %s", name,
                           c->module->program->globals.items[entry.index]->name));
}

/* WMI passes this member of the entry in its place. */
static ir_operand context_of_id(life_cycle *c, const driver *driver)
{
    uint64_t offset = 0;
    if (c->bus_id.kind != IR_GLOBAL || !find_member(driver->bus_ids.entry_type, "context", &offset))
        return emit_kernel_object(c->module, &c->builder);
    return ir_emit_load(&c->builder, ir_emit_field(&c->builder, c->bus_id, offset, NULL), 64);
}

static ir_location location_of(const driver *driver, const ir_function *function)
{
    return function && function->location.file ? function->location : driver->global->location;
}

static ir_operand call_bus(life_cycle *c, const driver *driver, const ir_function *model,
                           ir_operand device)
{
    bool is_probe = model == driver->bus_probe;
    ir_operand arguments[] = {device, driver->address, c->bus_id};
    c->builder.location = location_of(driver, is_probe ? driver->probe : driver->remove);
    return ir_emit_call(&c->builder, ir_function_address(c->module->program, model), arguments,
                        COUNT_OF(arguments), is_probe ? 32 : 0);
}

/* Returns the status, which is 0 for a function that has none. */
static ir_operand call_driver(life_cycle *c, const ir_function *function, const ir_type *signature,
                              const driver *driver, ir_operand device)
{
    ir_builder *builder = &c->builder;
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

/* Goes on if the status is 0, and returns the block for the other case. */
static uint32_t check_status(life_cycle *c, const ir_function *function, ir_operand status)
{
    ir_builder *builder = &c->builder;
    uint32_t succeeded = ir_add_block(builder), failed = ir_add_block(builder);
    ir_emit_branch(builder, ir_emit_binary(builder, IR_NOT_EQUAL, status, ir_constant(32, 0)),
                   failed, succeeded);
    ir_last_instruction(builder)->text =
        arena_format(&builder->program->arena, "%s() != 0", function ? function->name : "probe");
    builder->block = succeeded;
    return failed;
}

/* A platform device tells its driver of a match by name, and its number is -1 if it has none. */
static void describe_platform_device(life_cycle *c, const ir_type *type, ir_operand device)
{
    ir_builder *builder = &c->builder;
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

static void bind_device(life_cycle *c, const driver *driver)
{
    ir_builder *builder = &c->builder;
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
        c, driver->probe,
        driver->bus_probe ? call_bus(c, driver, driver->bus_probe, device)
                          : call_driver(c, driver->probe, driver->probe_type, driver, device));
    root roots[] = {{pointer_to(c->module, type), true},
                    {pointer_to(c->module, driver->type), false}};
    emit_offer(c->module, builder, roots, (ir_operand[]){device, driver->address}, COUNT_OF(roots));
    call_model(c->module, builder, "__memprove_use_device", NULL, 0, 0);
    emit_step(&c->builder, "the device is removed");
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
    uint32_t done = ir_add_block(builder);
    emit_jump_and_resume(builder, done, unbind);
    builder->location = location_of(driver, driver->probe);
    call_model(c->module, builder, "__memprove_unbind", &base, 1, 0);
    emit_end_if(builder, done);
}

static void clear_globals(life_cycle *c)
{
    const ir_program *program = c->module->program;
    for (uint32_t i = 0; i < program->globals.count; i++) {
        const ir_global *global = program->globals.items[i];
        if (!global->is_defined || global->is_constant || global->is_model || global->size < 8)
            continue;
        ir_operand operands[] = {ir_global_address(program, i, 0), ir_constant(64, 0),
                                 ir_constant(64, global->size), ir_constant(32, 1)};
        ir_emit_primitive(&c->builder, IR_PRIMITIVE_FILL, operands, 0);
    }
}

static void unload(life_cycle *c)
{
    call_model(c->module, &c->builder, "__memprove_unload", NULL, 0, 0);
    clear_globals(c);
    ir_emit_return(&c->builder, (ir_operand[]){ir_constant(32, 0)}, 1);
}

/* Each match has code of its own, so that a proof never mixes the data of two kinds of device. */
static void offer_device(life_cycle *c, const driver *driver, const id_table *table,
                         ir_operand entry, uint32_t loop)
{
    c->builder.location = location_of(driver, driver->probe);
    uint32_t next = emit_maybe(&c->builder, "a device appears");
    if (table)
        set_match(c, driver, table, entry);
    else
        c->bus_id = c->tree_id = c->acpi_id = ir_constant(64, 0);
    bind_device(c, driver);
    emit_jump_and_resume(&c->builder, loop, next);
}

static void run_loaded(life_cycle *c, const driver_list *drivers)
{
    uint32_t loop = emit_loop_head(&c->builder);
    call_model(c->module, &c->builder, "__memprove_run_callbacks", NULL, 0, 0);
    vec_each (driver, drivers) {
        const id_table *tables[] = {&driver->tree_ids, &driver->acpi_ids, &driver->bus_ids};
        if (!tables[0]->entries.count && !tables[1]->entries.count && !tables[2]->entries.count)
            offer_device(c, driver, NULL, (ir_operand){0}, loop);
        for (size_t i = 0; i < COUNT_OF(tables); i++)
            vec_each (entry, &tables[i]->entries)
                offer_device(c, driver, tables[i], *entry, loop);
    }
}

static bool changes_global(const ir_program *program, const ir_instruction *at)
{
    for (uint32_t i = 0; i < at->operand_count; i++) {
        if (at->operands[i].kind != IR_GLOBAL)
            continue;
        const ir_global *global = program->globals.items[at->operands[i].index];
        bool is_list = global->type && !strcmp(global->type->name, "struct list_head");
        if (global->is_defined && (is_list || (!i && at->opcode == IR_STORE)))
            return true;
    }
    return false;
}

/* Two devices at once could get in each other's way only there. */
static bool keeps_state_in_globals(const kernel_module *module)
{
    vec_each (function, &module->program->functions) {
        if ((*function)->is_model || *function == module->init || *function == module->exit)
            continue;
        ir_each_instruction (at, *function)
            if (changes_global(module->program, at))
                return true;
    }
    return false;
}

void add_life_cycle(kernel_module *module, const driver_list *drivers)
{
    const ir_function *init = module->init, *exit = module->exit;
    life_cycle c = {.module = module};
    ir_builder *builder = &c.builder;
    ir_function *entry = ir_add_function(module->program, "main");
    module->life_cycle = entry;
    entry->is_exported = true;
    entry->location = init->location;
    ir_begin_body(builder, module->program, entry);
    call_model(module, builder, "__memprove_load", NULL, 0, 0);
    emit_parameters(module, builder);
    if (!drivers->count)
        emit_assumption(
            builder, "the module has no driver with a probe function, so no device is bound to it");
    else if (keeps_state_in_globals(module))
        ir_emit_note(builder, IR_PRIMITIVE_NOTE_CONDITION,
                     "the module, which keeps state in globals, has one device at a time");
    uint32_t failed =
        check_status(&c, init, call_driver(&c, init, init->type, NULL, (ir_operand){0}));
    emit_exports(module, builder);
    run_loaded(&c, drivers);
    if (exit) {
        builder->location = exit->location;
        emit_step(builder, "the module is unloaded");
        call_model(module, builder, "__memprove_begin_unloading", NULL, 0, 0);
        call_driver(&c, exit, exit->type, NULL, (ir_operand){0});
        unload(&c);
    } else { /* it stays loaded, and keeps what it holds */
        ir_emit_primitive(builder, IR_PRIMITIVE_ABORT, NULL, 0);
        ir_emit_unreachable(builder);
    }
    builder->block = failed;
    builder->location = init->location;
    unload(&c);
    ir_end_body(builder);
}
