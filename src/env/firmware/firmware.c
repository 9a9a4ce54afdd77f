/* After each step that conflicts with a handler, or may enable one, comes a call of a loop that
 * offers every handler. models/firmware/interrupts.c decides which of them may run. */
#include "env/firmware/firmware.h"

#include "env/emit.h"
#include "env/firmware/handlers.h"
#include "env/firmware/sections.h"
#include "env/firmware/system_calls.h"
#include "env/interrupts/footprint.h"
#include "env/interrupts/rewrite.h"

typedef struct interrupt_points {
    footprint handlers;
    const ir_function *take_interrupts, *model;
} interrupt_points;

static const ir_function *add_take_interrupts(ir_program *program, const firmware *found)
{
    ir_builder b;
    const ir_function *function = begin_harness(&b, program, "__memprove_take_interrupts");
    uint32_t masked =
        emit_if(&b, emit_model_call(&b, "__memprove_interrupts_may_come", NULL, 0, 1));
    uint32_t again = emit_loop_head(&b);
    vec_each (handler, &found->handlers) {
        ir_operand arguments[] = {
            ir_function_address(program, handler->function), ir_constant(32, handler->vector),
            ir_constant(32, handler->is_certain), ir_constant(32, found->sees_controller)};
        emit_jump_and_resume(&b, again,
                             emit_if(&b, emit_model_call(&b, "__memprove_offer_interrupt",
                                                         arguments, COUNT_OF(arguments), 1)));
    }
    emit_end_if(&b, masked);
    end_harness(&b);
    return function;
}

/* An outermost loop is endless if all that leaves it is an empty loop or a dead end. */
static bool is_endless(const ir_function *function, uint32_t head)
{
    uint32_t end = function->blocks[head].loop_end;
    for (uint32_t b = head; b < end; b++) {
        const ir_instruction *last = ir_terminator(&function->blocks[b]);
        for (uint32_t i = 0; i < ir_target_count(last); i++)
            if (last->targets[i] >= end &&
                ir_terminator(&function->blocks[last->targets[i]])->opcode != IR_UNREACHABLE)
                return false;
    }
    return true;
}

/* A program waits for interrupts once it enters its main loop, or polls what a handler writes. */
static bool begins_to_wait(const interrupt_points *points, const ir_instruction *at)
{
    const ir_function *function = at->function;
    if (at->opcode == IR_LOAD && at->is_volatile && function->blocks[at->block].loop != IR_NONE) {
        ir_operand origin = origin_of(at, at->operands[0]);
        return origin.kind == IR_GLOBAL && points->handlers.globals[origin.index] & WRITES;
    }
    for (uint32_t i = 0; i < ir_target_count(at); i++)
        if (at->targets[i] > at->block && function->blocks[at->targets[i]].is_loop_head &&
            at->opcode == IR_JUMP && is_endless(function, at->targets[i]))
            return true;
    return false;
}

static void emit_with_point(void *context, ir_builder *b, const ir_instruction *at)
{
    const interrupt_points *points = context;
    ir_operand take = ir_function_address(b->program, points->take_interrupts);
    const ir_function *callee = ir_direct_callee(b->program, at);
    bool is_point =
        conflicts(&points->handlers, at) || calls_file_of(b->program, at, points->model);
    bool ends_main = at->opcode == IR_RETURN && strcmp(at->function->name, "main") == 0;
    if (ends_main || begins_to_wait(points, at)) {
        emit_model_call(b, ends_main ? "__memprove_may_enable" : "__memprove_wait_for_interrupt",
                        NULL, 0, 0);
        ir_emit_call(b, take, NULL, 0, 0);
    }
    ir_emit_copy(b, at);
    if (at->opcode == IR_STORE && at->is_volatile &&
        origin_of(at, at->operands[0]).kind != IR_GLOBAL) {
        emit_model_call(b, "__memprove_register_written", at->operands, 2, 0);
        is_point = true;
    } else if (callee && !callee->block_count) {
        emit_model_call(b, "__memprove_may_enable", NULL, 0, 0);
        is_point = true;
    }
    if (is_point)
        ir_emit_call(b, take, NULL, 0, 0);
}

static void add_interrupt_points(ir_program *program, const firmware *found)
{
    function_list functions = {0};
    vec_each (handler, &found->handlers)
        vec_push(&functions, handler->function);
    interrupt_points points = {.handlers = find_footprint(program, &functions),
                               .model = ir_find_function(program, "__memprove_offer_interrupt")};
    points.take_interrupts = add_take_interrupts(program, found);
    rewrite_own_code(program, emit_with_point, &points);
    finish_with_handlers(program, &points.handlers);
    vec_free(&functions);
}

const ir_function *prepare_firmware(ir_program *program, const ir_function *main)
{
    firmware found;
    if (!find_firmware(program, main, &found))
        return main;
    add_linker_sections(program);
    add_system_calls(program);
    if (found.handlers.count)
        add_interrupt_points(program, &found);
    vec_free(&found.handlers);
    return found.reset ? found.reset : main;
}
