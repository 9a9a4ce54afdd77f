/* call, callvirt, newobj, and the instructions that take a method's address. */
#include "front/cil/lower/body.h"
#include "front/cil/lower/buffers.h"
#include "front/cil/lower/gaps.h"
#include "front/cil/lower/pins.h"

static const char *call_text(cil_routine *r, const cil_method *method, const cil_value *arguments)
{
    const char *receiver = method->signature.has_this ? arguments[0].text : method->owner->name;
    if (strcmp(method->name, "get_Item") == 0 || strcmp(method->name, "get_Chars") == 0)
        return cil_argument_count(method) == 2
                   ? cil_phrase(r, receiver, "[", cil_phrase(r, arguments[1].text, "]", ""))
                   : NULL;
    if (strncmp(method->name, "get_", 4) == 0)
        return cil_phrase(r, receiver, ".", method->name + 4);
    const char *brackets = method->signature.parameters.count ? "(...)" : "()";
    return cil_phrase(r, receiver, ".", cil_phrase(r, method->name, brackets, ""));
}

/* ECMA-335 III.2.1. Returns the struct's own method, or NULL after making the receiver an object.
 */
static cil_method *apply_constraint(cil_routine *r, cil_method *method, cil_value *receiver)
{
    cil_type *type = r->body->constraint;
    cil_method *own =
        cil_is_value_type(type) && method->token ? cil_find_override(r->world, type, method) : NULL;
    if (own && own->owner == type)
        return own;
    cil_read_covariantly(r->t, type);
    *receiver = cil_box(r, cil_load(r, cil_address_of(r, *receiver), type, receiver->text), type);
    return NULL;
}

static cil_value call_virtual(cil_routine *r, cil_method *method, cil_value *arguments)
{
    cil_type *known = arguments[0].type;
    bool is_exact = known && cil_has_flag(known, TYPE_SEALED) && !known->arguments.count &&
                    method->token && method->flags & METHOD_VIRTUAL;
    cil_method *fixed = is_exact ? cil_find_override(r->world, known, method) : NULL;
    if (fixed || (!method->token && method->owner->element == ELEMENT_ARRAY))
        return cil_call_method(r, fixed ? fixed : method, arguments);
    return cil_call(r, cil_dispatcher(r->t, method), cil_flatten(r, method, arguments),
                    method->signature.result);
}

static void lower_plain_call(cil_routine *r, cil_method *method)
{
    cil_value *arguments = cil_pop_many(r, cil_argument_count(method));
    const char *text = call_text(r, method, arguments);
    cil_watch_callee(r, method);
    bool is_virtual = r->body->at.operation == OP_CALLVIRT && method->signature.has_this &&
                      !method->signature.is_variadic;
    cil_method *own =
        is_virtual && r->body->constraint ? apply_constraint(r, method, arguments) : NULL;
    if (own)
        method = own;
    if (method->signature.has_this && arguments[0].kind == VALUE_OBJECT) {
        cil_dereference(r, arguments[0]);
        arguments[0].is_never_null = true;
    }
    if (r->is_stopped)
        return;
    cil_watch_numbers(r, method, arguments);
    cil_watch_keepers(r, method);
    cil_value result = is_virtual && !own ? call_virtual(r, method, arguments)
                                          : cil_call_method(r, method, arguments);
    result.text = text;
    if (method->signature.result->element != ELEMENT_VOID)
        cil_push(r, result);
}

/* A string's size depends on its contents, so the model has a static method for each constructor.
 */
static cil_value new_string(cil_routine *r, const cil_method *constructor,
                            const cil_value *arguments)
{
    cil_type *string = constructor->owner;
    const cil_class *model = string->class->model ? string->class->model : string->class;
    cil_signature signature = {.result = string, .parameters = constructor->signature.parameters};
    uint32_t token = cil_match_method(r->world, model, (type_list){0}, "Construct", &signature);
    if (token)
        return cil_call_method(
            r, cil_method_of(r->world, string, model->assembly, token, (type_list){0}), arguments);
    cil_refuse(r, "this constructor of System.String has no model");
    return arguments[0];
}

