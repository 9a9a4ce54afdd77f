/* A function with such an effect keeps its index, and gets a new body that calls the old one. */
#include "env/linux/operations/registration.h"

#include "base/words.h"
#include "env/emit.h"
#include "env/linux/names.h"
#include "env/linux/operations/call.h"
#include "env/linux/operations/handover.h"
#include "env/linux/operations/scope.h"
#include "env/linux/operations/tables.h"
#include "env/types.h"

/* As in models/linux/callbacks/table.h. */
enum { OUTLIVES_DEVICE = 2, IS_OFFERED = 8 };

typedef struct offer {
    root roots[MOST_ROOTS];
    ir_operand values[MOST_ROOTS];
    uint32_t count;
    ir_operand key, made; /* either takes it back */
    ir_operand context;
    unsigned traits;
} offer;

const ir_type *pointer_to(kernel_module *module, const ir_type *record)
{
    uint64_t key = hash_mix(1, (uintptr_t)record);
    if (!map_get(&module->pointer_types, key)) {
        ir_type pointer = {.kind = IR_TYPE_POINTER, .name = "*", .size = 8, .target = record};
        map_put_pointer(&module->pointer_types, key,
                        arena_copy(&module->arena, &pointer, sizeof pointer));
    }
    return map_get_pointer(&module->pointer_types, key);
}

static void add_root(offer *o, root added, ir_operand value)
{
    if (o->count == MOST_ROOTS)
        return;
    if (added.type && !added.type->target)
        o->context = value;
    o->roots[o->count] = added;
    o->values[o->count++] = value;
}

static void emit_row(kernel_module *module, ir_builder *b, const ir_function *runner,
                     const offer *o)
{
    ir_operand arguments[5 + MOST_ROOTS] = {ir_function_address(b->program, runner),
                                            ir_constant(32, o->traits | IS_OFFERED), o->key,
                                            o->made, o->context};
    for (uint32_t i = 0; i < o->count; i++)
        arguments[5 + i] = o->values[i];
    for (size_t i = 0; i < COUNT_OF(arguments); i++)
        arguments[i] = arguments[i].kind ? arguments[i] : ir_constant(64, 0);
    call_model(module, b, "__memprove_add_offer", arguments, COUNT_OF(arguments), 0);
}

void emit_offer(kernel_module *module, ir_builder *builder, const root *roots,
                const ir_operand *values, uint32_t count)
{
    offer o = {.key = values[0]};
    bool has_functions = false;
    for (uint32_t i = 0; i < count; i++) {
        add_root(&o, roots[i], values[i]);
        has_functions |= !roots[i].is_passive && leads_to_functions(module, roots[i].type);
    }
    if (has_functions)
        emit_row(module, builder, runner_for(module, o.roots, o.count), &o);
}

void emit_named_offer(kernel_module *module, ir_builder *builder, const char *names,
                      ir_operand array)
{
    offer o = {0};
    uint64_t offset = 0;
    bool is_known = false;
    for (char *rest = arena_string(&module->arena, names); rest; offset += 8) {
        const char *name = strsep(&rest, " ");
        bool is_passive = *name == '&';
        const ir_type *record = record_named(
            module->linker, arena_format(&module->arena, "struct %s", name + is_passive));
        bool is_count = !strcmp(name, "count") && is_known;
        is_known = record || !strcmp(name, "void");
        if (is_known || is_count)
            add_root(&o, (root){is_count ? NULL : pointer_to(module, record), is_passive},
                     ir_emit_load(builder, ir_emit_field(builder, array, offset, NULL), 64));
    }
    emit_offer(module, builder, o.roots, o.values, o.count);
}

void emit_exports(kernel_module *module, ir_builder *builder)
{
    const ir_function *runner = runner_for_exports(module);
    if (runner)
        emit_row(module, builder, runner, &(offer){0});
}

static const ir_type *parameter_type(const ir_function *function, uint32_t index)
{
    return index < function->parameter_count ? function->registers[index].type : NULL;
}

static bool is_device(const ir_type *pointer)
{
    return pointer->target && (!strcmp(pointer->target->name, "struct device") ||
                               !strcmp(pointer->target->name, "struct kobject"));
}

static bool undoes(const ir_function *function)
{
    return has_word(function->name, "unregister deregister del delete remove destroy");
}

