/* Which code of the runtime is followed. All of the user's code and packages is, but much of the
 * runtime ends in native code or in tables that no proof gets through. A stand-in that returns any
 * value serves better there, as long as the method is given nothing that it could misuse or call.
 * So a method of the runtime is followed if a stand-in cannot serve, as for Enumerable.Select, or
 * if it is simple, as TimeSpan.FromTicks is: a few methods in all, with no loop and no virtual
 * call.
 *
 * Some bodies are not what runs. The compiler of the runtime replaces them, and their text throws
 * or calls itself. Those count as missing. */
#include "front/cil/types/treatment.h"

#include "front/cil/assembly/attributes.h"
#include "front/cil/assembly/opcodes.h"

enum { MAX_SIMPLE_METHODS = 24 };

typedef struct walk {
    cil_world *world;
    const cil_method *seen[MAX_SIMPLE_METHODS];
    unsigned count;
} walk;

static bool has_body(const cil_method *method)
{
    return method->token && cil_has_body(&method->scope.assembly->image, method->token);
}

static bytes code_of(const cil_method *method)
{
    arena scratch = {0};
    cil_body body;
    cil_read_body(&method->scope.assembly->image, method->token, &body, &scratch);
    arena_free(&scratch);
    return body.code;
}

#define each_instruction(at, code)                                                                 \
    for (cil_instruction at = cil_decode(code, 0); (at).operation != OP_INVALID;                   \
         (at) = cil_decode(code, (at).next))

static bool may_return(const cil_method *method)
{
    bytes code = code_of(method);
    each_instruction (at, code)
        if (at.operation == OP_RET)
            return true;
    return false;
}

static cil_method *callee_of(cil_world *world, const cil_method *method, const cil_instruction *at)
{
    bool calls =
        at->operation == OP_CALL || at->operation == OP_CALLVIRT || at->operation == OP_NEWOBJ;
    return calls ? cil_resolve_method(world, &method->scope, (uint32_t)at->operand) : NULL;
}

static bool only_calls_itself(cil_world *world, const cil_method *method)
{
    bytes code = code_of(method);
    each_instruction (at, code)
        if (at.operation != OP_LDARG)
            return callee_of(world, method, &at) == method;
    return false;
}

static bool is_replaced_by_compiler(cil_world *world, const cil_method *method)
{
    return only_calls_itself(world, method) ||
           (!may_return(method) &&
            !cil_compiler_attribute(method->scope.assembly, method->token, "IntrinsicAttribute")
                 .failed);
}

/* The call whose result goes to the method's only instruction of this kind, or NULL. */
static const cil_method *only_source(cil_world *world, const cil_method *method,
                                     cil_operation operation)
{
    bytes code = code_of(method);
    const cil_method *source = NULL;
    unsigned count = 0;
    cil_instruction previous = {0};
    each_instruction (at, code) {
        if (at.operation == operation && !count++)
            source = callee_of(world, method, &previous);
        previous = at;
    }
    return count == 1 ? source : NULL;
}

cil_type *cil_thrown_by(cil_world *world, const cil_method *method)
{
    const cil_method *maker = may_return(method) ? NULL : only_source(world, method, OP_THROW);
    if (maker && strcmp(maker->name, ".ctor") != 0 && has_body(maker))
        maker = only_source(world, maker, OP_RET);
    return maker && strcmp(maker->name, ".ctor") == 0 ? maker->owner : NULL;
}

static bool is_message(const cil_method *method)
{
    return method->signature.result->element == ELEMENT_STRING && method->owner->class &&
           strcmp(method->owner->class->name, "System.SR") == 0;
}

/* The objects of a model or a black box lack the fields and the overrides that the code expects. */
static bool needs_real_object(cil_world *world, const cil_method *method)
{
    cil_type *owner = method->owner;
    if (!method->signature.has_this || owner->element != ELEMENT_CLASS ||
        cil_has_flag(owner, TYPE_INTERFACE))
        return false;
    if (cil_is_in_runtime(owner))
        return cil_is_black_box(world, owner);
    return !cil_is_bare_base(owner);
}

static bool is_simple(walk *w, const cil_method *method);

static bool is_simple_static(walk *w, const cil_field *field)
{
    const cil_class *class = field->owner->class;
    if (!class || !class->assembly->is_runtime ||
        class->assembly->fields[cil_token_row(field->token)].data_address)
        return true;
    const cil_method *initialiser =
        cil_method_named(w->world, field->owner, ".cctor", (type_list){0});
    return field->flags & FIELD_INIT_ONLY && (!initialiser || is_simple(w, initialiser));
}

static bool is_simple_call(walk *w, const cil_method *callee, const cil_instruction *at)
{
    if (cil_derives_from(w->world, callee->owner, "System.Exception") || is_message(callee))
        return true;
    if (!has_body(callee) || (at->operation == OP_CALLVIRT && callee->flags & METHOD_VIRTUAL))
        return false;
    if (!callee->scope.assembly->is_runtime)
        return true;
    return !is_replaced_by_compiler(w->world, callee) &&
           (!may_return(callee) || (!needs_real_object(w->world, callee) && is_simple(w, callee)));
}

