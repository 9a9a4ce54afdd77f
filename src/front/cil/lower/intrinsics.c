/* The methods that C# cannot express. Most are the extern methods of Memprove.Intrinsic and
 * Memprove.Primitive, on which the models in models/dotnet are built; Memprove.cs documents them.
 */
#include "front/cil/assembly/library.h"
#include "front/cil/lower/gaps.h"
#include "front/cil/lower/outside.h"

typedef struct intrinsic_call {
    cil_routine *r;
    const cil_value *arguments;
    cil_type *type;   /* the first type argument */
    cil_type *result; /* as declared */
} intrinsic_call;

static cil_value typed(const intrinsic_call *call, ir_operand operand)
{
    cil_routine *r = call->r;
    if (!cil_require_size(r, call->result))
        return cil_integer(operand);
    operand = ir_emit_resize(&r->b, operand, 8 * call->result->size, false);
    return cil_from_parts(r, call->result, arena_copy(r->t->arena, &operand, sizeof operand));
}

static cil_value same(const intrinsic_call *call)
{
    return typed(call, call->arguments[0].operand);
}

static cil_value size_of(const intrinsic_call *call)
{
    return cil_integer(int32(cil_require_size(call->r, call->type) ? call->type->size : 0));
}

static cil_value has_references(const intrinsic_call *call)
{
    return cil_integer(int32(cil_require_size(call->r, call->type) && call->type->has_references));
}

static cil_value is_value_type(const intrinsic_call *call)
{
    if (!call->type->element)
        cil_refuse(call->r, "%s", call->type->problem);
    return cil_integer(int32(cil_is_value_type(call->type)));
}

static cil_value is_integer(const intrinsic_call *call)
{
    const cil_type *type = call->type;
    bool has_size = cil_require_size(call->r, call->type) && !type->is_opaque;
    bool is_word = type->storage == ELEMENT_I || type->storage == ELEMENT_U;
    return cil_integer(int32(has_size && (is_word || (type->storage >= ELEMENT_BOOLEAN &&
                                                      type->storage <= ELEMENT_U8))));
}

static cil_value is_signed(const intrinsic_call *call)
{
    return cil_integer(int32(cil_require_size(call->r, call->type) && cil_is_signed(call->type)));
}

static cil_value is_float(const intrinsic_call *call)
{
    return cil_integer(
        int32(cil_require_size(call->r, call->type) && cil_kind_of(call->type) == VALUE_FLOAT));
}

static cil_value widen(const intrinsic_call *call)
{
    return cil_integer(
        ir_emit_resize(&call->r->b, call->arguments[0].operand, 64, cil_is_signed(call->type)));
}

/* The marshaller gives bool and char other sizes, and lays out classes. */
static cil_value is_blittable(const intrinsic_call *call)
{
    const cil_type *type = call->type;
    bool is_plain = cil_require_size(call->r, call->type) && !type->has_references &&
                    !type->is_opaque && type->leaves;
    for (uint32_t i = 0; is_plain && i < type->leaf_count; i++) {
        const cil_type *leaf = type->leaves[i].type;
        is_plain = !leaf || (leaf->storage != ELEMENT_BOOLEAN && leaf->storage != ELEMENT_CHAR);
    }
    return cil_integer(int32(is_plain));
}

static cil_value is_framework_struct(const intrinsic_call *call)
{
    const cil_type *type = call->type;
    return cil_integer(int32(cil_is_value_type(type) && !type->arguments.count &&
                             (type->is_undefined || cil_is_in_runtime(type))));
}

static cil_value vector_size(const intrinsic_call *call)
{
    return cil_integer(int32(cil_vector_size(call->r->world)));
}

static cil_value input(const intrinsic_call *call)
{
    return cil_input_value(call->r, call->type,
                           cil_literal_text(call->r, call->arguments[0].literal), false);
}