/* Such a function calls back before it returns, and keeps nothing. */
static bool is_iterator(const ir_function *function)
{
    return has_word(function->name, "each foreach find sort bsearch walk iterate");
}

/* Most functions that take a registered object only use it. A table or a
 * function is passed for no other reason than to be called. */
static bool is_registered_by(kernel_module *module, const ir_function *function, uint32_t index)
{
    const ir_type *type = parameter_type(function, index);
    if (!ir_is_pointer(type) || !type->target || undoes(function))
        return false;
    bool registers = has_word(function->name, "register add create init new attach setup install "
                                              "probe bind alloc allocate request start submit");
    bool is_table = type->target->kind == IR_TYPE_FUNCTION ||
                    (type->target_is_const && !is_device(type) &&
                     (strstr(type->target->name, "_ops") || strstr(type->target->name, "_chip"))) ||
                    (is_table_type(type->target) && !looks_up(function->name));
    uint64_t offset = 0;
    /* The life cycle binds devices to drivers, and a device beside other things is their parent. */
    if (find_embedded(type->target, "struct device_driver", &offset) ||
        (is_device(type) && function->parameter_count > 1))
        return false;
    return (registers || is_table) && leads_to_functions(module, type);
}

/* The kernel reads such a struct during the call, so it is often on the caller's stack. */
static bool is_template(const ir_type *record)
{
    return is_record_type(record) && record->size &&
           has_word(strchr(record->name, ' ') ? strchr(record->name, ' ') + 1 : record->name,
                    "config cfg new");
}

static void add_parameter_root(kernel_module *module, ir_builder *b, offer *o,
                               const ir_function *function, uint32_t index)
{
    const ir_type *type = parameter_type(function, index),
                  *next = parameter_type(function, index + 1);
    bool is_registered = is_registered_by(module, function, index);
    if (!ir_is_pointer(type) || (type->target && !is_record_type(type->target) && !is_registered) ||
        (type->target && !strcmp(type->target->name, "struct module")))
        return;
    ir_operand value = ir_register_operand(index, 64);
    if (!o->key.kind && (!type->target || (is_registered && is_record_type(type->target))))
        o->key = value;
    bool has_count = is_registered && next && next->kind == IR_TYPE_INTEGER &&
                     !next->enumerator_count && longest_array(module, type->target) > 1;
    if (is_template(type->target) && !has_count)
        value = call_model(module, b, "__memprove_keep_copy",
                           (ir_operand[]){value, ir_constant(64, type->target->size)}, 2, 64);
    add_root(o, (root){type, !is_registered}, value);
    if (has_count) {
        ir_operand count = ir_register_operand(index + 1, function->registers[index + 1].width);
        add_root(o, (root){0}, ir_emit_resize(b, count, 64, false));
    }
}

static void add_result_root(kernel_module *module, ir_builder *b, offer *o, const ir_type *type,
                            ir_operand result)
{
    scope s = {.module = module, .builder = b};
    for (uint32_t i = 0; i < o->count; i++) {
        const ir_type *pointer = o->roots[i].type;
        if (pointer && (!pointer->target || is_record_type(pointer->target)))
            vec_push(&s.objects, (known_object){pointer->target, o->values[i]});
    }
    link_object(&s, result, type->target);
    vec_free(&s.objects);
    add_root(o, (root){type, true}, result);
    o->made = result;
}

/* What a subsystem does to an object that it registers with a parent, if a model says so. */
static void emit_adoption(kernel_module *module, ir_builder *b, const offer *o)
{
    if (o->count < 2 || !o->roots[0].type || !is_device(o->roots[0].type) || !o->roots[1].type)
        return;
    const ir_function *model = find_contract(module, "adopt", o->roots[1].type->target, NULL);
    if (model)
        ir_emit_call(b, ir_function_address(b->program, model), o->values, 2, 0);
}

