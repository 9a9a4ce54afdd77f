/* Which function handles which signal is only known as the program runs, and the model keeps track
 * of it. To choose the points, any function counts as a handler that could be one by its type. */
#include "env/interrupts/signals.h"

#include "env/emit.h"
#include "env/interrupts/footprint.h"
#include "env/interrupts/rewrite.h"
#include "env/interrupts/watch.h"
#include "ir/outside.h"

typedef struct signal_points {
    footprint handlers;
    watch_plan watches;
    const ir_function *take_signals;
    ir_operand any_writes;
} signal_points;

static bool could_be_handler(const ir_function *function)
{
    uint32_t count = function->parameter_count;
    return function->is_address_taken && !function->is_model && function->block_count &&
           (count <= 1 || count == 3) && !(count && ir_is_pointer(ir_parameter_type(function, 0)));
}

/* A function that overwrites all that the handlers write, or NULL if that is more than variables.
 */
static ir_operand add_any_writes(ir_program *program, const footprint *handlers)
{
    if (handlers->is_everything || handlers->pointers & WRITES)
        return ir_constant(program->pointer_width, 0);
    ir_builder b;
    const ir_function *function = begin_harness(&b, program, "__memprove_deeper_handlers");
    emit_written_stand_ins(&b, handlers);
    end_harness(&b);
    return ir_function_address(program, function);
}

static void emit_point(ir_builder *builder, const signal_points *points, bool is_before_step)
{
    ir_operand arguments[] = {ir_constant(32, is_before_step), points->any_writes};
    ir_emit_call(builder, ir_function_address(builder->program, points->take_signals), arguments,
                 COUNT_OF(arguments), 0);
}

static void emit_inner_point(ir_builder *builder, const void *points)
{
    emit_point(builder, points, false);
    emit_point(builder, points, true);
}

static void emit_with_point(void *context, ir_builder *builder, const ir_instruction *at)
{
    const signal_points *points = context;
    bool is_about_signals = calls_file_of(builder->program, at, points->take_signals);
    bool is_point =
        !points->handlers.may_jump && (is_about_signals || conflicts(&points->handlers, at));
    if (is_point && may_run_in(&points->handlers, at->function))
        emit_point(builder, points, true);
    emit_watches(builder, &points->watches, at);
    emit_maybe_torn(builder, &points->watches.points, at);
    if (is_point)
        emit_point(builder, points, false);
    /* Only a test that was added together with longjmp would let the jump pass. */
    if (points->handlers.may_jump && is_about_signals) {
        uint32_t no_signal = emit_maybe(builder, "a signal arrives");
        ir_emit_unsupported(builder,
                            "a signal handler may leave by longjmp, which is not modelled");
        builder->block = no_signal;
    }
}

void add_signal_points(ir_program *program)
{
    signal_points points = {.take_signals = ir_find_function(program, "__memprove_take_signals")};
    function_list handlers = {0};
    vec_each (function, &program->functions)
        if (points.take_signals && could_be_handler(*function))
            vec_push(&handlers, *function);
    if (!handlers.count)
        return;
    points.handlers = find_footprint(program, &handlers);
    points.any_writes = add_any_writes(program, &points.handlers);
    points.watches =
        plan_watches(&program->arena, (inner_points){&points.handlers, emit_inner_point, &points});
    rewrite_own_code(program, emit_with_point, &points);
    finish_with_handlers(program, &points.handlers);
    vec_free(&handlers);
}
