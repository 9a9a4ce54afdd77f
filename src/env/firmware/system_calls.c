#include "env/firmware/system_calls.h"

#include "base/words.h"
#include "env/arguments.h"
#include "env/emit.h"
#include "env/interrupts/rewrite.h"

#include <stdio.h>

static const char names[] = "_close _fstat _getpid _gettimeofday _isatty _kill _link _lseek _open "
                            "_read _sbrk _stat _times _unlink _write";

/* newlib also has each with `_r` after its name, and a first parameter for the thread's state. */
static bool is_reentrant(const ir_function *function)
{
    size_t length = strlen(function->name);
    return length > 2 && strcmp(function->name + length - 2, "_r") == 0;
}

static bool is_among(const ir_function *function, const char *list)
{
    char name[sizeof "_gettimeofday_r"];
    snprintf(name, sizeof name, "%.*s",
             (int)strlen(function->name) - (is_reentrant(function) ? 2 : 0), function->name);
    return is_listed(name, list);
}

static bool is_system_call(const ir_function *function)
{
    return function->block_count && !function->is_model && is_among(function, names);
}

/* Those with a buffer get exactly as many bytes as they are told. */
static void emit_system_call(ir_builder *b, const ir_function *function)
{
    ir_operand *arguments = allocate_zeroed(function->parameter_count + 1, sizeof *arguments);
    for (uint32_t i = 0; i < function->parameter_count; i++)
        arguments[i] = emit_any_argument(b, function, i);
    uint32_t buffer = 1 + is_reentrant(function);
    if (is_among(function, "_read _write") && function->parameter_count == buffer + 2) {
        unsigned width = b->program->pointer_width;
        ir_operand size = emit_model_call(b, "__memprove_transfer_size", NULL, 0, width);
        arguments[buffer] = emit_model_call(b, "__memprove_section", &size, 1, width);
        arguments[buffer + 1] = ir_emit_resize(b, size, arguments[buffer + 1].width, false);
    }
    emit_call_from_outside(b, function, arguments);
    free(arguments);
}

/* A function that makes any of the calls, any number of times. */
static ir_operand add_caller(ir_program *program)
{
    ir_builder b;
    ir_operand caller =
        ir_function_address(program, begin_harness(&b, program, "__memprove_system_calls"));
    uint32_t again = emit_loop_head(&b);
    vec_each (function, &program->functions) {
        if (!is_system_call(*function))
            continue;
        uint32_t not_called = emit_maybe(
            &b, arena_format(&program->arena, "the C library calls `%s`", (*function)->name));
        ir_operand doubt = ir_add_string(program, "the C library may never make that call");
        ir_emit_primitive(&b, IR_PRIMITIVE_DOUBT, &doubt, 0);
        emit_system_call(&b, *function);
        emit_jump_and_resume(&b, again, not_called);
    }
    end_harness(&b);
    return caller;
}

static bool may_need_system(const ir_function *callee)
{
    return callee && callee->is_model && !has_prefix(callee->name, "__") &&
           !has_prefix(callee->name, "mem") &&
           (!has_prefix(callee->name, "str") || strstr(callee->name, "dup"));
}

static void emit_with_system_calls(void *caller, ir_builder *b, const ir_instruction *at)
{
    ir_emit_copy(b, at);
    if (may_need_system(ir_direct_callee(b->program, at)) && !is_system_call(at->function))
        ir_emit_call(b, *(const ir_operand *)caller, NULL, 0, 0);
}

void add_system_calls(ir_program *program)
{
    bool has_any = false;
    vec_each (function, &program->functions)
        has_any |= is_system_call(*function);
    if (!has_any || !program->is_bare_metal)
        return;
    ir_operand caller = add_caller(program);
    rewrite_own_code(program, emit_with_system_calls, &caller);
    ir_finish(program);
}
