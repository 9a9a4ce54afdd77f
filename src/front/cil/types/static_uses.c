/* Finds each load of the field, and follows the value up the evaluation stack to the instruction
 * that takes it. From there it goes on through variables, callees, callers, fields, and the objects
 * that are loaded from it. In `counts[i] = 0`, the value of `counts` is taken by a store, so it is
 * changed. */
#include "front/cil/types/static_uses.h"

#include "base/words.h"
#include "front/cil/assembly/library.h"
#include "front/cil/types/classes.h"
#include "front/cil/types/mentions.h"
#include "front/cil/types/purity.h"
#include "front/cil/types/stack_effect.h"

enum {
    IS_KNOWN = 4,
    IS_LOST = STATIC_IS_CHANGED | STATIC_IS_SHARED, /* the assembly may get at it unseen */
};

/* Before the instruction at this offset, `above` values lie on the one that is followed. */
typedef struct position {
    cil_method *method;
    uint32_t offset, above;
} position;

typedef struct tracker {
    cil_world *world;
    const cil_class *class; /* of the static field */
    VEC(position) pending;
    map is_seen;
    unsigned uses;
} tracker;

static bytes code_of(const cil_assembly *assembly, uint32_t token)
{
    arena scratch = {0};
    cil_body body = {0};
    if (cil_has_body(&assembly->image, token))
        cil_read_body(&assembly->image, token, &body, &scratch);
    arena_free(&scratch);
    return body.code;
}

static void follow(tracker *t, cil_method *method, uint64_t offset, uint32_t above)
{
    if (!(*map_slot(&t->is_seen, hash_mix(method->id, offset << 16 | (above & UINT16_MAX))))++)
        vec_push(&t->pending, (position){method, (uint32_t)offset, above});
}

static void follow_variable(tracker *t, cil_method *method, cil_operation load, uint64_t index)
{
    bytes code = code_of(method->scope.assembly, method->token);
    for (cil_instruction at = cil_decode(code, 0); at.operation; at = cil_decode(code, at.next))
        if ((at.operation == load || at.operation == load + 1) && at.operand == index)
            follow(t, method, at.next, 0);
}

/* The framework's method is known only by its name and its types. */
static void pass_to_framework(tracker *t, position at, const cil_method *callee, uint32_t index)
{
    static const char readers[] =
        "Contains ContainsKey ContainsValue TryGetValue IndexOf IndexOfAny LastIndexOf "
        "BinarySearch "
        "GetEnumerator MoveNext Dispose Equals GetHashCode Compare CompareTo ToString ToArray "
        "GetType Invoke Enter Exit EnterScope Peek Split Trim TrimStart TrimEnd Join Slice AsSpan "
        "op_Implicit HasFlag GetValueOrDefault Length GetLength";
    cil_type *type = cil_argument_type(t->world, callee, index);
    cil_type *result = callee->signature.result;
    bool is_source = !index && is_listed(callee->name, "Copy CopyTo BlockCopy");
    if (has_prefix(callee->name, "get_") || is_listed(callee->name, readers) || is_source ||
        cil_is_named(type, "System.ReadOnlySpan`1")) {
        bool is_text = cil_is_named(result, "System.ReadOnlySpan`1") &&
                       cil_is_inert(t->world, result->arguments.items[0]);
        if (!cil_is_inert(t->world, result) && !is_text && strcmp(callee->name, "ToArray") != 0)
            follow(t, at.method, at.offset, 0);
    } else if (cil_is_array(type) || cil_is_named(type, "System.Array") ||
               cil_holds_address(t->world, type) || (!index && callee->signature.has_this)) {
        t->uses |= STATIC_IS_CHANGED;
    } else {
        t->uses |= IS_LOST;
    }
}

/* `at` is the place after the call. */
static void pass_to(tracker *t, position at, cil_method *callee, uint32_t index)
{
    const cil_assembly *assembly = callee->scope.assembly;
    if (!callee->token || assembly->is_model || assembly->is_runtime) {
        pass_to_framework(t, at, callee, index);
        return;
    }
    if (!cil_has_body(&assembly->image, callee->token) ||
        (callee->flags & METHOD_VIRTUAL && !(callee->flags & METHOD_FINAL)))
        t->uses |= strcmp(callee->name, "Invoke") != 0 || index ? IS_LOST : 0;
    follow_variable(t, callee, OP_LDARG, index);
}

