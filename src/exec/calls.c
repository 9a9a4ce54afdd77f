/* Calls and returns: finds the callee, and moves arguments and results between frames. */
#include "exec/machine.h"
#include "exec/outside/call.h"

static void enter(machine *m, const ir_function *callee)
{
    state *s = m->state;
    const ir_instruction *at = m->at;
    term_list arguments = {0};
    for (uint32_t i = 1; i < at->operand_count; i++)
        vec_push(&arguments, at->operands[i].kind == IR_UNINITIALISED ? 0 : operand_value(m, i));
    term packed = at->is_variadic && arguments.count ? vec_pop(&arguments) : s->world->zero;
    if (s->is_exact && !callee->is_model)
        state_record(s, (event){.kind = EVENT_CALL, .text = callee->name});
    clear_dying(s, at);
    exec_enter(s, callee, world_path(s->world, vec_last(&s->frames).caller, at));
    for (uint32_t i = 0; i < MIN(arguments.count, callee->parameter_count); i++)
        if (arguments.items[i] && (callee->registers[i].name || ir_is_live(callee->blocks, i)))
            set_register(
                s, i, term_resize(m->terms, arguments.items[i], callee->registers[i].width, false));
    if (callee->variadic_register != IR_NONE)
        set_register(s, callee->variadic_register, packed);
    vec_free(&arguments);
}

step_result run_call(machine *m)
{
    state *s = m->state;
    const ir_operand *target = m->at->operands;
    uint32_t index = target->index;
    if (target->kind != IR_FUNCTION) {
        place at;
        if (!resolve_pointer(m, operand_value(m, 0), ACCESS_CALL, &at))
            return STEP_GOES_ON;
        if (state_object(s, at.object)->storage == STORAGE_ON_DEMAND) {
            if (s->is_exact)
                state_record(s, (event){.kind = EVENT_FOREIGN_CALL,
                                        .terms = {state_base(s, at.object, TARGET_FIRST)}});
            return run_outside_call(m, NULL);
        }
        if (at.object < FIRST_FUNCTION ||
            !state_choose(s, term_equals_constant(m->terms, at.offset, 0))) {
            fault f = fault_about(s, FINDING_INVALID_DEREF, at.object);
            f.access = ACCESS_CALL;
            raise_fault(m, f);
            return STEP_ENDED;
        }
        index = at.object - FIRST_FUNCTION;
    }
    const ir_function *callee = s->world->program->functions.items[index];
    if (!callee->block_count)
        return run_outside_call(m, callee);
    if (s->frames.count == CALL_DEPTH_LIMIT) {
        s->abandoned = "calls nest more than 20,000 deep";
        return STEP_ENDED;
    }
    enter(m, callee);
    return STEP_CALLED;
}

step_result run_return(machine *m)
{
    state *s = m->state;
    frame top = vec_last(&s->frames);
    uint32_t count = m->at->operand_count;
    uint32_t end = s->values.count;
    for (uint32_t i = 0; i < count; i++) {
        term value = operand_raw(m, i);
        vec_push(&s->values, value);
    }
    for (uint32_t i = top.first_value; i < end; i++)
        if (s->values.items[i])
            memory_drop(s, s->values.items[i]);
    release_locals(s, top.first_local);
    if (s->is_exact && !m->at->function->is_model && s->frames.count > 1)
        state_record(s, (event){.kind = EVENT_RETURN});
    if (end > top.first_value)
        vec_remove(&s->values, top.first_value, end - top.first_value);
    s->has_returned = s->frames.count == 1;
    if (s->has_returned)
        return STEP_RETURNED;
    s->frames.count--;
    s->values.count = top.first_value;
    if (m->at->function == s->world->program->outside_turn)
        finish_outside_call(s);
    else
        exec_resume(s, s->values.items + top.first_value, count);
    return STEP_GOES_ON;
}
