/* Follows pointers from the members of structs to the accesses, and puts a check before each.
 *
 * A register that may hold such a pointer gets two companions, the member's start and its size,
 * which are set whenever it is. A size of 0 means that the pointer came from elsewhere. So
 *
 *     p = field s, 8          start = p; size = 16
 *     q = element p, i        start' = start; size' = size
 *     store q, 0              before it: check_member start', size', q, 1
 *
 * A direct call hands the companions over in a global, which the callee reads and clears at once.
 * A pointer that is stored in memory or returned loses them, and then there is no proof. */
#include "ir/members.h"

#include "base/words.h"
#include "ir/member_flow.h"

static ir_operand word(const walk *w, uint64_t value)
{
    return ir_constant(w->pass->program->pointer_width, value);
}

static bound bound_of(const walk *w, ir_operand pointer)
{
    return member_is_followed(w, pointer) ? w->bounds[pointer.index]
                                          : (bound){word(w, 0), word(w, 0)};
}

static bound bound_of_argument(const walk *w, ir_operand pointer, bool is_string)
{
    uint64_t size = named_member_size(w, pointer, is_string);
    return size ? (bound){pointer, word(w, size)} : bound_of(w, pointer);
}

/* Where the companions of a parameter travel. */
static bound handover_places(const walk *w, uint32_t parameter)
{
    pass *p = w->pass;
    uint64_t unit = p->program->pointer_width / 8;
    if (p->handover == IR_NONE) {
        ir_global *global =
            ir_add_global(p->program, "member bounds", 2 * unit * MOST_PARAMETERS, &p->handover);
        global->is_model = true;
        global->alignment = (uint32_t)unit;
    }
    return (bound){ir_global_address(p->program, p->handover, 2 * unit * parameter),
                   ir_global_address(p->program, p->handover, 2 * unit * parameter + unit)};
}

static void hand_over(walk *w, uint32_t parameter, bound given)
{
    bound places = handover_places(w, parameter);
    ir_emit_store(&w->builder, places.start, given.start);
    ir_emit_store(&w->builder, places.size, given.size);
}

static void set_bound(walk *w, ir_operand pointer, bound value)
{
    ir_emit_move(&w->builder, w->bounds[pointer.index].start, value.start);
    ir_emit_move(&w->builder, w->bounds[pointer.index].size, value.size);
}

static void add_companions(walk *w)
{
    ir_builder *builder = &w->builder;
    unsigned width = w->pass->program->pointer_width;
    for (uint32_t i = 0; i < w->function->register_count; i++) {
        if (!w->is_followed[i])
            continue;
        w->bounds[i].start = ir_add_temporary(builder, width);
        w->bounds[i].size = ir_add_temporary(builder, width);
        bound none = {word(w, 0), word(w, 0)}, first = none;
        if (i < MOST_PARAMETERS && w->pass->bounded_parameters[w->function->index] >> i & 1) {
            bound places = handover_places(w, i);
            first.start = ir_emit_load(builder, places.start, width);
            first.size = ir_emit_load(builder, places.size, width);
            hand_over(w, i, none);
        }
        if (!w->defs[i] || i < w->function->parameter_count)
            set_bound(w, ir_register_operand(i, width), first);
    }
}

static void emit_check(walk *w, const ir_instruction *access, bound limit, ir_operand pointer,
                       ir_operand size, bool is_write)
{
    if (limit.size.kind == IR_CONSTANT && !limit.size.value)
        return;
    ir_operand operands[] = {limit.start, limit.size, pointer, size};
    ir_emit_primitive(&w->builder, IR_PRIMITIVE_CHECK_MEMBER, operands, 0);
    ir_last_instruction(&w->builder)->count = is_write;
    ir_last_instruction(&w->builder)->text = access->opcode == IR_CALL ? NULL : access->text;
}

static void check_range(walk *w, const ir_instruction *at, uint32_t index, ir_operand size,
                        bool is_write)
{
    ir_operand pointer = at->operands[index];
    bound limit = w->function->is_model && !checks_all_members(w)
                      ? bound_of(w, pointer)
                      : bound_of_argument(w, pointer, false);
    emit_check(w, at, limit, pointer, size, is_write);
}