static bool is_simple_step(walk *w, const cil_method *method, const cil_instruction *at)
{
    if (at->operation >= OP_LDFLD && at->operation <= OP_STSFLD) {
        const cil_field *field = cil_resolve_field(w->world, &method->scope, (uint32_t)at->operand);
        bool initialises = field->owner == method->owner && strcmp(method->name, ".cctor") == 0;
        return !field->problem &&
               (!(field->flags & MEMBER_STATIC) || initialises || is_simple_static(w, field));
    }
    const cil_method *callee = callee_of(w->world, method, at);
    if (callee)
        return is_simple_call(w, callee, at);
    return !(at->has_target && at->operand <= at->offset) && at->operation != OP_UNSUPPORTED &&
           at->operation != OP_CALLI && at->operation != OP_LDFTN;
}

static bool is_simple(walk *w, const cil_method *method)
{
    for (unsigned i = 0; i < w->count; i++)
        if (w->seen[i] == method)
            return true;
    if (w->count == MAX_SIMPLE_METHODS || !has_body(method))
        return false;
    w->seen[w->count++] = method;
    bytes code = code_of(method);
    each_instruction (at, code)
        if (!is_simple_step(w, method, &at))
            return false;
    return true;
}

/* Whether a method that is given such a value may reach memory or code through it. */
static bool is_beyond_stand_in(cil_world *world, cil_type *type)
{
    if (cil_holds_address(world, type))
        return true;
    if (cil_is_array(type))
        return !cil_measure(world, type->target) && type->target->has_references;
    if (cil_is_value_type(type))
        return type->arguments.count && !cil_measure(world, type) && type->has_references;
    if (type->element != ELEMENT_CLASS || !type->class || cil_is_black_box(world, type))
        return false;
    if (type->arguments.count || cil_derives_from(world, type, "System.Delegate") ||
        cil_is_named(type, "System.Array") || cil_is_named(type, "System.Collections.IEnumerable"))
        return true;
    return !type->class->assembly->is_model && !cil_has_flag(type, TYPE_INTERFACE);
}

cil_type *cil_cast_of_argument(cil_world *world, const cil_method *method, uint32_t index)
{
    bytes code = has_body(method) ? code_of(method) : (bytes){0};
    bool is_loaded = false;
    each_instruction (at, code) {
        if (is_loaded && at.operation >= OP_UNBOX && at.operation <= OP_CASTCLASS)
            return cil_resolve_type(world, &method->scope, (uint32_t)at.operand);
        is_loaded = at.operation == OP_LDARG && at.operand == index;
    }
    return NULL;
}

static bool needs_own_code(cil_world *world, const cil_method *method)
{
    for (uint32_t i = 0; i < cil_argument_count(method); i++) {
        cil_type *type = cil_argument_type(world, method, i);
        bool is_receiver = !i && method->signature.has_this;
        if (type->element == ELEMENT_BYREF && (is_receiver || cil_is_output(method, i)))
            type = type->target;
        if (is_beyond_stand_in(world, type) ||
            (!method->signature.has_this && cil_cast_of_argument(world, method, i)))
            return true;
    }
    /* A stand-in's object would not keep the invariants that its followed methods need. */
    cil_type *result = method->signature.result;
    bool is_followed_class = cil_is_in_runtime(result) && result->element == ELEMENT_CLASS &&
                             !cil_has_flag(result, TYPE_INTERFACE) &&
                             !cil_is_black_box(world, result);
    return is_followed_class || cil_holds_address(world, result);
}

static cil_treatment treat_runtime_method(cil_world *world, const cil_method *method)
{
    if (is_message(method))
        return TREAT_AS_MESSAGE;
    if (needs_real_object(world, method) || is_replaced_by_compiler(world, method))
        return TREAT_AS_MISSING;
    if (!method->signature.has_this && cil_thrown_by(world, method))
        return TREAT_AS_THROW;
    /* Such a method is long only because it tests which types it is given. */
    bool converts_numbers = method->scope.method_arguments.count &&
                            cil_is_value_type(method->owner) &&
                            method->owner->element != ELEMENT_STRUCT;
    bool is_followed = converts_numbers || !may_return(method) ||
                       strcmp(method->name, ".cctor") == 0 || needs_own_code(world, method) ||
                       is_simple(&(walk){.world = world}, method);
    return is_followed ? TREAT_AS_CODE : TREAT_AS_MISSING;
}

static cil_treatment treat(cil_world *world, const cil_method *method)
{
    if (!has_body(method))
        return TREAT_AS_MISSING;
    if (method->scope.assembly->is_runtime)
        return treat_runtime_method(world, method);
    if (method->scope.assembly != world->library->framework)
        return TREAT_AS_CODE;
    if (is_replaced_by_compiler(world, method))
        return TREAT_AS_MISSING;
    const cil_type *thrown = method->signature.has_this ? NULL : cil_thrown_by(world, method);
    return thrown && cil_is_named(thrown, "System.IndexOutOfRangeException") ? TREAT_AS_THROW
                                                                             : TREAT_AS_CODE;
}

cil_treatment cil_treatment_of(cil_world *world, cil_method *method)
{
    if (!map_get(&world->treatments, method->id))
        map_put(&world->treatments, method->id, treat(world, method));
    return (cil_treatment)map_get(&world->treatments, method->id);
}

bool cil_knows_static(cil_world *world, const cil_field *field)
{
    bool is_compilers = field->owner->class && strchr(field->owner->class->name, '<');
    return is_compilers || field->owner->arguments.count ||
           is_simple_static(&(walk){.world = world}, field);
}
