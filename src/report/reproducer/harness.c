/* Prints a harness's IR as C, so that a reproducer makes the very calls that the analysis made: one
 * call with arbitrary arguments, or a sequence of them. Each register is a 64-bit variable. A
 * callee is declared by the widths of its parameters, which needs none of the program's headers. */
#include "report/reproducer/harness.h"

#include "ir/build.h"
#include "report/reproducer/inputs.h"

#include <inttypes.h>

typedef struct printer {
    const ir_program *program;
    text declarations, body;
    bool *is_declared; /* by function */
    const char *refusal;
    arena *arena;
} printer;

static const char *operand(printer *p, const ir_instruction *at, uint32_t index)
{
    ir_operand value = at->operands[index];
    if (value.kind == IR_GLOBAL || value.kind == IR_FUNCTION)
        p->refusal = "the entry is called by a model, which exists only inside memprove";
    return value.kind == IR_REGISTER ? arena_format(p->arena, "r%u", value.index)
                                     : arena_format(p->arena, "%" PRIu64 "U", value.value);
}

static const char *c_type(printer *p, const ir_register *reg)
{
    if (reg->type && reg->type->kind == IR_TYPE_FLOAT)
        return reg->width == 32 ? "float" : "double";
    bool is_signed = reg->type && reg->type->is_signed;
    return arena_format(p->arena, "%sint%u_t", is_signed ? "" : "u", MAX(reg->width, 8U));
}

static bool is_one_register(const ir_type *type)
{
    return !type || (type->kind <= IR_TYPE_POINTER && type->size <= 8);
}

static void declare(printer *p, const ir_function *callee)
{
    const ir_type *type = callee->type;
    bool is_plain = type && type->member_count >= callee->parameter_count &&
                    is_one_register(type->target) && is_identifier(callee->name);
    for (uint32_t i = 0; is_plain && i < type->member_count; i++)
        is_plain = is_one_register(type->members[i].type);
    if (callee->is_model || !callee->is_exported)
        p->refusal = arena_format(p->arena, "%s cannot be called from another file", callee->name);
    else if (!is_plain)
        p->refusal = arena_format(p->arena, "%s takes or returns a struct by value", callee->name);
    if (p->is_declared[callee->index])
        return;
    p->is_declared[callee->index] = true;
    text_format(&p->declarations, "uintptr_t program_%s(", callee->name);
    for (uint32_t i = 0; i < callee->parameter_count; i++)
        text_format(&p->declarations, "%s%s", i ? ", " : "", c_type(p, &callee->registers[i]));
    text_format(&p->declarations, "%s) __asm__(\"%s\");\n", callee->parameter_count ? "" : "void",
                callee->name);
}

static const char *call(printer *p, const ir_instruction *at)
{
    if (at->operands[0].kind != IR_FUNCTION)
        return NULL;
    const ir_function *callee = p->program->functions.items[at->operands[0].index];
    declare(p, callee);
    text words = {0};
    text_format(&words, "program_%s(", callee->name);
    for (uint32_t i = 0; i < callee->parameter_count; i++) {
        const ir_register *parameter = &callee->registers[i];
        const char *value = i + 1 < at->operand_count ? operand(p, at, i + 1) : "0";
        if (parameter->type && parameter->type->kind == IR_TYPE_FLOAT)
            value = arena_format(p->arena, "AS(%s, %s)", c_type(p, parameter), value);
        text_format(&words, "%s%s", i ? ", " : "", value);
    }
    text_add(&words, ")");
    return text_finish(&words, p->arena);
}

