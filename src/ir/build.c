/* A function under construction lives in growable vectors, and moves to the arena when it ends. */
#include "ir/build.h"

static const struct {
    const char *name;
    uint32_t operand_count;
} primitives[IR_PRIMITIVE_COUNT] = {
#define X(enumerator, name, operand_count) {#name, operand_count},
    IR_PRIMITIVES(X)
#undef X
};

uint32_t ir_primitive_operand_count(ir_primitive primitive)
{
    return primitives[primitive].operand_count;
}

const char *ir_primitive_name(ir_primitive primitive)
{
    return primitives[primitive].name;
}

ir_function *ir_add_function(ir_program *program, const char *name)
{
    ir_function *function = arena_new(&program->arena, ir_function);
    function->name = arena_string(&program->arena, name);
    function->index = program->functions.count;
    function->variadic_register = IR_NONE;
    vec_push(&program->functions, function);
    return function;
}

ir_global *ir_add_global(ir_program *program, const char *name, uint64_t size, uint32_t *index)
{
    ir_global *global = arena_new(&program->arena, ir_global);
    global->name = name ? arena_string(&program->arena, name) : NULL;
    global->size = size;
    global->alignment = 1;
    global->is_defined = true;
    *index = program->globals.count;
    vec_push(&program->globals, global);
    return global;
}

ir_operand ir_add_string(ir_program *program, const char *string)
{
    uint32_t index;
    uint32_t length = (uint32_t)strlen(string);
    ir_global *global = ir_add_global(program, NULL, (uint64_t)length + 1, &index);
    global->is_constant = true;
    global->initialisers = arena_array(&program->arena, ir_initialiser, length);
    global->initialiser_count = length;
    for (uint32_t i = 0; i < length; i++)
        global->initialisers[i] = (ir_initialiser){i, ir_constant(8, (unsigned char)string[i])};
    return ir_global_address(program, index, 0);
}

ir_operand ir_share_string(ir_program *program, string_map *strings, const char *string)
{
    uint64_t known = string_map_get(strings, string);
    if (known)
        return ir_global_address(program, (uint32_t)known - 1, 0);
    ir_operand address = ir_add_string(program, string);
    string_map_put(strings, arena_string(&program->arena, string), address.index + 1);
    return address;
}

static ir_operand string_operand(ir_builder *builder, const char *string)
{
    return builder->strings ? ir_share_string(builder->program, builder->strings, string)
                            : ir_add_string(builder->program, string);
}

void ir_begin_body(ir_builder *builder, ir_program *program, ir_function *function)
{
    *builder = (ir_builder){.program = program, .function = function};
    builder->location = function->location;
    function->parameter_count = 0;
    ir_add_block(builder);
}

void ir_reopen_body(ir_builder *builder, ir_program *program, ir_function *function)
{
    uint32_t parameter_count = function->parameter_count;
    ir_begin_body(builder, program, function);
    function->parameter_count = parameter_count;
    for (uint32_t i = 0; i < function->register_count; i++)
        vec_push(&builder->registers, function->registers[i]);
    while (builder->blocks.count < function->block_count)
        ir_add_block(builder);
}

void ir_end_body(ir_builder *builder)
{
    arena *arena = &builder->program->arena;
    ir_function *function = builder->function;
    function->registers = vec_to_arena(&builder->registers, arena);
    function->register_count = builder->registers.count;
    function->block_count = builder->blocks.items[0].count ? builder->blocks.count : 0;
    function->blocks =
        function->block_count ? arena_array(arena, ir_block, function->block_count) : NULL;
    for (uint32_t i = 0; i < function->block_count; i++) {
        builder->block = i;
        if (!ir_block_is_ended(builder))
            ir_emit_unreachable(builder);
        function->blocks[i].instructions = vec_to_arena(&builder->blocks.items[i], arena);
        function->blocks[i].instruction_count = builder->blocks.items[i].count;
    }
    vec_each (block, &builder->blocks)
        vec_free(block);
    vec_free(&builder->blocks);
    vec_free(&builder->registers);
}

