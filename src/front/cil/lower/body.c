/* Lowers a method's CIL: its variables, constants and jumps. The other families of instructions
 * have files of their own. An instruction that is refused ends only the paths that reach it. */
#include "front/cil/lower/body.h"

#include "front/cil/lower/gaps.h"
#include "front/cil/lower/pins.h"
#include "front/cil/types/source_names.h"

#include <inttypes.h>

static cil_variable *variable_of(const method_body *body, const cil_instruction *instruction)
{
    bool is_argument = instruction->operation <= OP_STARG;
    if (instruction->operand >= (is_argument ? body->argument_count : body->local_count))
        return NULL;
    return &(is_argument ? body->arguments : body->locals)[instruction->operand];
}

static void mark_target(method_body *body, uint64_t offset)
{
    if (offset < body->code.code.left)
        body->is_target[offset] = true;
}

static void scan(method_body *body)
{
    for (uint32_t offset = 0; offset < body->code.code.left;) {
        cil_instruction at = cil_decode(body->code.code, offset);
        if (at.operation == OP_INVALID)
            return;
        if (at.has_target)
            mark_target(body, at.operand);
        for (uint32_t i = 0; at.operation == OP_SWITCH && i < at.operand; i++)
            mark_target(body, cil_case_target(&at, i));
        bool names_variable = at.operation >= OP_LDARG && at.operation <= OP_STLOC;
        cil_variable *variable = names_variable ? variable_of(body, &at) : NULL;
        if (variable) {
            variable->is_addressed |= at.operation == OP_LDARGA || at.operation == OP_LDLOCA;
            variable->is_assigned |= at.operation == OP_STARG;
        }
        offset = at.next;
    }
}

static void assign(cil_routine *r, const cil_variable *variable, cil_value value)
{
    if (variable->address.kind) {
        cil_store(r, variable->address, variable->type, value, variable->name);
        return;
    }
    const ir_operand *parts = cil_to_parts(r, value, variable->type);
    for (uint32_t i = 0; i < cil_part_count(r, variable->type); i++)
        ir_emit_move(&r->b, variable->parts[i], parts[i]);
}

static void declare_variables(cil_routine *r)
{
    method_body *body = r->body;
    const cil_method *method = r->method;
    const cil_assembly *assembly = method->scope.assembly;
    cil_add_parameters(r, method);
    body->argument_count = cil_argument_count(method);
    body->arguments = arena_array(r->t->arena, cil_variable, body->argument_count);
    for (uint32_t i = 0, part = 0; i < body->argument_count; i++) {
        cil_type *type = cil_argument_type(r->world, method, i);
        body->arguments[i] = (cil_variable){type, cil_argument_name(r->world, method, i),
                                            .parts = r->parameters + part};
        part += cil_part_count(r, type);
    }
    if (cil_token_table(body->code.locals) != TABLE_SIGNATURE)
        return;
    bytes signature = cil_blob_cell(&assembly->image.metadata, body->code.locals, 0);
    type_list types = cil_read_types(r->world, body->scope, signature);
    body->local_count = types.count;
    body->locals = arena_array(r->t->arena, cil_variable, types.count);
    for (uint32_t i = 0; i < types.count; i++) {
        const char *name = cil_local_name(&assembly->pdb, method->token, i);
        if (!name)
            name = cil_mdb_local_name(&assembly->mdb, method->token, i, r->t->arena);
        body->locals[i] = (cil_variable){types.items[i], .name = name};
    }
    cil_start_pins(r, signature);
}

/* A variable whose type has no size is refused where it is used. */
static void start_variables(cil_routine *r)
{
    method_body *body = r->body;
    for (uint32_t i = 0; i < body->argument_count; i++) {
        cil_variable *argument = &body->arguments[i];
        if (!argument->is_addressed || !cil_part_count(r, argument->type))
            continue;
        argument->address = cil_new_slot(r, argument->type, argument->name);
        assign(r, argument, cil_from_parts(r, argument->type, argument->parts));
    }
    for (uint32_t i = 0; i < body->local_count; i++) {
        cil_variable *local = &body->locals[i];
        const char *name = local->name ? local->name : arena_format(r->t->arena, "local%u", i);
        if (!cil_part_count(r, local->type))
            continue;
        if (local->is_addressed) {
            local->address = cil_new_slot(r, local->type, name);
        } else {
            local->parts = cil_new_parts(r, local->type, name, false);
            assign(r, local, cil_zero(r, local->type));
        }
    }
}

