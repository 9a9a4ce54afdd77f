/* Bodies for the kernel's functions that have no model, from their prototypes, their names and what
 * the module does with their results. docs/linux.md states these rules as assumptions. */
#include "env/linux/defaults.h"

#include "base/words.h"
#include "env/emit.h"
#include "env/linux/names.h"
#include "env/linux/ownership.h"
#include "env/linux/populate.h"
#include "env/linux/printing.h"
#include "env/linux/result_uses.h"
#include "env/types.h"

typedef struct body {
    kernel_module *module;
    ir_builder builder;
    const ir_function *function;
    call_survey survey;
    bool is_allocation;
    ir_operand status; /* the result, if it is 0 or an error code; else absent */
} body;

static ir_operand parameter(const body *b, uint32_t index)
{
    return ir_register_operand(index, b->builder.registers.items[index].width);
}

static const ir_type *parameter_type(const body *b, uint32_t index)
{
    return index < b->function->parameter_count ? b->builder.registers.items[index].type : NULL;
}

/* NULL is allowed for most results that a caller does not want, and on-demand memory holds any
 * values already. Goes on where the pointer leads to the module's memory; returns the other block.
 */
static uint32_t skip_unless_own(body *b, ir_operand pointer)
{
    enum { OWN_OBJECT = 1 };
    ir_builder *builder = &b->builder;
    ir_operand target = ir_emit_primitive(builder, IR_PRIMITIVE_TARGET, &pointer, 32);
    return emit_if(builder, ir_emit_binary(builder, IR_EQUAL, target, ir_constant(32, OWN_OBJECT)));
}

/* A small number is a flag or a command, and a `long long` is a position. */
static bool may_be_size(const ir_type *type)
{
    return type && type->kind == IR_TYPE_INTEGER && type->size >= 4 &&
           strcmp(type->name, "long long") != 0;
}

/* The parameter that gives the size of a buffer, or 0. */
static uint32_t size_parameter(const body *b, uint32_t index, const ir_type *target)
{
    if (target ? target->kind != IR_TYPE_INTEGER : !index)
        return 0;
    for (uint32_t i = index + 1; parameter_type(b, i); i++)
        if (parameter_type(b, i)->kind != IR_TYPE_INTEGER || may_be_size(parameter_type(b, i)))
            return may_be_size(parameter_type(b, i)) ? i : 0;
    return 0;
}

/* The buffer and its size. If the next parameter could be the size as well, an overrun is in doubt.
 */
static void emit_range(body *b, ir_primitive primitive, uint32_t buffer, uint32_t size)
{
    ir_operand range[] = {parameter(b, buffer),
                          ir_emit_resize(&b->builder, parameter(b, size), 64, false)};
    const ir_type *next = parameter_type(b, size + 1);
    if (may_be_size(next) && next->size >= parameter_type(b, size)->size)
        call_model(b->module, &b->builder, "__memprove_doubt_overrun", range, 2, 0);
    ir_emit_primitive(&b->builder, primitive, range, 0);
}

static bool reads_device(const body *b)
{
    return has_word(b->function->name, "read recv");
}

/* A read that has a place for its data returns a status or a count, and not the device's answer. */
static bool returns_answer(const body *b)
{
    const ir_type *first = parameter_type(b, 0);
    bool is_place = b->function->writable_parameters & 1 && first && first->target &&
                    first->target->kind == IR_TYPE_INTEGER;
    return reads_device(b) && !is_place && !(b->function->writable_parameters >> 1);
}

/* Likewise, a number that it stores beside a buffer mostly tells how much of that was filled. */
static bool stores_answer(const body *b)
{
    for (uint32_t i = 0; i < MIN(b->function->parameter_count, 64); i++)
        if (b->function->writable_parameters >> i & 1 && parameter_type(b, i) &&
            size_parameter(b, i, parameter_type(b, i)->target))
            return false;
    return reads_device(b);
}

/* What a device answers may be anything. Of any other number, the range is not known. */
static ir_operand any_number(body *b, unsigned width, bool is_answer)
{
    return width == 1 || is_answer ? ir_emit_input(&b->builder, b->function->name, width, false)
                                   : emit_guess(&b->builder, width);
}

