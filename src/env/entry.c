/* Chooses who calls an entry, and plays the C runtime's part for main. */
#include "env/entry.h"

#include "env/arguments.h"
#include "env/firmware/firmware.h"
#include "env/harness.h"
#include "env/interrupts/signals.h"
#include "env/linux/operations/unexamined.h"
#include "env/outside/turn.h"
#include "env/outside/unseen.h"

static void call_all(ir_builder *b, const uint32_t *functions, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        ir_emit_call(b, ir_function_address(b->program, b->program->functions.items[functions[i]]),
                     NULL, 0, 0);
}

/* A vector that main never reads is not built, since that takes a loop. */
static void emit_main_arguments(ir_builder *b, const ir_function *entry, ir_operand arguments[3])
{
    const ir_function *set_up = ir_find_function(b->program, "__memprove_arguments");
    unsigned width = b->program->pointer_width;
    /* The last says whether the program uses getopt. */
    ir_operand places[4] = {
        [3] = ir_constant(32, ir_find_function(b->program, "__memprove_any_option") != NULL)};
    if (!set_up || entry->parameter_count == 0)
        return;
    for (uint32_t i = 0; i < 3; i++) {
        bool is_read = i == 0 || (i < entry->parameter_count && ir_is_live(entry->blocks, i));
        places[i] = is_read ? ir_emit_allocate(b, ir_constant(width, width / 8), width / 8)
                            : ir_constant(width, 0);
    }
    ir_emit_call(b, ir_function_address(b->program, set_up), places, 4, 0);
    for (uint32_t i = 0; i < 3; i++) {
        if (places[i].kind != IR_REGISTER)
            continue;
        arguments[i] = ir_emit_load(b, places[i], arguments[i].width);
        /* A proof need not keep what only this copy leads to. */
        ir_emit_store(b, places[i], ir_constant(arguments[i].width, 0));
    }
}

/* The model of exit runs the atexit handlers, and then this function. */
static void register_destructors(ir_builder *b)
{
    ir_program *program = b->program;
    for (uint32_t i = 0; i < program->globals.count && program->destructors.count > 0; i++) {
        const char *name = program->globals.items[i]->name;
        if (!name || strcmp(name, "__memprove_destructors") != 0)
            continue;
        ir_builder all;
        const ir_function *function = begin_harness(&all, program, "__memprove_run_destructors");
        call_all(&all, program->destructors.items, program->destructors.count);
        end_harness(&all);
        ir_emit_store(b, ir_global_address(program, i, 0), ir_function_address(program, function));
    }
}

static void emit_main(ir_builder *b, const ir_function *entry)
{
    ir_program *program = b->program;
    unsigned width = program->pointer_width;
    ir_operand arguments[] = {ir_constant(32, 0), ir_constant(width, 0), ir_constant(width, 0)};
    emit_main_arguments(b, entry, arguments);
    register_destructors(b);
    call_all(b, program->constructors.items, program->constructors.count);
    emit_first_outside_turn(b);
    /* Only the handlers of on_exit see what main returns. */
    bool needs_status = ir_find_function(program, "on_exit") != NULL;
    ir_operand result =
        ir_emit_call(b, ir_function_address(program, entry), arguments,
                     MIN(entry->parameter_count, COUNT_OF(arguments)), needs_status ? 32 : 0);
    const ir_function *leave = ir_find_function(program, "exit");
    ir_operand status = needs_status ? result : ir_constant(32, 0);
    if (leave && leave->is_model)
        ir_emit_call(b, ir_function_address(program, leave), &status, 1, 0);
    else
        call_all(b, program->destructors.items, program->destructors.count);
    ir_emit_primitive(b, IR_PRIMITIVE_EXIT, NULL, 0);
}

static bool is_among(const ir_function *function, const uint32_t *indices, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (indices[i] == function->index)
            return true;
    return false;
}

static bool is_constructor(const ir_program *program, const ir_function *function)
{
    return is_among(function, program->constructors.items, program->constructors.count);
}

bool is_library_entry(const ir_program *program, const ir_function *entry)
{
    return strcmp(entry->name, "main") != 0 && !is_constructor(program, entry) &&
           !program->is_closed && !is_harness(program, entry);
}

void add_surroundings(ir_program *program, bool has_unknown_caller)
{
    if (!program->has_c_library)
        return;
    add_signal_points(program);
    add_outside_code(program, has_unknown_caller);
}

const ir_function *prepare_entry(ir_program *program, const ir_function *entry)
{
    bool is_main = strcmp(entry->name, "main") == 0;
    const ir_function *start_up = is_main ? add_start_up_calls(program) : NULL;
    const ir_function *start =
        is_main && program->has_c_library ? prepare_firmware(program, entry) : entry;
    add_surroundings(program, false);
    ir_builder b;
    const ir_function *harness = begin_harness(&b, program, "__memprove_start");
    if (start_up)
        ir_emit_call(&b, ir_function_address(program, start_up), NULL, 0, 0);
    if (is_main)
        emit_main(&b, start);
    else if (is_constructor(program, entry))
        call_all(&b, program->constructors.items, program->constructors.count);
    else if (!program->is_closed)
        emit_harness_calls(&b, entry);
    else
        emit_open_call(&b, entry, false, false);
    end_harness(&b);
    ir_finish(program);
    return harness;
}

entry_result verify_entry(const ir_program *program, const ir_function *entry,
                          const ir_function *harness, const search_options *options,
                          const interim *early)
{
    verify_request request = {.program = program, .harness = harness, .name = entry->name};
    entry_result result = verify_and_tell(&request, options, early);
    if (strcmp(entry->name, "main") == 0)
        refuse_partial_proof(&result, program, options->examined);
    return result;
}
