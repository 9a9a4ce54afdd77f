/* A pinned local has a register beside it with the address that it keeps in place. That is 0 if the
 * object cannot move anyway, or an enclosing statement has pinned it. */
#include "front/cil/lower/pins.h"

#include "base/files.h"
#include "base/words.h"
#include "front/cil/types/own_code.h"

enum { LARGEST_ALIGNMENT = 4096 };

static ir_operand call_model(cil_routine *r, const char *name, operand_list arguments,
                             unsigned width)
{
    cil_method *model =
        cil_method_named(r->world, cil_named_type(r->world, "Memprove.Pins"), name, (type_list){0});
    if (model && model->scope.assembly->is_model)
        return cil_call_helper(r, cil_routine_address(cil_method_routine(r->t, model)), arguments,
                               width);
    cil_refuse(r, "the model Memprove.Pins is hidden");
    return int64(0);
}

/* Whether the collector would leave an address at this offset as it is. The pointers in the models'
 * own structs, such as Span<T>, stand for refs. */
static bool is_untracked(const cil_type *type, uint32_t offset, bool is_in_model)
{
    if (type->element != ELEMENT_STRUCT)
        return type->size == POINTER_SIZE && cil_kind_of(type) == VALUE_INTEGER &&
               type->element != ELEMENT_BYREF && !(is_in_model && type->element == ELEMENT_POINTER);
    if (type->inline_length)
        offset %= type->size / type->inline_length;
    for (uint32_t i = 0; i < type->field_count; i++) {
        const cil_field *field = &type->fields[i];
        if (!(field->flags & MEMBER_STATIC) && offset - field->offset < field->type->size &&
            is_untracked(field->type, offset - field->offset, type->class->assembly->is_model))
            return true;
    }
    return false;
}

static void check_parts(cil_routine *r, ir_operand pin, cil_type *type, const ir_operand *parts)
{
    uint32_t count = cil_part_count(r, type);
    if (count && !type->leaves)
        call_model(r, "CheckContents", OPERANDS(pin, parts[0]), 0);
    for (uint32_t i = 0; type->leaves && i < count; i++) {
        const cil_leaf *leaf = &type->leaves[i];
        if (leaf->size != POINTER_SIZE || (leaf->type && cil_kind_of(leaf->type) != VALUE_INTEGER))
            continue;
        bool is_pointer = is_untracked(type, leaf->offset, false);
        call_model(r, is_pointer ? "CheckPointer" : "CheckRef", OPERANDS(pin, parts[i]), 0);
    }
}

/* This reads memory directly, since a load would make the objects that the caller supplies. */
static void check_variable(cil_routine *r, ir_operand pin, const cil_variable *variable)
{
    cil_type *type = variable->type;
    uint32_t count = cil_part_count(r, type);
    ir_operand *parts = arena_array(r->t->arena, ir_operand, count + 1);
    parts[0] = variable->address;
    for (uint32_t i = 0; variable->address.kind && type->leaves && i < count; i++)
        if (type->leaves[i].size == POINTER_SIZE)
            parts[i] = cil_read(r, variable->address, type->leaves[i].offset, 64);
    check_parts(r, pin, type, variable->address.kind ? parts : variable->parts);
}

typedef VEC(uint64_t) offset_vector;

static void add_leave_targets(const method_body *body, const cil_clause *clause, offset_vector *to)
{
    for (uint32_t offset = clause->try_start; offset < clause->try_end;) {
        cil_instruction at = cil_decode(body->code.code, offset);
        if (at.operation == OP_INVALID)
            return;
        if (at.operation == OP_LEAVE && !cil_protects(clause, (uint32_t)at.operand))
            vec_push(to, at.operand);
        offset = at.next;
    }
}