static cil_value read_variable(cil_routine *r, const cil_variable *variable)
{
    if (variable->address.kind)
        return cil_load(r, variable->address, variable->type, variable->name);
    ir_operand *parts = cil_new_parts(r, variable->type, NULL, false);
    for (uint32_t i = 0; i < cil_part_count(r, variable->type); i++)
        ir_emit_move(&r->b, parts[i], variable->parts[i]);
    cil_value value = cil_from_parts(r, variable->type, parts);
    value.text = variable->name;
    /* Every call checks its receiver. */
    value.is_never_null =
        variable == r->body->arguments && r->method->signature.has_this && !variable->is_assigned;
    return value;
}

static void lower_variable(cil_routine *r)
{
    cil_operation operation = r->body->at.operation;
    const cil_variable *variable = variable_of(r->body, &r->body->at);
    if (!variable) {
        cil_refuse(r, "%s names a variable that does not exist", r->body->at.name);
    } else if (!cil_require_size(r, variable->type)) {
        return;
    } else if (operation == OP_STARG || operation == OP_STLOC) {
        cil_value value = cil_pop(r);
        cil_watch_assignment(r, variable, value);
        assign(r, variable, value);
        if (variable->address.kind)
            cil_watch_store(r, variable->address, variable->type, value);
    } else if (operation == OP_LDARG || operation == OP_LDLOC) {
        cil_push(r, read_variable(r, variable));
    } else if (variable->address.kind) {
        cil_value address = cil_byref(r, variable->address, variable->type);
        address.text = variable->name;
        cil_push(r, address);
    } else {
        cil_refuse(r, "a jump leads into the middle of an instruction");
    }
}

static void lower_constant(cil_routine *r)
{
    const cil_instruction *at = &r->body->at;
    bool is_wide = at->element == ELEMENT_I8 || at->element == ELEMENT_R8;
    cil_value value = cil_integer(ir_constant(is_wide ? 64 : 32, at->operand));
    if (at->element == ELEMENT_R4 || at->element == ELEMENT_R8)
        value.kind = VALUE_FLOAT;
    else
        value.text =
            arena_format(r->t->arena, "%" PRId64, ir_signed(at->operand, is_wide ? 64 : 32));
    cil_push(r, value);
}

static void lower_string(cil_routine *r)
{
    bytes heap = r->body->scope->assembly->image.metadata.user_strings;
    bytes characters = cil_heap_entry(heap, cil_token_row((uint32_t)r->body->at.operand));
    if (characters.failed)
        cil_refuse(r, "ldstr names a string that does not exist");
    else
        cil_push(r, cil_string_literal(r, characters));
}

static void branch(cil_routine *r, ir_operand condition, bool jumps_if_set, uint32_t offset,
                   const char *text)
{
    uint32_t target = cil_label_block(r, offset), next = ir_add_block(&r->b);
    ir_emit_branch(&r->b, condition, jumps_if_set ? target : next, jumps_if_set ? next : target);
    ir_last_instruction(&r->b)->text = text;
    r->b.block = next;
}

static void lower_truth_branch(cil_routine *r)
{
    const cil_instruction *at = &r->body->at;
    cil_value value = cil_pop(r);
    /* Generic code asks about its type arguments, and only the chosen side may make sense. */
    if (value.kind == VALUE_INTEGER && value.operand.kind == IR_CONSTANT) {
        if (!value.operand.value == (at->operation == OP_BRFALSE))
            ir_emit_jump(&r->b, cil_label_block(r, (uint32_t)at->operand));
        return;
    }
    if (value.kind != VALUE_OBJECT) {
        branch(r, cil_differs(r, cil_integer_of(r, value), 0), at->operation == OP_BRTRUE,
               (uint32_t)at->operand, value.text);
        return;
    }
    /* The value may also be on the stack, whose temporaries the label overwrites. */
    value.operand = cil_copy(r, value.operand);
    uint32_t target = cil_label_block(r, (uint32_t)at->operand), next = ir_add_block(&r->b);
    null_use use = cil_is_pinning_test(r, value) ? NULL_DEREFERENCED : NULL_TESTED;
    cil_jump_if_null(r, value, use, at->operation == OP_BRFALSE ? target : next);
    ir_emit_jump(&r->b, at->operation == OP_BRFALSE ? next : target);
    r->b.block = next;
}