static bool loads_part(tracker *t, const cil_method *method, const cil_instruction *at)
{
    uint32_t token = (uint32_t)at->operand;
    if (at->operation == OP_LDFLD)
        return !cil_is_inert(t->world, cil_resolve_field(t->world, &method->scope, token)->type);
    return at->element ? at->element == ELEMENT_OBJECT
                       : !cil_is_inert(t->world, cil_resolve_type(t->world, &method->scope, token));
}

static cil_method *user_of(tracker *t, const cil_assembly *assembly, const cil_mention *mention)
{
    return cil_some_instance(t->world, assembly->method_owners[cil_token_row(mention->method)],
                             mention->method);
}

static void find_loads_in(tracker *t, const cil_assembly *assembly, const cil_field *field)
{
    for (const cil_mention *at = cil_mentions_of(t->world, assembly, field->name); at;
         at = at->next) {
        if (at->operation < OP_LDFLD || at->operation == OP_STFLD || at->operation == OP_STSFLD)
            continue;
        cil_method *user = user_of(t, assembly, at);
        const cil_class *class = field->owner->class;
        if (cil_resolve_field(t->world, &user->scope, at->member)->owner->class == class &&
            (user->owner->class != t->class || strcmp(user->name, ".cctor") != 0))
            follow(t, user, at->next_offset, 0);
    }
}

static void find_loads(tracker *t, const cil_field *field)
{
    const cil_class *class = field->owner->class;
    if (!class || class->assembly->is_model || class->assembly->is_runtime) {
        t->uses |= IS_LOST;
        return;
    }
    find_loads_in(t, class->assembly, field);
    vec_each (input, &t->world->library->inputs)
        if (*input != class->assembly)
            find_loads_in(t, *input, field);
}

static void find_calls_in(tracker *t, const cil_assembly *assembly, const cil_method *method)
{
    for (const cil_mention *at = cil_mentions_of(t->world, assembly, method->name); at;
         at = at->next) {
        if (at->operation >= OP_LDFLD)
            continue;
        cil_method *user = user_of(t, assembly, at);
        if (cil_resolve_method(t->world, &user->scope, at->member)->owner->class !=
            method->owner->class)
            continue;
        if (cil_is_call(at->operation))
            follow(t, user, at->next_offset, 0);
        else
            t->uses |= IS_LOST;
    }
}

/* The result goes to callers outside, and to those in the assemblies. */
static void follow_result(tracker *t, const cil_method *method)
{
    t->uses |= method->flags & METHOD_VIRTUAL ? IS_LOST : STATIC_IS_SHARED;
    if ((*map_slot(&t->is_seen, (uintptr_t)method))++)
        return;
    find_calls_in(t, method->scope.assembly, method);
    vec_each (input, &t->world->library->inputs)
        if (*input != method->scope.assembly)
            find_calls_in(t, *input, method);
}

static void follow_stored(tracker *t, const cil_method *method, const cil_instruction *at)
{
    const cil_field *field = cil_resolve_field(t->world, &method->scope, (uint32_t)at->operand);
    t->uses |= STATIC_IS_SHARED;
    find_loads(t, field);
}

/* The instruction takes the value as its operand of this index. */
static void take(tracker *t, cil_method *method, const cil_instruction *at, uint32_t index)
{
    switch (at->operation) {
    case OP_STARG:
    case OP_STLOC:
        follow_variable(t, method, at->operation == OP_STARG ? OP_LDARG : OP_LDLOC, at->operand);
        break;
    case OP_LDFLD:
    case OP_LDOBJ:
    case OP_LDELEM:
        if (loads_part(t, method, at))
            follow(t, method, at->next, 0);
        break;
    case OP_DUP:
        follow(t, method, at->next, 1);
        follow(t, method, at->next, 0);
        break;
    case OP_ADD ... OP_SUB:
    case OP_CONV:
    case OP_LDFLDA:
    case OP_LDELEMA:
    case OP_BOX ... OP_ISINST:
        follow(t, method, at->next, 0);
        break;
    case OP_STFLD:
    case OP_STSFLD:
        if (index || at->operation == OP_STSFLD)
            follow_stored(t, method, at);
        else
            t->uses |= STATIC_IS_CHANGED;
        break;
    case OP_STOBJ ... OP_INITBLK:
    case OP_STELEM:
        t->uses |= index ? IS_LOST : STATIC_IS_CHANGED;
        break;
    case OP_RET:
        follow_result(t, method);
        break;
    case OP_POP:
    case OP_LDLEN:
    case OP_COMPARE ... OP_BRANCH_COMPARE:
        break;
    default:
        t->uses |= IS_LOST;
    }
}