static bool has_finaliser(cil_world *world, cil_type *type)
{
    cil_find_supertypes(world, type);
    for (; type && type->element != ELEMENT_OBJECT; type = type->base)
        if (type->class && !cil_is_black_box(world, type) &&
            cil_class_method(type->class, "Finalize"))
            return true;
    return false;
}

static cil_value new_instance(cil_routine *r, cil_method *constructor, cil_value *arguments)
{
    cil_type *type = constructor->owner;
    if (cil_is_value_type(type)) {
        ir_operand slot = cil_new_slot(r, type, NULL);
        arguments[0] = cil_byref(r, slot, type);
        cil_call_method(r, constructor, arguments);
        cil_value value = cil_load(r, slot, type, NULL);
        ir_emit(&r->b, IR_RELEASE, NULL, 0, &slot, 1);
        return value;
    }
    arguments[0] = cil_object(cil_new_object(r, type, MEMPROVE_ZEROED), type, true);
    if (has_finaliser(r->world, type)) {
        uint32_t after = cil_optional(r, &r->t->allocates_native);
        cil_note_assumption(r, "finalisers, which have verdicts of their own, free the native "
                               "memory of their objects");
        ir_emit_primitive(&r->b, IR_PRIMITIVE_ESCAPE, &arguments[0].operand, 0);
        cil_continue_in(r, after);
    }
    cil_call_method(r, constructor, arguments);
    return arguments[0];
}

static void lower_new(cil_routine *r, cil_method *constructor)
{
    cil_type *type = constructor->owner;
    uint32_t count = constructor->signature.parameters.count;
    cil_value *arguments = arena_array(r->t->arena, cil_value, count + 2);
    memcpy(arguments + 1, cil_pop_many(r, count), count * sizeof *arguments);
    if (!constructor->signature.has_this || type->element == ELEMENT_VECTOR)
        cil_refuse(r, "newobj names no constructor");
    if (r->is_stopped)
        return;
    if (type->element == ELEMENT_STRING)
        cil_push(r, new_string(r, constructor, arguments + 1));
    else if (type->element == ELEMENT_ARRAY)
        cil_push(r, cil_call_array_method(r, constructor, arguments));
    else if (count == 2 &&
             (arguments[2].method || cil_derives_from(r->world, type, "System.Delegate")))
        cil_push(r, cil_new_delegate(r, type, arguments[1], arguments[2]));
    else
        cil_push(r, new_instance(r, constructor, arguments));
}

/* A delegate's constructor takes the method rather than the number. */
static void lower_method_address(cil_routine *r, cil_method *method)
{
    const method_body *body = r->body;
    bool is_virtual = body->at.operation == OP_LDVIRTFTN;
    if (is_virtual)
        cil_dereference(r, cil_pop(r));
    bool is_pointer = !method->signature.has_this &&
                      cil_decode(body->code.code, body->at.next).operation != OP_NEWOBJ;
    ir_operand address =
        is_pointer ? cil_function_pointer(r, method) : ir_emit_approximate(&r->b, 64);
    cil_push(r, (cil_value){.operand = address, .method = method, .is_virtual = is_virtual});
}

/* `T.Member` names a static member of an interface, and T is the constraint. */
static cil_method *static_implementation(cil_routine *r, cil_method *declared)
{
    cil_type *type = r->body->constraint;
    cil_method *own = declared->token ? cil_find_override(r->world, type, declared) : NULL;
    if (!own)
        cil_refuse(r, "the static member %s of %s has no model", declared->name, type->name);
    return own ? own : declared;
}

void cil_lower_call(cil_routine *r)
{
    cil_operation operation = r->body->at.operation;
    cil_method *method =
        cil_resolve_method(r->world, r->body->scope, (uint32_t)r->body->at.operand);
    if (r->body->constraint && !method->signature.has_this)
        method = static_implementation(r, method);
    if (method->owner == cil_damaged_type(r->world)) {
        cil_refuse(r, "%s", method->owner->problem);
    } else if (operation == OP_NEWOBJ) {
        lower_new(r, method);
    } else if (operation == OP_LDFTN || operation == OP_LDVIRTFTN) {
        lower_method_address(r, method);
    } else {
        lower_plain_call(r, method);
    }
}
