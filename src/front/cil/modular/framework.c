/* Calls of code that is not analysed: the framework's, and that of objects whose class is not
 * known. Such a call may throw, and gives any values of their types to its result and its ref
 * arguments. What the framework keeps of a type argument, as a list does, counts as elements of
 * that type. */
#include "front/cil/modular/prover.h"

#include "base/files.h"
#include "front/cil/types/purity.h"
#include "front/cil/types/treatment.h"

/* The collections without type arguments keep objects. */
static bool keeps(const cil_method *method, const cil_type *declared)
{
    return cil_is_type_variable(declared) ||
           (declared->element == ELEMENT_OBJECT &&
            has_prefix(class_name_of(method->owner), "System.Collections."));
}

static bool jumps_to(const cil_instruction *at, uint32_t low, uint32_t high)
{
    bool does = at->has_target && low <= at->operand && at->operand <= high;
    for (uint32_t i = 0; at->operation == OP_SWITCH && i < at->operand; i++)
        does |= low <= cil_case_target(at, i) && cil_case_target(at, i) <= high;
    return does;
}

/* Whether the call opens the body of a loop that only `MoveNext() == true` on the same variable or
 * field leads into, as in foreach. */
static bool follows_move_next(activation *a)
{
    cil_instruction before = {0}, receiver = {0}, mover = {0};
    uint32_t start = 0;
    for (cil_instruction at = cil_decode(a->body.code, 0); at.operation && at.offset < a->at.offset;
         at = cil_decode(a->body.code, at.next)) {
        bool loads =
            (at.operation >= OP_NOP && at.operation <= OP_LDLOCA && at.operation != OP_STARG) ||
            at.operation == OP_LDFLD || at.operation == OP_LDFLDA;
        if (loads && at.operation != OP_NOP)
            receiver = at;
        if (!loads && at.operation != OP_CONSTRAINED) {
            before = at;
            start = at.next;
        }
    }
    bool follows = before.operation == OP_BR, has_moved = false;
    for (cil_instruction at = cil_decode(a->body.code, 0); at.operation && follows;
         at = cil_decode(a->body.code, at.next)) {
        if (jumps_to(&at, start, a->at.offset))
            follows = at.operation == OP_BRTRUE && has_moved;
        has_moved =
            (at.operation == OP_CALL || at.operation == OP_CALLVIRT) &&
            mover.operation == receiver.operation && mover.operand == receiver.operand &&
            strcmp(cil_resolve_method(a->world, &a->method->scope, (uint32_t)at.operand)->name,
                   "MoveNext") == 0;
        if (at.operation != OP_CONSTRAINED)
            mover = at;
    }
    return follows;
}

/* A table without type arguments yields null for a key that it lacks. */
static bool looks_up_object(const cil_method *method)
{
    return strcmp(method->name, "get_Item") == 0 && !method->owner->arguments.count &&
           method->signature.parameters.count == 1 &&
           method->signature.parameters.items[0]->element == ELEMENT_OBJECT;
}

static uint32_t origin_of_result(activation *a, const cil_method *method, cil_type *type,
                                 bool is_kept)
{
    if (strstr(method->name, "OrDefault") || has_prefix(method->name, "Find") ||
        (is_kept && has_listed_prefix(method->name, "Min Max", strncmp) &&
         !method->signature.has_this) ||
        looks_up_object(method) || strcmp(method->name, "GetCustomAttribute") == 0 ||
        (has_prefix(method->name, "get_") && strstr(class_name_of(type), "LinkedListNode")))
        return MADE_NULL;
    if (strcmp(method->name, "get_Current") == 0 && method->signature.has_this &&
        !follows_move_next(a))
        return MADE_NULL;
    if (is_kept)
        return origin_of_elements(a->p, type);
    return origin_for(a->p, method, cil_is_own_type(method->owner) ? FROM_CALLER : FROM_FRAMEWORK);
}

static symbol any_result(activation *a, cil_type *type, uint32_t origin, unsigned scope)
{
    if (type->element == ELEMENT_BYREF)
        give_up(a->p, "code that is not analysed returns a ref");
    if (origin == MADE_NULL && cil_is_reference(type))
        flow_into(a->p, MADE_NULL, origin_of_elements(a->p, type));
    symbol result = any_value(a->p, &a->s, type, origin);
    if (cil_holds_address(a->world, type))
        value_at(a, result)->scope = scope;
    return result;
}

