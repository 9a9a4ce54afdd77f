/* Goes over each function a few times, in the order of its blocks. A variable stands for all that
 * is ever assigned to it, and a temporary for its last value. Facts are written in the last pass.
 */
#include "env/library/evidence/scan.h"

#include "env/library/evidence/c_library.h"
#include "env/library/evidence/usage.h"
#include "env/types.h"
#include "ir/build.h"

enum { PASSES = 3, ROUNDS = 3 };

/* Which parameters a function's result may be, or point into, by bit. */
typedef struct returned {
    uint64_t same, within, depends;
} returned;

typedef struct scan {
    tracker tracker;
    const ir_program *program;
    const ir_function *function;
    returned *returns; /* by function */
    tracked *registers;
    VEC(tracked) locals;
    map local_numbers;                           /* by instruction id */
    node_set bounds[SET_SIZE], guards[SET_SIZE]; /* by variable */
    node_set stepped, loop_bounds;
} scan;

static tracked value_of(scan *s, ir_operand operand)
{
    if (operand.kind == IR_GLOBAL)
        return (tracked){.place = flow_global(s->tracker.graph, operand.index, operand.value)};
    if (operand.kind != IR_REGISTER)
        return (tracked){0};
    tracked value = s->registers[operand.index];
    if (s->function->registers[operand.index].name) {
        uint32_t bit = operand.index % SET_SIZE;
        value.variables = (uint64_t)1 << bit;
        value.bounds = s->bounds[bit];
        value.guards |= s->guards[bit];
    }
    return value;
}

static tracked derived_from(const tracked *a, const tracked *b)
{
    return (tracked){.depends = a->depends | b->depends,

                     .guards = a->guards | b->guards,
                     .factors = a->factors | b->factors};
}

static tracked moved_by(tracked value, int64_t distance)
{
    value.offset = (int64_t)((uint64_t)value.offset + (uint64_t)distance);
    if (distance)
        value.place = value.local = 0;
    return value;
}

static int64_t constant_of(ir_operand operand)
{
    return ir_signed(operand.value, operand.width);
}

static tracked scan_element(scan *s, const ir_instruction *at, tracked base, tracked index)
{
    if (at->operands[1].kind == IR_CONSTANT) {
        tracked moved =
            moved_by(base, (int64_t)((uint64_t)constant_of(at->operands[1]) * at->size));
        note_use(&s->tracker, moved.offset < 0 && !moved.is_stepped ? moved.same : 0,
                 FLOW_HAS_HEADER);
        return moved;
    }
    note_span(&s->tracker, &base, &index, (flow_tie){TIE_END, at->size});
    note_use(&s->tracker, index.bytes_of, FLOW_SCANNED);
    tracked result = derived_from(&base, &index);
    result.within = base.within;
    return result;
}

/* A member's address leads into the object, but is no way to index it. */
static tracked scan_field(scan *s, const ir_instruction *at, tracked base)
{
    if (!at->type)
        return moved_by(base, constant_of(at->operands[1]));
    note_access(&s->tracker, &base, at->type->size, FLOW_READ);
    set_each(node, &s->tracker, base.offset || !s->tracker.records ? 0 : base.same)
        s->tracker.graph->vertices.items[node]
            .uses.used_as = at->type;
    return (tracked){.place = flow_member(s->tracker.graph, at->type, at->operands[1].value)};
}

