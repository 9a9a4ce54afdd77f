/* A gate is a model that only calls its function, and takes its place wherever its address is used.
 */
#include "env/linux/operations/unexamined.h"

#include "base/text.h"
#include "base/words.h"
#include "env/emit.h"
#include "env/linux/operations/handover.h"

static const char gate_prefix[] = "the way into ";

enum { MOST_NAMES = 5 };

static const ir_instruction *first_return(const ir_function *function)
{
    ir_each_instruction (at, function)
        if (at->opcode == IR_RETURN)
            return at;
    return NULL;
}

static uint32_t add_gate(kernel_module *module, const ir_function *function)
{
    ir_builder b;
    ir_function *gate = begin_harness(
        &b, module->program, arena_format(&module->arena, "%s%s", gate_prefix, function->name));
    const ir_instruction *way_out = first_return(function);
    uint32_t count = function->parameter_count + 1, results = way_out ? way_out->operand_count : 0;
    ir_operand *operands = arena_array(&module->arena, ir_operand, count + 1 + results);
    operands[0] = ir_function_address(module->program, function);
    for (uint32_t i = 1; i < count; i++)
        operands[i] = ir_add_parameter(&b, NULL, NULL, function->registers[i - 1].width);
    bool is_variadic = function->variadic_register != IR_NONE;
    if (is_variadic) {
        operands[count] = ir_add_temporary(&b, 64);
        gate->variadic_register = operands[count++].index;
    }
    for (uint32_t i = 0; i < results; i++)
        operands[count + i] = ir_add_temporary(&b, way_out->operands[i].width);
    gate->type = function->type;
    ir_emit(&b, IR_CALL, operands + count, results, operands, count)->is_variadic = is_variadic;
    ir_emit_return(&b, operands + count, results);
    ir_end_body(&b);
    return gate->index;
}

static void redirect(const map *gates, ir_operand *operand)
{
    uint64_t gate = operand->kind == IR_FUNCTION ? map_get(gates, operand->index + 1) : 0;
    if (gate)
        operand->index = (uint32_t)gate;
}

void add_gates(kernel_module *module)
{
    ir_program *program = module->program;
    uint32_t count = program->functions.count;
    map gates = {0};
    vec_each (function, &module->handover->functions)
        map_put(&gates, (*function)->index + 1, add_gate(module, *function));
    vec_each (global, &program->globals)
        for (uint32_t i = 0; i < (*global)->initialiser_count; i++)
            redirect(&gates, &(*global)->initialisers[i].value);
    for (uint32_t f = 0; f < count; f++) {
        const ir_function *function = program->functions.items[f];
        bool is_kernel = function->is_model || function == module->life_cycle;
        ir_each_instruction (at, function)
            for (uint32_t i = at->opcode == IR_CALL && !is_kernel; i < at->operand_count; i++)
                redirect(&gates, &at->operands[i]);
    }
    map_free(&gates);
}

void refuse_partial_proof(entry_result *result, const ir_program *program,
                          const instruction_marks *examined)
{
    if (result->verdict != VERDICT_SAFE || !examined)
        return;
    text names = {0};
    uint32_t count = 0;
    vec_each (item, &program->functions) {
        const ir_function *gate = *item;
        if (!has_prefix(gate->name, gate_prefix) || examined->items[gate->blocks->instructions->id])
            continue;
        if (count++ < MOST_NAMES)
            text_format(&names, "%s`%s`", count > 1 ? ", " : "", gate->name + strlen(gate_prefix));
    }
    if (count > MOST_NAMES)
        text_format(&names, " and %u more", count - MOST_NAMES);
    if (count) {
        result->verdict = VERDICT_UNKNOWN;
        result->reason = arena_format(&result->arena,
                                      "the module may hand %s to the kernel, and memprove found no "
                                      "way to run %s",
                                      text_string(&names), count > 1 ? "them" : "it");
    }
    vec_free(&names);
}
