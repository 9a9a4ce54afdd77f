/* A method that has once had its body keeps it, and a stub stays one until its caller has run. So
 * the methods that a new program meets for the first time are those behind the stubs that were
 * reached, and the allowance goes to them. */
#include "env/dotnet/reached.h"

#include "base/words.h"
#include "env/client/runs.h"
#include "front/cil/caller.h"

enum { NEW_METHODS_AT_A_TIME = 300, FEW_NEW_METHODS = 60 };
enum { UNSEEN, STUB, LOWERED, REACHED };

static void set_state(reached_methods *methods, const char *name, uint64_t state)
{
    string_map_put(&methods->states, arena_string(&methods->arena, name), state);
}

bool reached_admits(reached_methods *methods, const char *name)
{
    uint32_t allowance = methods->is_sparing ? FEW_NEW_METHODS : NEW_METHODS_AT_A_TIME;
    if (string_map_get(&methods->states, name) == UNSEEN)
        set_state(methods, name, methods->admitted++ < allowance ? LOWERED : STUB);
    bool is_stub = string_map_get(&methods->states, name) == STUB;
    methods->stub_count += is_stub;
    return !is_stub;
}

static bool is_stub(const ir_function *function)
{
    return function->block_count && function->blocks->instructions->opcode == IR_UNSUPPORTED &&
           has_prefix(function->blocks->instructions->text, MANAGED_LEFT_OUT);
}

/* The paths that a stub has ended are likely to go on to these. */
static void admit_callees(reached_methods *methods, const ir_program *program,
                          const ir_function *caller)
{
    ir_each_instruction (at, caller) {
        const ir_function *callee = ir_direct_callee(program, at);
        if (callee && is_stub(callee) && string_map_get(&methods->states, callee->name) == STUB)
            set_state(methods, callee->name, LOWERED);
    }
}

bool reached_learn(reached_methods *methods, const ir_program *program,
                   const instruction_marks *examined)
{
    bool has_met_stub = false;
    vec_each (item, &program->functions) {
        const ir_function *function = *item;
        if (!has_run(examined, function))
            continue;
        uint64_t state = string_map_get(&methods->states, function->name);
        if (state == LOWERED || (state == STUB && is_stub(function))) {
            methods->reached_count++;
            set_state(methods, function->name, REACHED);
        }
        has_met_stub |= is_stub(function);
    }
    vec_each (item, &program->functions)
        if (has_met_stub && has_run(examined, *item) &&
            string_map_get(&methods->states, (*item)->name) == REACHED)
            admit_callees(methods, program, *item);
    methods->admitted = 0;
    return has_met_stub;
}

reached_methods reached_narrowed(const reached_methods *methods, const ir_program *program)
{
    reached_methods narrowed = {.is_sparing = true};
    vec_each (function, &program->functions)
        if (string_map_get(&methods->states, (*function)->name) == REACHED)
            set_state(&narrowed, (*function)->name, LOWERED);
    return narrowed;
}

void reached_free(reached_methods *methods)
{
    string_map_free(&methods->states);
    arena_free(&methods->arena);
}