static cil_value input_object(const intrinsic_call *call)
{
    ir_operand object = call->r->t->caller->input_object(&call->r->b, cil_view(call->type));
    return cil_object(object, call->type, true);
}

static cil_value vague(const intrinsic_call *call)
{
    return cil_input_value(call->r, call->type, call->type->name, true);
}

static cil_value new_object(const intrinsic_call *call)
{
    return cil_object(cil_new_object(call->r, call->type, MEMPROVE_ZEROED), call->type, true);
}

static cil_value construct(const intrinsic_call *call)
{
    cil_routine *r = call->r;
    cil_type *type = call->type;
    if (cil_is_value_type(type))
        return cil_zero(r, type);
    cil_signature plain = {.has_this = true, .result = cil_primitive(r->world, ELEMENT_VOID)};
    uint32_t token = type->class && !cil_has_flag(type, TYPE_ABSTRACT)
                         ? cil_match_method(r->world, type->class, (type_list){0}, ".ctor", &plain)
                         : 0;
    cil_value object = new_object(call);
    if (token)
        cil_call_directly(
            r, cil_method_of(r->world, type, type->class->assembly, token, (type_list){0}),
            &object);
    else
        cil_refuse(r, "%s has no known constructor without parameters", type->name);
    return object;
}

static cil_value array_type(const intrinsic_call *call)
{
    cil_routine *r = call->r;
    ir_operand id = int32(0);
    /* Otherwise GetType and CreateInstance together would nest arrays without end. */
    if (!call->type->is_named_by_typeof) {
        cil_refuse(r, "Array.CreateInstance needs an element type that typeof names");
        return cil_integer(id);
    }
    for (uint32_t rank = 0; rank <= MAX_RANK; rank++) {
        cil_type *type =
            cil_derived_type(r->world, rank ? ELEMENT_ARRAY : ELEMENT_VECTOR, call->type, rank);
        cil_make_live(r->t, type);
        id = ir_emit_select(&r->b, cil_equals(r, call->arguments[0].operand, rank), int32(type->id),
                            id);
    }
    return cil_integer(id);
}

/* One outside class stands for many, so two of its objects need not have the same Type. */
static void return_type_object(cil_routine *r, cil_type *type)
{
    ir_operand shared = cil_type_object(r->t, type);
    if (type->is_outside) {
        uint32_t is_same = cil_if(r, ir_emit_input(&r->b, "its class is yet another", 1, false));
        ir_operand size = int64(r->t->program->globals.items[shared.index]->size);
        ir_operand other = cil_allocate(r, size, MEMPROVE_ZEROED);
        cil_doubt_path(r);
        ir_emit_primitive(&r->b, IR_PRIMITIVE_MOVE, (ir_operand[]){other, shared, size}, 0);
        cil_return_operand(r, other);
        r->b.block = is_same;
    }
    cil_return_operand(r, shared);
}

static void build_type_finder(cil_routine *r)
{
    r->t->asks_for_types = true;
    r->t->growth++;
    r->subject = cil_read(r, ir_add_parameter(&r->b, NULL, NULL, 64), HEADER_TYPE, 32);
}

/* Comparing with typeof is a type test. */
static void extend_type_finder(cil_routine *r)
{
    vec_each (named, &r->t->named_by_typeof) {
        cil_type *type = *named;
        bool is_open = type->class && type->class->parameters.count != type->arguments.count;
        if ((type->class || cil_is_array(type)) && type->element != ELEMENT_VOID && !is_open)
            cil_make_tested(r->t, type);
    }
    while (r->seen < r->t->live.count) {
        cil_type *type = r->t->live.items[r->seen++];
        if (cil_is_models_own(type) || type == cil_damaged_type(r->world))
            continue;
        uint32_t next = cil_if(r, cil_equals(r, r->subject, type->id));
        return_type_object(r, type);
        r->b.block = next;
    }
}