/* Adds where the exception clauses may lead from this instruction. */
static void add_handling(const method_body *body, const cil_instruction *at, offset_vector *to)
{
    for (uint32_t i = 0; i < body->code.clause_count; i++) {
        const cil_clause *clause = &body->code.clauses[i];
        if (cil_protects(clause, at->offset))
            vec_push(to, clause->handler_start);
        if (cil_protects(clause, at->offset) && clause->kind == CLAUSE_FILTER)
            vec_push(to, clause->filter_start);
        if (at->operation == OP_ENDFINALLY &&
            cil_within(at->offset, clause->handler_start, clause->handler_end))
            add_leave_targets(body, clause, to);
    }
}

/* Whether code after the current instruction may read the variable's value. */
static bool is_read_later(const method_body *body, uint32_t index, bool is_argument)
{
    cil_operation load = is_argument ? OP_LDARG : OP_LDLOC;
    cil_operation take = is_argument ? OP_LDARGA : OP_LDLOCA;
    cil_operation store = is_argument ? OP_STARG : OP_STLOC;
    bool *is_seen = allocate_zeroed(body->code.code.left + 1, sizeof *is_seen), is_read = false;
    offset_vector pending = {0};
    vec_push(&pending, body->at.next);
    while (pending.count && !is_read) {
        uint64_t offset = vec_pop(&pending);
        if (offset >= body->code.code.left || is_seen[offset])
            continue;
        is_seen[offset] = true;
        cil_instruction at = cil_decode(body->code.code, (uint32_t)offset);
        cil_operation operation = at.operation;
        is_read = (operation == load || operation == take) && at.operand == index;
        add_handling(body, &at, &pending);
        if (at.has_target)
            vec_push(&pending, at.operand);
        for (uint32_t i = 0; operation == OP_SWITCH && i < at.operand; i++)
            vec_push(&pending, cil_case_target(&at, i));
        bool ends = operation == OP_INVALID || operation == OP_BR || operation == OP_RET ||
                    (operation >= OP_THROW && operation <= OP_ENDFILTER);
        if (!ends && !(operation == store && at.operand == index))
            vec_push(&pending, at.next);
    }
    free(is_seen);
    vec_free(&pending);
    return is_read;
}

static void check_live_values(cil_routine *r, ir_operand pin)
{
    const method_body *body = r->body;
    for (uint32_t i = 0; i < body->argument_count; i++)
        if (is_read_later(body, i, true))
            check_variable(r, pin, &body->arguments[i]);
    for (uint32_t i = 0; i < body->local_count; i++)
        if (!body->locals[i].pin.kind && is_read_later(body, i, false))
            check_variable(r, pin, &body->locals[i]);
    vec_each (value, &body->stack) {
        cil_type *type = value->type ? value->type : cil_primitive(r->world, ELEMENT_I);
        if (value->kind == VALUE_STRUCT)
            check_parts(r, pin, type, value->parts);
        else if (value->kind == VALUE_INTEGER && value->operand.width == 64)
            check_parts(r, pin, type, &value->operand);
    }
}

/* The arguments lead to the callers' frames, whether or not this method reads them again. */
static void end_pin(cil_routine *r, ir_operand pin)
{
    for (uint32_t i = 0; i < r->body->argument_count; i++) {
        const cil_variable *argument = &r->body->arguments[i];
        for (uint32_t k = 0; k < cil_part_count(r, argument->type); k++)
            if (argument->parts[k].width == 64)
                call_model(r, "CheckRef", OPERANDS(pin, argument->parts[k]), 0);
    }
    call_model(r, "End", OPERANDS(pin), 0);
    ir_emit_move(&r->b, pin, int64(0));
}

static void begin_pin(cil_routine *r, const cil_variable *variable, cil_value value)
{
    if (value.operand.kind == IR_CONSTANT || value.operand.width != 64)
        return;
    ir_operand address = value.operand;
    uint32_t after = ir_add_block(&r->b);
    if (cil_is_array(variable->type) || variable->type->element == ELEMENT_STRING) {
        uint32_t is_null = cil_if(r, cil_differs(r, address, 0));
        ir_operand state = cil_read(r, address, HEADER_STATE, 8);
        uint32_t is_object = cil_if(r, cil_has_bits(r, state, STATE_NULL));
        cil_continue_in(r, is_null);
        ir_emit_jump(&r->b, after);
        r->b.block = is_object;
        address = cil_read(r, address, SEQUENCE_DATA, 64);
    }
    ir_emit_move(&r->b, variable->pin, call_model(r, "Begin", OPERANDS(address), 64));
    cil_continue_in(r, after);
}

