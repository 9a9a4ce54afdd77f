/* Devices are bound within the calls only where the module does something else around them.
 * Otherwise the life cycle's own loop sees the same states. */
#include "env/linux/enrolment.h"

#include "base/words.h"
#include "env/emit.h"
#include "env/linux/devices.h"
#include "env/linux/names.h"

static const char hook_name[] = "driver_core";

typedef enum call_kind {
    OTHER_CALL,
    JOINS_BUS,
    PROBES_ONCE,
    LEAVES_BUS,
    /* These two are about a device that the module makes, and that may be the driver's. */
    ADDS_DEVICE,
    DELETES_DEVICE
} call_kind;

typedef struct watch {
    kernel_module *module;
    const driver *driver;
    const driver_list *drivers;
    enrolment result;
    ir_operand has_device; /* the address of a byte; absent unless the driver waits for its own */
} watch;

/* Whether it is the driver's address, or that of a list which holds it. */
static bool leads_to(const ir_program *program, ir_operand operand, const driver *driver)
{
    if (operand.kind != IR_GLOBAL)
        return false;
    const ir_global *list = program->globals.items[operand.index];
    for (uint32_t i = 0; i < list->initialiser_count; i++)
        if (list->initialisers[i].value.kind == IR_GLOBAL &&
            list->initialisers[i].value.index == driver->address.index)
            return true;
    return operand.index == driver->address.index;
}

/* The devices that probe and remove make and delete are children. */
static call_kind kind_for_own_device(const kernel_module *module, const ir_function *caller,
                                     const char *name, const driver *driver)
{
    bool is_for_child = has_ids(driver) ? caller != module->init && caller != module->exit
                                        : caller == driver->probe || caller == driver->remove;
    if (is_for_child || strcmp(driver->type->name, "struct platform_driver") != 0)
        return OTHER_CALL;
    if (is_listed(name, "platform_device_add") || has_prefix(name, "platform_device_register"))
        return ADDS_DEVICE;
    return is_listed(name, "platform_device_unregister platform_device_del") ? DELETES_DEVICE
                                                                             : OTHER_CALL;
}

static call_kind kind_of(const watch *w, const ir_function *caller, const ir_instruction *at,
                         const driver *driver)
{
    const ir_program *program = w->module->program;
    const ir_function *callee = ir_direct_callee(program, at);
    if (!callee || !callee->is_model || caller->is_model || caller == w->module->life_cycle)
        return OTHER_CALL;
    for (uint32_t i = 1; i < at->operand_count; i++) {
        if (!leads_to(program, at->operands[i], driver))
            continue;
        if (has_word(callee->name, "unregister deregister del"))
            return LEAVES_BUS;
        if (has_word(callee->name, "register"))
            return JOINS_BUS;
        if (has_word(callee->name, "probe bundle"))
            return PROBES_ONCE;
    }
    return kind_for_own_device(w->module, caller, callee->name, driver);
}

static bool has_call(const watch *w, call_kind kind)
{
    vec_each (function, &w->module->program->functions)
        ir_each_instruction (at, *function)
            if (kind_of(w, *function, at, w->driver) == kind)
                return true;
    return false;
}

/* What init undoes after the call, it does when that has failed. */
static bool matters(const watch *w, const ir_function *function, const ir_instruction *at,
                    bool is_init)
{
    const ir_function *callee = ir_direct_callee(w->module->program, at);
    if (!callee)
        return at->opcode == IR_STORE || at->opcode == IR_CALL ||
               (at->opcode == IR_PRIMITIVE && at->operand_count > 2);
    vec_each (driver, w->drivers)
        if (kind_of(w, function, at, driver) != OTHER_CALL)
            return false;
    if (callee->is_model &&
        (has_word(callee->name, "printk printed") || !strcmp(callee->name, hook_name)))
        return false;
    return !is_init ||
           !has_word(callee->name, "unregister deregister destroy free kfree remove del release "
                                   "put exit cleanup");
}

/* Whether init goes on after the call, or exit has begun before it. */
static bool has_work_around(const watch *w, const ir_function *function, const ir_instruction *call,
                            call_kind kind)
{
    bool begins = kind == JOINS_BUS || kind == ADDS_DEVICE;
    if (function != (begins ? w->module->init : w->module->exit))
        return function != w->module->init;
    bool is_past = false;
    ir_each_instruction (at, function) {
        if (at != call && is_past == begins && matters(w, function, at, begins))
            return true;
        is_past |= at == call;
    }
    return false;
}

static void emit_early_devices(const watch *w, ir_builder *b)
{
    ir_operand flags[] = {w->result.flag, w->has_device.kind ? w->has_device : w->result.flag};
    uint32_t busy = emit_if(b, call_model(w->module, b, "__memprove_may_bind", flags, 2, 1));
    emit_devices(w->module, b, w->driver,
                 (device_exits){busy, busy, IR_NONE, has_call(w, LEAVES_BUS) ? busy : IR_NONE});
    emit_end_if(b, busy);
}

