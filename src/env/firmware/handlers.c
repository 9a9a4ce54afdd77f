/* A vector table that is written in C names the handlers. One in assembly is out of sight, and then
 * any function may be in it that takes and returns nothing and that the program does not use. */
#include "env/firmware/handlers.h"

#include "env/interrupts/footprint.h"
#include "ir/build.h"

enum { FIRST_REGISTER = 4096, FIRST_ROUTINE_VECTOR = 11 };
static const uint64_t enable_registers = 0xe000e100, enable_bytes = 64;

typedef struct survey {
    const ir_program *program;
    bool *is_called, *reaches_main; /* by function */
    bool has_registers, may_have_registers, has_controller, calls_outside, has_table;
} survey;

static void survey_instruction(survey *seen, const ir_instruction *at)
{
    const ir_function *callee = ir_direct_callee(seen->program, at);
    if (callee) {
        seen->is_called[callee->index] = true;
        seen->calls_outside |= !callee->block_count;
    }
    ir_operand place = at->is_volatile ? origin_of(at, at->operands[0]) : (ir_operand){0};
    seen->may_have_registers |= place.kind == IR_REGISTER;
    seen->has_registers |= place.kind == IR_CONSTANT && place.value >= FIRST_REGISTER;
    for (uint32_t i = 0; i < at->operand_count; i++)
        seen->has_controller |= at->operands[i].kind == IR_CONSTANT &&
                                at->operands[i].value - enable_registers < enable_bytes;
}

static void find_callers_of_main(survey *seen, const ir_function *main)
{
    seen->reaches_main[main->index] = true;
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        vec_each (function, &seen->program->functions)
            ir_each_instruction (at, *function) {
                const ir_function *callee = ir_direct_callee(seen->program, at);
                if (callee && seen->reaches_main[callee->index] &&
                    !seen->reaches_main[(*function)->index])
                    seen->reaches_main[(*function)->index] = has_grown = true;
            }
    }
}

static bool is_own(const ir_function *function)
{
    return function->block_count && !function->is_model;
}

static void add_handler(firmware *found, interrupt_handler handler)
{
    vec_each (known, &found->handlers) {
        if (known->function == handler.function) {
            known->vector = known->vector == handler.vector ? known->vector : 0;
            known->is_shared = true;
            known->is_certain |= handler.is_certain;
            return;
        }
    }
    vec_push(&found->handlers, handler);
}

static bool is_vector_table(const ir_global *global)
{
    const char *section = global->section ? global->section : "";
    return strstr(section, "vec") || strstr(section, "isr") || strstr(section, "irq") ||
           strstr(section, "interrupt");
}

/* In Cortex-M's table, the start is the second word, and the handlers of faults follow. */
static void read_table(survey *seen, const ir_global *table, firmware *found)
{
    unsigned word = seen->program->pointer_width / 8;
    bool is_cortex = false;
    for (const ir_initialiser *row = table->initialisers;
         row < table->initialisers + table->initialiser_count; row++) {
        const ir_function *function = row->value.kind == IR_FUNCTION
                                          ? seen->program->functions.items[row->value.index]
                                          : NULL;
        is_cortex |= function && row->offset == word && seen->reaches_main[function->index];
        uint32_t vector = is_cortex ? (uint32_t)(row->offset / word) : 0;
        if (function && is_own(function) && !seen->reaches_main[function->index])
            add_handler(found,
                        (interrupt_handler){function, vector,
                                            !vector || vector >= FIRST_ROUTINE_VECTOR, false});
        seen->has_table |= function != NULL;
    }
}

static bool is_named_like_handler(const char *name)
{
    static const char *const endings[] = {"handler", "isr", "irq", "vect", "interrupt"};
    size_t length = strlen(name);
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (length >= strlen(endings[i]) &&
            strcasecmp(name + length - strlen(endings[i]), endings[i]) == 0)
            return !strcasestr(name, "able") && !strcasestr(name, "fault") &&
                   !strcasestr(name, "error");
    return strncasecmp(name, "isr_", strlen("isr_")) == 0;
}

static uint32_t vector_by_name(const char *name)
{
    if (strcasecmp(name, "NMI_Handler") == 0)
        return NMI_VECTOR;
    return strcasecmp(name, "SysTick_Handler") == 0 ? SYSTICK_VECTOR : 0;
}

static bool is_left_over(const survey *seen, const ir_function *function)
{
    return is_own(function) && !seen->is_called[function->index] && !function->is_address_taken &&
           !seen->reaches_main[function->index] && !function->parameter_count &&
           !(function->type && function->type->target);
}

/* True if one of them is certain. */
static bool add_linked_handlers(const survey *seen, firmware *found)
{
    bool has_certain = false;
    vec_each (item, &seen->program->functions) {
        const ir_function *function = *item;
        bool is_certain = (function->is_interrupt && is_own(function)) ||
                          (is_left_over(seen, function) && is_named_like_handler(function->name));
        bool is_listed = false;
        vec_each (known, &found->handlers)
            is_listed |= known->function == function;
        if (!is_listed && (is_certain || (!seen->has_table && is_left_over(seen, function))))
            add_handler(found, (interrupt_handler){function, vector_by_name(function->name),
                                                   is_certain, false});
        has_certain |= is_certain;
    }
    return has_certain;
}

bool find_firmware(const ir_program *program, const ir_function *main, firmware *found)
{
    if (!ir_find_function(program, "__memprove_offer_interrupt"))
        return false;
    survey seen = {.program = program,
                   .is_called = allocate_zeroed(program->functions.count, sizeof(bool)),
                   .reaches_main = allocate_zeroed(program->functions.count, sizeof(bool))};
    vec_each (function, &program->functions)
        ir_each_instruction (at, *function)
            if (is_own(*function))
                survey_instruction(&seen, at);
    vec_each (index, &program->constructors)
        seen.is_called[*index] = true;
    vec_each (index, &program->destructors)
        seen.is_called[*index] = true;
    find_callers_of_main(&seen, main);
    *found = (firmware){.sees_controller = seen.has_controller && !seen.calls_outside};
    vec_each (function, &program->functions)
        if (*function != main && is_own(*function) && seen.reaches_main[(*function)->index] &&
            !seen.is_called[(*function)->index] && !(*function)->parameter_count)
            found->reset = *function;
    vec_each (global, &program->globals)
        if (is_vector_table(*global))
            read_table(&seen, *global, found);
    bool is_firmware = (add_linked_handlers(&seen, found) && seen.may_have_registers) ||
                       program->is_bare_metal || seen.has_registers || seen.has_table;
    if (!is_firmware)
        vec_free(&found->handlers);
    free(seen.is_called);
    free(seen.reaches_main);
    return is_firmware;
}