ir_operand ir_add_variable(ir_builder *builder, const char *name, const ir_type *type,
                           unsigned width)
{
    vec_push(&builder->registers,
             (ir_register){.name = name, .type = type, .width = (uint8_t)width});
    return ir_register_operand(builder->registers.count - 1, width);
}

ir_operand ir_add_parameter(ir_builder *builder, const char *name, const ir_type *type,
                            unsigned width)
{
    builder->function->parameter_count++;
    return ir_add_variable(builder, name, type, width);
}

ir_operand ir_add_temporary(ir_builder *builder, unsigned width)
{
    return ir_add_variable(builder, NULL, NULL, width);
}

uint32_t ir_add_block(ir_builder *builder)
{
    vec_push(&builder->blocks, (ir_instruction_list){0});
    return builder->blocks.count - 1;
}

bool ir_block_is_ended(const ir_builder *builder)
{
    const ir_instruction *last = ir_last_instruction(builder);
    return last && ir_is_terminator(last->opcode);
}

ir_instruction *ir_last_instruction(const ir_builder *builder)
{
    const ir_instruction_list *block = &builder->blocks.items[builder->block];
    return block->count ? &vec_last(block) : NULL;
}

static ir_instruction *append(ir_builder *builder, ir_opcode opcode, uint32_t result_count,
                              uint32_t operand_count)
{
    ir_operand *storage =
        arena_array(&builder->program->arena, ir_operand, (size_t)operand_count + result_count);
    ir_instruction_list *block = &builder->blocks.items[builder->block];
    vec_push(block, (ir_instruction){.opcode = opcode,
                                     .operand_count = operand_count,
                                     .result_count = result_count,
                                     .operands = storage,
                                     .results = storage + operand_count,
                                     .location = builder->location});
    return &vec_last(block);
}

ir_instruction *ir_emit(ir_builder *builder, ir_opcode opcode, const ir_operand *results,
                        uint32_t result_count, const ir_operand *operands, uint32_t operand_count)
{
    ir_instruction *instruction = append(builder, opcode, result_count, operand_count);
    if (operand_count)
        memcpy(instruction->operands, operands, operand_count * sizeof *operands);
    if (result_count)
        memcpy(instruction->results, results, result_count * sizeof *results);
    return instruction;
}

static ir_operand emit_value(ir_builder *builder, ir_opcode opcode, unsigned width,
                             const ir_operand *operands, uint32_t operand_count)
{
    ir_operand result = width ? ir_add_temporary(builder, width) : (ir_operand){0};
    ir_emit(builder, opcode, &result, width != 0, operands, operand_count);
    return result;
}

void ir_emit_copy(ir_builder *builder, const ir_instruction *original)
{
    ir_instruction copy = *original;
    const ir_instruction *emitted = ir_emit(builder, copy.opcode, copy.results, copy.result_count,
                                            copy.operands, copy.operand_count);
    copy.operands = emitted->operands;
    copy.results = emitted->results;
    *ir_last_instruction(builder) = copy;
}

void ir_emit_move(ir_builder *builder, ir_operand to, ir_operand from)
{
    ir_emit(builder, IR_MOVE, &to, 1, &from, 1);
}

ir_operand ir_emit_binary(ir_builder *builder, ir_opcode opcode, ir_operand a, ir_operand b)
{
    unsigned width = ir_is_comparison(opcode) ? 1 : a.width;
    return emit_value(builder, opcode, width, (ir_operand[]){a, b}, 2);
}

ir_operand ir_emit_resize(ir_builder *builder, ir_operand a, unsigned width, bool is_signed)
{
    if (a.width == width)
        return a;
    if (a.kind == IR_CONSTANT)
        return ir_constant(width, is_signed ? (uint64_t)ir_signed(a.value, a.width) : a.value);
    ir_opcode extend = is_signed ? IR_SIGN_EXTEND : IR_ZERO_EXTEND;
    return emit_value(builder, width < a.width ? IR_TRUNCATE : extend, width, &a, 1);
}

ir_operand ir_emit_select(ir_builder *builder, ir_operand condition, ir_operand a, ir_operand b)
{
    return emit_value(builder, IR_SELECT, a.width, (ir_operand[]){condition, a, b}, 3);
}

