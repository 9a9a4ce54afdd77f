/* What C# compiles to calls that are not type safe in general: the helpers of inline arrays, and
 * the builders of async methods.
 *
 * An async method is run as if each await were complete, after any other code has run meanwhile.
 * Its caller goes on without waiting for it, so to the caller it is a callback. */
#include "front/cil/modular/prover.h"

static bool use_inline_array(activation *a, const call *c)
{
    const char *name = c->method->name;
    cil_type *result = c->method->signature.result;
    bool is_span = is_listed(name, "InlineArrayAsSpan InlineArrayAsReadOnlySpan");
    if (!is_span && !is_listed(name, "InlineArrayElementRef InlineArrayElementRefReadOnly"))
        return false;
    cil_type *buffer = c->count == 2 ? value_at(a, c->arguments[0])->type : NULL;
    cil_type *element = is_view(result) ? result->arguments.items[0] : result->target;
    if (!buffer || cil_measure(a->world, buffer) || !buffer->inline_length ||
        buffer->fields->type != element)
        return false;
    const value *number = value_at(a, c->arguments[1]);
    if (number->low < 0 || number->high >= (int64_t)buffer->inline_length + is_span)
        give_up(a->p, "an index may leave an inline array");
    note_null_elements(a->p, element, true);
    finish_call(a, c,
                is_span ? scene_add(&a->s, (value){SORT_STRUCT, result, number->low, number->high,
                                                   .scope = OWN_STACK})
                        : element_cell(a, element, origin_of_elements(a->p, element), OWN_STACK));
    return true;
}

static void start_machine(activation *a, const call *c)
{
    prover *p = a->p;
    symbol machine = c->arguments[1];
    cil_type *type = value_at(a, machine)->type;
    cil_method *body = cil_method_named(a->world, type, "MoveNext", (type_list){0});
    if (!body || !cil_is_own_type(type) || !strchr(type->class->name, '<') ||
        !value_at(a, machine)->is_local) {
        give_up(p, "the state machine is not the compiler's");
        return;
    }
    if (cil_is_reference(type)) {
        machine = load(a, machine);
        dereference(a, machine);
    }
    symbol_list given = {0};
    const summary *callee = summary_for(a, &(call){body, &machine, .count = 1}, false, &given);
    vec_free(&given);
    if (!callee)
        return;
    note_callback(p, callee);
    forget_writes(a, &p->callback_writes);
    finish_call(a, c, 0);
}

bool call_compilers_method(activation *a, const call *c)
{
    const cil_method *method = c->method;
    const char *owner = class_name_of(method->owner);
    if (has_prefix(owner, "<PrivateImplementationDetails>"))
        return use_inline_array(a, c);
    if (cil_is_own_type(method->owner) || !has_prefix(owner, "System.Runtime.CompilerServices."))
        return false;
    if (strstr(owner, "MethodBuilder") && strcmp(method->name, "Start") == 0 && c->count == 2) {
        start_machine(a, c);
        return true;
    }
    if (strstr(owner, "MethodBuilder") && strcmp(method->name, "MoveNext") == 0) {
        give_up(a->p, "async iterators are not supported");
        return true;
    }
    if (!strstr(owner, "Awaiter") || strcmp(method->name, "get_IsCompleted") != 0 ||
        strcmp(a->method->name, "MoveNext") != 0 || !strchr(class_name_of(a->method->owner), '<'))
        return false;
    forget_writes(a, NULL);
    finish_call(a, c, scene_add_number(&a->s, SORT_INT32, 1, 1));
    return true;
}