static void advance(tracker *t, position from)
{
    cil_method *method = from.method;
    cil_instruction at = cil_decode(code_of(method->scope.assembly, method->token), from.offset);
    cil_method *callee = cil_is_call(at.operation)
                             ? cil_resolve_method(t->world, &method->scope, (uint32_t)at.operand)
                             : NULL;
    stack_effect effect = cil_stack_effect(at.operation, callee);
    if (from.above < effect.taken) {
        uint32_t index = effect.taken - 1 - from.above;
        if (callee)
            pass_to(t, (position){method, .offset = at.next}, callee,
                    index + (at.operation == OP_NEWOBJ));
        else
            take(t, method, &at, index);
        return;
    }
    uint32_t above = from.above - effect.taken + effect.given;
    if (at.has_target)
        follow(t, method, at.operand, above);
    for (uint32_t i = 0; at.operation == OP_SWITCH && i < at.operand; i++)
        follow(t, method, cil_case_target(&at, i), above);
    if (at.operation && at.operation != OP_BR &&
        (at.operation < OP_RET || at.operation > OP_ENDFILTER))
        follow(t, method, at.next, above);
}

/* Whether the field is readonly, and each store to it is that of a `new T[0]`. */
static bool holds_empty_array(cil_world *world, const cil_field *field)
{
    cil_method *initialiser = cil_method_named(world, field->owner, ".cctor", (type_list){0});
    if (!(field->flags & FIELD_INIT_ONLY) || !initialiser)
        return false;
    bytes code = code_of(initialiser->scope.assembly, initialiser->token);
    cil_instruction length = {0}, array = {0};
    for (cil_instruction at = cil_decode(code, 0); at.operation; at = cil_decode(code, at.next)) {
        bool names_it =
            (at.operation == OP_STSFLD || at.operation == OP_LDSFLDA) &&
            cil_resolve_field(world, &initialiser->scope, (uint32_t)at.operand) == field;
        if (at.has_target ||
            (names_it && (at.operation != OP_STSFLD || array.operation != OP_NEWARR ||
                          length.operation != OP_LDC || length.operand)))
            return false;
        length = array;
        array = at;
    }
    return true;
}

/* Whether no object of the type has anything that can change, and that a proof knows about. */
static bool is_immutable(cil_world *world, cil_type *type)
{
    if (cil_is_inert(world, type) || cil_is_named(type, "System.Type") || type->is_undefined ||
        cil_derives_from(world, type, "System.Delegate"))
        return true;
    if (cil_is_black_box(world, type) && cil_is_in_runtime(type))
        return !cil_subclasses(world, type).count && !type->has_many_subclasses;
    if (!cil_has_flag(type, TYPE_SEALED) || type->class->assembly->is_model)
        return false;
    for (; type && type->class && !type->class->assembly->is_model; type = type->base) {
        if (cil_lay_out(world, type))
            return false;
        for (const cil_field *f = type->fields; f < type->fields + type->field_count; f++)
            if (!(f->flags & MEMBER_STATIC) &&
                !(f->flags & FIELD_INIT_ONLY && cil_is_inert(world, f->type)))
                return false;
    }
    return true;
}

static unsigned find_uses(cil_world *world, const cil_field *field)
{
    const cil_class *class = field->owner->class;
    if (class->assembly->is_model || class->assembly->is_runtime ||
        class->assembly == world->library->framework || strchr(class->name, '<') ||
        is_immutable(world, field->type) || holds_empty_array(world, field))
        return 0;
    tracker t = {.world = world, .class = class};
    if ((field->flags & MEMBER_ACCESS) == MEMBER_PUBLIC && cil_is_public(class))
        t.uses = STATIC_IS_SHARED;
    find_loads(&t, field);
    while (t.pending.count && t.uses != IS_LOST)
        advance(&t, vec_pop(&t.pending));
    vec_free(&t.pending);
    map_free(&t.is_seen);
    return t.uses;
}

unsigned cil_uses_of_static(cil_world *world, const cil_field *field)
{
    if (!map_get(&world->static_uses, (uintptr_t)field))
        map_put(&world->static_uses, (uintptr_t)field, IS_KNOWN | find_uses(world, field));
    return map_get(&world->static_uses, (uintptr_t)field) & ~IS_KNOWN;
}