/* Returns the memory that the arguments lead to. */
static unsigned publish_arguments(activation *a, const call *c, type_list declared)
{
    unsigned scope = 0;
    uint32_t first = c->method->signature.has_this;
    for (uint32_t i = 0; i < c->count; i++) {
        symbol argument = c->arguments[i];
        bool is_ref = value_at(a, argument)->sort == SORT_REF;
        if ((is_ref && cil_is_output(c->method, i)) || (i < first && c->method->name[0] == '.'))
            continue;
        symbol content = is_ref ? load(a, argument) : argument;
        const value *v = value_at(a, content);
        cil_type *type = cil_argument_type(a->world, c->method, i);
        scope |= v->scope;
        bool may_keep = first || !cil_is_inert(a->world, c->method->signature.result);
        if (v->scope && may_keep &&
            (v->sort == SORT_OBJECT || !cil_holds_address(a->world, v->type) ||
             strstr(class_name_of(v->type), "Memory`")))
            give_up(a->p, "a rented array is given to %s", c->method->full_name);
        bool is_kept = i >= first && keeps(c->method, declared.items[i - first]);
        if (is_kept)
            publish(a, content, is_ref ? type->target : type,
                    origin_of_elements(a->p, is_ref ? type->target : type));
        else
            publish_fields(a, content);
    }
    return scope;
}

static bool may_change(activation *a, const call *c, uint32_t index)
{
    const cil_method *method = c->method;
    if (value_at(a, c->arguments[index])->sort != SORT_REF)
        return false;
    if (index || !method->signature.has_this || method->name[0] == '.')
        return true;
    return !cil_measure(a->world, method->owner) && method->owner->storage == ELEMENT_STRUCT &&
           !is_view(method->owner) && !cil_is_nullable(method->owner);
}

/* A method that returns false leaves its out arguments null. */
static void overwrite_refs(activation *a, const call *c, type_list declared, unsigned scope,
                           bool has_failed)
{
    uint32_t first = c->method->signature.has_this;
    for (uint32_t i = 0; i < c->count; i++) {
        if (!may_change(a, c, i))
            continue;
        cil_type *type = value_at(a, c->arguments[i])->type;
        bool is_kept = i >= first && keeps(c->method, declared.items[i - first]);
        uint32_t origin = origin_of_result(a, c->method, type, is_kept);
        symbol content = any_result(a, type, origin, scope);
        if (has_failed && cil_is_output(c->method, i) && cil_is_reference(type))
            value_at(a, content)->origin = MADE_NULL;
        else if (has_failed && cil_is_output(c->method, i))
            value_at(a, content)->is_fresh = type->has_references;
        store(a, c->arguments[i], content);
    }
}

/* A search yields -1 or a position. An empty text is also found at the end. */
static void bound_position(activation *a, const call *c, symbol result)
{
    const cil_method *method = c->method;
    if (!strstr(method->name, "IndexOf") || method->signature.result->element != ELEMENT_I4 ||
        c->count < 2 ||
        !(method->owner->element == ELEMENT_STRING ||
          cil_is_named(method->owner, "System.MemoryExtensions")))
        return;
    const value *sought = value_at(a, c->arguments[1]);
    bool seeks_one = is_integer(sought) || (strstr(method->name, "Any") && sought->type &&
                                            !strstr(sought->type->name, "<String>"));
    scene_assume(&a->s, 0, result, 1);
    scene_assume(&a->s, result, c->arguments[0], seeks_one ? -1 : 0);
}

static void return_anything(activation *a, const call *c)
{
    const cil_method *method = c->method;
    cil_signature declared = cil_open_signature(a->world, method, (type_list){0});
    if (declared.parameters.count != method->signature.parameters.count) {
        give_up(a->p, "%s is not known", method->full_name);
        return;
    }
    cil_type *type = method->signature.result;
    unsigned scope = publish_arguments(a, c, declared.parameters);
    forget_writes(a, &a->p->callback_writes);
    may_throw(a);
    bool has_outputs = false;
    for (uint32_t i = 0; i < c->count; i++)
        has_outputs |= may_change(a, c, i);
    bool may_fail = has_outputs && type->element == ELEMENT_BOOLEAN;
    scene before = a->s;
    for (int has_failed = 0; has_failed <= may_fail; has_failed++) {
        a->s = scene_copy(&before);
        overwrite_refs(a, c, declared.parameters, scope, has_failed);
        if (has_outputs)
            may_throw(a);
        symbol result = 0;
        if (may_fail)
            result = scene_add_number(&a->s, SORT_INT32, !has_failed, !has_failed);
        else if (type->element != ELEMENT_VOID)
            result = any_result(
                a, type, origin_of_result(a, method, type, keeps(method, declared.result)), scope);
        bound_position(a, c, result);
        finish_call(a, c, result);
        scene_free(&a->s);
    }
    a->s = before;
}

void call_unknown(activation *a, const call *c)
{
    mention(a->p, &a->p->proof->assumptions,
            "the caller's overrides and delegates change only their ref arguments and arrays");
    for (uint32_t i = 0; i < c->count; i++)
        if (value_at(a, c->arguments[i])->sort == SORT_OBJECT)
            widen_class(a->p, bound_of(value_at(a, c->arguments[i])),
                        cil_argument_type(a->world, c->method, i));
    return_anything(a, c);
}

