/* Builds the harness that calls an entry, as the C runtime or an unknown caller would. */
#include "env/entry.h"

#include "env/arguments.h"
#include "search/verify.h"

static void call_all(ir_builder *b, const uint32_t *functions, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        ir_emit_call(b, ir_function_address(b->program, b->program->functions.items[functions[i]]),
                     NULL, 0, 0);
}

static void emit_main(ir_builder *b, const ir_function *entry)
{
    ir_program *program = b->program;
    unsigned width = program->pointer_width;
    ir_operand arguments[] = {ir_constant(32, 0), ir_constant(width, 0), ir_constant(width, 0)};
    uint32_t count = MIN(entry->parameter_count, COUNT_OF(arguments));
    const ir_function *set_up = count ? ir_find_function(program, "__memprove_arguments") : NULL;
    if (set_up) {
        ir_operand places[] = {arguments[1], arguments[1], arguments[1]};
        for (uint32_t i = 0; i < count; i++)
            places[i] = ir_emit_allocate(b, ir_constant(width, width / 8), width / 8);
        ir_emit_call(b, ir_function_address(program, set_up), places, COUNT_OF(places), 0);
        for (uint32_t i = 0; i < count; i++)
            arguments[i] = ir_emit_load(b, places[i], arguments[i].width);
    }
    call_all(b, program->constructors.items, program->constructors.count);
    ir_emit_call(b, ir_function_address(program, entry), arguments, count, 0);
    const ir_function *leave = ir_find_function(program, "exit");
    call_all(b, program->destructors.items, program->destructors.count);
    if (leave && leave->is_model)
        ir_emit_call(b, ir_function_address(program, leave), &(ir_operand){IR_CONSTANT, 32, 0, 0},
                     1, 0);
    ir_emit_primitive(b, IR_PRIMITIVE_EXIT, NULL, 0);
}

static void emit_lone_call(ir_builder *b, const ir_function *entry)
{
    ir_operand *arguments = allocate_zeroed(entry->parameter_count, sizeof *arguments);
    for (uint32_t i = 0; i < entry->parameter_count; i++)
        arguments[i] = emit_any_argument(b, entry, i);
    emit_call_from_outside(b, entry, arguments);
    free(arguments);
}

entry_result verify_entry(ir_program *program, const ir_function *entry,
                          const search_options *options)
{
    bool is_main = !strcmp(entry->name, "main");
    ir_function *harness = ir_add_function(program, "__memprove_start");
    harness->is_model = true;
    ir_builder b;
    ir_begin_body(&b, program, harness);
    if (is_main)
        emit_main(&b, entry);
    else
        emit_lone_call(&b, entry);
    ir_emit_return(&b, NULL, 0);
    ir_end_body(&b);
    ir_finish(program);
    return verify_harness(&(verify_request){.program = program,
                                            .harness = harness,
                                            .name = entry->name,
                                            .is_open = !is_main && !program->is_closed},
                          options);
}
