/* The turn is a loop that calls any held function, any number of times. Nobody knows whether the
 * real code does so, and therefore nothing after the first such call is confirmed. */
#include "env/outside/turn.h"

#include "env/emit.h"
#include "env/outside/unseen.h"
#include "ir/outside.h"

static ir_operand word_of(const ir_program *program, ir_operand global, uint32_t word)
{
    return ir_global_address(program, global.index, (uint64_t)word * (program->pointer_width / 8));
}

static ir_operand load_word(ir_builder *b, ir_operand global, uint32_t word)
{
    return ir_emit_load(b, word_of(b->program, global, word), b->program->pointer_width);
}

static void set_flag(ir_builder *b, uint32_t flag, bool value)
{
    ir_emit_store(b, word_of(b->program, b->program->outside_flags, flag),
                  ir_constant(b->program->pointer_width, value));
}

/* The context is what was registered. Any other pointer may also be one of the outside's own. */
static ir_operand emit_argument(ir_builder *b, const ir_function *callback, uint32_t record,
                                uint32_t parameter)
{
    unsigned width = callback->registers[parameter].width;
    const ir_type *type = ir_parameter_type(callback, parameter);
    if (type ? !ir_is_pointer(type) : width != b->program->pointer_width)
        return ir_emit_approximate(b, width);
    ir_operand value = ir_emit_primitive(b, IR_PRIMITIVE_ON_DEMAND, NULL, width);
    if (parameter >= HOLD_PARAMETERS)
        return value;
    ir_operand given = load_word(b, callback->hold, record + 1 + parameter);
    uint32_t none_given = emit_if_set(b, given);
    uint32_t not_passed =
        emit_if(b, parameter == ir_context_parameter(callback) ? ir_constant(1, 1)
                                                               : ir_emit_approximate(b, 1));
    ir_emit_move(b, value, given);
    emit_end_if(b, not_passed);
    emit_end_if(b, none_given);
    return value;
}

/* The call goes through the record, so that a callback which calls out is not taken to recurse. */
static void emit_offer(ir_builder *b, const ir_function *callback, uint32_t record, uint32_t again)
{
    ir_program *program = b->program;
    VEC(ir_operand) arguments = {0};
    ir_operand function = load_word(b, callback->hold, record);
    uint32_t not_held = emit_if_set(b, function);
    uint32_t not_called =
        emit_maybe(b, arena_format(&program->arena, "`%s` is called back", callback->name));
    ir_operand doubt = ir_add_string(
        program,
        arena_format(&program->arena,
                     "outside code may never call `%s` at that moment, or with those arguments",
                     callback->name));
    ir_emit_primitive(b, IR_PRIMITIVE_DOUBT, &doubt, 0);
    for (uint32_t i = 0; i < callback->parameter_count; i++)
        vec_push(&arguments, emit_argument(b, callback, record, i));
    ir_operand result =
        ir_emit_call(b, function, arguments.items, arguments.count, program->pointer_width);
    if (callback->type && ir_is_pointer(callback->type->target))
        emit_escape(b, result);
    emit_jump_and_resume(b, again, not_called);
    emit_end_if(b, not_held);
    vec_free(&arguments);
}

static ir_operand add_words(ir_program *program, const char *name, uint32_t count)
{
    uint32_t index = 0;
    ir_global *global =
        ir_add_global(program, name, (uint64_t)count * (program->pointer_width / 8), &index);
    global->is_model = true;
    global->alignment = program->pointer_width / 8;
    return ir_global_address(program, index, 0);
}

static bool may_be_callback(const ir_function *function)
{
    return (function->is_address_taken || function->is_called_unseen) && function->block_count &&
           !function->is_model;
}

static void add_turn(ir_program *program)
{
    ir_builder b;
    program->outside_flags = add_words(program, "__memprove_outside", OUTSIDE_FLAG_COUNT);
    program->outside_turn = begin_harness(&b, program, "__memprove_outside_turn");
    ir_operand is_calling = load_word(&b, program->outside_flags, OUTSIDE_IS_CALLING);
    uint32_t done =
        emit_if(&b, ir_emit_binary(&b, IR_EQUAL, is_calling, ir_constant(is_calling.width, 0)));
    set_flag(&b, OUTSIDE_IS_CALLING, true);
    emit_unseen_writes(&b);
    uint32_t again = emit_loop_head(&b);
    set_flag(&b, OUTSIDE_HAS_NEWS, false);
    vec_each (item, &program->functions) {
        if (!may_be_callback(*item))
            continue;
        (*item)->hold = add_words(program, "__memprove_held", HOLD_RECORDS * HOLD_RECORD_WORDS);
        for (uint32_t i = 0; i < HOLD_RECORDS; i++)
            emit_offer(&b, *item, i * HOLD_RECORD_WORDS, again);
    }
    set_flag(&b, OUTSIDE_IS_CALLING, false);
    emit_end_if(&b, done);
    end_harness(&b);
}

/* errno matters only to a program that reads it. */
static void mark_outside_globals(ir_program *program)
{
    bool reads_errno =
        ir_find_function(program, "__errno_location") || ir_find_function(program, "__errno");
    for (uint32_t i = 0; i < program->globals.count; i++) {
        ir_global *global = program->globals.items[i];
        global->is_outside = !global->is_defined || (reads_errno && global->name &&
                                                     strcmp(global->name, "__memprove_errno") == 0);
        if (global->is_outside && !global->is_constant)
            vec_push(&program->outside_globals, i);
    }
}

void add_outside_code(ir_program *program, bool has_unknown_caller)
{
    bool is_open = has_unknown_caller, has_callbacks = false;
    keep_unseen_calls_that_matter(program);
    vec_each (function, &program->functions) {
        is_open |= !(*function)->block_count || (*function)->is_called_unseen;
        has_callbacks |= may_be_callback(*function);
    }
    vec_each (global, &program->globals)
        is_open |= !(*global)->is_defined;
    if (is_open)
        mark_outside_globals(program);
    if (is_open && has_callbacks && !program->outside_turn)
        add_turn(program);
}

void emit_first_outside_turn(ir_builder *builder)
{
    const ir_program *program = builder->program;
    bool holds_any = false;
    vec_each (function, &program->functions) {
        if (!(*function)->is_called_unseen || !(*function)->hold.kind)
            continue;
        ir_emit_store(builder, (*function)->hold, ir_function_address(program, *function));
        holds_any = true;
    }
    if (holds_any)
        set_flag(builder, OUTSIDE_HOLDS_ANY, true);
    if (holds_any && program->has_unseen_constructors)
        ir_emit_call(builder, ir_function_address(program, program->outside_turn), NULL, 0, 0);
}

void emit_last_outside_turn(ir_builder *builder)
{
    const ir_program *program = builder->program;
    if (!program->outside_turn)
        return;
    uint32_t done =
        emit_if_set(builder, load_word(builder, program->outside_flags, OUTSIDE_HAS_NEWS));
    ir_emit_call(builder, ir_function_address(program, program->outside_turn), NULL, 0, 0);
    emit_end_if(builder, done);
}