static ir_operand bytes_of(walk *w, ir_operand count, ir_operand unit)
{
    return unit.value == 1 ? count
                           : ir_emit_binary(&w->builder, IR_MULTIPLY, count,
                                            ir_constant(count.width, unit.value));
}

static void check_primitive(walk *w, const ir_instruction *at)
{
    const ir_operand *operands = at->operands;
    ir_primitive primitive = at->primitive;
    bool copies = primitive == IR_PRIMITIVE_COPY || primitive == IR_PRIMITIVE_MOVE;
    if (copies)
        check_range(w, at, 0, operands[2], true);
    if (!checks_all_members(w))
        return;
    if (copies)
        check_range(w, at, 1, operands[2], false);
    else if (primitive == IR_PRIMITIVE_FILL)
        check_range(w, at, 0, bytes_of(w, operands[2], operands[3]), true);
    else if (primitive == IR_PRIMITIVE_FILL_NONZERO || primitive == IR_PRIMITIVE_FILL_APPROXIMATE)
        check_range(w, at, 0, bytes_of(w, operands[1], operands[2]), true);
    else if (primitive == IR_PRIMITIVE_FILL_ARBITRARY || primitive == IR_PRIMITIVE_CHECK_WRITE ||
             primitive == IR_PRIMITIVE_CHECK_READ)
        check_range(w, at, 0, operands[1], primitive != IR_PRIMITIVE_CHECK_READ);
}

static void check_address(walk *w, const ir_instruction *at, uint64_t size, bool is_write)
{
    ir_operand address = at->operands[0];
    if (checks_all_members(w) || names_member(w, address))
        emit_check(w, at, bound_of(w, address), address, word(w, size), is_write);
}

static bool loses_bound(const walk *w, const ir_instruction *at, uint32_t index)
{
    if (w->pass->scope != MEMBERS_WHEREVER_PASSED || w->function->is_model ||
        !member_is_followed(w, at->operands[index]))
        return false;
    if (at->opcode == IR_STORE)
        return at->text && index == 1;
    return at->opcode == IR_RETURN ||
           (at->opcode == IR_CALL && at->operands[0].kind != IR_FUNCTION);
}

/* One of two paths ends here, so that the search for faults goes on with the other. */
static void rule_out_proof(walk *w, ir_operand pointer)
{
    ir_builder *b = &w->builder;
    uint32_t is_bounded = ir_add_block(b), gives_up = ir_add_block(b), goes_on = ir_add_block(b);
    ir_emit_branch(b, ir_emit_binary(b, IR_NOT_EQUAL, bound_of(w, pointer).size, word(w, 0)),
                   is_bounded, goes_on);
    ir_last_instruction(b)->text = "";
    b->block = is_bounded;
    ir_emit_branch(b, ir_emit_input(b, "the member's bounds matter later", 1, false), gives_up,
                   goes_on);
    ir_last_instruction(b)->text = "";
    b->block = gives_up;
    ir_emit_unsupported(b,
                        "a pointer into a member is stored, returned or passed through a function "
                        "pointer, and `--check member` cannot follow it there");
    b->block = goes_on;
}

static void check_before(walk *w, const ir_instruction *at)
{
    for (uint32_t i = 0; i < at->operand_count; i++)
        if (loses_bound(w, at, i))
            rule_out_proof(w, at->operands[i]);
    if (at->opcode == IR_LOAD)
        check_address(w, at, at->results->width / 8U, false);
    else if (at->opcode == IR_STORE)
        check_address(w, at, at->operands[1].width / 8U, true);
    else if (at->opcode == IR_PRIMITIVE)
        check_primitive(w, at);
    else if (is_marked_member(at) && begun_member_size(w, at)) /* in an element of another array */
        check_address(w, at, 1, false);
    for (uint32_t i = 0; at->opcode == IR_CALL && i + 1 < at->operand_count; i++) {
        if (!hands_bound_over(w, at, i))
            continue;
        const ir_function *callee = ir_direct_callee(w->pass->program, at);
        bool is_string = is_string_function(callee);
        hand_over(w, i,
                  is_string || is_byte_function(callee)
                      ? bound_of_argument(w, at->operands[i + 1], is_string)
                      : bound_of(w, at->operands[i + 1]));
    }
}

