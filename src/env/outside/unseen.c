#include "env/outside/unseen.h"

#include "env/arguments.h"
#include "env/emit.h"
#include "env/interrupts/rewrite.h"

/* A call that cannot be followed may reach any function whose address is taken. */
static footprint footprint_with_callees(const ir_program *program, function_list *functions)
{
    footprint found = find_footprint(program, functions);
    if (!found.is_everything)
        return found;
    footprint_free(&found);
    vec_each (function, &program->functions)
        if ((*function)->is_address_taken && !(*function)->is_model)
            vec_push(functions, *function);
    return find_footprint(program, functions);
}

static bool uses_variables(const ir_program *program, const ir_function *function)
{
    function_list functions = {0};
    vec_push(&functions, function);
    footprint own = footprint_with_callees(program, &functions);
    bool uses_any = false;
    for (uint32_t i = 0; i < program->globals.count; i++)
        uses_any |= !program->globals.items[i]->is_model && own.globals[i] &&
                    (own.globals[i] | own.pointers) & WRITES;
    footprint_free(&own);
    vec_free(&functions);
    return uses_any;
}

void keep_unseen_calls_that_matter(ir_program *program)
{
    vec_each (function, &program->functions)
        if ((*function)->is_called_unseen)
            (*function)->is_called_unseen = uses_variables(program, *function);
}

void emit_unseen_writes(ir_builder *builder)
{
    const ir_program *program = builder->program;
    function_list functions = {0};
    vec_each (function, &program->functions)
        if ((*function)->is_called_unseen)
            vec_push(&functions, *function);
    if (!functions.count)
        return;
    footprint all = footprint_with_callees(program, &functions);
    ir_operand is_proof = ir_emit_primitive(builder, IR_PRIMITIVE_IS_PROOF, NULL, 32);
    uint32_t done =
        emit_if(builder, ir_emit_binary(builder, IR_EQUAL, is_proof, ir_constant(32, 0)));
    emit_written_stand_ins(builder, &all);
    emit_end_if(builder, done);
    footprint_free(&all);
    vec_free(&functions);
}

const ir_function *add_start_up_calls(ir_program *program)
{
    function_list functions = {0};
    vec_each (function, &program->functions)
        if ((*function)->is_called_at_start && (*function)->block_count)
            vec_push(&functions, *function);
    if (!functions.count)
        return NULL;
    function_list with_callees = functions;
    vec_unshare(&with_callees);
    footprint all = footprint_with_callees(program, &with_callees);
    ir_builder b;
    const ir_function *start_up = begin_harness(&b, program, "__memprove_start_up");
    uint32_t again = emit_loop_head(&b);
    vec_each (function, &functions) {
        uint32_t not_now = emit_maybe(
            &b, arena_format(&program->arena, "start-up code calls `%s`", (*function)->name));
        ir_emit_note(&b, IR_PRIMITIVE_DOUBT, "start-up code may make its calls in another order");
        emit_open_call(&b, *function, false, false);
        emit_jump_and_resume(&b, again, not_now);
    }
    emit_written_stand_ins(&b, &all);
    end_harness(&b);
    ir_finish(program);
    footprint_free(&all);
    vec_free(&with_callees);
    vec_free(&functions);
    return start_up;
}
