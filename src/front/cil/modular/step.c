/* Runs one method from the start of its summary: its variables, constants and jumps. The other
 * families of instructions have files of their own. */
#include "front/cil/modular/prover.h"

enum { MOST_STEPS = 3000000 };

static void step_variable(activation *a)
{
    cil_operation operation = a->at.operation;
    uint64_t index = a->at.operand + (operation > OP_STARG ? cil_argument_count(a->method) : 0);
    if (index >= a->variables.count) {
        give_up(a->p, "%s names a variable that does not exist", a->at.name);
        return;
    }
    cil_type *type = a->variables.items[index];
    uint32_t slot = a->first_variable + (uint32_t)index;
    symbol held = a->s.slots.items[slot];
    bool stores = operation == OP_STARG || operation == OP_STLOC;
    if (a->is_addressed[index] ? !held : operation == OP_LDARGA || operation == OP_LDLOCA)
        give_up(a->p, "a jump leads into the middle of an instruction");
    else if (stores && a->is_addressed[index])
        store(a, held, pop(a));
    else if (stores)
        a->s.slots.items[slot] = coerce(a, pop(a), type);
    else if (a->is_addressed[index] && (operation == OP_LDARG || operation == OP_LDLOC))
        push(a, load(a, held));
    else if (held)
        push(a, held);
    else
        give_up(a->p, "a variable may be read before it is assigned");
}

static void step_constant(activation *a)
{
    const cil_instruction *at = &a->at;
    value v = {0};
    if (at->operation == OP_LDNULL) {
        v = (value){SORT_OBJECT, .origin = MADE_NULL, .is_null = true};
    } else if (at->operation == OP_LDSTR) {
        bytes heap = a->method->scope.assembly->image.metadata.user_strings;
        v = (value){SORT_OBJECT, cil_primitive(a->world, ELEMENT_STRING), .is_exact = true};
        v.low = (int64_t)cil_heap_entry(heap, cil_token_row((uint32_t)at->operand)).left / 2;
    } else if (at->element == ELEMENT_I4) {
        v = (value){SORT_INT32, .low = (int32_t)at->operand};
    } else if (at->element == ELEMENT_I8) {
        v = (value){SORT_INT64, .low = (int64_t)at->operand};
    }
    v.high = v.low;
    push(a, scene_add(&a->s, v));
}

static void step_test(activation *a)
{
    const cil_instruction *at = &a->at;
    bool compares = at->operation == OP_COMPARE || at->operation == OP_BRANCH_COMPARE;
    symbol right = pop(a), left = compares ? pop(a) : 0;
    for (int holds = 0; holds < 2; holds++) {
        scene s = scene_copy(&a->s);
        bool is_possible =
            compares ? assume_comparison(a->p, &s, left, right, at->flags, holds)
                     : assume_truth(a->p, &s, right, holds == (at->operation == OP_BRTRUE));
        if (!at->has_target) {
            yield_truth(a, &s, is_possible, holds);
            continue;
        }
        if (is_possible)
            go_to(a, &s, holds ? (uint32_t)at->operand : at->next);
        scene_free(&s);
    }
}

static void step_switch(activation *a)
{
    symbol number = pop(a);
    const value *v = value_at(a, number);
    if (!is_integer(v))
        give_up(a->p, "switch is given no integer");
    for (uint32_t i = 0; i < a->at.operand; i++) {
        scene s = scene_copy(&a->s);
        if (scene_assume_range(&s, number, i, i))
            go_to(a, &s, cil_case_target(&a->at, i));
        scene_free(&s);
    }
    if (v->low < 0 || scene_assume(&a->s, 0, number, -(wide)a->at.operand))
        go_to(a, &a->s, a->at.next);
}

static void step_return(activation *a)
{
    cil_type *type = a->method->signature.result;
    symbol result = type->element == ELEMENT_VOID ? 0 : coerce(a, pop(a), type);
    symbol root = root_of(&a->s, result);
    const value *v = value_at(a, root);
    if (v->is_local ? !is_callers_cell(a, root) : v->scope & ~CALLERS_MEMORY)
        give_up(a->p, "the result may lead to the method's stack, or to a rented array");
    if (a->method == a->p->program->lender && !a->p->sought)
        hand_to_caller(a, result);
    return_from(a, result);
}

static void step_throw(activation *a)
{
    if (a->at.operation == OP_THROW) {
        symbol exception = pop(a);
        dereference(a, exception);
        publish(a, exception, cil_named_type(a->world, "System.Exception"), NEVER_NULL);
    }
    may_throw(a);
}

static void allocate_on_stack(activation *a)
{
    symbol size = pop(a);
    symbol block = scene_add(&a->s, (value){SORT_BLOCK, .high = INT32_MAX, .scope = OWN_STACK});
    if (!is_integer(value_at(a, size)) || value_at(a, size)->low < 0 ||
        value_at(a, size)->high > INT32_MAX)
        give_up(a->p, "the size of a stackalloc is not known");
    scene_assume_equal(&a->s, block, size);
    push(a, block);
}