void cil_start_pins(cil_routine *r, bytes locals)
{
    const method_body *body = r->body;
    if (body->scope->assembly->is_model || body->scope->assembly->is_runtime)
        return;
    bytes_u8(&locals);
    bytes_compressed(&locals);
    for (uint32_t i = 0; i < body->local_count; i++) {
        if (!cil_read_is_pinned(r->world, body->scope, &locals))
            continue;
        body->locals[i].pin = cil_copy(r, int64(0));
        r->t->has_pins = true;
    }
}

void cil_watch_assignment(cil_routine *r, const cil_variable *variable, cil_value value)
{
    if (!variable->pin.kind || r->is_stopped)
        return;
    uint32_t after = cil_if(r, cil_differs(r, variable->pin, 0));
    check_live_values(r, variable->pin);
    end_pin(r, variable->pin);
    cil_continue_in(r, after);
    begin_pin(r, variable, value);
}

static void end_all_pins(cil_routine *r, const cil_value *result)
{
    cil_type *type = r->method->signature.result;
    for (uint32_t i = 0; i < r->body->local_count; i++) {
        ir_operand pin = r->body->locals[i].pin;
        if (!pin.kind)
            continue;
        uint32_t after = cil_if(r, cil_differs(r, pin, 0));
        if (result && type->element != ELEMENT_VOID)
            check_parts(r, pin, type, cil_to_parts(r, *result, type));
        end_pin(r, pin);
        cil_continue_in(r, after);
    }
}

void cil_watch_return(cil_routine *r, cil_value result)
{
    end_all_pins(r, &result);
}

void cil_finish_pins(cil_routine *r)
{
    if (!r->escape || !r->t->has_pins)
        return;
    /* The block holds only its return. */
    r->b.block = r->escape;
    r->b.blocks.items[r->escape].count = 0;
    end_all_pins(r, NULL);
    ir_emit_return(&r->b, &r->exception, 1);
}

static bool yields_address(cil_routine *r)
{
    const cil_instruction *at = &r->body->at;
    if (at->operation != OP_CALL && at->operation != OP_CALLVIRT)
        return false;
    const cil_method *callee = cil_resolve_method(r->world, r->body->scope, (uint32_t)at->operand);
    return callee->owner->class && has_prefix(callee->owner->class->name, "System.") &&
           is_listed(callee->name,
                     "AsPointer AddrOfPinnedObject UnsafeAddrOfPinnedArrayElement get_Pointer");
}

static bool is_watched(const cil_routine *r)
{
    const cil_assembly *assembly = r->body->scope->assembly;
    return !r->is_stopped && cil_is_own_assembly(assembly) &&
           assembly != r->world->library->framework;
}

/* A call may end a pin, so all that waits on the stack is shown again. */
void cil_watch_stack(cil_routine *r)
{
    const method_body *body = r->body;
    cil_operation operation = body->at.operation;
    bool is_call = operation >= OP_CALL && operation <= OP_NEWOBJ;
    bool yields = is_call || operation == OP_LDARG || operation == OP_LDLOC ||
                  (operation >= OP_ADD && operation <= OP_NOT) || operation == OP_LDOBJ ||
                  operation == OP_LDFLD || operation == OP_LDSFLD || operation == OP_LDELEM;
    if (!yields || !is_watched(r) || ir_block_is_ended(&r->b) || !body->stack.count)
        return;
    bool is_new = yields_address(r);
    r->t->has_pins |= is_new;
    for (uint32_t i = is_call ? 0 : body->stack.count - 1; i < body->stack.count; i++) {
        const cil_value *value = &body->stack.items[i];
        if (value->kind != VALUE_INTEGER || value->operand.width != 64 ||
            value->operand.kind == IR_CONSTANT ||
            (value->type && value->type->element == ELEMENT_BYREF))
            continue;
        uint32_t after = cil_optional(r, &r->t->has_pins);
        call_model(r, is_new ? "CheckPinned" : "Use", OPERANDS(value->operand), 0);
        cil_continue_in(r, after);
    }
}

