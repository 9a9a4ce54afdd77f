/* Each function has a few numbers of each width and a few pointers. A block keeps pointers in its
 * first words and numbers after them, and is longer than a sprint's page. A function calls only
 * those that were made before it. */
#include "programs.h"

#include "ir/build.h"
#include "random.h"

enum { WIDTHS = 4, NUMBERS = 2 * WIDTHS, POINTERS = 3, FUNCTIONS = 3 };
enum { SLOTS = 4, FIRST_NUMBER = 8 * SLOTS, BLOCK_BYTES = 320, WILD_SHARE = 60 };

typedef struct writer {
    ir_builder builder;
    uint64_t *seed;
    bool is_wild;
    unsigned width;
    ir_operand numbers[NUMBERS], pointers[POINTERS], global;
    uint32_t callee_count;
} writer;

static unsigned pick(writer *w, unsigned limit)
{
    return pick_below(w->seed, limit);
}

static bool goes_wild(writer *w)
{
    return w->is_wild && !pick(w, WILD_SHARE);
}

static ir_operand word(const writer *w, uint64_t value)
{
    return ir_constant(w->width, value);
}

static ir_operand some_number(writer *w, unsigned width)
{
    static const uint64_t constants[] = {0, 1, 3, 31, 33, 64, 0x80, 0x80000000, UINT64_MAX};
    if (!pick(w, 4))
        return ir_constant(width, constants[pick(w, COUNT_OF(constants))]);
    ir_operand variable = w->numbers[pick(w, NUMBERS)];
    return ir_emit_resize(&w->builder, variable, width, pick(w, 2));
}

static void set_number(writer *w, ir_operand value)
{
    ir_operand variable = w->numbers[pick(w, NUMBERS)];
    ir_emit_move(&w->builder, variable, ir_emit_resize(&w->builder, value, variable.width, false));
}

static ir_operand some_pointer(writer *w)
{
    return w->pointers[pick(w, POINTERS)];
}

static ir_operand some_slot(writer *w)
{
    ir_operand block = some_pointer(w);
    return ir_emit_field(&w->builder, block, pick(w, SLOTS) * w->width / 8, NULL);
}

/* With room for 32 bytes, unless it is wild. */
static ir_operand some_place(writer *w)
{
    ir_builder *b = &w->builder;
    if (goes_wild(w))
        return ir_emit_binary(b, IR_ADD, word(w, pick(w, 2) ? BLOCK_BYTES - 2 : 2), w->pointers[0]);
    ir_operand mask = word(w, pick(w, 2) ? 15 : 255), block = some_pointer(w);
    ir_operand index = ir_emit_binary(b, IR_AND, some_number(w, w->width), mask);
    uint64_t start = mask.value == 15 ? 240 : FIRST_NUMBER;
    return ir_emit_element(b, ir_emit_field(b, block, start, NULL), index, 1, 0);
}

static ir_operand some_condition(writer *w)
{
    ir_opcode opcode = IR_EQUAL + pick(w, 6);
    unsigned width = 8 << pick(w, WIDTHS), kind = pick(w, 4);
    ir_operand a = kind ? some_number(w, width) : some_pointer(w);
    if (kind)
        return ir_emit_binary(&w->builder, opcode, a, some_number(w, width));
    if (opcode <= IR_NOT_EQUAL)
        return ir_emit_binary(&w->builder, opcode, a, pick(w, 4) ? some_pointer(w) : word(w, 0));
    ir_operand moved = ir_emit_binary(&w->builder, IR_SUBTRACT, a, some_number(w, w->width));
    set_number(w, ir_emit_binary(&w->builder, IR_SUBTRACT, moved, a));
    return ir_emit_binary(&w->builder, opcode, a, moved);
}

static void write_arithmetic(writer *w)
{
    unsigned width = 8 << pick(w, WIDTHS);
    ir_opcode opcode = IR_ADD + pick(w, IR_EQUAL - IR_ADD);
    ir_operand a = some_number(w, width), b = some_number(w, width);
    if (opcode >= IR_UNSIGNED_DIVIDE && opcode <= IR_SIGNED_REMAINDER && !goes_wild(w))
        b = ir_emit_binary(&w->builder, IR_OR, b, ir_constant(width, 1));
    ir_operand result = ir_emit_binary(&w->builder, opcode, a, b);
    ir_operand noise = ir_constant(width, pick(w, 2) ? 0 : *w->seed);
    set_number(w, ir_emit_binary(&w->builder, IR_XOR, result, noise));
}