static void write_scalar(body *b, ir_operand pointer, const ir_type *target)
{
    ir_builder *builder = &b->builder;
    unsigned width = (unsigned)target->size * 8;
    uint32_t after = IR_NONE;
    if (b->status.kind) {
        ir_operand arguments[] = {b->status, pointer, ir_constant(64, target->size)};
        ir_operand keeps =
            call_model(b->module, builder, "__memprove_keeps_default", arguments, 3, 1);
        after = emit_if(builder, ir_emit_binary(builder, IR_EQUAL, keeps, ir_constant(1, 0)));
    }
    ir_operand value =
        target->kind == IR_TYPE_POINTER
            ? emit_kernel_object(b->module, builder)
            : any_number(b, strstr(target->name, "Bool") ? 1 : width, stores_answer(b));
    ir_emit_store(builder, pointer, ir_emit_resize(builder, value, width, false));
    if (after != IR_NONE)
        emit_end_if(builder, after);
}

/* A list of attributes or of constant tables is for the kernel to read, and no place for a result.
 */
static bool is_list(const body *b, uint32_t index, const ir_type *element)
{
    return element->target && element->target->kind == IR_TYPE_STRUCT &&
           (strstr(element->target->name, "attribute") ||
            (element->target_is_const && !(b->survey.local_arguments >> index & 1)));
}

/* Bytes with their count right behind them, in a function whose name does not say that it sends. */
static bool may_be_filled(const body *b, uint32_t index, const ir_type *target)
{
    const char *name = b->function->name;
    return size_parameter(b, index, target) == index + 1 && !has_word(name, "write send set") &&
           (target ? target->size == 1 : has_word(name, "get receive transfer cmd"));
}

/* Whether some call passes the address of a local variable there. */
static bool is_given_local(const body *b, uint32_t index)
{
    return index < 64 && b->survey.local_arguments >> index & 1;
}

static void write_through(body *b, uint32_t index, const ir_type *target)
{
    ir_builder *builder = &b->builder;
    uint32_t size = reads_device(b) ? size_parameter(b, index, target) : 0;
    bool is_integer = target && target->kind == IR_TYPE_INTEGER;
    bool is_text = is_integer && strcmp(target->name, "char") == 0 && is_given_local(b, index);
    bool is_scalar =
        (ir_is_pointer(target) && !is_list(b, index, target)) ||
        (is_integer && target->size <= sizeof(uint64_t) && strcmp(target->name, "char") != 0 &&
         (target->size > 1 || !has_word(b->function->name, "write send set")));
    bool is_buffer = may_be_filled(b, index, target);
    if (!size && !is_text && !is_scalar && !is_buffer &&
        !has_kernel_members(b->module, target, is_given_local(b, index)))
        return;
    ir_operand pointer = parameter(b, index);
    /* A constant that is passed without its const is no place for results. */
    uint32_t after = emit_if_set(
        builder, call_model(b->module, builder, "__memprove_is_writable", &pointer, 1, 32));
    if (size) {
        emit_range(b, IR_PRIMITIVE_FILL_ARBITRARY, index, size);
    } else if (is_buffer && !is_text) {
        ir_operand range[] = {pointer, ir_emit_resize(builder, parameter(b, index + 1), 64, false)};
        call_model(b->module, builder, "__memprove_may_fill", range, 2, 0);
    } else if (is_text) {
        call_model(b->module, builder, "__memprove_may_write_text", &pointer, 1, 0);
    } else if (is_scalar) {
        write_scalar(b, pointer, target);
    } else {
        populate(b->module, builder, pointer, target,
                 is_given_local(b, index) ? LOCAL_STRUCT : ANY_STRUCT);
    }
    emit_end_if(builder, after);
}

/* A `const char *` is a string, unless a number follows that may be its length. */
static void check_argument(body *b, uint32_t index, bool is_format)
{
    ir_builder *builder = &b->builder;
    const ir_type *type = parameter_type(b, index), *target = type ? type->target : NULL;
    ir_operand pointer = parameter(b, index);
    uint32_t size = type ? size_parameter(b, index, target) : 0;
    bool is_text = target && type->target_is_const && strcmp(target->name, "char") == 0;
    if (target && !strcmp(target->name, "struct scatterlist") &&
        !is_listed(b->function->name, "sg_next sg_nents sg_last dma_sync_sg_for_device"))
        call_model(b->module, builder, "__memprove_pass_scatter_list", &pointer, 1, 0);
    if (size == index + 1 && parameter_type(b, size)->size == sizeof(uint64_t) &&
        type->target_is_const && has_word(b->function->name, "write send")) {
        uint32_t after = skip_unless_own(b, pointer);
        emit_range(b, IR_PRIMITIVE_CHECK_READ, index, size);
        emit_end_if(builder, after);
    } else if (!is_format) {
        call_model(b->module, builder,
                   is_text && !size ? "__memprove_check_string" : "__memprove_check_live", &pointer,
                   1, 0);
    }
}

