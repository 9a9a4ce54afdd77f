/* A register is followed if any instruction may set it from a marked member or from another such
 * register; the order of the instructions plays no part. Only arrays are followed, since the
 * address of any other member may lead back to its struct. Those bound just the copy or the fill
 * that they are given to. */
#include "ir/member_flow.h"

#include "base/words.h"

enum { DEEPEST_MEMBER = 32 };

bool member_is_followed(const walk *w, ir_operand operand)
{
    return operand.kind == IR_REGISTER && w->is_followed[operand.index];
}

static const ir_instruction *definition(const walk *w, ir_operand operand)
{
    return operand.kind == IR_REGISTER ? w->defs[operand.index] : NULL;
}

bool is_marked_member(const ir_instruction *at)
{
    return at && at->opcode == IR_FIELD && at->size;
}

/* A last member has a neighbour only if its struct is a member or an element. */
static bool has_neighbour(const walk *w, const ir_instruction *field)
{
    for (int depth = 0; depth < DEEPEST_MEMBER && is_marked_member(field); depth++) {
        if (!(field->count & IR_MEMBER_IS_LAST) || member_is_followed(w, field->operands[0]))
            return true;
        field = definition(w, field->operands[0]);
    }
    return false;
}

/* A constant address has lost its steps. It is taken for the largest member that starts there, or
 * with `wants_array` for the largest array. Returns its size, or 0 if it has no neighbour. */
static uint64_t member_of_global(const ir_program *program, ir_operand address, bool wants_array)
{
    const ir_global *global = program->globals.items[address.index];
    const ir_type *type = global->type;
    uint64_t offset = address.value;
    for (int depth = 0; type && type->kind == IR_TYPE_STRUCT && depth < DEEPEST_MEMBER; depth++) {
        const ir_member *found = NULL;
        for (uint32_t i = 0; i < type->member_count; i++)
            if (type->members[i].offset <= offset)
                found = &type->members[i];
        if (!found || found->is_bit_field || (!address.value && !wants_array))
            return 0;
        offset -= found->offset;
        type = found->type;
        if (!offset && (!wants_array || type->kind == IR_TYPE_ARRAY))
            return address.value + type->size < global->size ? type->size : 0;
    }
    return 0;
}

uint64_t begun_member_size(const walk *w, const ir_instruction *at)
{
    if (is_marked_member(at) && at->count & IR_MEMBER_IS_ARRAY && has_neighbour(w, at))
        return at->size;
    if (at->opcode == IR_ELEMENT && at->count && at->operands[0].kind == IR_GLOBAL &&
        member_of_global(w->pass->program, at->operands[0], true) == at->count * at->size)
        return at->count * at->size;
    return 0;
}

bool keeps_member_bound(const ir_instruction *at)
{
    if (at->opcode != IR_FIELD && at->opcode != IR_ELEMENT)
        return at->opcode == IR_MOVE;
    ir_operand step = at->operands[1];
    return step.kind != IR_CONSTANT || ir_signed(step.value, step.width) >= -1 ||
           (at->opcode == IR_ELEMENT && (at->size > 1 || at->count));
}

bool checks_all_members(const walk *w)
{
    return w->pass->scope == MEMBERS_WHEREVER_PASSED ||
           w->pass->bounded_parameters[w->function->index];
}

static bool makes_followed(const walk *w, const ir_instruction *at)
{
    if (at->result_count != 1)
        return false;
    if (at->opcode == IR_SELECT)
        return member_is_followed(w, at->operands[1]) || member_is_followed(w, at->operands[2]);
    return begun_member_size(w, at) ||
           (keeps_member_bound(at) && member_is_followed(w, at->operands[0]));
}

bool is_string_function(const ir_function *function)
{
    return function->is_model && has_listed_prefix(function->name, "str sized_str", strncmp);
}

bool is_byte_function(const ir_function *function)
{
    return function->is_model && is_listed(function->name, "memcpy memmove memset");
}

uint64_t named_member_size(const walk *w, ir_operand pointer, bool is_string)
{
    if (pointer.kind == IR_GLOBAL)
        return member_of_global(w->pass->program, pointer, is_string);
    const ir_instruction *field = definition(w, pointer);
    return !is_string && has_neighbour(w, field) ? field->size : 0;
}

bool hands_bound_over(const walk *w, const ir_instruction *call, uint32_t parameter)
{
    const ir_function *callee = ir_direct_callee(w->pass->program, call);
    if (!callee || !callee->block_count ||
        parameter >= MIN(callee->parameter_count, MOST_PARAMETERS))
        return false;
    ir_operand argument = call->operands[parameter + 1];
    bool is_string = is_string_function(callee), is_bytes = is_byte_function(callee);
    if (!checks_all_members(w) && !is_string &&
        !(is_bytes && !parameter && !is_listed(callee->name, "memset")))
        return false;
    return member_is_followed(w, argument) ||
           ((is_string || is_bytes) && named_member_size(w, argument, is_string));
}

static void find_definitions(walk *w)
{
    bool *is_set = allocate_zeroed(w->function->register_count + 1, sizeof *is_set);
    ir_each_instruction (at, w->function)
        for (uint32_t i = 0; i < at->result_count; i++) {
            uint32_t index = at->results[i].index;
            w->defs[index] = is_set[index] || w->function->registers[index].name ? NULL : at;
            is_set[index] = true;
        }
    free(is_set);
}

walk begin_member_walk(pass *p, ir_function *function)
{
    uint32_t count = function->register_count + 1;
    walk w = {.pass = p,
              .function = function,
              .is_followed = allocate_zeroed(count, sizeof *w.is_followed),
              .defs = (const ir_instruction **)allocate_zeroed(count, sizeof *w.defs),
              .bounds = allocate_zeroed(count, sizeof *w.bounds)};
    find_definitions(&w);
    for (uint32_t i = 0; i < MIN(function->parameter_count, MOST_PARAMETERS); i++)
        w.is_followed[i] = p->bounded_parameters[function->index] >> i & 1;
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        ir_each_instruction (at, function)
            if (makes_followed(&w, at) && !member_is_followed(&w, *at->results))
                has_grown = w.is_followed[at->results->index] = true;
    }
    return w;
}

void end_member_walk(walk *w)
{
    free(w->is_followed);
    free((void *)w->defs);
    free(w->bounds);
}

void find_bounded_parameters(pass *p, ir_function *function)
{
    walk w = begin_member_walk(p, function);
    ir_each_instruction (at, function)
        for (uint32_t i = 0; at->opcode == IR_CALL && i + 1 < at->operand_count; i++) {
            if (!hands_bound_over(&w, at, i))
                continue;
            uint64_t *bits = &p->bounded_parameters[at->operands[0].index];
            p->has_changed |= !(*bits >> i & 1);
            *bits |= (uint64_t)1 << i;
        }
    end_member_walk(&w);
}

bool names_member(const walk *w, ir_operand address)
{
    const ir_instruction *at = definition(w, address);
    for (int depth = 0; at && depth < DEEPEST_MEMBER && keeps_member_bound(at); depth++) {
        if (begun_member_size(w, at))
            return true;
        at = definition(w, at->operands[0]);
    }
    return false;
}