static tracked scan_arithmetic(scan *s, const ir_instruction *at, tracked a, tracked b)
{
    bool is_first_constant = at->operands[0].kind == IR_CONSTANT;
    bool has_constant = is_first_constant || at->operands[1].kind == IR_CONSTANT;
    int64_t constant = constant_of(at->operands[!is_first_constant]);
    tracked other = is_first_constant ? b : a, result = derived_from(&a, &b);
    if (has_constant && at->opcode == IR_ADD)
        return moved_by(other, constant);
    if (has_constant && at->opcode == IR_SUBTRACT && !is_first_constant)
        return moved_by(other, (int64_t)-(uint64_t)constant);
    if (has_constant && constant > 0 &&
        (at->opcode == IR_MULTIPLY ||
         (at->opcode == IR_SHIFT_LEFT && !is_first_constant && constant < 8))) {
        other.factor = MAX(other.factor, 1) *
                       (at->opcode == IR_MULTIPLY ? (uint64_t)constant : (uint64_t)1 << constant);
        return other;
    }
    if (at->opcode == IR_MULTIPLY) {
        result.factors |= a.same | b.same | a.bounds | b.bounds;
        note_tie(&s->tracker, a.same, b.same, (flow_tie){TIE_TIMES, 0});
    }
    if (at->opcode == IR_SUBTRACT)
        note_tie(&s->tracker, a.within, b.within, (flow_tie){TIE_MEETS, 0});
    if (at->opcode == IR_ADD)
        result.within = a.within | b.within;
    /* A remainder or a mask keeps a number in range as a test does. */
    if (at->opcode == IR_AND || at->opcode == IR_UNSIGNED_REMAINDER)
        note_use(&s->tracker, result.depends, FLOW_COMPARED);
    return result;
}

static void bound_by(scan *s, const ir_instruction *at, const tracked *value, const tracked *limit)
{
    if (value->variables) {
        unsigned bit = (unsigned)__builtin_ctzll(value->variables);
        s->bounds[bit] |= value->factor || limit->factor ? 0 : limit->same;
        s->guards[bit] |= limit->depends;
    }
    if (at->function->blocks[at->block].loop != IR_NONE && !value->bytes_of)
        s->loop_bounds |= limit->depends;
}

static void scan_comparison(scan *s, const ir_instruction *at, tracked a, tracked b)
{
    note_use(&s->tracker, a.depends | b.depends, FLOW_COMPARED);
    if (at->operands[1].kind == IR_CONSTANT && !at->operands[1].value) {
        note_use(&s->tracker, a.same, FLOW_TESTED);
        note_use(&s->tracker, a.offset ? 0 : a.bytes_of, FLOW_TERMINATED);
    }
    note_use(&s->tracker, a.bytes_of | b.bytes_of, FLOW_SCANNED);
    note_tie(&s->tracker, a.within, b.within, (flow_tie){TIE_MEETS, 0});
    bound_by(s, at, &a, &b);
    bound_by(s, at, &b, &a);
}

static tracked scan_load(scan *s, const ir_instruction *at, tracked address)
{
    note_access(&s->tracker, &address, at->results->width / 8, FLOW_READ);
    if (address.local)
        return s->locals.items[address.local - 1];
    tracked value = address.place ? track_node(&s->tracker, address.place) : (tracked){0};
    value.bytes_of = at->results->width == 8 ? address.within : 0;
    return value;
}

static void scan_store(scan *s, const ir_instruction *at, tracked address, tracked value)
{
    tracker *t = &s->tracker;
    note_access(t, &address, at->operands[1].width / 8, FLOW_WRITTEN);
    if (address.local) {
        track_either(&s->locals.items[address.local - 1], &value);
        return;
    }
    note_use(t, value.same, FLOW_STORED);
    if (!address.place)
        return;
    tracked old = track_node(t, address.place);
    note_flow(t, &value, address.place);
    if (at->operands[1].kind != IR_CONSTANT || at->operands[1].value)
        note_use(t, old.same, FLOW_ASSIGNED);
    if (value.within & old.same && (value.offset || !(value.same & old.same))) {
        note_use(t, old.same, FLOW_INDEXED);
        s->stepped |= old.same;
    }
}

