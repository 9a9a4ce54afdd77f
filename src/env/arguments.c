/* Gives each parameter of a function any value of its type. The debug information says which
 * parameters are pointers. Without it, and for the pieces of a struct, a word may be either, and is
 * on-demand: such a value is a number until it is dereferenced. */
#include "env/arguments.h"

#include "env/types.h"

/* A parameter whose address is taken has a register with no name and no type. */
static ir_register describe_parameter(const ir_function *callee, uint32_t parameter)
{
    ir_register described = callee->registers[parameter];
    const ir_type *type = callee->type;
    if (!described.type && type && type->member_count == callee->parameter_count &&
        (!type->target || type->target->kind != IR_TYPE_STRUCT) && type->members[parameter].type &&
        type->members[parameter].type->kind <= IR_TYPE_POINTER)
        described.type = type->members[parameter].type;
    if (!described.name)
        described.name = "an argument";
    return described;
}

ir_operand emit_any_argument(ir_builder *builder, const ir_function *callee, uint32_t parameter)
{
    ir_register described = describe_parameter(callee, parameter);
    if (described.type ? ir_is_pointer(described.type)
                       : described.width == builder->program->pointer_width)
        return ir_emit_primitive(builder, IR_PRIMITIVE_ON_DEMAND, NULL, described.width);
    return ir_emit_input(builder, described.name, described.width,
                         described.type && described.type->is_signed);
}

/* One that only passes a longjmp on has no operands. */
static const ir_instruction *find_return(const ir_function *function)
{
    for (uint32_t i = 0; i < function->block_count; i++) {
        const ir_instruction *last = ir_terminator(&function->blocks[i]);
        if (last->opcode == IR_RETURN && last->operand_count)
            return last;
    }
    return NULL;
}

void emit_whole_call(ir_builder *builder, const ir_function *callee, const ir_operand *arguments,
                     ir_operand more, ir_operand results[MOST_RESULTS])
{
    const ir_instruction *returns = find_return(callee);
    uint32_t count = returns ? MIN(returns->operand_count, MOST_RESULTS) : 0;
    VEC(ir_operand) operands = {0};
    vec_push(&operands, ir_function_address(builder->program, callee));
    for (uint32_t i = 0; i < callee->parameter_count; i++)
        vec_push(&operands, arguments[i]);
    if (more.kind)
        vec_push(&operands, more);
    for (uint32_t i = 0; i < MOST_RESULTS; i++)
        results[i] =
            i < count ? ir_add_temporary(builder, returns->operands[i].width) : (ir_operand){0};
    ir_emit(builder, IR_CALL, results, count, operands.items, operands.count)->is_variadic =
        more.kind;
    vec_free(&operands);
}

void emit_call_from_outside(ir_builder *builder, const ir_function *callee,
                            const ir_operand *arguments)
{
    unsigned width = builder->program->pointer_width;
    ir_operand more = {0}, results[MOST_RESULTS];
    if (callee->variadic_register != IR_NONE)
        more = ir_emit_primitive(builder, IR_PRIMITIVE_ON_DEMAND, NULL, width);
    emit_whole_call(builder, callee, arguments, more, results);
    for (uint32_t i = 0; i < MOST_RESULTS; i++)
        if (results[i].width == width)
            emit_escape(builder, results[i]);
}

/* The caller may make the argument equal to `value`, or to the pointer stored there. */
static void offer(ir_builder *builder, ir_operand argument, ir_operand value, bool is_address,
                  const char *sentence)
{
    uint32_t otherwise = emit_maybe(builder, sentence);
    emit_step(builder, sentence);
    ir_emit_move(builder, argument,
                 is_address ? ir_emit_load(builder, value, argument.width) : value);
    if (is_address)
        emit_assume(builder, ir_emit_binary(builder, IR_NOT_EQUAL, argument,
                                            ir_constant(argument.width, 0)));
    emit_end_if(builder, otherwise);
}

static bool may_alias(const ir_type *first, const ir_type *second)
{
    return ir_is_pointer(first) && ir_is_pointer(second) && first->target == second->target &&
           (!first->target || first->target->kind != IR_TYPE_FUNCTION);
}

static void offer_aliases(ir_builder *builder, const ir_function *callee,
                          const ir_operand *arguments, uint32_t parameter)
{
    arena *names = &builder->program->arena;
    ir_register own = describe_parameter(callee, parameter);
    for (uint32_t i = 0; i < callee->parameter_count; i++) {
        ir_register other = describe_parameter(callee, i);
        if (i < parameter && may_alias(own.type, other.type))
            offer(builder, arguments[parameter], arguments[i], false,
                  arena_format(names, "%s == %s", own.name, other.name));
        const ir_type *holder = ir_is_pointer(other.type) ? other.type->target : NULL;
        if (i == parameter || !holder || holder->kind != IR_TYPE_STRUCT)
            continue;
        for (const ir_member *member = holder->members;
             member < holder->members + holder->member_count; member++)
            if (member->name && may_alias(own.type, member->type))
                offer(builder, arguments[parameter],
                      ir_emit_field(builder, arguments[i], member->offset, holder), true,
                      arena_format(names, "%s == %s->%s", own.name, other.name, member->name));
    }
}

void emit_unusual_arguments(ir_builder *builder, const ir_function *callee,
                            const ir_operand *arguments, bool with_nulls, bool with_aliases)
{
    for (uint32_t i = 0; with_aliases && i < callee->parameter_count; i++)
        offer_aliases(builder, callee, arguments, i);
    for (uint32_t i = 0; with_nulls && i < callee->parameter_count; i++) {
        ir_register own = describe_parameter(callee, i);
        if (ir_is_pointer(own.type))
            offer(builder, arguments[i], ir_constant(own.width, 0), false,
                  arena_format(&builder->program->arena, "%s == NULL", own.name));
    }
}

void emit_open_call(ir_builder *builder, const ir_function *callee, bool with_nulls,
                    bool with_aliases)
{
    ir_operand *arguments = allocate_zeroed(callee->parameter_count + 1, sizeof *arguments);
    for (uint32_t i = 0; i < callee->parameter_count; i++)
        arguments[i] = emit_any_argument(builder, callee, i);
    emit_unusual_arguments(builder, callee, arguments, with_nulls, with_aliases);
    emit_call_from_outside(builder, callee, arguments);
    free(arguments);
}
