/* A gate is a model that only calls its function, and takes its place wherever its address is used.
 */
#include "env/linux/operations/unexamined.h"

#include "base/text.h"
#include "base/words.h"
#include "env/emit.h"
#include "env/linux/operations/handover.h"
#include "env/linux/operations/links.h"
#include "env/linux/operations/places.h"

static const char gate_prefix[] = "the way into ";

enum { MOST_NAMES = 5 };

static uint32_t add_gate(kernel_module *module, const ir_function *function)
{
    const char *place = place_of_forwarder(module, function), *condition = NULL;
    const char *name = arena_format(&module->arena, "%s`%s`%s%s", gate_prefix, function->name,
                                    place ? " " : "", place ? place : "");
    if (is_shared_by_places(module, function))
        condition = arena_format(&module->arena,
                                 "`%s`, which is handed out in several places, is called alike "
                                 "from all of them",
                                 function->name);
    return add_forwarder(module, function, name, condition)->index;
}

static void redirect(const map *gates, ir_operand *operand)
{
    uint64_t gate = operand->kind == IR_FUNCTION ? map_get(gates, operand->index + 1) : 0;
    if (gate)
        operand->index = (uint32_t)gate;
}

/* Nothing calls it. */
static void add_closed_gate(kernel_module *module)
{
    const char *link = find_unfollowed_link(module);
    if (!link)
        return;
    ir_builder b;
    begin_harness(&b, module->program, arena_format(&module->arena, "%s%s", gate_prefix, link));
    end_harness(&b);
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
    add_closed_gate(module);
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
            text_format(&names, "%s%s", count > 1 ? ", " : "", gate->name + strlen(gate_prefix));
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