static void write_unary(writer *w)
{
    ir_operand operands[] = {some_number(w, 32), ir_constant(32, 0x40490fdb)};
    ir_operand result = ir_add_temporary(&w->builder, 32);
    if (pick(w, 2))
        ir_emit(&w->builder, IR_TRAILING_ZEROS, &result, 1, operands, 1);
    else
        ir_emit(&w->builder, IR_FLOAT, &result, 1, operands, 1)->float_operation =
            IR_FLOAT_FROM_SIGNED;
    set_number(w, result);
}

static void fill(writer *w, ir_operand to, ir_operand byte, unsigned size)
{
    ir_operand operands[] = {to, byte, word(w, size), ir_constant(32, 1)};
    ir_emit_primitive(&w->builder, IR_PRIMITIVE_FILL, operands, 0);
}

static void write_bytes(writer *w)
{
    bool has_pointers = !pick(w, 4);
    ir_operand to = has_pointers ? some_pointer(w) : some_place(w);
    ir_operand operands[] = {to, has_pointers ? some_pointer(w) : some_place(w),
                             word(w, has_pointers ? FIRST_NUMBER + pick(w, 99) : pick(w, 32))};
    if (has_pointers || pick(w, 2)) {
        ir_emit_primitive(&w->builder,
                          w->is_wild && pick(w, 2) ? IR_PRIMITIVE_COPY : IR_PRIMITIVE_MOVE,
                          operands, 0);
    } else if (pick(w, 2)) {
        ir_operand byte = some_number(w, 64);
        fill(w, to, byte, pick(w, 32));
    } else {
        operands[1] = operands[2];
        operands[2] = ir_constant(32, 1);
        set_number(w,
                   ir_emit_primitive(&w->builder, IR_PRIMITIVE_SKIP_NONZERO, operands, w->width));
    }
}

static ir_operand new_block(writer *w, bool is_local)
{
    ir_operand operands[] = {word(w, BLOCK_BYTES), word(w, 16), ir_constant(32, 0)};
    ir_operand block =
        is_local ? ir_emit_allocate(&w->builder, operands[0], 16)
                 : ir_emit_primitive(&w->builder, IR_PRIMITIVE_ALLOCATE, operands, w->width);
    if (!goes_wild(w))
        fill(w, block, ir_constant(64, pick(w, 2)), BLOCK_BYTES);
    for (unsigned i = 0; i < SLOTS; i++)
        ir_emit_store(&w->builder, ir_emit_field(&w->builder, block, i * w->width / 8, NULL),
                      some_pointer(w));
    return block;
}

/* The local's address escapes only in a wild program. */
static void write_scope(writer *w)
{
    ir_builder *b = &w->builder;
    ir_operand local = new_block(w, true), place = ir_emit_field(b, local, 254, NULL);
    ir_emit_store(b, place, some_number(w, 32));
    set_number(w, ir_emit_load(b, place, 64));
    if (w->is_wild && !pick(w, 8))
        ir_emit_store(b, some_slot(w), local);
    if (w->callee_count == FUNCTIONS - 1 || pick(w, 2))
        ir_emit(b, IR_RELEASE, NULL, 0, &local, 1);
}

static void write_call(writer *w)
{
    ir_builder *b = &w->builder;
    ir_operand callee =
        ir_function_address(b->program, b->program->functions.items[pick(w, w->callee_count)]);
    ir_operand arguments[2] = {some_pointer(w)};
    arguments[1] = some_number(w, 8 << pick(w, WIDTHS));
    ir_operand result = ir_emit_call(b, callee, arguments, 2, pick(w, 4) ? w->width : 0);
    if (result.kind)
        ir_emit_move(b, some_pointer(w), result);
}

static void write_pointers(writer *w)
{
    ir_builder *b = &w->builder;
    ir_operand to = some_pointer(w), from = some_pointer(w);
    unsigned kind = pick(w, w->is_wild ? 4 : 3);
    if (goes_wild(w))
        ir_emit_primitive(b, IR_PRIMITIVE_FREE, &from, 0);
    else if (kind == 0)
        ir_emit_store(b, some_slot(w), from);
    else if (kind == 1)
        ir_emit_move(b, to, ir_emit_load(b, some_slot(w), w->width));
    else if (kind == 2)
        ir_emit_move(b, to, ir_emit_select(b, some_condition(w), from, w->global));
    else
        ir_emit_move(b, to, new_block(w, false));
}