/* The driver or its device has come. */
static void emit_arrival(const watch *w, ir_builder *b, ir_operand flag, ir_operand has_failed,
                         bool binds)
{
    uint32_t arrived = emit_if(b, has_failed), done = b->block;
    b->block = arrived;
    if (flag.kind)
        ir_emit_store(b, flag, ir_constant(8, 1));
    if (binds)
        emit_early_devices(w, b);
    emit_end_if(b, done);
}

/* The call has chosen its result already, so only the devices that agree with it go on. */
static void emit_single_probe(watch *w, ir_builder *b, ir_operand has_failed)
{
    uint32_t refused = ir_add_block(b), bound = ir_add_block(b);
    call_model(w->module, b, "__memprove_require_no_device", NULL, 0, 0);
    emit_devices(w->module, b, w->driver, (device_exits){refused, IR_NONE, IR_NONE, bound});
    emit_end_if(b, refused);
    emit_assume(b, has_failed);
    ir_emit_return(b, NULL, 0);
    b->block = bound;
    emit_assume(b, ir_emit_binary(b, IR_EQUAL, has_failed, ir_constant(1, 0)));
    w->result.is_probed_once = true;
}

/* It takes the call's result, which is a status or a pointer. */
static const ir_function *write_hook(watch *w, call_kind kind, unsigned width, bool binds)
{
    ir_builder b;
    const ir_function *hook = begin_harness(&b, w->module->program, hook_name);
    b.hides_generated_branches = true;
    ir_operand result = ir_emit_resize(&b, ir_add_parameter(&b, NULL, NULL, width), 64, true);
    ir_operand has_failed = call_model(w->module, &b, "__memprove_is_error", &result, 1, 1);
    if (kind == JOINS_BUS) {
        emit_arrival(w, &b, w->result.flag, has_failed, binds);
    } else if (kind == ADDS_DEVICE) {
        emit_arrival(w, &b, w->has_device, has_failed, binds && has_call(w, JOINS_BUS));
    } else if (kind == PROBES_ONCE) {
        emit_single_probe(w, &b, has_failed);
    } else {
        if (kind == LEAVES_BUS)
            ir_emit_store(&b, w->result.flag, ir_constant(8, 0));
        bool is_its_device = w->drivers->count == 1 && !has_ids(w->driver);
        emit_late_removal(w->module, &b, w->driver, kind == LEAVES_BUS || is_its_device);
        w->result.removes_late |= binds && w->module->exit && has_call(w, LEAVES_BUS);
    }
    end_harness(&b);
    return hook;
}

static ir_instruction call_of_hook(watch *w, const ir_function *function, const ir_instruction *at,
                                   call_kind kind)
{
    ir_program *program = w->module->program;
    ir_operand result = at->result_count ? *at->results : ir_constant(32, 0);
    const ir_function *hook =
        write_hook(w, kind, result.width, has_work_around(w, function, at, kind));
    ir_operand operands[] = {ir_function_address(program, hook), result};
    return (ir_instruction){.opcode = IR_CALL,
                            .operands = arena_copy(&program->arena, operands, sizeof operands),
                            .operand_count = COUNT_OF(operands),
                            .location = at->location};
}

static void watch_function(watch *w, const ir_function *function)
{
    ir_instruction_list code = {0};
    for (uint32_t b = 0; b < function->block_count; b++) {
        ir_block *block = &function->blocks[b];
        for (uint32_t i = 0; i < block->instruction_count; i++) {
            const ir_instruction *at = &block->instructions[i];
            call_kind kind = kind_of(w, function, at, w->driver);
            vec_push(&code, *at);
            if (kind != OTHER_CALL)
                vec_push(&code, call_of_hook(w, function, at, kind));
        }
        extend_block(w->module, block, &code);
    }
    vec_free(&code);
}

static ir_operand add_flag(ir_program *program, const char *name)
{
    uint32_t index = 0;
    ir_add_global(program, name, 1, &index)->is_model = true;
    return ir_global_address(program, index, 0);
}

enrolment watch_enrolment(kernel_module *module, const driver *watched, const driver_list *drivers)
{
    ir_program *program = module->program;
    watch w = {module, watched, drivers, .result.flag = add_flag(program, "is registered")};
    if (!has_call(&w, JOINS_BUS) && !has_call(&w, PROBES_ONCE))
        return (enrolment){.flag = ir_constant(64, 0)};
    if (!has_ids(watched) && has_call(&w, ADDS_DEVICE))
        w.has_device = add_flag(program, "has its device");
    for (uint32_t i = 0; i < program->functions.count; i++)
        watch_function(&w, program->functions.items[i]);
    return w.result;
}