static void lower_switch(cil_routine *r)
{
    const cil_instruction *at = &r->body->at;
    cil_value value = cil_pop(r);
    ir_operand number = cil_copy(r, cil_integer_of(r, value));
    for (uint32_t i = 0; i < at->operand && !r->is_stopped; i++)
        branch(r, cil_equals(r, number, i), true, cil_case_target(at, i),
               cil_phrase(r, value.text, " == ", arena_format(r->t->arena, "%u", i)));
}

static void lower_comparison(cil_routine *r)
{
    const char *text;
    ir_operand condition = cil_lower_comparison(r, &text);
    if (r->body->at.has_target) {
        branch(r, condition, true, (uint32_t)r->body->at.operand, text);
        return;
    }
    cil_value value = cil_integer(ir_emit_resize(&r->b, condition, 32, false));
    value.text = cil_phrase(r, "(", text, ")");
    cil_push(r, value);
}

static void lower_return(cil_routine *r)
{
    cil_type *type = r->method->signature.result;
    cil_value result = type->element == ELEMENT_VOID ? cil_integer(int32(0)) : cil_pop(r);
    cil_watch_return(r, result);
    cil_return(r, type, result);
}

static void lower_instruction(cil_routine *r)
{
    method_body *body = r->body;
    switch (body->at.operation) {
    case OP_INVALID:
    case OP_UNSUPPORTED:
        cil_refuse(r, "the instruction %s is not supported", body->at.name);
        break;
    case OP_CALLI:
        cil_lower_indirect_call(r);
        break;
    case OP_NOP:
        break;
    case OP_LDARG ... OP_STLOC:
        lower_variable(r);
        break;
    case OP_LDNULL:
        cil_push(r, (cil_value){VALUE_OBJECT, NULL, int64(0), .text = "null"});
        break;
    case OP_LDC:
        lower_constant(r);
        break;
    case OP_LDSTR:
        lower_string(r);
        break;
    case OP_DUP:
        cil_push(r, cil_pop(r));
        cil_push(r, vec_last(&body->stack));
        break;
    case OP_POP:
        cil_pop(r);
        break;
    case OP_ADD ... OP_NOT:
    case OP_CKFINITE:
        cil_watch_arithmetic(r);
        cil_lower_arithmetic(r);
        break;
    case OP_CONV:
        cil_watch_conversion(r);
        cil_lower_conversion(r);
        break;
    case OP_COMPARE:
    case OP_BRANCH_COMPARE:
        lower_comparison(r);
        break;
    case OP_BR:
        ir_emit_jump(&r->b, cil_label_block(r, (uint32_t)body->at.operand));
        break;
    case OP_BRFALSE:
    case OP_BRTRUE:
        lower_truth_branch(r);
        break;
    case OP_SWITCH:
        lower_switch(r);
        break;
    case OP_RET:
        lower_return(r);
        break;
    case OP_THROW ... OP_ENDFILTER:
        cil_lower_handling(r);
        break;
    case OP_CALL:
    case OP_CALLVIRT:
    case OP_NEWOBJ ... OP_LDVIRTFTN:
        cil_lower_call(r);
        break;
    case OP_CONSTRAINED:
        body->constraint = cil_operand_type(r);
        return;
    case OP_READONLY:
        body->is_read_only = true;
        return;
    case OP_LDOBJ ... OP_LOCALLOC:
        cil_lower_memory(r);
        break;
    case OP_LDFLD ... OP_STSFLD:
        cil_lower_field(r);
        break;
    case OP_LDTOKEN:
    case OP_SIZEOF:
    case OP_BOX ... OP_ISINST:
        cil_lower_typed(r);
        break;
    case OP_NEWARR ... OP_STELEM:
        cil_lower_element(r);
        break;
    }
    if (body->at.operation != OP_NOP) {
        body->constraint = NULL;
        body->is_read_only = false;
    }
}