static void step_control(activation *a)
{
    a->has_ended = true;
    switch (a->at.operation) {
    case OP_BR:
        go_to(a, &a->s, (uint32_t)a->at.operand);
        break;
    case OP_SWITCH:
        step_switch(a);
        break;
    case OP_RET:
        step_return(a);
        break;
    case OP_THROW:
    case OP_RETHROW:
        step_throw(a);
        break;
    case OP_LEAVE:
        leave_to(a, (uint32_t)a->at.operand);
        break;
    case OP_ENDFINALLY:
        end_finally(a);
        break;
    default:
        step_test(a);
    }
}

static void step(activation *a)
{
    switch (a->at.operation) {
    case OP_NOP:
    case OP_READONLY:
        return;
    case OP_CONSTRAINED:
        a->constraint = cil_resolve_type(a->world, &a->method->scope, (uint32_t)a->at.operand);
        return;
    case OP_LDARG ... OP_STLOC:
        step_variable(a);
        break;
    case OP_LDNULL ... OP_LDSTR:
        step_constant(a);
        break;
    case OP_DUP: {
        symbol top = pop(a);
        push(a, top);
        push(a, top);
        break;
    }
    case OP_POP:
        pop(a);
        break;
    case OP_ADD ... OP_NOT:
    case OP_CKFINITE:
        step_arithmetic(a);
        break;
    case OP_CONV:
        step_conversion(a);
        break;
    case OP_COMPARE ... OP_ENDFINALLY:
        step_control(a);
        break;
    case OP_CALL:
    case OP_CALLVIRT:
    case OP_NEWOBJ:
    case OP_LDFTN:
    case OP_LDVIRTFTN:
        step_call(a);
        break;
    case OP_LDOBJ:
    case OP_STOBJ:
    case OP_INITOBJ:
        step_indirect(a);
        break;
    case OP_LOCALLOC:
        allocate_on_stack(a);
        break;
    case OP_LDFLD ... OP_STSFLD:
        step_field(a);
        break;
    case OP_LDTOKEN:
    case OP_SIZEOF:
    case OP_BOX ... OP_ISINST:
        step_typed(a);
        break;
    case OP_NEWARR ... OP_STELEM:
        step_element(a);
        break;
    default:
        give_up(a->p, "the instruction %s is not supported", a->at.name);
    }
    a->constraint = NULL;
}

static void run_from(activation *a, uint32_t offset)
{
    for (a->has_ended = false; !a->has_ended && !has_given_up(a->p); offset = a->at.next) {
        a->at = cil_decode(a->body.code, offset);
        if (++a->p->program->steps > MOST_STEPS)
            give_up(a->p, "the program is too large");
        if (a->has_run)
            a->has_run[MIN(offset, a->body.code.left)] = true;
        keep_to_invariants(a);
        /* To the handlers, a fault is an exception like any other. */
        if (a->p->sought && a->at.operation >= OP_CALL)
            may_throw(a);
        step(a);
        if (!a->has_ended && !has_given_up(a->p) && is_join_point(a, a->at.next)) {
            go_to(a, &a->s, a->at.next);
            return;
        }
    }
}

static void declare_variables(activation *a)
{
    const cil_method *method = a->method;
    for (uint32_t i = 0; i < cil_argument_count(method); i++)
        vec_push(&a->variables, cil_argument_type(a->world, method, i));
    if (cil_token_table(a->body.locals) == TABLE_SIGNATURE) {
        bytes blob = cil_blob_cell(&method->scope.assembly->image.metadata, a->body.locals, 0);
        type_list locals = cil_read_types(a->world, &method->scope, blob);
        for (uint32_t i = 0; i < locals.count; i++)
            vec_push(&a->variables, locals.items[i]);
    }
    a->is_addressed = allocate_zeroed(a->variables.count + 1, sizeof *a->is_addressed);
    a->first_variable = a->summary->start.values.count - 1;
    a->first_operand = a->first_variable + a->variables.count;
}

static void start_variables(activation *a)
{
    const scene *start = &a->summary->start;
    a->s = scene_copy(start);
    a->s.slots.count = 0;
    for (symbol i = 1; i < start->values.count; i++)
        push(a, i);
    for (uint32_t i = 0; i < a->variables.count; i++) {
        symbol given = i < start->slots.count ? start->slots.items[i] : 0;
        push(a, a->is_addressed[i] ? new_cell(&a->s, a->variables.items[i], given) : given);
    }
}

void run_method(prover *p, summary *of)
{
    cil_method *method = of->method;
    const cil_image *image = &method->scope.assembly->image;
    if (!cil_has_body(image, method->token)) {
        give_up(p, "%s has no body", method->full_name);
        return;
    }
    activation a = {p, p->world, of, method, .caller = p->current};
    p->current = &a;
    cil_read_body(image, method->token, &a.body, p->world->arena);
    a.has_run = trail_of(&a);
    declare_variables(&a);
    begin_flow(&a);
    start_variables(&a);
    start_class_of_method(&a);
    go_to(&a, &a.s, 0);
    for (uint32_t offset = 0; !has_given_up(p) && resume_flow(&a, &offset);)
        run_from(&a, offset);
    end_flow(&a);
    scene_free(&a.s);
    vec_free(&a.variables);
    free(a.is_addressed);
    p->current = a.caller;
}