static void emit_registration(kernel_module *module, ir_builder *b, const ir_function *function,
                              ir_operand result)
{
    const ir_type *made = function->type ? function->type->target : NULL;
    bool makes_object = ir_is_pointer(made) && is_record_type(made->target);
    ir_operand has_succeeded = ir_constant(1, 1);
    if (makes_object)
        has_succeeded = call_model(module, b, "__memprove_is_there", &result, 1, 1);
    else if (made && made->is_signed && result.kind && !is_iterator(function))
        has_succeeded =
            ir_emit_binary(b, IR_SIGNED_LESS_EQUAL, ir_constant(result.width, 0), result);
    uint32_t failed = emit_if(b, is_iterator(function) ? ir_constant(1, 1) : has_succeeded);
    offer o = {0};
    for (uint32_t i = 0; i < function->parameter_count; i++)
        add_parameter_root(module, b, &o, function, i);
    if (is_iterator(function)) {
        uint32_t head = emit_loop_head(b), done = emit_maybe(b, "one more item is visited");
        ir_emit_call(b, ir_function_address(b->program, runner_for(module, o.roots, o.count)),
                     o.values, o.count, 0);
        emit_jump_and_resume(b, head, done);
    } else {
        emit_adoption(module, b, &o);
        if (makes_object)
            add_result_root(module, b, &o, made, result);
        if (has_word(function->name, "register") && !has_word(function->name, "devm"))
            o.traits = OUTLIVES_DEVICE;
        emit_row(module, b, runner_for(module, o.roots, o.count), &o);
        if (o.key.kind && has_word(function->name, "register add device"))
            call_model(module, b, "__memprove_call_early", &o.key, 1, 0);
    }
    emit_end_if(b, failed);
}

static void emit_undoing(kernel_module *module, ir_builder *b, const ir_function *function)
{
    for (uint32_t i = 0; i < function->parameter_count; i++) {
        const ir_type *type = parameter_type(function, i);
        ir_operand value = ir_register_operand(i, 64);
        if (ir_is_pointer(type) && !(is_device(type) && function->parameter_count > 1))
            call_model(module, b, "__memprove_take_back", &value, 1, 0);
    }
}

/* Such as rdev_get_drvdata, which returns the context that its object was registered with. */
static bool is_accessor(const ir_function *function)
{
    const ir_type *result = function->type ? function->type->target : NULL;
    return function->parameter_count == 1 && ir_is_pointer(parameter_type(function, 0)) &&
           ir_is_pointer(result) && !result->target && !has_word(function->name, "match") &&
           has_word(function->name, "drvdata data priv devdata private");
}

static bool registers(kernel_module *module, const ir_function *function)
{
    for (uint32_t i = 0; i < function->parameter_count; i++)
        if (is_registered_by(module, function, i))
            return true;
    return false;
}

static void wrap(kernel_module *module, ir_function *function, const declaration *declared)
{
    ir_function *inner = ir_add_function(module->program, function->name);
    uint32_t index = inner->index, count = function->parameter_count;
    *inner = *function;
    inner->index = index;
    inner->is_exported = false;

    ir_builder b;
    ir_operand *arguments = arena_array(&module->arena, ir_operand, count + 2);
    ir_begin_body(&b, module->program, function);
    b.hides_generated_branches = true;
    for (uint32_t i = 0; i < count; i++)
        arguments[i] =
            ir_add_parameter(&b, NULL, inner->registers[i].type, inner->registers[i].width);
    if (declared->is_variadic) {
        arguments[count++] = ir_add_temporary(&b, 64);
        function->variadic_register = arguments[count - 1].index;
    }
    if (undoes(inner))
        emit_undoing(module, &b, inner);
    ir_operand callee = is_accessor(inner) ? model_address(module, "__memprove_context_of")
                                           : ir_function_address(module->program, inner);
    ir_operand result = ir_emit_call(&b, callee, arguments, count,
                                     declared->result_count ? declared->result_widths[0] : 0);
    ir_last_instruction(&b)->is_variadic = declared->is_variadic;
    if (registers(module, inner))
        emit_registration(module, &b, inner, result);
    ir_emit_return(&b, &result, declared->result_count);
    ir_end_body(&b);
}

void add_registrations(kernel_module *module, const declaration_list *declarations)
{
    uint32_t count = module->program->functions.count;
    vec_each (declared, declarations) {
        const ir_function *first = declared->function;
        if (declared->result_count > 1 || first->never_returns ||
            !(undoes(first) || is_accessor(first) || registers(module, first)))
            continue;
        /* A function may have twins of its name, for callers that treat it differently. */
        for (uint32_t i = 0; i < count; i++) {
            ir_function *function = module->program->functions.items[i];
            if (function == first ||
                (function->name == first->name && function->type == first->type))
                wrap(module, function, declared);
        }
    }
}
