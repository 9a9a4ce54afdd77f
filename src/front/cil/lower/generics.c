/* A generic entry is searched with one choice of type arguments. Code that only moves values of
 * such a type about does the same for every other choice. Code that could tell two choices apart,
 * as `typeof(T)`, `(T)value` and `default(T) == null` can, notes a gap. */
#include "base/words.h"
#include "front/cil/caller.h"
#include "front/cil/lower/body.h"
#include "front/cil/lower/gaps.h"
#include "front/cil/types/own_code.h"

void cil_choose_types(cil_translation *t, type_list arguments)
{
    for (uint32_t i = 0; i < arguments.count; i++)
        t->has_chosen_types = arguments.items[i]->is_chosen = true;
}

static void note_gap_if(cil_routine *r, const bool *is_needed)
{
    uint32_t after = cil_optional(r, is_needed);
    cil_note_gap(r,
                 "%s may behave differently for other type arguments; write an entry for each "
                 "that matters",
                 r->method->full_name);
    cil_continue_in(r, after);
}

static void watch_bound_type(cil_routine *r, const cil_type *type)
{
    note_gap_if(r, &type->is_chosen);
    if (type->target)
        watch_bound_type(r, type->target);
    for (uint32_t i = 0; i < type->arguments.count; i++)
        watch_bound_type(r, type->arguments.items[i]);
}

/* The type has its variables in. */
static void watch_variables(cil_routine *r, const cil_type *type)
{
    const cil_scope *scope = r->body->scope;
    if (type->target) {
        watch_variables(r, type->target);
    } else if (cil_is_type_variable(type)) {
        type_list bound = type->element == ELEMENT_TYPE_VARIABLE ? scope->type_arguments
                                                                 : scope->method_arguments;
        if (type->rank < bound.count)
            watch_bound_type(r, bound.items[type->rank]);
    }
    for (uint32_t i = 0; i < type->arguments.count; i++)
        watch_variables(r, type->arguments.items[i]);
}

/* Which objects are of such a type depends on type arguments, as a string is an IEnumerable<T>. */
static bool has_generic_supertype(cil_world *world, cil_type *type)
{
    cil_find_supertypes(world, type);
    bool has = cil_is_array(type);
    for (uint32_t i = 0; i < type->supertypes.count; i++)
        has |= type->supertypes.items[i]->arguments.count != 0;
    return has;
}

/* A constraint that is a class admits only classes, all of which the caller's objects cover. */
static bool may_be_struct(cil_routine *r, const cil_type *open)
{
    const cil_type *bound = cil_operand_type(r);
    return cil_is_type_variable(open) &&
           (!cil_is_own_type(bound) || cil_has_flag(bound, TYPE_INTERFACE));
}

/* A null of the caller's stands beside its objects. Any other may be the default of a struct. */
static void watch_box(cil_routine *r, const cil_type *open)
{
    const method_body *body = r->body;
    cil_operation next = cil_decode(body->code.code, body->at.next).operation;
    if (!body->stack.count || vec_last(&body->stack).kind != VALUE_OBJECT ||
        (next != OP_BRTRUE && next != OP_BRFALSE && next != OP_LDNULL)) {
        watch_variables(r, open);
        return;
    }
    uint32_t after = cil_if(r, cil_equals(r, vec_last(&body->stack).operand, 0));
    watch_variables(r, open);
    cil_continue_in(r, after);
}

static bool only_moves_values(cil_world *world, const cil_method *method)
{
    static const char containers[] =
        "System.Collections. System.Span` System.ReadOnlySpan` System.Memory "
        "System.ReadOnlyMemory` "
        "System.Array System.Nullable` System.ValueTuple System.Tuple System.Buffers.ArrayPool` "
        "System.Threading.Interlocked System.Threading.Volatile";
    static const char movers[] =
        ".ctor set_Item Add AddFirst AddLast AddRange Insert RemoveAt RemoveRange Clear Push Pop "
        "Peek Enqueue Dequeue GetEnumerator MoveNext Dispose Copy CopyTo ToArray Empty Resize "
        "Reverse Fill Slice AsSpan op_Implicit GetValueOrDefault TryGetValue ContainsKey Rent "
        "Return Exchange Read Write";
    const cil_class *class = method->owner->class;
    if (!class || cil_derives_from(world, method->owner, "System.Delegate"))
        return class || cil_is_array(method->owner);
    for (uint32_t i = 0; i < method->signature.parameters.count; i++)
        if (method->signature.parameters.items[i]->element == ELEMENT_POINTER)
            return false;
    if (strstr(class->name, "Comparer"))
        return class->flags & TYPE_INTERFACE;
    return has_listed_prefix(class->name, containers, strncmp) &&
           (has_prefix(method->name, "get_") || is_listed(method->name, movers));
}

