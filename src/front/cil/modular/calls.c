/* call, callvirt and newobj. A virtual call runs the override of each class that the receiver may
 * have, and a delegate each method that the analysed code has made one of. */
#include "front/cil/modular/invariants.h"

static void call_directly(activation *a, const call *c)
{
    cil_method *method = c->method;
    if (has_given_up(a->p))
        return;
    scene before = scene_copy(&a->s);
    bool is_own = cil_is_own_method(method);
    if (!call_compilers_method(a, c))
        (is_own ? call_own_method : call_framework)(a, c);
    scene_free(&a->s);
    a->s = before;
}

/* The method fits the call only for some type arguments, so it gets any values in the place of
 * those whose types differ. Its result is checked where it is used. */
static void call_adapted(activation *a, const call *c)
{
    symbol_list arguments = {0};
    for (uint32_t i = 0; i < c->count; i++) {
        symbol argument = c->arguments[i];
        value given = *value_at(a, argument);
        cil_type *type = cil_argument_type(a->world, c->method, i);
        if (given.type && given.sort != SORT_REF &&
            (given.sort == SORT_OBJECT ? given.type->is_parameter && !cil_is_reference(type)
                                       : type->has_parameter && given.type != type)) {
            publish(a, argument, type, origin_of_elements(a->p, type));
            if (given.scope)
                give_up(a->p, "a span or a rented array is passed as another type");
            argument = any_value(a->p, &a->s, type, origin_of_elements(a->p, type));
        } else if (!given.type && is_integer(&given) && type->is_parameter) {
            argument = any_value(a->p, &a->s, type, NEVER_NULL);
        }
        argument = coerce(a, argument, type);
        vec_push(&arguments, argument);
    }
    call_directly(a, &(call){c->method, arguments.items, .count = c->count});
    vec_free(&arguments);
}

/* Calls the method on the receiver, which is taken to be of its class. */
static void call_override(activation *a, const call *c, cil_method *method)
{
    scene before = scene_copy(&a->s);
    symbol receiver = c->arguments[0];
    cil_type *owner = method->owner;
    if (cil_is_value_type(owner))
        c->arguments[0] = element_cell(a, owner, origin_of_elements(a->p, owner), 0);
    else if (!is_surely(a->p, value_at(a, receiver)->type, owner))
        value_at(a, receiver)->type = owner;
    call_adapted(a, &(call){method, c->arguments, .count = c->count});
    c->arguments[0] = receiver;
    scene_free(&a->s);
    a->s = before;
}

static bool may_be_callers(const cil_type *type)
{
    return cil_is_public(type->class) && cil_has_flag(type, TYPE_ABSTRACT | TYPE_INTERFACE);
}

static void call_virtually(activation *a, const call *c)
{
    prover *p = a->p;
    cil_method *declared = c->method;
    class_bound receiver = bound_of(value_at(a, c->arguments[0]));
    if (!is_surely(p, receiver.type, declared->owner) && !receiver.is_exact &&
        (cil_is_own_type(declared->owner) || !cil_is_own_type(receiver.type)))
        receiver.type = declared->owner;
    type_vector classes = {0};
    VEC(cil_method *) targets = {0};
    find_classes(p, receiver, &classes);
    bool is_own = cil_is_own_type(receiver.type);
    bool is_open =
        is_own && cil_has_flag(receiver.type, TYPE_INTERFACE) && may_be_callers(receiver.type);
    vec_each (class, &classes) {
        cil_method *target =
            cil_find_override(a->world, *class, declaration_for(p, *class, declared));
        bool is_new = target;
        vec_each (known, &targets)
            is_new &= *known != target;
        if (is_new)
            vec_push(&targets, target);
        if (!target && !cil_has_flag(*class, TYPE_ABSTRACT))
            give_up(p, "the %s of %s is not known", declared->name, (*class)->name);
        is_open |= !target && may_be_callers(*class);
    }
    if (is_own && !receiver.is_exact)
        mention(p, &p->proof->assumptions,
                "objects are of the classes in the given assemblies, or of others that override "
                "only abstract methods");
    vec_each (target, &targets)
        call_override(a, c, *target);
    if (is_open || (is_own && !targets.count))
        call_unknown(a, c);
    else if (!is_own)
        call_framework(a, c);
    vec_free(&classes);
    vec_free(&targets);
}

static bool is_overridable(const cil_method *method)
{
    return method->signature.has_this && !cil_is_value_type(method->owner) &&
           method->flags & METHOD_VIRTUAL && !(method->flags & METHOD_FINAL);
}

static void call_delegates_method(activation *a, const call *c, cil_method *method)
{
    symbol delegate = c->arguments[0];
    bool has_this = method->signature.has_this;
    if (cil_argument_count(method) != c->count - !has_this ||
        (has_this && cil_is_value_type(method->owner))) {
        give_up(a->p, "a delegate is bound to an argument or a struct");
        return;
    }
    if (has_this)
        c->arguments[0] = any_value(a->p, &a->s, method->owner, NEVER_NULL);
    call bound = {method, c->arguments + !has_this, .count = c->count - !has_this};
    if (!(method->flags & METHOD_ABSTRACT))
        call_adapted(a, &bound);
    if (is_overridable(method))
        call_virtually(a, &bound);
    c->arguments[0] = delegate;
}