static void finish_type_finder(cil_routine *r)
{
    cil_refuse(r, "GetType is not supported on this object");
}

static cil_value type_of(const intrinsic_call *call)
{
    static const routine_kind finder = {build_type_finder, extend_type_finder, finish_type_finder};
    cil_routine *r = call->r;
    ir_operand callee =
        cil_routine_address(cil_routine_for(r->t, &finder, NULL, NULL, 0, "GetType"));
    return typed(call, cil_call_helper(r, callee, OPERANDS(call->arguments[0].operand), 64));
}

static void build_literal_finder(cil_routine *r)
{
    r->subject = ir_add_parameter(&r->b, NULL, NULL, 64);
    cil_body_routine(r->t, r->method, r->method->full_name);
}

/* r->method compares two strings. */
static void finish_literal_finder(cil_routine *r)
{
    ir_operand compare = cil_routine_address(cil_method_routine(r->t, r->method));
    vec_each (literal, &r->t->interned) {
        uint32_t next = cil_if(r, cil_call_helper(r, compare, OPERANDS(*literal, r->subject), 1));
        cil_return_operand(r, *literal);
        r->b.block = next;
    }
    cil_return_operand(r, int64(0));
}

static cil_value find_literal(const intrinsic_call *call)
{
    static const routine_kind finder = {build_literal_finder, NULL, finish_literal_finder};
    cil_routine *r = call->r;
    cil_method *compare = cil_method_named(r->world, cil_named_type(r->world, "Memprove.Text"),
                                           "Same", (type_list){0});
    if (!compare || !compare->scope.assembly->is_model)
        return same(call);
    cil_routine *callee = cil_routine_for(r->t, &finder, NULL, compare, 0, "the intern pool");
    return typed(call, cil_call_helper(r, cil_routine_address(callee),
                                       OPERANDS(call->arguments[0].operand), 64));
}

static cil_value index_fault(const intrinsic_call *call)
{
    cil_fault_unless(call->r, cil_differs(call->r, call->arguments[0].operand, 0), FAULT_INDEX,
                     NULL);
    return cil_integer(int32(0));
}

static cil_value check_exact_array(const intrinsic_call *call)
{
    cil_routine *r = call->r;
    if (cil_is_reference(call->type))
        cil_check_element_address(r, call->arguments[0].operand,
                                  cil_derived_type(r->world, ELEMENT_VECTOR, call->type, 0));
    return cil_integer(int32(0));
}

static cil_value holds_in_the_end(cil_routine *r, const bool *fact)
{
    ir_operand answer = cil_copy(r, int32(0));
    uint32_t after = cil_optional(r, fact);
    ir_emit_move(&r->b, answer, int32(1));
    cil_continue_in(r, after);
    return cil_integer(answer);
}

static cil_value uses_vector_size(const intrinsic_call *call)
{
    const managed_vectors *vectors = call->r->world->vectors;
    return vectors ? holds_in_the_end(call->r, &vectors->are_used) : cil_integer(int32(0));
}

static cil_value has_pins(const intrinsic_call *call)
{
    return holds_in_the_end(call->r, &call->r->t->has_pins);
}

static cil_value has_markers(const intrinsic_call *call)
{
    return holds_in_the_end(call->r, &call->r->t->has_markers);
}

static cil_value ask_for_bounds(const intrinsic_call *call)
{
    call->r->t->asks_for_bounds = true;
    return cil_integer(int32(0));
}

static cil_value combine_delegates(const intrinsic_call *call)
{
    call->r->t->combines_delegates = true;
    return cil_integer(int32(0));
}

static cil_value allocate_native(const intrinsic_call *call)
{
    cil_routine *r = call->r;
    r->t->allocates_native = true;
    ir_operand operands[] = {call->arguments[0].operand,
                             ir_emit_resize(&r->b, call->arguments[1].operand, 64, false),
                             int32(0)};
    return cil_integer(ir_emit_primitive(&r->b, IR_PRIMITIVE_ALLOCATE, operands, 64));
}