/* Whether it is given nothing that could lead to code of the program's, or only moves elements. */
static bool runs_no_callback(activation *a, const cil_method *method)
{
    if (cil_is_own_method(method))
        return false;
    if (cil_is_named(method->owner, "System.Array") || is_view(method->owner))
        return is_listed(method->name, "Copy CopyTo Clear Fill Reverse");
    bool takes_only_values = cil_is_inert(a->world, method->owner) ||
                             cil_is_named(method->owner, "System.Math") ||
                             has_suffix(class_name_of(method->owner), "Exception") ||
                             has_suffix(class_name_of(method->owner), ".RuntimeHelpers");
    for (uint32_t i = 0; i < method->signature.parameters.count; i++)
        takes_only_values &= cil_is_inert(a->world, method->signature.parameters.items[i]);
    return takes_only_values;
}

/* It may keep a ref that it is given. That is overwritten with any value, so no bound is left. */
void call_unseen(activation *a, const call *c)
{
    const cil_method *method = c->method;
    if (!cil_is_own_method(method) && (call_sequence_method(a, c) || call_known_method(a, c)))
        return;
    if (!runs_no_callback(a, method))
        forget_all_writes(a);
    if (a->at.operation != OP_CALL || !cil_is_own_method(method) ||
        !cil_has_body(&method->scope.assembly->image, method->token) ||
        !cil_thrown_by(a->world, method))
        return_anything(a, c);
    else
        may_throw(a);
}

/* These put defaults in the place of elements. */
static void note_cleared_elements(activation *a, const call *c)
{
    const cil_type *owner = c->method->owner;
    if (!c->count || !(is_view(owner) || cil_is_named(owner, "System.Array")) ||
        strcmp(c->method->name, "Clear") != 0)
        return;
    cil_type *type = value_at(a, c->arguments[0])->type;
    if (type && (is_view(type) || cil_is_array(type)))
        note_null_elements(a->p, is_view(type) ? type->arguments.items[0] : type->target, false);
    else
        note_null_elements(a->p, cil_primitive(a->world, ELEMENT_OBJECT), false);
}

/* These make a default of a type argument, as `new AsyncLocal<T>()` does. */
static void note_defaults(activation *a, const cil_method *method)
{
    const char *owner = class_name_of(method->owner);
    type_list types = {0};
    if (is_listed(method->name, "DefaultIfEmpty LeftJoin RightJoin"))
        types = method->scope.method_arguments;
    else if (method->name[0] == '.' && (strstr(owner, "Local`") || strstr(owner, "Box`")))
        types = method->owner->arguments;
    for (uint32_t i = 0; i < types.count; i++)
        note_null_elements(a->p, types.items[i], true);
}

/* Through System.Array or IList, a null of one type becomes an element of another. */
static void note_untyped_stores(activation *a, const call *c)
{
    const cil_method *method = c->method;
    bool is_untyped =
        cil_has_flag(method->owner, TYPE_INTERFACE) && !method->owner->arguments.count;
    for (uint32_t i = 1; i < c->count; i++) {
        cil_type *declared = cil_argument_type(a->world, method, i);
        const value *given = value_at(a, c->arguments[i]);
        cil_type *target = given->type && cil_is_array(given->type)
                               ? given->type->target
                               : cil_primitive(a->world, ELEMENT_OBJECT);
        if (cil_is_named(declared, "System.Array") &&
            given->type != value_at(a, c->arguments[0])->type)
            note_null_elements(a->p, target, false);
        else if (is_untyped && keeps(method, declared) && given->origin == MADE_NULL &&
                 is_listed(method->name, "Add Insert set_Item"))
            note_null_elements(a->p, declared, false);
    }
}

/* Methods of objects, such as Equals, test the type before they cast. So does the framework with
 * the classes that it hides. */
static void check_casts(activation *a, const call *c)
{
    for (uint32_t i = 0; !c->method->signature.has_this && i < c->count; i++) {
        const value *v = value_at(a, c->arguments[i]);
        cil_type *type = cil_cast_of_argument(a->world, c->method, i);
        if (type && (!type->class || cil_is_public(type->class)) && !v->is_null &&
            !is_surely(a->p, v->type, type))
            give_up(a->p, "%s may fail to cast its argument", c->method->full_name);
    }
}

void call_framework(activation *a, const call *c)
{
    if (call_sequence_method(a, c) || call_known_method(a, c))
        return;
    if (!is_harmless(a->world, c->method)) {
        give_up(a->p, "%s is not known to be type safe", c->method->full_name);
        return;
    }
    mention(a->p, &a->p->proof->conditions,
            "the type-safe methods of the framework do not fault, and call the program only "
            "through the types that they take");
    if (c->method->signature.has_this && cil_is_own_type(value_at(a, c->arguments[0])->type))
        note_older_base(a->p, c->method->owner);
    check_casts(a, c);
    note_cleared_elements(a, c);
    note_defaults(a, c->method);
    note_untyped_stores(a, c);
    hand_to_framework(a, c);
    return_anything(a, c);
}