static tracked pass_arguments(scan *s, const ir_function *callee, const tracked *arguments)
{
    tracker *t = &s->tracker;
    returned back = s->returns[callee->index];
    tracked result = track_node(t, flow_result(t->graph, callee));
    for (uint32_t i = 0; i < MIN(callee->parameter_count, SET_SIZE); i++) {
        const tracked *argument = &arguments[i];
        note_flow(t, argument, flow_parameter(t->graph, callee, i));
        note_use(t, argument->bytes_of, FLOW_SCANNED);
        if (argument->local || argument->place) {
            tracked held = argument->local ? s->locals.items[argument->local - 1]
                                           : track_node(t, argument->place);
            note_flow(t, &held, flow_cell(t->graph, callee, i));
        }
        if (back.same >> i & 1)
            track_either(&result, argument);
        result.within |= back.within >> i & 1 ? argument->within : 0;
        result.depends |= back.depends >> i & 1 ? argument->depends : 0;
    }
    return result;
}

static void hand_out(scan *s, const ir_instruction *at, const tracked *arguments)
{
    tracker *t = &s->tracker;
    bool returns_word = at->result_count && at->results->width == s->program->pointer_width;
    note_use(t, value_of(s, at->operands[0]).same, FLOW_CALLED);
    for (uint32_t i = 0; i < argument_count(at); i++) {
        note_use(t, arguments[i].within, FLOW_HANDED_OUT);
        note_use(t, arguments[i].depends, returns_word ? FLOW_SIZES_BLOCK : 0);
        if (i > 0)
            note_tie(t, arguments[i - 1].within, arguments[i].depends, (flow_tie){TIE_LOOSE, 0});
    }
}

static tracked scan_call(scan *s, const ir_instruction *at)
{
    const ir_function *callee = ir_direct_callee(s->program, at);
    uint32_t count = argument_count(at);
    tracked *arguments =
        allocate_zeroed(MAX(count, callee ? callee->parameter_count : 0) + 1, sizeof *arguments);
    tracked result = {0};
    for (uint32_t i = 0; i < count; i++)
        arguments[i] = value_of(s, at->operands[i + 1]);
    if (!callee || !callee->block_count)
        hand_out(s, at, arguments);
    else if (callee->is_model)
        result = track_model_call(&s->tracker, callee, arguments, s->program->pointer_width / 8);
    else
        result = pass_arguments(s, callee, arguments);
    free(arguments);
    return result;
}

static void scan_range(scan *s, const ir_instruction *at, uint32_t pointer, unsigned flags)
{
    tracked start = value_of(s, at->operands[pointer]), size = value_of(s, at->operands[2]);
    if (at->operands[2].kind == IR_CONSTANT) {
        note_access(&s->tracker, &start, at->operands[2].value, flags);
        return;
    }
    note_access(&s->tracker, &start, 1, flags | FLOW_INDEXED);
    note_span(&s->tracker, &start, &size, (flow_tie){TIE_SIZE, 1});
}

static void scan_primitive(scan *s, const ir_instruction *at)
{
    bool copies = at->primitive == IR_PRIMITIVE_COPY || at->primitive == IR_PRIMITIVE_MOVE;
    if (copies || at->primitive == IR_PRIMITIVE_FILL)
        scan_range(s, at, 0, FLOW_WRITTEN);
    if (copies)
        scan_range(s, at, 1, FLOW_READ | FLOW_COPIED);
}

/* Parameters have the first bits. They reach the result through the call, so that two callers'
 * values stay apart. */
static void scan_return(scan *s, tracked value)
{
    uint32_t count = s->function->parameter_count;
    node_set parameters = count >= SET_SIZE ? ~0ULL : ((node_set)1 << count) - 1;
    returned *back = &s->returns[s->function->index];
    back->same |= value.offset || value.factor ? 0 : value.same & parameters;
    back->within |= value.within & parameters;
    back->depends |= value.depends & parameters;
    value.same &= ~parameters;
    value.within &= ~parameters;
    value.depends &= ~parameters;
    note_flow(&s->tracker, &value, flow_result(s->tracker.graph, s->function));
}