static cil_value has_own_equality(const intrinsic_call *call)
{
    return typed(call, cil_test_for_callback(call->r, call->arguments[0].operand, NULL));
}

static cil_value make_vague(const intrinsic_call *call)
{
    call->r->t->has_states = true;
    cil_write(call->r, call->arguments[0].operand, HEADER_STATE, int8(STATE_VAGUE));
    return same(call);
}

static const struct {
    const char *name;
    cil_value (*emit)(const intrinsic_call *call);
} intrinsics[] = {
    {"Same", same},
    {"SizeOf", size_of},
    {"HasReferences", has_references},
    {"IsValueType", is_value_type},
    {"IsInteger", is_integer},
    {"IsSigned", is_signed},
    {"IsFloat", is_float},
    {"Widen", widen},
    {"Target", same},
    {"IsBlittable", is_blittable},
    {"IsFrameworkStruct", is_framework_struct},
    {"VectorSize", vector_size},
    {"Input", input},
    {"InputObject", input_object},
    {"Vague", vague},
    {"MakeVague", make_vague},
    {"New", new_object},
    {"Construct", construct},
    {"ArrayType", array_type},
    {"TypeOf", type_of},
    {"FindLiteral", find_literal},
    {"CheckIndex", index_fault},
    {"CheckExactArray", check_exact_array},
    {"UsesVectorSize", uses_vector_size},
    {"HasPins", has_pins},
    {"HasOwnEquality", has_own_equality},
    {"HasMarkers", has_markers},
    {"AskForBounds", ask_for_bounds},
    {"CombineDelegates", combine_delegates},
    {"AllocateNative", allocate_native},
};

/* The real Span<T> keeps its address in this struct, whose methods the runtime replaces. */
static cil_value call_by_reference(cil_routine *r, const cil_method *method,
                                   const cil_value *arguments)
{
    ir_operand self = cil_address_of(r, arguments[0]);
    if (cil_argument_count(method) == 1)
        return cil_byref(r, cil_read(r, self, 0, 64), method->owner->arguments.items[0]);
    cil_write(r, self, 0, cil_address_of(r, arguments[1]));
    return cil_integer(int32(0));
}

bool cil_call_intrinsic(cil_routine *r, cil_method *method, const cil_value *arguments,
                        cil_value *result)
{
    const cil_class *class = method->owner->class;
    if (class && class->assembly == r->world->library->framework && method->signature.has_this &&
        method->owner->arguments.count && strcmp(class->name, "System.ByReference`1") == 0) {
        *result = call_by_reference(r, method, arguments);
        return true;
    }
    if (method->owner->element == ELEMENT_OBJECT && strcmp(method->name, "MemberwiseClone") == 0 &&
        cil_argument_count(method) == 1 && arguments[0].kind == VALUE_OBJECT) {
        *result = cil_clone(r, arguments[0]);
        return true;
    }
    /* Only the models call these, so their arguments need no checks. */
    if (!cil_is_models_own(method->owner) || !method->token || !r->b.function->is_model || !r->body)
        return false;
    type_list types = method->scope.method_arguments;
    intrinsic_call call = {r, arguments, types.count ? types.items[0] : NULL,
                           method->signature.result};
    if (cil_is_named(method->owner, "Memprove.Primitive")) {
        ir_operand answer = cil_call_primitive(r, method, arguments);
        *result = answer.width ? typed(&call, answer) : cil_integer(int32(0));
        return true;
    }
    if (!cil_is_named(method->owner, "Memprove.Intrinsic"))
        return false;
    for (size_t i = 0; i < COUNT_OF(intrinsics); i++) {
        if (strcmp(intrinsics[i].name, method->name) == 0) {
            *result = intrinsics[i].emit(&call);
            return true;
        }
    }
    return false;
}
