/* After each step that conflicts with a handler, or may enable one, comes a call of a loop that
 * offers every handler. In a handler, that call comes before each step that conflicts with another.
 * models/firmware/interrupts.c decides which of them may run. */
#include "env/firmware/firmware.h"

#include "env/emit.h"
#include "env/firmware/handlers.h"
#include "env/firmware/sections.h"
#include "env/firmware/switches.h"
#include "env/firmware/system_calls.h"
#include "env/interrupts/footprint.h"
#include "env/interrupts/rewrite.h"
#include "env/interrupts/watch.h"

enum { MOST_MARKED_HANDLERS = 64 };
static const uint64_t first_of_controller = 0xe000e000, controller_bytes = 4096;

typedef struct interrupt_points {
    const firmware *found;
    footprint handlers;
    watch_plan watches;
    footprint *of_each; /* by handler */
    switch_list switches;
    const ir_function *take_interrupts, *model;
} interrupt_points;

static void emit_offer(ir_builder *b, interrupt_points *points, uint32_t index, uint32_t again)
{
    const interrupt_handler *handler = &points->found->handlers.items[index];
    bool has_mark = index < MOST_MARKED_HANDLERS && !handler->is_shared;
    ir_operand arguments[] = {
        ir_function_address(b->program, handler->function),
        ir_constant(32, handler->vector),
        ir_constant(32, handler->is_certain),
        ir_constant(32, points->found->sees_controller),
        ir_constant(64, has_mark ? UINT64_C(1) << index : 0),
        ir_constant(64, find_switches(&points->switches, handler, &points->of_each[index]))};
    emit_jump_and_resume(b, again,
                         emit_if(b, emit_model_call(b, "__memprove_offer_interrupt", arguments,
                                                    COUNT_OF(arguments), 1)));
}

static const ir_function *add_take_interrupts(ir_program *program, interrupt_points *points)
{
    ir_builder b;
    const ir_function *function = begin_harness(&b, program, "__memprove_take_interrupts");
    uint32_t again = emit_loop_head(&b);
    for (uint32_t i = 0; i < points->found->handlers.count; i++)
        emit_offer(&b, points, i, again);
    end_harness(&b);
    return function;
}

static void emit_point(ir_builder *b, const interrupt_points *points, bool is_before_step)
{
    bool has_unmaskable = false;
    vec_each (handler, &points->found->handlers)
        has_unmaskable |= handler->vector == NMI_VECTOR;
    ir_operand arguments[] = {ir_function_address(b->program, points->take_interrupts),
                              ir_constant(32, is_before_step), ir_constant(32, has_unmaskable)};
    emit_model_call(b, "__memprove_interrupt_point", arguments, COUNT_OF(arguments), 0);
}

static void emit_inner_point(ir_builder *b, const void *points)
{
    emit_point(b, points, false);
    emit_point(b, points, true);
}

static bool sets_controller(const interrupt_points *points, const ir_instruction *at)
{
    ir_operand place = at->opcode == IR_STORE ? origin_of(at, at->operands[0]) : (ir_operand){0};
    return calls_file_of(points->handlers.program, at, points->model) ||
           (place.kind == IR_CONSTANT && place.value - first_of_controller < controller_bytes);
}

/* Whether it matters that a handler is interrupted just before this step of its own. */
static bool is_nesting_point(const interrupt_points *points, const ir_instruction *at)
{
    uint32_t count = points->found->handlers.count;
    for (uint32_t outer = 0; outer < count; outer++) {
        if (!may_run_in(&points->of_each[outer], at->function))
            continue;
        bool may_reenter =
            points->found->handlers.items[outer].is_shared || points->of_each[outer].may_unmask;
        for (uint32_t inner = 0; inner < count; inner++)
            if ((inner != outer || may_reenter) && conflicts(&points->of_each[inner], at))
                return true;
    }
    return may_run_in(&points->handlers, at->function) && sets_controller(points, at);
}

static void emit_register_written(ir_builder *b, const interrupt_points *points,
                                  const ir_instruction *store)
{
    ir_operand arguments[] = {store->operands[0], store->operands[1],
                              ir_constant(32, store->operands[1].width / 8)};
    emit_model_call(b, "__memprove_register_written", arguments, COUNT_OF(arguments), 0);
    uint64_t on = 0, off = 0;
    switches_moved_by(&points->switches, store, &on, &off);
    if (on | off)
        emit_model_call(b, "__memprove_move_switches",
                        (ir_operand[]){ir_constant(64, on), ir_constant(64, off)}, 2, 0);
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
    const ir_function *callee = ir_direct_callee(b->program, at);
    bool is_point =
        conflicts(&points->handlers, at) || calls_file_of(b->program, at, points->model);
    bool ends_main = at->opcode == IR_RETURN && strcmp(at->function->name, "main") == 0;
    if (ends_main || begins_to_wait(points, at)) {
        emit_model_call(b, ends_main ? "__memprove_may_enable" : "__memprove_wait_for_interrupt",
                        NULL, 0, 0);
        emit_point(b, points, false);
    }
    if (is_nesting_point(points, at))
        emit_point(b, points, true);
    emit_watches(b, &points->watches, at);
    emit_maybe_torn(b, &points->watches.points, at);
    if (at->opcode == IR_STORE && at->is_volatile &&
        origin_of(at, at->operands[0]).kind != IR_GLOBAL) {
        emit_register_written(b, points, at);
        is_point = true;
    } else if (callee && !callee->block_count) {
        emit_model_call(b, "__memprove_outside_called", NULL, 0, 0);
        is_point = true;
    }
    if (is_point)
        emit_point(b, points, false);
}

static void add_interrupt_points(ir_program *program, const firmware *found)
{
    function_list functions = {0};
    footprint *of_each = allocate_zeroed(found->handlers.count, sizeof *of_each);
    vec_each (handler, &found->handlers) {
        function_list one = {0};
        vec_push(&one, handler->function);
        of_each[functions.count] = find_footprint(program, &one);
        vec_push(&functions, handler->function);
        vec_free(&one);
    }
    interrupt_points points = {.found = found,
                               .of_each = of_each,
                               .handlers = find_footprint(program, &functions),
                               .model = ir_find_function(program, "__memprove_offer_interrupt")};
    points.take_interrupts = add_take_interrupts(program, &points);
    points.watches =
        plan_watches(&program->arena, (inner_points){&points.handlers, emit_inner_point, &points});
    rewrite_own_code(program, emit_with_point, &points);
    finish_with_handlers(program, &points.handlers);
    for (uint32_t i = 0; i < functions.count; i++)
        footprint_free(&of_each[i]);
    free(of_each);
    vec_free(&points.switches);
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