static tracked add_local(scan *s, const ir_instruction *at)
{
    if (is_record_type(at->type) || (at->type && at->type->kind == IR_TYPE_ARRAY))
        return (tracked){0};
    if (!map_get(&s->local_numbers, at->id)) {
        vec_push(&s->locals, (tracked){0});
        map_put(&s->local_numbers, at->id, s->locals.count);
    }
    return (tracked){.local = (uint32_t)map_get(&s->local_numbers, at->id)};
}

static tracked scan_instruction(scan *s, const ir_instruction *at)
{
    tracked a = at->operand_count > 0 ? value_of(s, at->operands[0]) : (tracked){0};
    tracked b = at->operand_count > 1 ? value_of(s, at->operands[1]) : (tracked){0};
    if (at->opcode >= IR_ADD && at->opcode <= IR_ARITHMETIC_SHIFT_RIGHT)
        return scan_arithmetic(s, at, a, b);
    if (ir_is_comparison(at->opcode))
        scan_comparison(s, at, a, b);
    switch (at->opcode) {
    case IR_MOVE:
    case IR_ZERO_EXTEND:
    case IR_SIGN_EXTEND:
    case IR_TRUNCATE:
        return a;
    case IR_SELECT:
        a = value_of(s, at->operands[2]);
        track_either(&b, &a);
        return b;
    case IR_FIELD:
        return scan_field(s, at, a);
    case IR_ELEMENT:
        return scan_element(s, at, a, b);
    case IR_LOAD:
        return scan_load(s, at, a);
    case IR_ALLOCATE:
        note_use(&s->tracker, a.depends, FLOW_SIZES_BLOCK);
        return add_local(s, at);
    case IR_CALL:
        return scan_call(s, at);
    case IR_STORE:
        scan_store(s, at, a, b);
        break;
    case IR_PRIMITIVE:
        scan_primitive(s, at);
        break;
    case IR_RETURN:
        scan_return(s, a);
        break;
    default:
        break;
    }
    return (tracked){0};
}

/* The arms of a conditional expression each move their value to one temporary. */
static void assign(scan *s, const ir_instruction *at, uint32_t reg, const tracked *value)
{
    bool ends_arm = at->opcode == IR_MOVE && at[1].opcode == IR_JUMP;
    if (!s->function->registers[reg].name && !ends_arm) {
        s->registers[reg] = *value;
        return;
    }
    track_either(&s->registers[reg], value);
    s->stepped |= s->registers[reg].is_stepped ? s->registers[reg].within : 0;
}

static void scan_function(scan *s, bool records)
{
    const ir_function *function = s->function;
    s->registers = allocate_zeroed(function->register_count + 1, sizeof *s->registers);
    for (uint32_t pass = 1; pass <= PASSES; pass++) {
        s->tracker.records = records && pass == PASSES;
        for (uint32_t i = 0; i < function->parameter_count; i++) {
            tracked given = track_node(&s->tracker, flow_parameter(s->tracker.graph, function, i));
            given.place = flow_cell(s->tracker.graph, function, i);
            if (pass == 1 || !function->registers[i].name)
                s->registers[i] = given;
        }
        ir_each_instruction (at, function) {
            tracked result = scan_instruction(s, at);
            for (uint32_t i = 0; i < at->result_count && at->opcode != IR_FORGET; i++)
                assign(s, at, at->results[i].index, &result);
        }
    }
    note_tie(&s->tracker, s->stepped, s->loop_bounds, (flow_tie){TIE_LOOSE, 0});
    free(s->registers);
    vec_free(&s->locals);
    map_free(&s->local_numbers);
}

flow scan_flows(const ir_program *program)
{
    flow graph = {0};
    returned *returns = allocate_zeroed(program->functions.count, sizeof *returns);
    for (uint32_t round = 1; round <= ROUNDS; round++)
        vec_each (function, &program->functions)
            if (!(*function)->is_model && (*function)->block_count)
                scan_function(&(scan){{.graph = &graph}, program, *function, .returns = returns},
                              round == ROUNDS);
    free(returns);
    return graph;
}