static const char *primitive(printer *p, const ir_instruction *at)
{
    switch (at->primitive) {
    case IR_PRIMITIVE_INPUT:
    case IR_PRIMITIVE_ON_DEMAND:
        return "choose()";
    case IR_PRIMITIVE_ALLOCATE:
        return arena_format(p->arena, "(uintptr_t)foreign_block(%s)", operand(p, at, 0));
    case IR_PRIMITIVE_ESCAPE:
        return arena_format(p->arena, "keep(%s)", operand(p, at, 0));
    case IR_PRIMITIVE_ASSUME:
        return arena_format(p->arena, "assume(%s)", operand(p, at, 0));
    case IR_PRIMITIVE_NOTE_ASSUMPTION:
    case IR_PRIMITIVE_NOTE_STEP:
        return "";
    case IR_PRIMITIVE_EXIT:
    case IR_PRIMITIVE_ABORT:
        return "return";
    default:
        return NULL;
    }
}

static const char *binary(printer *p, const ir_instruction *at, const char *sign)
{
    return arena_format(p->arena, "%s %s %s", operand(p, at, 0), sign, operand(p, at, 1));
}

/* An expression if the instruction has a result, else a statement. NULL if it has no C form. */
static const char *translate(printer *p, const ir_instruction *at)
{
    arena *a = p->arena;
    switch (at->opcode) {
    case IR_MOVE:
    case IR_ZERO_EXTEND:
    case IR_TRUNCATE:
        return operand(p, at, 0);
    case IR_ADD:
    case IR_FIELD:
        return binary(p, at, "+");
    case IR_AND:
        return binary(p, at, "&");
    case IR_OR:
        return binary(p, at, "|");
    case IR_EQUAL:
        return binary(p, at, "==");
    case IR_NOT_EQUAL:
        return binary(p, at, "!=");
    case IR_SELECT:
        return arena_format(a, "%s : %s", binary(p, at, "?"), operand(p, at, 2));
    case IR_ALLOCATE:
        return arena_format(a, "(uintptr_t)__builtin_alloca(%s)", operand(p, at, 0));
    case IR_LOAD:
        return arena_format(a, "*(uint%u_t *)%s", at->results->width, operand(p, at, 0));
    case IR_STORE:
        return arena_format(a, "*(uint%u_t *)%s", at->operands[1].width, binary(p, at, "="));
    case IR_CALL:
        return call(p, at);
    case IR_PRIMITIVE:
        return primitive(p, at);
    case IR_JUMP:
        return arena_format(a, "goto b%u", at->targets[0]);
    case IR_BRANCH:
        return arena_format(a, "if (%s) goto b%u; else goto b%u", operand(p, at, 0), at->targets[0],
                            at->targets[1]);
    case IR_RETURN:
    case IR_UNREACHABLE:
        return "return";
    default:
        return NULL;
    }
}

static void print_instruction(printer *p, const ir_instruction *at)
{
    const char *code = translate(p, at);
    if (!code)
        p->refusal = "the entry is called by a model, which exists only inside memprove";
    else if (at->result_count && at->results->width < 64)
        text_format(&p->body, "    r%u = (%s) & %#" PRIx64 ";\n", at->results->index, code,
                    ir_cut(UINT64_MAX, at->results->width));
    else if (at->result_count)
        text_format(&p->body, "    r%u = %s;\n", at->results->index, code);
    else if (*code)
        text_format(&p->body, "    %s;\n", code);
}

const char *write_harness(text *out, const ir_program *program, const ir_function *harness,
                          arena *arena)
{
    printer p = {.program = program, .arena = arena};
    p.is_declared = arena_array(arena, bool, program->functions.count);
    for (uint32_t i = 0; i < harness->register_count; i++)
        text_format(&p.body, "    uint64_t r%u;\n", i);
    for (uint32_t b = 0; b < harness->block_count; b++) {
        text_format(&p.body, b ? "b%u:\n" : "", b);
        for (uint32_t i = 0; i < harness->blocks[b].instruction_count; i++)
            print_instruction(&p, &harness->blocks[b].instructions[i]);
    }
    text_format(out,
                "%s\nstatic long long choose(void)\n{\n    return NEXT(\"" CALLER_SOURCE
                "\");\n}\n\n"
                "static void call_entry(void)\n{\n%s}\n\n",
                text_finish(&p.declarations, arena), text_finish(&p.body, arena));
    return p.refusal;
}