static void write_statement(writer *w)
{
    ir_builder *b = &w->builder;
    unsigned kind = pick(w, 12), width = 8 << pick(w, WIDTHS);
    ir_operand place = kind < 3 ? some_place(w) : w->global;
    if (kind < 2)
        ir_emit_store(b, place,
                      goes_wild(w) ? ir_emit_input(b, "x", width, false) : some_number(w, width));
    else if (kind == 2)
        set_number(w, ir_emit_load(b, place, width));
    else if (kind == 3)
        write_bytes(w);
    else if (kind < 7)
        write_pointers(w);
    else if (kind == 7 && w->callee_count)
        write_call(w);
    else if (kind == 8)
        (pick(w, 2) ? write_scope : write_unary)(w);
    else
        write_arithmetic(w);
}

static void write_body(writer *w, unsigned branches)
{
    ir_builder *b = &w->builder;
    while (branches--) {
        uint32_t arm = ir_add_block(b), after = ir_add_block(b);
        write_statement(w);
        ir_emit_branch(b, some_condition(w), arm, after);
        b->block = arm;
        write_statement(w);
        ir_emit_jump(b, after);
        b->block = after;
    }
}

static void begin_function(writer *w, ir_program *program, bool is_main)
{
    ir_builder *b = &w->builder;
    ir_function *function = ir_add_function(program, "f");
    function->is_model = !is_main && !pick(w, 3);
    ir_begin_body(b, program, function);
    ir_operand pointer = is_main ? w->global : ir_add_parameter(b, "p", NULL, w->width);
    ir_operand number = is_main ? word(w, *w->seed) : ir_add_parameter(b, "n", NULL, 32);
    for (unsigned i = 0; i < NUMBERS; i++) {
        w->numbers[i] = ir_add_variable(b, "number", NULL, 8 << i % WIDTHS);
        ir_emit_move(b, w->numbers[i], ir_emit_resize(b, number, w->numbers[i].width, true));
    }
    for (unsigned i = 0; i < POINTERS; i++) {
        w->pointers[i] = ir_add_variable(b, "pointer", NULL, w->width);
        ir_emit_move(b, w->pointers[i], pointer);
    }
}

static void write_loop(writer *w, unsigned rounds)
{
    ir_builder *b = &w->builder;
    for (unsigned i = 0; i < SLOTS; i++)
        ir_emit_store(b, ir_emit_field(b, w->global, i * w->width / 8, NULL), w->global);
    for (unsigned i = 0; i < POINTERS; i++)
        ir_emit_move(b, w->pointers[i], new_block(w, i == 1));
    ir_operand round = ir_add_variable(b, "round", NULL, 32);
    uint32_t head = ir_add_block(b), after = ir_add_block(b);
    ir_emit_move(b, round, ir_constant(32, rounds));
    ir_emit_jump(b, head);
    b->block = head;
    write_body(w, 8);
    ir_emit_move(b, round, ir_emit_binary(b, IR_SUBTRACT, round, ir_constant(32, 1)));
    ir_emit_branch(b, ir_emit_binary(b, IR_EQUAL, round, ir_constant(32, 0)), after, head);
    b->block = after;
    ir_emit_primitive(b, IR_PRIMITIVE_ABORT, NULL, 0);
}

const ir_function *random_program(ir_program *program, uint64_t *seed, unsigned rounds,
                                  bool is_wild)
{
    writer w = {.seed = seed, .is_wild = is_wild, .width = program->pointer_width};
    uint32_t index = 0;
    ir_add_global(program, "global", BLOCK_BYTES, &index);
    w.global = ir_global_address(program, index, 0);
    for (; w.callee_count < FUNCTIONS - 1; w.callee_count++) {
        begin_function(&w, program, false);
        write_body(&w, 2);
        ir_emit_return(&w.builder, w.pointers + pick(&w, POINTERS), 1);
        ir_end_body(&w.builder);
    }
    begin_function(&w, program, true);
    write_loop(&w, rounds);
    ir_end_body(&w.builder);
    ir_finish(program);
    return vec_last(&program->functions);
}