/* Without symbols, the place has no line, and its "file" is the assembly, method and offset. */
static ir_location location_of(const cil_routine *r, uint32_t offset)
{
    const method_body *body = r->body;
    const cil_assembly *assembly = body->scope->assembly;
    if (assembly->is_model || assembly->is_runtime)
        return (ir_location){0};
    if (!body->points.count)
        return (ir_location){.file = arena_format(r->t->arena, "%s!%s+IL_%04x", assembly->file_name,
                                                  r->b.function->name, offset)};
    uint32_t low = 0, high = body->points.count;
    while (high - low > 1) {
        uint32_t middle = low + (high - low) / 2;
        *(body->points.items[middle].offset <= offset ? &low : &high) = middle;
    }
    return body->points.items[low].location;
}

static void lower_block(cil_routine *r, uint32_t offset)
{
    method_body *body = r->body;
    for (;;) {
        body->at = cil_decode(body->code.code, offset);
        r->b.location = location_of(r, offset);
        cil_watch_type_arguments(r);
        lower_instruction(r);
        cil_watch_stack(r);
        if (r->is_stopped || ir_block_is_ended(&r->b))
            return;
        offset = body->at.next;
        if (offset >= body->code.code.left || body->is_target[offset]) {
            ir_emit_jump(&r->b, cil_label_block(r, offset));
            return;
        }
    }
}

/* ECMA-335 II.10.5.3: without beforefieldinit, these calls start the class. */
static bool starts_class(const cil_method *method)
{
    return !cil_has_flag(method->owner, TYPE_BEFORE_FIELD_INIT) &&
           cil_class_method(method->owner->class, ".cctor") &&
           strcmp(method->name, ".cctor") != 0 &&
           (!method->signature.has_this || cil_is_value_type(method->owner) ||
            strcmp(method->name, ".ctor") == 0);
}

/* After this method, it is not sure that the collector calls the entry with such an object: its
 * call may be suppressed, or only the assembly's own code makes the objects. */
static bool puts_finaliser_in_doubt(const cil_routine *r)
{
    const cil_method *method = r->method;
    if (!r->t->starts_at_finaliser || method->owner->element == ELEMENT_OBJECT)
        return false;
    if (strcmp(method->name, "Finalize") == 0)
        return r->world->library->has_main || !cil_is_public(method->owner->class);
    return strcmp(method->name, "SuppressFinalize") == 0;
}

void cil_lower_method(cil_routine *r)
{
    cil_method *method = r->method;
    const cil_assembly *assembly = method->scope.assembly;
    method_body body = {.scope = &method->scope};
    /* Opening the assembly has checked these. */
    cil_read_body(&assembly->image, method->token, &body.code, r->t->arena);
    cil_read_sequence_points(&assembly->pdb, method->token, &body.points);
    cil_read_mdb_points(&assembly->mdb, method->token, &body.points);
    body.is_target = allocate_zeroed(body.code.code.left + 1, sizeof *body.is_target);
    body.labels = allocate_zeroed(body.code.code.left + 1, sizeof(cil_label *));
    r->body = &body;
    r->b.function->is_model = assembly->is_model || assembly->is_runtime || cil_is_plumbing(method);
    r->b.function->location = r->b.location = location_of(r, 0);

    declare_variables(r);
    scan(&body);
    if (puts_finaliser_in_doubt(r))
        cil_doubt_path(r);
    if (starts_class(method))
        cil_start_class(r, method->owner);
    start_variables(r);
    cil_prepare_handlers(r);
    ir_emit_jump(&r->b, cil_label_block(r, 0));
    for (uint32_t offset; (offset = cil_enter_next_label(r)) != IR_NONE;) {
        lower_block(r, offset);
        cil_build_arrivals(r);
    }
    cil_finish_handlers(r);
    cil_finish_pins(r);

    r->body = NULL;
    free(body.is_target);
    free(body.labels);
    vec_free(&body.points);
    vec_free(&body.stack);
}