static void scramble(cil_routine *r, const cil_value *value)
{
    if (value->kind != VALUE_INTEGER || value->operand.width != 64 ||
        value->operand.kind == IR_CONSTANT)
        return;
    uint32_t after = cil_optional(r, &r->t->has_pins);
    call_model(r, "Scramble", OPERANDS(value->operand), 0);
    cil_continue_in(r, after);
}

/* A test of alignment keeps too little of an address to bring it back. */
void cil_watch_arithmetic(cil_routine *r)
{
    const method_body *body = r->body;
    cil_operation operation = body->at.operation;
    uint32_t count = operation >= OP_NEG ? 1 : 2;
    if (operation > OP_NOT || !is_watched(r) || body->stack.count < count)
        return;
    const cil_value *values = &body->stack.items[body->stack.count - count];
    ir_operand last = values[count - 1].operand;
    if (values->kind != VALUE_INTEGER || values->operand.width != 64 ||
        (last.kind == IR_CONSTANT &&
         (operation <= OP_SUB ||
          ((operation == OP_AND || operation == OP_REM) && last.value <= LARGEST_ALIGNMENT))))
        return;
    for (uint32_t i = 0; operation > OP_SUB && i < count; i++)
        scramble(r, &values[i]);
    if (operation > OP_SUB || last.width != 64)
        return;
    uint32_t after = cil_optional(r, &r->t->has_pins);
    call_model(r, operation == OP_ADD ? "Add" : "Subtract", OPERANDS(values->operand, last), 0);
    cil_continue_in(r, after);
}

/* The part of an address that is lost may be known, or come from another piece. */
void cil_watch_conversion(cil_routine *r)
{
    const method_body *body = r->body;
    cil_instruction next = cil_decode(body->code.code, body->at.next);
    cil_operation then = cil_decode(body->code.code, next.next).operation;
    bool tests_alignment = next.operation == OP_LDC && next.operand <= LARGEST_ALIGNMENT &&
                           (then == OP_AND || then == OP_REM);
    cil_element to = body->at.element;
    if (is_watched(r) && body->stack.count && !tests_alignment && to != ELEMENT_I &&
        to != ELEMENT_U && to != ELEMENT_I8 && to != ELEMENT_U8)
        scramble(r, &vec_last(&body->stack));
}

/* The framework's arithmetic is not watched. */
void cil_watch_numbers(cil_routine *r, const cil_method *callee, const cil_value *arguments)
{
    bool only_wraps = callee->owner->element == ELEMENT_I || callee->owner->element == ELEMENT_U;
    if (!is_watched(r) || cil_is_own_method(callee) || only_wraps)
        return;
    for (uint32_t i = 0; i < cil_argument_count(callee); i++) {
        cil_element type = cil_argument_type(r->world, callee, i)->element;
        if (type == ELEMENT_I8 || type == ELEMENT_U8)
            scramble(r, &arguments[i]);
    }
}

void cil_watch_store(cil_routine *r, ir_operand address, cil_type *type, cil_value value)
{
    const cil_class *class = r->method->owner->class;
    if (r->is_stopped || !type->leaves || (class && has_prefix(class->name, "Memprove.Member")))
        return;
    const ir_operand *parts = value.kind == VALUE_STRUCT ? value.parts : &value.operand;
    for (uint32_t i = 0; i < type->leaf_count; i++) {
        if (parts[i].width != 64 || parts[i].kind == IR_CONSTANT ||
            !is_untracked(type, type->leaves[i].offset, r->body->scope->assembly->is_model))
            continue;
        uint32_t after = cil_optional(r, &r->t->has_pins);
        call_model(r, "Store", OPERANDS(address, parts[i]), 0);
        cil_continue_in(r, after);
    }
}
