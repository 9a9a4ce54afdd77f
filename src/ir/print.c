/* A variable is printed by name, a temporary as %number, and a global or a function with an @. An
 * instruction's name is followed by the width of its result, or of the value that it stores. */
#include "ir/print.h"

#include "ir/build.h"
#include "ir/print_interface.h"

#include <inttypes.h>

static const char *const opcode_names[] = {
    "move",    "add",         "sub",         "mul",    "udiv",    "sdiv",      "urem",  "srem",
    "and",     "or",          "xor",         "shl",    "lshr",    "ashr",      "eq",    "ne",
    "ult",     "ule",         "slt",         "sle",    "zext",    "sext",      "trunc", "select",
    "cttz",    "float",       "approximate", "field",  "element", "load",      "store", "local",
    "release", "save",        "restore",     "forget", "call",    "primitive", "jump",  "branch",
    "return",  "unreachable", "unsupported",
};
_Static_assert(COUNT_OF(opcode_names) == IR_UNSUPPORTED + 1, "one name for each opcode");

static void print_global_name(const ir_program *program, uint32_t index, text *out)
{
    const char *name = program->globals.items[index]->name;
    if (name)
        text_format(out, "@%s", name);
    else
        text_format(out, "@%" PRIu32, index);
}

static void print_operand(const ir_program *program, const ir_function *function,
                          ir_operand operand, text *out)
{
    switch (operand.kind) {
    case IR_REGISTER:
        if (function && function->registers[operand.index].name)
            text_add(out, function->registers[operand.index].name);
        else
            text_format(out, "%%%" PRIu32, operand.index);
        break;
    case IR_CONSTANT:
        text_format(out, "%" PRId64, ir_signed(operand.value, MAX(operand.width, 2)));
        break;
    case IR_GLOBAL:
        print_global_name(program, operand.index, out);
        if (operand.value)
            text_format(out, "%+" PRId64, ir_signed(operand.value, operand.width));
        break;
    case IR_FUNCTION:
        text_format(out, "@%s", program->functions.items[operand.index]->name);
        break;
    default:
        text_add(out, operand.kind == IR_UNINITIALISED ? "uninitialised" : "absent");
    }
}

static void print_operands(const ir_program *program, const ir_function *function,
                           const ir_operand *operands, uint32_t count, text *out)
{
    for (uint32_t i = 0; i < count; i++) {
        text_add(out, i ? ", " : "");
        print_operand(program, function, operands[i], out);
    }
}

static void print_details(const ir_instruction *instruction, text *out)
{
    for (uint32_t i = 0; i < ir_target_count(instruction); i++)
        text_format(out, " b%" PRIu32, instruction->targets[i]);
    if (instruction->opcode == IR_FLOAT)
        text_format(out, " operation %d", (int)instruction->float_operation);
    if (instruction->size)
        text_format(out, " size %" PRIu64, instruction->size);
    if (instruction->count)
        text_format(out, " of %" PRIu64, instruction->count);
    if (instruction->is_variadic)
        text_add(out, " variadic");
    if (instruction->type)
        text_format(out, " <%s>", instruction->type->name);
    if (instruction->text)
        text_format(out, " \"%s\"", instruction->text);
}

static void print_instruction(const ir_program *program, const ir_function *function,
                              const ir_instruction *instruction, text *out)
{
    print_operands(program, function, instruction->results, instruction->result_count, out);
    text_add(out, instruction->result_count ? " = " : "");
    if (instruction->opcode == IR_PRIMITIVE)
        text_format(out, "memprove_%s", ir_primitive_name(instruction->primitive));
    else
        text_add(out, opcode_names[instruction->opcode]);
    if (instruction->result_count)
        text_format(out, ".%u", instruction->results[0].width);
    else if (instruction->opcode == IR_STORE)
        text_format(out, ".%u", instruction->operands[1].width);
    text_add(out, instruction->operand_count ? " " : "");
    print_operands(program, function, instruction->operands, instruction->operand_count, out);
    print_details(instruction, out);
}

static void print_block(const ir_program *program, const ir_function *function, uint32_t index,
                        text *out)
{
    const ir_block *block = &function->blocks[index];
    text_format(out, "b%" PRIu32 ":", index);
    if (block->is_loop_head)
        text_format(out, " loop until b%" PRIu32, block->loop_end);
    if (block->live && block->meeting != IR_NONE)
        text_format(out, " meets at b%" PRIu32, block->meeting);
    text_add(out, "\n");
    for (uint32_t i = 0; i < block->instruction_count; i++) {
        const ir_instruction *instruction = &block->instructions[i];
        text_add(out, "    ");
        print_instruction(program, function, instruction, out);
        if (instruction->location.line)
            text_format(out, "  ; %" PRIu32, instruction->location.line);
        text_add(out, "\n");
    }
}

static void print_function(const ir_program *program, const ir_function *function, text *out)
{
    const char *kind = function->is_model ? "model" : "function";
    text_format(out, "%s @%s(", function->block_count ? kind : "declare", function->name);
    for (uint32_t i = 0; i < function->parameter_count; i++) {
        text_add(out, i ? ", " : "");
        print_operand(program, function, ir_register_operand(i, 0), out);
        text_format(out, ".%u", function->registers[i].width);
    }
    text_add(out, function->variadic_register == IR_NONE ? ")\n" : " ...)\n");
    for (uint32_t b = 0; b < function->block_count; b++)
        print_block(program, function, b, out);
}

static void print_global(const ir_program *program, uint32_t index, text *out)
{
    const ir_global *global = program->globals.items[index];
    const char *kind = global->is_constant ? "constant " : "global ";
    text_add(out, global->is_defined ? kind : "extern ");
    print_global_name(program, index, out);
    text_format(out, " size %" PRIu64, global->size);
    if (global->type)
        text_format(out, " <%s>", global->type->name);
    for (uint32_t i = 0; i < global->initialiser_count; i++) {
        text_format(out, " %" PRIu64 ":", global->initialisers[i].offset);
        print_operand(program, NULL, global->initialisers[i].value, out);
    }
    text_add(out, "\n");
}

void ir_print(const ir_program *program, text *out)
{
    for (uint32_t i = 0; i < program->globals.count; i++)
        print_global(program, i, out);
    for (uint32_t i = 0; i < program->functions.count; i++) {
        text_add(out, "\n");
        print_function(program, program->functions.items[i], out);
    }
    if (program->is_library)
        ir_print_interface(program, out);
}
