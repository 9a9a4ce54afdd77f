/* The exceptions that are findings. A fault that no active handler could catch is reported where it
 * happens, with its call stack. Otherwise it becomes an exception that remembers its site, and is
 * reported if it leaves the entry after all. */
#include "front/cil/caller.h"
#include "front/cil/lower/runtime.h"

static const struct {
    const char *class_name, *kind, *message;
} faults[FAULT_COUNT] = {
    [FAULT_NULL] = {"System.NullReferenceException", "null-deref",
                    "NullReferenceException: a null reference is used"},
    [FAULT_INDEX] = {"System.IndexOutOfRangeException", "out-of-bounds",
                     "IndexOutOfRangeException: an index is outside its bounds"},
    [FAULT_CAST] = {"System.InvalidCastException", "invalid-cast",
                    "InvalidCastException: an object is not of the type that it is cast to"},
};

cil_type *cil_fault_type(cil_world *world, cil_fault fault)
{
    return cil_named_type(world, faults[fault].class_name);
}

static void fail(cil_translation *t, ir_builder *b, cil_fault fault, ir_operand message)
{
    ir_operand operands[] = {cil_c_string(t, faults[fault].kind), message};
    ir_emit_primitive(b, IR_PRIMITIVE_FAIL, operands, 0);
    ir_emit_unreachable(b);
}

static void build_raiser(cil_routine *r)
{
    ir_operand site = ir_add_parameter(&r->b, NULL, NULL, 32);
    ir_operand message = ir_add_parameter(&r->b, NULL, NULL, 64);
    uint32_t uncaught = cil_optional(r, &r->t->catches_faults);
    uint32_t otherwise = cil_if(r, cil_has_bits(r, r->guard, 1U << r->variant));
    ir_operand exception = cil_new_object(r, cil_fault_type(r->world, r->variant), MEMPROVE_ZEROED);
    cil_write(r, exception, EXCEPTION_SITE, site);
    cil_throw(r, exception);
    r->b.block = otherwise;
    cil_continue_in(r, uncaught);
    uint32_t counts = cil_if(r, cil_has_bits(r, r->guard, GUARD_SETUP));
    if (!r->t->caller->tolerates_earlier_faults)
        cil_refuse(r, MANAGED_EARLIER_FAULT);
    ir_emit_note(&r->b, IR_PRIMITIVE_NOTE_CONDITION, MANAGED_NO_EARLIER_FAULT);
    cil_drop_path(r);
    r->b.block = counts;
    fail(r->t, &r->b, r->variant, message);
}

void cil_raise_fault(cil_routine *r, cil_fault fault, const char *message)
{
    static const routine_kind raiser = {.build = build_raiser};
    cil_translation *t = r->t;
    fault_site site = {fault, r->b.function->name, r->b.location,
                       cil_c_string(t, message ? message : faults[fault].message)};
    vec_push(&t->sites, site);
    cil_call(r, cil_routine_for(t, &raiser, NULL, NULL, fault, faults[fault].class_name),
             OPERANDS(int32(t->sites.count), site.message), NULL);
    ir_emit_unreachable(&r->b);
}

void cil_fault_unless(cil_routine *r, ir_operand condition, cil_fault fault, const char *message)
{
    uint32_t failing = cil_if(r, condition), after = r->b.block;
    r->b.block = failing;
    cil_raise_fault(r, fault, r->b.function->is_model ? NULL : message);
    r->b.block = after;
}

/* A function of the site's own name and place makes the finding point there. */
static ir_operand add_reporter(cil_routine *r, const fault_site *site)
{
    ir_builder b;
    ir_function *function = ir_add_function(r->t->program, site->function);
    function->location = site->location.file ? site->location : r->b.location;
    ir_begin_body(&b, r->t->program, function);
    fail(r->t, &b, site->fault, site->message);
    ir_end_body(&b);
    return ir_function_address(r->t->program, function);
}

void cil_report_escaped(cil_routine *r, ir_operand exception)
{
    if (!r->t->catches_faults)
        return;
    ir_operand number = cil_read(r, exception, EXCEPTION_SITE, 32);
    uint32_t after = cil_if(r, cil_differs(r, number, 0));
    for (uint32_t i = 0; i < r->t->sites.count; i++) {
        uint32_t next = cil_if(r, cil_equals(r, number, i + 1));
        ir_emit_call(&r->b, add_reporter(r, &r->t->sites.items[i]), NULL, 0, 0);
        ir_emit_unreachable(&r->b);
        r->b.block = next;
    }
    cil_continue_in(r, after);
}
