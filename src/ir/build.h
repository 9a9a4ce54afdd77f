/* Writes functions and globals into a program.
 *
 *     ir_builder b;
 *     ir_begin_body(&b, program, ir_add_function(program, "twice"));
 *     ir_operand n = ir_add_parameter(&b, "n", NULL, 32);
 *     ir_operand sum = ir_emit_binary(&b, IR_ADD, n, n);
 *     ir_emit_return(&b, &sum, 1);
 *     ir_end_body(&b);
 *
 * Blocks may be filled in any order, and temporaries are free: ir_finish packs them. Names and
 * texts are not copied unless a function says so, and must live as long as the program. */
#ifndef IR_BUILD_H
#define IR_BUILD_H

#include "base/map.h"
#include "ir/ir.h"

typedef VEC(ir_instruction) ir_instruction_list;

typedef struct ir_builder {
    ir_program *program;
    ir_function *function;
    VEC(ir_instruction_list) blocks;
    VEC(ir_register) registers;
    uint32_t block;       /* instructions go to the end of this block; set it freely */
    ir_location location; /* and get this location */
    string_map *strings;  /* if set, equal names of inputs and equal notes are one constant */
    bool hides_generated_branches; /* traces leave out those that a generated caller adds */
} ir_builder;

/* Both copy the name. The function has no body and no parameters; the global is defined, zeroed
 * and writable, and its index goes to *index. */
ir_function *ir_add_function(ir_program *program, const char *name);
ir_global *ir_add_global(ir_program *program, const char *name, uint64_t size, uint32_t *index);
/* The address of a new constant that holds the terminated string. */
ir_operand ir_add_string(ir_program *program, const char *string);
/* The same, unless the map knows one with this string already. */
ir_operand ir_share_string(ir_program *program, string_map *strings, const char *string);

/* Starts in block 0. Several builders may be open at once. */
void ir_begin_body(ir_builder *builder, ir_program *program, ir_function *function);
/* Starts a new body for a function that has one, with its registers and as many empty blocks. The
 * old blocks stay valid, to be copied from. */
void ir_reopen_body(ir_builder *builder, ir_program *program, ir_function *function);
/* Moves registers and blocks into the function and frees the builder. If nothing was emitted, the
 * function has parameters but no body. A block without a terminator gets IR_UNREACHABLE. */
void ir_end_body(ir_builder *builder);

/* Parameters come before all other registers. A variable needs a name, and so does a parameter
 * that is to keep its block from leaking. */
ir_operand ir_add_parameter(ir_builder *builder, const char *name, const ir_type *type,
                            unsigned width);
ir_operand ir_add_variable(ir_builder *builder, const char *name, const ir_type *type,
                           unsigned width);
ir_operand ir_add_temporary(ir_builder *builder, unsigned width);
/* Does not change the current block. */
uint32_t ir_add_block(ir_builder *builder);
bool ir_block_is_ended(const ir_builder *builder);

/* Copies the operands and results. The instruction stays at this address until its block grows. */
ir_instruction *ir_emit(ir_builder *builder, ir_opcode opcode, const ir_operand *results,
                        uint32_t result_count, const ir_operand *operands, uint32_t operand_count);
/* An instruction of the old body, which keeps its location. */
void ir_emit_copy(ir_builder *builder, const ir_instruction *original);
/* The newest instruction of the current block, to set its text or type. */
ir_instruction *ir_last_instruction(const ir_builder *builder);

/* Those that return an operand put their result in a new temporary. */
void ir_emit_move(ir_builder *builder, ir_operand to, ir_operand from);
/* Arithmetic, or a comparison. */
ir_operand ir_emit_binary(ir_builder *builder, ir_opcode opcode, ir_operand a, ir_operand b);
/* Extends or truncates; emits nothing for an equal width or a constant. */
ir_operand ir_emit_resize(ir_builder *builder, ir_operand a, unsigned width, bool is_signed);
ir_operand ir_emit_select(ir_builder *builder, ir_operand condition, ir_operand a, ir_operand b);
ir_operand ir_emit_approximate(ir_builder *builder, unsigned width);
ir_operand ir_emit_field(ir_builder *builder, ir_operand base, uint64_t offset,
                         const ir_type *type);
ir_operand ir_emit_element(ir_builder *builder, ir_operand base, ir_operand index, uint64_t size,
                           uint64_t count);
