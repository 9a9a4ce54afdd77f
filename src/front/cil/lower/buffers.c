/* Each watch is a call of a small routine, which calls its model only once the program turns out to
 * need it. So other programs do not even lower the model. */
#include "front/cil/lower/buffers.h"

#include "base/files.h"
#include "base/words.h"
#include "front/cil/assembly/library.h"

enum { TAKE, STEP, ACCESS };

static bool is_fixed_buffer(const cil_type *type)
{
    return type->class && strstr(type->class->name, "__FixedBuffer");
}

static bool is_buffer(const cil_type *type)
{
    if (type->element != ELEMENT_STRUCT || !type->class || cil_is_named(type, VARIABLE_VECTOR))
        return false;
    if (type->inline_length || is_fixed_buffer(type))
        return true;
    for (uint32_t i = 0; i < type->field_count; i++)
        if (!(type->fields[i].flags & MEMBER_STATIC) && type->fields[i].type->size == type->size &&
            is_buffer(type->fields[i].type))
            return true;
    return false;
}

/* Whether it has a buffer and something beside it, at any depth. */
static bool is_holder(const cil_type *type)
{
    for (uint32_t i = 0; type->element == ELEMENT_STRUCT && i < type->field_count; i++) {
        const cil_type *inner = type->fields[i].type;
        if (!(type->fields[i].flags & MEMBER_STATIC) &&
            ((is_buffer(inner) && inner->size < type->size) || is_holder(inner)))
            return true;
    }
    return false;
}

static void build_watcher(cil_routine *r)
{
    cil_add_parameters(r, r->method);
}

static void extend_watcher(cil_routine *r)
{
    if (r->t->watches_buffers && !r->seen++)
        cil_call_helper(r, cil_routine_address(cil_method_routine(r->t, r->method)),
                        (operand_list){r->parameters, r->parameter_count}, 0);
}

static void finish_watcher(cil_routine *r)
{
    cil_return_operand(r, (ir_operand){0});
}

static void watch(cil_routine *r, unsigned event, operand_list arguments)
{
    static const routine_kind watcher = {build_watcher, extend_watcher, finish_watcher};
    static const char *const names[] = {[TAKE] = "Take", [STEP] = "Step", [ACCESS] = "Access"};
    if (r->is_stopped || cil_is_named(r->method->owner, "Memprove.Member") ||
        cil_is_named(r->method->owner, "Memprove.Pin"))
        return;
    cil_method *model = cil_method_named(r->world, cil_named_type(r->world, "Memprove.Members"),
                                         names[event], (type_list){0});
    if (!model || !model->scope.assembly->is_model) {
        cil_refuse(r, "the model Memprove.Members is hidden");
        return;
    }
    cil_routine *callee = cil_routine_for(r->t, &watcher, NULL, model, 0, model->full_name);
    uint32_t after = cil_optional(r, &r->t->watches_buffers);
    cil_call_helper(r, cil_routine_address(callee), arguments, 0);
    cil_continue_in(r, after);
}

static void learn(cil_translation *t, bool *fact)
{
    t->growth += !*fact;
    *fact = true;
    t->watches_buffers = t->has_buffer_field && t->has_unchecked_code;
}

/* The compiler's helpers for inline arrays stay within them. */
static void learn_of_unchecked_code(cil_routine *r)
{
    const cil_class *class = r->method->owner->class;
    if (!r->b.function->is_model && !(class && has_prefix(class->name, "<PrivateImplementation")))
        learn(r->t, &r->t->has_unchecked_code);
}

void cil_watch_operand(cil_routine *r, cil_value value)
{
    if (value.type &&
        (value.type->element == ELEMENT_BYREF || value.type->element == ELEMENT_POINTER))
        learn_of_unchecked_code(r);
}

void cil_watch_callee(cil_routine *r, const cil_method *method)
{
    static const char unchecked[] =
        "System.Runtime.CompilerServices.Unsafe System.Runtime.InteropServices.MemoryMarshal "
        "System.Runtime.Intrinsics. System.Numerics.Vector";
    if (method->owner->class && has_listed_prefix(method->owner->class->name, unchecked, strncmp))
        learn_of_unchecked_code(r);
}

void cil_watch_step(cil_routine *r, ir_operand from, ir_operand to)
{
    if (from.width == 64 && from.kind != IR_CONSTANT)
        watch(r, STEP, OPERANDS(from, to));
}

void cil_watch_bytes(cil_routine *r, ir_operand address, ir_operand size)
{
    watch(r, ACCESS, OPERANDS(address, size, int8(false)));
}

void cil_watch_value(cil_routine *r, ir_operand address, const cil_type *type)
{
    if (!r->is_stopped)
        watch(r, ACCESS, OPERANDS(address, int64(type->size), int8(is_holder(type))));
}

void cil_watch_field(cil_routine *r, const cil_field *field, ir_operand base, ir_operand address,
                     bool is_accessed)
{
    const cil_type *type = field->type, *owner = field->owner;
    if (r->is_stopped || r->b.function->is_model || field->flags & MEMBER_STATIC)
        return;
    if (is_fixed_buffer(type))
        learn_of_unchecked_code(r);
    if (base.kind && !is_holder(owner))
        cil_watch_step(r, base, address);
    if (base.kind && is_accessed)
        watch(r, ACCESS, OPERANDS(address, int64(type->size), int8(is_holder(owner))));
    if (!is_accessed && is_buffer(type) && (!base.kind || type->size < owner->size)) {
        learn(r->t, &r->t->has_buffer_field);
        watch(r, TAKE, OPERANDS(address, int64(type->size), int8(is_holder(type))));
    }
}