ir_operand ir_emit_approximate(ir_builder *builder, unsigned width)
{
    return emit_value(builder, IR_APPROXIMATE, width, NULL, 0);
}

ir_operand ir_emit_field(ir_builder *builder, ir_operand base, uint64_t offset, const ir_type *type)
{
    ir_operand operands[] = {base, ir_constant(base.width, offset)};
    ir_operand result = emit_value(builder, IR_FIELD, base.width, operands, 2);
    ir_last_instruction(builder)->type = type;
    return result;
}

ir_operand ir_emit_element(ir_builder *builder, ir_operand base, ir_operand index, uint64_t size,
                           uint64_t count)
{
    ir_operand result = emit_value(builder, IR_ELEMENT, base.width, (ir_operand[]){base, index}, 2);
    ir_last_instruction(builder)->size = size;
    ir_last_instruction(builder)->count = count;
    return result;
}

ir_operand ir_emit_load(ir_builder *builder, ir_operand address, unsigned width)
{
    return emit_value(builder, IR_LOAD, width, &address, 1);
}

void ir_emit_store(ir_builder *builder, ir_operand address, ir_operand value)
{
    ir_emit(builder, IR_STORE, NULL, 0, (ir_operand[]){address, value}, 2);
}

ir_operand ir_emit_allocate(ir_builder *builder, ir_operand size, uint64_t alignment)
{
    ir_operand result = emit_value(builder, IR_ALLOCATE, builder->program->pointer_width, &size, 1);
    ir_last_instruction(builder)->size = alignment;
    return result;
}

ir_operand ir_emit_call(ir_builder *builder, ir_operand callee, const ir_operand *arguments,
                        uint32_t argument_count, unsigned result_width)
{
    ir_operand result = result_width ? ir_add_temporary(builder, result_width) : (ir_operand){0};
    ir_instruction *call = append(builder, IR_CALL, result_width != 0, argument_count + 1);
    call->operands[0] = callee;
    if (argument_count)
        memcpy(call->operands + 1, arguments, argument_count * sizeof *arguments);
    if (result_width)
        call->results[0] = result;
    return result;
}

ir_operand ir_emit_primitive(ir_builder *builder, ir_primitive primitive,
                             const ir_operand *operands, unsigned result_width)
{
    ir_operand result = emit_value(builder, IR_PRIMITIVE, result_width, operands,
                                   ir_primitive_operand_count(primitive));
    ir_last_instruction(builder)->primitive = primitive;
    return result;
}

ir_operand ir_emit_input(ir_builder *builder, const char *name, unsigned width, bool is_signed)
{
    ir_operand operands[] = {string_operand(builder, name), ir_constant(32, width),
                             ir_constant(32, is_signed)};
    return ir_emit_resize(builder, ir_emit_primitive(builder, IR_PRIMITIVE_INPUT, operands, 64),
                          width, false);
}

void ir_emit_note(ir_builder *builder, ir_primitive primitive, const char *sentence)
{
    ir_operand operand = string_operand(builder, sentence);
    ir_emit_primitive(builder, primitive, &operand, 0);
}

void ir_emit_jump(ir_builder *builder, uint32_t target)
{
    append(builder, IR_JUMP, 0, 0)->targets[0] = target;
}

void ir_emit_branch(ir_builder *builder, ir_operand condition, uint32_t if_set, uint32_t if_clear)
{
    ir_instruction *branch = ir_emit(builder, IR_BRANCH, NULL, 0, &condition, 1);
    branch->targets[0] = if_set;
    branch->targets[1] = if_clear;
}

void ir_emit_return(ir_builder *builder, const ir_operand *values, uint32_t count)
{
    ir_emit(builder, IR_RETURN, NULL, 0, values, count);
}

void ir_emit_unreachable(ir_builder *builder)
{
    append(builder, IR_UNREACHABLE, 0, 0);
}

void ir_emit_unsupported(ir_builder *builder, const char *reason)
{
    append(builder, IR_UNSUPPORTED, 0, 0)->text = reason;
}
