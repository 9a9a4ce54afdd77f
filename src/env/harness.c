/* A harness is its own environment, so nothing ran before it and nobody else keeps its assertions.
 * A library function is the opposite, and taking one for a harness would prove it for the first
 * call only. So an entry counts as a harness only if it has no parameters and makes inputs itself,
 * or if the user names it in a program that was written for such a tool. */
#include "env/harness.h"

#include "env/arguments.h"

static bool takes_only_numbers(const ir_function *function)
{
    const ir_type *type = function->type;
    for (uint32_t i = 0; type && i < type->member_count; i++)
        if (!type->members[i].type || type->members[i].type->kind > IR_TYPE_FLOAT)
            return false;
    return type != NULL;
}

bool is_fuzz_target(const ir_program *program, const ir_function *entry)
{
    return strcmp(entry->name, FUZZ_TARGET) == 0 && ir_find_function(program, "__memprove_fuzz");
}

bool is_harness(const ir_program *program, const ir_function *entry)
{
    if (is_fuzz_target(program, entry))
        return true;
    if (entry->parameter_count)
        return entry->is_named && entry->makes_inputs && takes_only_numbers(entry);
    return entry->makes_inputs || (entry->is_named && program->has_harness_calls);
}

static void emit_call_with(ir_builder *b, const char *model, const ir_function *callback)
{
    ir_operand argument = ir_function_address(b->program, callback);
    b->location = callback->location;
    ir_emit_call(b, ir_function_address(b->program, ir_find_function(b->program, model)), &argument,
                 1, 0);
}

void emit_harness_calls(ir_builder *builder, const ir_function *entry)
{
    ir_program *program = builder->program;
    vec_each (index, &program->constructors)
        ir_emit_call(builder, ir_function_address(program, program->functions.items[*index]), NULL,
                     0, 0);
    if (!is_fuzz_target(program, entry)) {
        emit_open_call(builder, entry, false, false);
        return;
    }
    const ir_function *set_up = ir_find_function(program, "LLVMFuzzerInitialize");
    if (set_up && set_up->block_count)
        emit_call_with(builder, "__memprove_fuzz_set_up", set_up);
    emit_call_with(builder, "__memprove_fuzz", entry);
}