static void invoke_delegate(activation *a, const call *c)
{
    prover *p = a->p;
    cil_method *method = value_at(a, c->arguments[0])->method;
    if (method) {
        call_delegates_method(a, c, method);
        return;
    }
    note_unknown_delegate(p, c->method->owner);
    for (uint32_t i = 0; i < p->delegates.count; i++)
        if (is_perhaps(p, p->delegates.items[i].type, c->method->owner))
            call_delegates_method(a, c, p->delegates.items[i].method);
    call_unknown(a, c);
}

static void make_delegate(activation *a, cil_type *type)
{
    prover *p = a->p;
    symbol function = pop(a), target = pop(a);
    cil_method *method = value_at(a, function)->method;
    if (!method || value_at(a, target)->scope) {
        give_up(p, "a delegate is made from a pointer");
        return;
    }
    publish(a, target, method->owner, NEVER_NULL);
    may_throw(a);
    note_delegate(p, type, method);
    push(a, scene_add(&a->s, (value){SORT_OBJECT, type, .method = method, .is_exact = true}));
    go_to(a, &a->s, a->at.next);
}

static symbol blank_instance(activation *a, cil_type *type)
{
    if (cil_is_value_type(type))
        return new_cell(&a->s, type, 0);
    return scene_add(&a->s, (value){SORT_OBJECT, type, .high = INT32_MAX, .is_exact = true,
                                    .is_fresh = cil_is_own_type(type)});
}

/* ECMA-335 III.2.1. Returns whether the call is still a virtual one. */
static bool apply_constraint(activation *a, call *c)
{
    cil_type *type = a->constraint;
    bool has_this = c->method->signature.has_this;
    cil_method *own = c->method->token && (cil_is_value_type(type) || !has_this)
                          ? cil_find_override(a->world, type, c->method)
                          : NULL;
    if (own && (own->owner == type || !has_this)) {
        c->method = own;
        return false;
    }
    if (has_this)
        c->arguments[0] = box(a, load(a, c->arguments[0]), type);
    else
        give_up(a->p, "the static member %s of %s is not known", c->method->name, type->name);
    return has_this;
}

static void check_arguments(activation *a, const call *c)
{
    for (uint32_t i = 0; i < c->count; i++) {
        cil_type *type = cil_argument_type(a->world, c->method, i);
        if (type->element != ELEMENT_POINTER || !is_view(c->method->owner))
            c->arguments[i] = coerce(a, c->arguments[i], type);
    }
    if (c->method->signature.has_this && !cil_is_value_type(c->method->owner))
        dereference(a, c->arguments[0]);
}

/* A private method of the class has no other run, and so has to be followed. Another class's may
 * fill in fields, as in `items = ToArray(all, out count)`. */
static void call_for_induction(activation *a, const call *c, bool is_virtual)
{
    const cil_method *method = c->method;
    bool gets_field = false;
    for (uint32_t i = 0; i < c->count; i++)
        gets_field |= is_in_invariant(a->p, value_at(a, c->arguments[i])->field);
    bool is_followed = cil_is_own_method(method) && method->name[0] != '.' &&
                       !(is_virtual && is_overridable(method)) &&
                       (gets_field || method->owner->class == a->p->sought->class);
    for (uint32_t i = 0; i < c->count; i++) {
        value ref = *value_at(a, c->arguments[i]);
        if (!is_in_invariant(a->p, ref.field))
            continue;
        /* The callee works on a copy, and other code may see the field before that is stored. */
        if (!is_followed)
            show_object(a, ref.base);
        else if (!value_at(a, ref.base)->is_unseen)
            store(a, c->arguments[i], any_value(a->p, &a->s, ref.type, MADE_NULL));
    }
    (is_followed ? call_own_method : call_unseen)(a, c);
}

static void dispatch(activation *a, call *c)
{
    bool is_virtual = a->at.operation == OP_CALLVIRT;
    if (a->constraint)
        is_virtual = apply_constraint(a, c);
    check_arguments(a, c);
    const cil_method *method = c->method;
    if (has_given_up(a->p))
        return;
    if (a->p->sought)
        call_for_induction(a, c, is_virtual);
    else if (method->signature.has_this && strcmp(method->name, "Invoke") == 0 &&
             cil_derives_from(a->world, method->owner, "System.Delegate"))
        invoke_delegate(a, c);
    else if (is_virtual && is_overridable(method))
        call_virtually(a, c);
    else
        call_directly(a, c);
}

void step_call(activation *a)
{
    cil_method *method = cil_resolve_method(a->world, &a->method->scope, (uint32_t)a->at.operand);
    bool takes_address = a->at.operation >= OP_LDFTN;
    if (takes_address && !a->constraint) {
        if (a->at.operation == OP_LDVIRTFTN)
            dereference(a, pop(a));
        push(a, scene_add(&a->s, (value){.method = method}));
        return;
    }
    a->has_ended = true;
    bool is_new = a->at.operation == OP_NEWOBJ;
    if (takes_address || method->signature.is_variadic || (is_new && !method->signature.has_this)) {
        give_up(a->p, "this use of %s is not supported", method->full_name);
    } else if (is_new && cil_derives_from(a->world, method->owner, "System.Delegate")) {
        make_delegate(a, method->owner);
    } else {
        call c = {method, .count = cil_argument_count(method)};
        c.arguments = allocate_zeroed(c.count + 1, sizeof *c.arguments);
        for (uint32_t i = c.count; i-- > is_new;)
            c.arguments[i] = pop(a);
        if (is_new)
            c.arguments[0] = c.made = blank_instance(a, method->owner);
        dispatch(a, &c);
        free(c.arguments);
    }
}