/* The models of these keep their destination in memory, so their result tells what they wrote. */
static void check_printed(walk *w, const ir_instruction *call)
{
    const ir_function *callee = ir_direct_callee(w->pass->program, call);
    if (!callee || !callee->is_model || !call->result_count || call->operand_count < 3 ||
        !checks_all_members(w) || !is_listed(callee->name, "sprintf vsprintf snprintf vsnprintf"))
        return;
    ir_builder *builder = &w->builder;
    bound limit = bound_of_argument(w, call->operands[1], true);
    ir_operand length = ir_emit_resize(builder, *call->results, limit.size.width, true);
    ir_operand size = ir_emit_binary(builder, IR_ADD, length, word(w, 1)), most = call->operands[2];
    if (strstr(callee->name, "snprintf") && most.width == size.width)
        size = ir_emit_select(builder, ir_emit_binary(builder, IR_UNSIGNED_LESS, size, most), size,
                              most);
    emit_check(w, call, limit, call->operands[1], size, true);
}

/* The companions of the result, from the operands as they are before the instruction. */
static bound result_bound(walk *w, const ir_instruction *at)
{
    if (at->opcode == IR_SELECT) {
        bound a = bound_of(w, at->operands[1]), b = bound_of(w, at->operands[2]);
        ir_operand start = ir_emit_select(&w->builder, at->operands[0], a.start, b.start);
        return (bound){start, ir_emit_select(&w->builder, at->operands[0], a.size, b.size)};
    }
    if (begun_member_size(w, at))
        return (bound){at->opcode == IR_FIELD ? *at->results : at->operands[0],
                       word(w, begun_member_size(w, at))};
    return bound_of(w, keeps_member_bound(at) ? at->operands[0] : word(w, 0));
}

static void rewrite_instruction(walk *w, const ir_instruction *at)
{
    w->builder.location = at->location;
    check_before(w, at);
    bool sets_followed = at->result_count && member_is_followed(w, *at->results);
    bound result = sets_followed ? result_bound(w, at) : (bound){0};
    ir_emit_copy(&w->builder, at);
    check_printed(w, at);
    for (uint32_t i = 0; i < at->result_count; i++)
        if (member_is_followed(w, at->results[i]))
            set_bound(w, at->results[i], i ? bound_of(w, word(w, 0)) : result);
}

static void rewrite(pass *p, ir_function *function)
{
    walk w = begin_member_walk(p, function);
    const ir_block *blocks = function->blocks;
    uint32_t block_count = function->block_count;
    ir_reopen_body(&w.builder, p->program, function);
    add_companions(&w);
    /* The old entry may be jumped to, and the companions begin only once. */
    uint32_t entry = ir_add_block(&w.builder);
    ir_emit_jump(&w.builder, entry);
    for (uint32_t b = 0; b < block_count; b++) {
        w.builder.block = b ? b : entry;
        for (uint32_t i = 0; i < blocks[b].instruction_count; i++)
            rewrite_instruction(&w, &blocks[b].instructions[i]);
        ir_instruction *last = ir_last_instruction(&w.builder);
        for (uint32_t i = 0; i < ir_target_count(last); i++)
            last->targets[i] = last->targets[i] ? last->targets[i] : entry;
    }
    ir_end_body(&w.builder);
    end_member_walk(&w);
}

static bool may_meet_member(const pass *p, const ir_function *function)
{
    ir_each_instruction (at, function)
        if (is_marked_member(at))
            return true;
    return function->block_count && (!function->is_model || p->bounded_parameters[function->index]);
}

void ir_check_members(ir_program *program, member_scope scope)
{
    pass p = {program, scope, allocate_zeroed(program->functions.count + 1, sizeof(uint64_t)),
              IR_NONE, true};
    while (p.has_changed) {
        p.has_changed = false;
        vec_each (function, &program->functions)
            if (may_meet_member(&p, *function))
                find_bounded_parameters(&p, *function);
    }
    vec_each (function, &program->functions)
        if (may_meet_member(&p, *function))
            rewrite(&p, *function);
    free(p.bounded_parameters);
}