static void pass_ownership(body *b, ir_operand pointer, ownership passing)
{
    ir_builder *builder = &b->builder;
    if (passing == STAYS_WITH_MODULE)
        return;
    uint32_t after = skip_unless_own(b, pointer);
    ir_operand applies = ir_constant(1, 1);
    if (passing == MAY_PASS_AT_START) {
        ir_operand question[] = {pointer, ir_constant(32, IR_ASK_OFFSET)};
        ir_operand offset = ir_emit_primitive(builder, IR_PRIMITIVE_INSPECT, question, 64);
        applies = ir_emit_binary(builder, IR_EQUAL, offset, ir_constant(64, 0));
    } else if (passing == PASSES_ON_SUCCESS && b->status.kind) {
        applies = ir_emit_binary(builder, IR_SIGNED_LESS_EQUAL, ir_constant(32, 0), b->status);
    }
    uint32_t otherwise = emit_if(builder, applies);
    if (passing >= PASSES_ON_SUCCESS) {
        ir_emit_note(builder, IR_PRIMITIVE_NOTE_CONDITION,
                     arena_format(&b->module->arena, "`%s` takes over the block that it is given",
                                  b->function->name));
        emit_escape(builder, pointer);
    } else {
        ir_emit_primitive(builder, IR_PRIMITIVE_LEND, &pointer, 0);
    }
    emit_end_if(builder, otherwise);
    emit_end_if(builder, after);
}

static ir_operand choose_pointer(body *b, unsigned width)
{
    ir_builder *builder = &b->builder;
    const char *name = b->function->name;
    unsigned uses = b->survey.result_uses;
    if (!(uses & TESTED) && b->is_allocation)
        return call_model(b->module, builder, "__memprove_untested_allocation", NULL, 0, width);
    /* Where IS_ERR is used, a test for NULL is about a variable that was never set, or cleared. */
    bool may_be_null = uses & TESTED_FOR_ERROR ? has_word(name, "optional")
                                               : uses & (TESTED_FOR_NULL | TESTED_FOR_EITHER);
    ir_operand arguments[] = {
        ir_add_string(builder->program, name),
        ir_add_string(builder->program, arena_format(&b->module->arena, "%s fails", name)),
        ir_constant(32, may_be_null),
        ir_constant(32, (uses & (TESTED_FOR_ERROR | TESTED_FOR_EITHER)) != 0)};
    return call_model(b->module, builder, "__memprove_kernel_pointer", arguments, 4, width);
}

static ir_operand choose_result(body *b, unsigned width)
{
    ir_builder *builder = &b->builder;
    const ir_type *source = b->function->type ? b->function->type->target : NULL;
    if (b->function->returns_pointer)
        return choose_pointer(b, width);
    if (source ? !source->is_signed || width < 32 : width != 32)
        return any_number(b, width, returns_answer(b));
    ir_operand name = ir_add_string(builder->program, b->function->name);
    const char *model = !(b->survey.result_uses & USED_AS_NUMBER) ? "__memprove_kernel_status"
                        : returns_answer(b)                       ? "__memprove_kernel_number"
                                                                  : "__memprove_guessed_number";
    b->status = call_model(b->module, builder, model, &name, 1, 32);
    return ir_emit_resize(builder, b->status, width, true);
}

/* The first two arguments tell such questions apart. */
static ir_operand keep_steady(body *b, ir_operand result)
{
    ir_builder *builder = &b->builder;
    const char *name = b->function->name;
    if (!has_word(name, "has is present match compatible supported exists property dmi") ||
        has_word(name, "read set add create register"))
        return result;
    ir_operand arguments[] = {ir_share_string(builder->program, &b->module->strings, name),
                              ir_constant(64, 0), ir_constant(64, 0),
                              ir_emit_resize(builder, result, 64, false)};
    for (uint32_t i = 0; i < MIN(b->function->parameter_count, 2); i++)
        arguments[1 + i] = ir_emit_resize(builder, parameter(b, i), 64, false);
    return ir_emit_resize(builder,
                          call_model(b->module, builder, "__memprove_steady", arguments, 4, 64),
                          result.width, false);
}