ir_operand ir_emit_load(ir_builder *builder, ir_operand address, unsigned width);
void ir_emit_store(ir_builder *builder, ir_operand address, ir_operand value);
ir_operand ir_emit_allocate(ir_builder *builder, ir_operand size, uint64_t alignment);
/* With a result_width of 0 these two have no result, and return an absent operand. */
ir_operand ir_emit_call(ir_builder *builder, ir_operand callee, const ir_operand *arguments,
                        uint32_t argument_count, unsigned result_width);
ir_operand ir_emit_primitive(ir_builder *builder, ir_primitive primitive,
                             const ir_operand *operands, unsigned result_width);
/* Any value of this width, which reports call by the name. The name is copied. */
ir_operand ir_emit_input(ir_builder *builder, const char *name, unsigned width, bool is_signed);
/* A primitive whose one operand is a sentence, such as a step of the trace. It is copied. */
void ir_emit_note(ir_builder *builder, ir_primitive primitive, const char *sentence);

void ir_emit_jump(ir_builder *builder, uint32_t target);
void ir_emit_branch(ir_builder *builder, ir_operand condition, uint32_t if_set, uint32_t if_clear);
void ir_emit_return(ir_builder *builder, const ir_operand *values, uint32_t count);
void ir_emit_unreachable(ir_builder *builder);
void ir_emit_unsupported(ir_builder *builder, const char *reason);

uint32_t ir_primitive_operand_count(ir_primitive primitive);
/* Without the "memprove_". */
const char *ir_primitive_name(ir_primitive primitive);

static inline bool ir_is_terminator(ir_opcode opcode)
{
    return opcode >= IR_JUMP;
}

static inline bool ir_is_comparison(ir_opcode opcode)
{
    return opcode >= IR_EQUAL && opcode <= IR_SIGNED_LESS_EQUAL;
}

static inline ir_instruction *ir_terminator(const ir_block *block)
{
    return &block->instructions[block->instruction_count - 1];
}

/* Visits the instructions of a finished function. A `break` leaves only the block. */
#define ir_each_instruction(at, function)                                                          \
    for (uint32_t block_ = 0; block_ < (function)->block_count; block_++)                          \
        for (const ir_instruction *(at) = (function)->blocks[block_].instructions;                 \
             (at) <= ir_terminator(&(function)->blocks[block_]); (at)++)

static inline uint32_t ir_target_count(const ir_instruction *instruction)
{
    return instruction->opcode == IR_BRANCH ? 2 : instruction->opcode == IR_JUMP;
}

static inline uint64_t ir_cut(uint64_t value, unsigned width)
{
    return width >= 64 ? value : value & (((uint64_t)1 << width) - 1);
}

static inline int64_t ir_signed(uint64_t value, unsigned width)
{
    uint64_t sign = (uint64_t)1 << ((width - 1) & 63);
    return (int64_t)((ir_cut(value, width) ^ sign) - sign);
}

/* The bits of a constant above its width are 0. So are those of a global's offset. */
static inline ir_operand ir_constant(unsigned width, uint64_t value)
{
    return (ir_operand){IR_CONSTANT, (uint8_t)width, 0, ir_cut(value, width)};
}

static inline ir_operand ir_register_operand(uint32_t index, unsigned width)
{
    return (ir_operand){IR_REGISTER, (uint8_t)width, index, 0};
}

static inline ir_operand ir_uninitialised(unsigned width)
{
    return (ir_operand){IR_UNINITIALISED, (uint8_t)width, 0, 0};
}

static inline ir_operand ir_global_address(const ir_program *program, uint32_t index,
                                           uint64_t offset)
{
    return (ir_operand){IR_GLOBAL, program->pointer_width, index,
                        ir_cut(offset, program->pointer_width)};
}

/* The function that the instruction calls by name, or NULL. */
static inline const ir_function *ir_direct_callee(const ir_program *program,
                                                  const ir_instruction *at)
{
    if (at->opcode != IR_CALL || at->operands[0].kind != IR_FUNCTION)
        return NULL;
    return program->functions.items[at->operands[0].index];
}

static inline ir_operand ir_function_address(const ir_program *program, const ir_function *function)
{
    return (ir_operand){IR_FUNCTION, program->pointer_width, function->index, 0};
}

/* Whether it assigns to a member through a pointer, as in `list->count = 0`. */
static inline bool ir_stores_to_member(const ir_instruction *at)
{
    return at->opcode == IR_STORE && at->text && strstr(at->text, "->");
}

#endif