static void watch_call(cil_routine *r, const cil_method *callee)
{
    const cil_type *owner = callee->owner;
    if (cil_is_own_method(callee))
        return;
    if (is_listed(callee->name, "GetType GetElementType"))
        note_gap_if(r, &r->t->has_chosen_types);
    if (!only_moves_values(r->world, callee)) {
        watch_variables(r, owner);
        for (uint32_t i = 0; i < callee->scope.method_arguments.count; i++)
            watch_variables(r, callee->scope.method_arguments.items[i]);
    } else if (owner->arguments.count && cil_compares_keys(owner)) {
        watch_variables(r, owner->arguments.items[0]);
    }
}

/* How many bytes lie there depends on the type arguments. */
static void watch_address(cil_routine *r, uint32_t depth, bool is_needed_for_ref)
{
    const method_body *body = r->body;
    const cil_type *type =
        depth < body->stack.count ? body->stack.items[body->stack.count - 1 - depth].type : NULL;
    bool is_ref = type && type->element == ELEMENT_BYREF;
    if (is_ref && is_needed_for_ref)
        watch_bound_type(r, type->target);
    if (!is_ref && !is_needed_for_ref && !body->at.element)
        watch_bound_type(r, cil_operand_type(r));
}

static void watch_type_operand(cil_routine *r, const cil_type *open)
{
    cil_operation operation = r->body->at.operation;
    if (operation == OP_BOX && may_be_struct(r, open))
        watch_box(r, open);
    else if (operation != OP_BOX && (operation != OP_CONSTRAINED || may_be_struct(r, open)))
        watch_variables(r, open);
    if (operation > OP_BOX && has_generic_supertype(r->world, cil_operand_type(r)))
        note_gap_if(r, &r->t->has_chosen_types);
}

void cil_watch_type_arguments(cil_routine *r)
{
    const method_body *body = r->body;
    const cil_scope open = {.assembly = body->scope->assembly};
    uint32_t token = (uint32_t)body->at.operand;
    bool is_generic = body->scope->type_arguments.count || body->scope->method_arguments.count;
    if (!cil_is_own_assembly(open.assembly) || r->t->caller->only_looks_for_errors)
        return;
    switch (body->at.operation) {
    case OP_LDTOKEN:
        if (cil_token_table(token) == TABLE_TYPE_SPEC)
            watch_variables(r, cil_resolve_type(r->world, &open, token));
        break;
    case OP_CONSTRAINED:
    case OP_SIZEOF:
    case OP_BOX ... OP_ISINST:
        watch_type_operand(r, cil_resolve_type(r->world, &open, token));
        break;
    case OP_CALL ... OP_CALLVIRT:
    case OP_NEWOBJ ... OP_LDVIRTFTN:
        watch_call(r, cil_resolve_method(r->world, &open, token));
        break;
    case OP_LDSFLD ... OP_STSFLD: {
        /* G<T> and G<object> have one field or two. */
        const cil_field *field = cil_resolve_field(r->world, &open, token);
        if (!(field->flags & FIELD_INIT_ONLY) && !has_prefix(field->name, "<>"))
            watch_variables(r, field->owner);
        break;
    }
    case OP_CONV:
    case OP_LDOBJ ... OP_INITOBJ:
        if (is_generic)
            watch_address(r, body->at.operation == OP_STOBJ, body->at.operation == OP_CONV);
        break;
    default:
        break;
    }
}
