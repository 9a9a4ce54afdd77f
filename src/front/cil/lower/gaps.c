/* The gaps that come from what the program has done outside of the entry: what it has left in a
 * field that callers can set too, and the objects that it gives to code without a model. */
#include "front/cil/lower/gaps.h"

#include "front/cil/assembly/attributes.h"
#include "front/cil/caller.h"
#include "front/cil/types/classes.h"
#include "front/cil/types/leavings.h"
#include "front/cil/types/own_code.h"
#include "front/cil/types/source_names.h"

#include <stdarg.h>
#include <stdio.h>

enum { LONGEST_GAP = 400 };

void cil_note_gap(cil_routine *r, const char *format, ...)
{
    char reason[LONGEST_GAP];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    cil_note_assumption(r, arena_format(r->t->arena, MANAGED_GAP "%s", reason));
}

static unsigned leavings_in(cil_routine *r, const cil_field *field)
{
    bool is_closed = r->t->starts_at_main || r->t->caller->only_looks_for_errors;
    return is_closed || r->is_stopped ? 0 : cil_leavings_in_open_field(r->world, field);
}

static void note_leavings(cil_routine *r, const cil_field *field)
{
    cil_note_gap(r,
                 "what the assembly's own code leaves in %s.%s was not examined; write an entry "
                 "that builds the objects itself",
                 field->owner->name, cil_source_field_name(r->t->arena, field->name));
}

/* Only one thread gets what the initialiser stores. */
static void watch_thread_static(cil_routine *r, const cil_field *field)
{
    if (field->flags & MEMBER_STATIC && cil_is_own_type(field->owner) && !r->t->starts_at_main &&
        cil_is_thread_static(field->owner->class->assembly, field->token) &&
        cil_is_set_by_initialiser(r->world, field))
        cil_note_gap(r,
                     "the initialiser of %s sets %s for only one thread; test it before each use",
                     field->owner->name, field->name);
}

void cil_watch_open_field(cil_routine *r, const cil_field *field, ir_operand address)
{
    watch_thread_static(r, field);
    if (!(leavings_in(r, field) & LEAVES_OBJECT))
        return;
    uint32_t after = cil_optional(r, &r->t->has_markers);
    if (address.kind && cil_is_reference(field->type)) {
        ir_operand held = cil_read(r, address, 0, 64);
        uint32_t is_null = cil_if(r, cil_differs(r, held, 0));
        uint32_t is_made =
            cil_if(r, cil_equals(r, cil_read(r, held, HEADER_STATE, 8), STATE_MARKER));
        note_leavings(r, field);
        cil_continue_in(r, is_made);
        cil_continue_in(r, is_null);
    } else {
        note_leavings(r, field);
    }
    cil_continue_in(r, after);
}

static void watch_open_pointer(cil_routine *r, const cil_field *field, ir_operand pointer)
{
    enum { OUTSIDE_OBJECT = 2 };
    ir_operand target = ir_emit_primitive(&r->b, IR_PRIMITIVE_TARGET, &pointer, 32);
    uint32_t after = cil_if(r, cil_equals(r, target, OUTSIDE_OBJECT));
    note_leavings(r, field);
    cil_continue_in(r, after);
}

void cil_watch_open_value(cil_routine *r, const cil_field *field, const cil_value *value)
{
    if (leavings_in(r, field) & LEAVES_FREED && value && value->operand.width == 64)
        watch_open_pointer(r, field, value->operand);
    if (!(leavings_in(r, field) & LEAVES_NULL))
        return;
    uint32_t after = cil_optional(r, &r->t->has_states);
    if (value && value->kind == VALUE_OBJECT) {
        r->t->has_left_nulls = true;
        uint32_t is_null = cil_if(r, cil_differs(r, value->operand, 0));
        ir_operand state = cil_read(r, value->operand, HEADER_STATE, 8);
        uint32_t is_other = cil_if(r, cil_equals(r, state, STATE_NULL));
        cil_write(r, value->operand, HEADER_STATE, int8(STATE_NULL | STATE_LEFT));
        cil_continue_in(r, is_other);
        cil_continue_in(r, is_null);
    } else {
        note_leavings(r, field);
    }
    cil_continue_in(r, after);
}

