#include "env/outside/unseen.h"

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