static void emit_effects(body *b, const declaration *declared)
{
    ir_builder *builder = &b->builder;
    const ir_function *function = b->function;
    uint32_t count = MIN(function->parameter_count, 64);
    bool prints = may_print(function, declared);
    call_model(b->module, builder, "__memprove_note_defaults", NULL, 0, 0);
    if (function->writable_parameters || function->returns_pointer)
        ir_emit_note(
            builder, IR_PRIMITIVE_NOTE_CONDITION,
            arena_format(&b->module->arena, "`%s` keeps to its prototype", function->name));
    for (uint32_t i = 0; i < count; i++)
        if (function->pointer_parameters >> i & 1)
            check_argument(b, i, prints && i + 1 == count);
    if (prints)
        emit_format_check(b->module, builder);
    ir_operand *results = arena_array(&b->module->arena, ir_operand, declared->result_count + 1);
    for (uint32_t i = 0; i < declared->result_count; i++)
        results[i] = keep_steady(b, choose_result(b, declared->result_widths[i]));
    for (uint32_t i = 0; i < count; i++) {
        if (!(function->writable_parameters >> i & 1))
            continue;
        const ir_type *target = parameter_type(b, i) ? parameter_type(b, i)->target : NULL;
        write_through(b, i, target);
        pass_ownership(b, parameter(b, i), ownership_of(b->module, function, target));
    }
    ir_emit_return(builder, results, declared->result_count);
}

/* A block from on-demand memory has no bounds and never leaks, so a proof would say nothing. */
static bool is_unknown_allocator(const ir_function *function)
{
    const char *name = function->name;
    if (!function->returns_pointer)
        return has_listed_prefix(name, "kfree kvfree vfree __kfree __kvfree", strncmp) &&
               function->pointer_parameters & 1 && function->registers->type &&
               !function->registers->type->target;
    return !(function->type && function->type->target && function->type->target->target) &&
           (function->promises.size_parameters[0] || strstr(name, "malloc") ||
            strstr(name, "zalloc") || strstr(name, "calloc") || strstr(name, "realloc") ||
            strstr(name, "memdup") || has_word(name, "noprof") ||
            (has_word(name, "alloc") && has_word(name, "kmem slab")));
}

static void add_body(kernel_module *module, const declaration *declared, ir_function *function,
                     call_survey survey, bool is_allocation)
{
    body b = {
        .module = module, .function = function, .survey = survey, .is_allocation = is_allocation};
    const ir_register *parameters = function->registers;
    uint32_t count = function->parameter_count;
    bool is_allocator = is_unknown_allocator(function);
    ir_begin_body(&b.builder, module->program, function);
    for (uint32_t i = 0; i < count; i++)
        ir_add_parameter(&b.builder, NULL, parameters[i].type, parameters[i].width);
    if (declared->is_variadic)
        function->variadic_register = ir_add_temporary(&b.builder, 64).index;
    function->is_model = true;
    if (is_allocator)
        ir_emit_unsupported(
            &b.builder, arena_format(&module->program->arena,
                                     "the kernel's allocator is not recognised: `%s` has no model",
                                     function->name));
    else if (has_listed_prefix(function->name, LINUX_BUILD_FAILURES, strncmp))
        emit_assume(&b.builder, ir_constant(1, 0));
    else if (function->never_returns)
        ir_emit_primitive(&b.builder, IR_PRIMITIVE_ABORT, NULL, 0);
    else
        emit_effects(&b, declared);
    ir_end_body(&b.builder);
}

/* An allocator that no call shows to give an error pointer is taken to give NULL. */
static bool fails_with_null(const ir_function *function, unsigned uses)
{
    return !(uses & (TESTED_FOR_ERROR | TESTED_FOR_EITHER)) &&
           (function->promises.returns_new_block ||
            has_word(function->name, "alloc allocate new dup"));
}

/* A caller that does not test a pointer mostly knows why the call cannot fail, so it gets a twin
 * that does not. But an allocation can always fail. */
static void add_bodies(kernel_module *module, const declaration *declared)
{
    ir_function *function = declared->function;
    call_survey survey = survey_calls(module->program, function);
    bool is_allocation = fails_with_null(function, survey.result_uses);
    if (function->returns_pointer && survey.result_uses & TESTED && survey.untested.count &&
        !is_allocation) {
        ir_function *twin = ir_add_function(module->program, function->name);
        uint32_t index = twin->index;
        *twin = *function;
        twin->index = index;
        twin->is_exported = false;
        add_body(module, declared, twin, (call_survey){.local_arguments = survey.local_arguments},
                 false);
        vec_each (call, &survey.untested)
            (*call)->operands[0].index = index;
    }
    add_body(module, declared, function, survey, is_allocation);
    vec_free(&survey.untested);
}

void add_default_bodies(kernel_module *module)
{
    declaration_list declarations = list_declarations(module->linker);
    shorten_formats(module, &declarations);
    vec_each (declared, &declarations)
        add_bodies(module, declared);
    vec_free(&declarations);
}
