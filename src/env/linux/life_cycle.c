/* Writes the `main` of a module:
 *
 *     if (init() succeeds) {
 *         any number of times: run a callback or an exported function, or bind a device to any
 *             driver that is registered (devices.h)
 *         exit();
 *     }
 *     clear the module's globals, so that what they still hold leaks
 *
 * enrolment.h adds the devices that come during init, and those that go during exit. */
#include "env/linux/life_cycle.h"

#include "base/words.h"
#include "env/emit.h"
#include "env/linux/devices.h"
#include "env/linux/enrolment.h"
#include "env/linux/operations/handover.h"
#include "env/linux/operations/registration.h"
#include "env/linux/parameters.h"

typedef struct life_cycle {
    kernel_module *module;
    ir_builder builder;
    bool has_global_state;
} life_cycle;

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

/* On other buses, a driver may know that a machine has only one such device. */
static bool takes_any_number(const driver *driver)
{
    return is_listed(driver->type->name + strlen("struct "),
                     "usb_driver sdio_driver hid_driver serio_driver pcmcia_driver");
}

static void run_loaded(life_cycle *c, const driver_list *drivers)
{
    ir_builder *builder = &c->builder;
    uint32_t loop = emit_loop_head(builder), end = ir_add_block(builder);
    call_model(c->module, builder, "__memprove_run_callbacks", NULL, 0, 0);
    vec_each (driver, drivers) {
        enrolment enrolled = watch_enrolment(c->module, driver, drivers);
        if (enrolled.is_probed_once)
            continue;
        if (enrolled.flag.kind != IR_GLOBAL && strcmp(c->module->init->name, EMPTY_INIT) != 0)
            call_model(c->module, builder, "__memprove_miss_registration", NULL, 0, 0);
        uint32_t absent =
            emit_if(builder, call_model(c->module, builder, "__memprove_may_bind",
                                        (ir_operand[]){enrolled.flag, enrolled.flag}, 2, 1));
        bool are_many = c->has_global_state && takes_any_number(driver);
        emit_devices(c->module, builder, driver,
                     (device_exits){loop, loop, are_many ? loop : IR_NONE,
                                    enrolled.removes_late ? end : IR_NONE});
        emit_end_if(builder, absent);
    }
    emit_end_if(builder, end);
}

static bool changes_global(const ir_program *program, const ir_instruction *at)
{
    for (uint32_t i = 0; i < at->operand_count; i++) {
        if (at->operands[i].kind != IR_GLOBAL)
            continue;
        const ir_global *global = program->globals.items[at->operands[i].index];
        bool is_list = global->type && !strcmp(global->type->name, "struct list_head");
        bool is_slot =
            at->opcode == IR_ELEMENT && !global->is_constant && !global->initialiser_count;
        if (global->is_defined && (is_list || is_slot || (!i && at->opcode == IR_STORE)))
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

void add_empty_init(kernel_module *module)
{
    ir_location place = {0};
    vec_each (function, &module->program->functions)
        if (!place.file && !(*function)->is_model && (*function)->block_count)
            place = (*function)->location;
    if (!place.file)
        return;
    ir_builder b;
    ir_function *init = begin_harness(&b, module->program, EMPTY_INIT);
    init->location = b.location = place;
    ir_emit_note(&b, IR_PRIMITIVE_DOUBT,
                 "the code has no init function, so it is not known what the kernel does first");
    ir_emit_return(&b, (ir_operand[]){ir_constant(32, 0)}, 1);
    ir_end_body(&b);
    module->init = init;
}

static void note_limits(life_cycle *c, const driver_list *drivers)
{
    ir_builder *builder = &c->builder;
    if (c->module->has_several_inits) {
        ir_emit_unsupported(builder,
                            "the code has several init functions, whose order has no model");
        builder->block = ir_add_block(builder);
    }
    if (!drivers->count)
        emit_assumption(
            builder, "the module has no driver with a probe function, so no device is bound to it");
    else if (c->has_global_state)
        ir_emit_note(builder, IR_PRIMITIVE_NOTE_CONDITION,
                     "the module, which keeps state in globals, has one device in use at a time");
    if (c->module->handover->has_strays)
        ir_emit_note(builder, IR_PRIMITIVE_NOTE_CONDITION,
                     "no file that was left out changes the module's variables");
}

void add_life_cycle(kernel_module *module, const driver_list *drivers)
{
    const ir_function *init = module->init, *exit = module->exit;
    life_cycle c = {.module = module, .has_global_state = keeps_state_in_globals(module)};
    ir_builder *builder = &c.builder;
    ir_function *entry = ir_add_function(module->program, "main");
    module->life_cycle = entry;
    entry->is_exported = true;
    entry->location = init->location;
    ir_begin_body(builder, module->program, entry);
    call_model(module, builder, "__memprove_load", NULL, 0, 0);
    emit_parameters(module, builder);
    note_limits(&c, drivers);
    uint32_t failed = check_status(builder, init, emit_module_call(module, builder, init));
    emit_exports(module, builder);
    run_loaded(&c, drivers);
    if (exit) {
        builder->location = exit->location;
        emit_step(builder, "the module is unloaded");
        call_model(module, builder, "__memprove_begin_unloading", NULL, 0, 0);
        emit_module_call(module, builder, exit);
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