void cil_watch_result(cil_routine *r, const cil_method *entry)
{
    const cil_type *result = entry->signature.result;
    if (cil_may_return_own_delegate(r->world, entry) ||
        (strstr(result->name, "IAsyncEnumera") && cil_is_iterator(r->world, entry)))
        cil_note_gap(r, "the %s that it returns was not run; write an entry that does so",
                     result->name);
}

static void extend_callback_test(cil_routine *r)
{
    cil_gift how = {r->type, .is_only_compared = !r->type, .is_converted = true};
    while (r->seen < r->t->live.count) {
        cil_type *type = r->t->live.items[r->seen++];
        if ((r->type && cil_is_instance(r->world, type, r->type) == RELATION_NO) ||
            !cil_has_callback(r->world, type->is_outside ? type->target : type, how))
            continue;
        uint32_t next =
            cil_if(r, cil_equals(r, cil_read(r, r->subject, HEADER_TYPE, 32), type->id));
        cil_return_operand(r, ir_constant(1, 1));
        r->b.block = next;
    }
}

static void finish_callback_test(cil_routine *r)
{
    cil_return_operand(r, ir_constant(1, 0));
}

ir_operand cil_test_for_callback(cil_routine *r, ir_operand object, cil_type *as)
{
    static const routine_kind test = {cil_take_object, extend_callback_test, finish_callback_test};
    cil_routine *callee = cil_routine_for(r->t, &test, as, NULL, 0, "the test for a callback");
    return cil_call_helper(r, cil_routine_address(callee), OPERANDS(object), 1);
}

static void note_gift(cil_routine *r, const cil_method *callee)
{
    cil_note_gap(r, "%s may call a method of the assembly's own, and no model says how",
                 callee->full_name);
}

void cil_watch_keepers(cil_routine *r, const cil_method *callee)
{
    if (r->t->caller->only_looks_for_errors || !cil_is_own_method(r->method) ||
        cil_is_own_method(callee))
        return;
    for (const cil_keeper *keeper = cil_keepers(r->world); keeper; keeper = keeper->next) {
        const cil_class *kept = keeper->kept->class;
        if (keeper->is_static && cil_may_lead_to_keeper(r->world, callee->owner, keeper) &&
            (!kept || cil_makes_instances(r->world, kept, true))) {
            note_gift(r, callee);
            return;
        }
    }
}

static bool is_type_argument(const cil_method *method, const cil_type *type)
{
    type_list lists[] = {method->owner->arguments, method->scope.method_arguments};
    for (size_t k = 0; k < COUNT_OF(lists); k++)
        for (uint32_t i = 0; i < lists[k].count; i++)
            if (lists[k].items[i] == type)
                return true;
    return false;
}

static void watch_null_gift(cil_routine *r, ir_operand object)
{
    uint32_t after = cil_if(r, cil_equals(r, object, 0));
    cil_note_gap(r, "%s has no model, and the null that it is given may come back",
                 r->method->full_name);
    cil_continue_in(r, after);
}

/* A null of the caller's has a header, with no type in it. */
void cil_watch_gifts(cil_routine *r, const cil_value *arguments)
{
    const cil_method *method = r->method;
    if (r->t->caller->only_looks_for_errors || cil_is_own_method(method))
        return;
    for (uint32_t i = method->name[0] == '.'; i < cil_argument_count(method); i++) {
        cil_type *type = cil_argument_type(r->world, method, i);
        if (cil_is_value_type(type) && cil_has_callback(r->world, type, (cil_gift){0}))
            note_gift(r, method);
        if (arguments[i].kind == VALUE_OBJECT && is_type_argument(method, type))
            watch_null_gift(r, arguments[i].operand);
        if (arguments[i].kind != VALUE_OBJECT || cil_is_array(type) ||
            (cil_has_flag(type, TYPE_SEALED) && !cil_is_own_type(type)))
            continue;
        uint32_t is_null = cil_if(r, cil_differs(r, arguments[i].operand, 0));
        uint32_t is_plain = cil_if(r, cil_test_for_callback(r, arguments[i].operand, type));
        note_gift(r, method);
        cil_continue_in(r, is_plain);
        cil_continue_in(r, is_null);
    }
}
