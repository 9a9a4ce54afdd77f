/* Bodies for the kernel's functions that have no model, from their prototypes, their names and what
 * the module does with their results. docs/linux.md states these rules as assumptions. */
#include "env/linux/defaults.h"

#include "base/words.h"
#include "env/emit.h"
#include "env/linux/populate.h"
#include "env/linux/result_uses.h"

typedef struct body {
    kernel_module *module;
    ir_builder builder;
    const ir_function *function;
    call_survey survey;
} body;

/* Whether one of the name's parts between underscores is in the list. */
static bool has_word(kernel_module *module, const char *name, const char *list)
{
    for (char *rest = arena_string(&module->arena, name); rest;)
        if (is_listed(strsep(&rest, "_"), list))
            return true;
    return false;
}

static bool module_calls(const body *b, const char *stem, const char *verbs)
{
    vec_each (other, &b->module->program->functions)
        if (*other != b->function && strstr((*other)->name, stem) &&
            has_word(b->module, (*other)->name, verbs))
            return true;
    return false;
}

/* Whether the module also calls the function that undoes this one, as NAME_unregister does
 * NAME_register. Their longest common word stands for NAME. */
static bool has_twin(const body *b)
{
    const char *stem = "";
    for (char *rest = arena_string(&b->module->arena, b->function->name); rest;) {
        const char *word = strsep(&rest, "_");
        if (strlen(word) > strlen(stem) &&
            !is_listed(word, "register add attach create insert with device"))
            stem = word;
    }
    return module_calls(b, stem, "unregister deregister del delete remove detach destroy");
}

/* Through such a member, the kernel hands the object back to be freed. */
static bool has_release(const ir_type *record, bool looks_at_operations)
{
    for (uint32_t i = 0; record && record->kind == IR_TYPE_STRUCT && i < record->member_count;
         i++) {
        const ir_member *member = &record->members[i];
        if (!member->name || member->type->kind != IR_TYPE_POINTER)
            continue;
        if (strstr(member->name, "release") || strstr(member->name, "destr") ||
            strstr(member->name, "free"))
            return true;
        if (looks_at_operations && strstr(member->name, "ops") && !strstr(member->name, "fops") &&
            has_release(member->type->target, false))
            return true;
    }
    return false;
}

static bool takes_over(const body *b, const ir_type *target)
{
    const char *name = b->function->name;
    if (has_prefix(name, "devm_") || has_prefix(name, "__devm_"))
        return false;
    if (has_word(b->module, name,
                 "free put release destroy kfree consume rx receive enqueue queue store"))
        return true;
    if (!has_word(b->module, name,
                  "register add attach create insert submit send set alloc replace"))
        return false;
    return !target ||
           (target->kind == IR_TYPE_STRUCT && strcmp(target->name, "struct device") != 0 &&
            (has_release(target, true) || !has_twin(b)));
}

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

/* The parameter that gives the size of a buffer that is read into, or 0. */
static uint32_t size_parameter(const body *b, uint32_t index, const ir_type *target)
{
    if ((target ? target->kind != IR_TYPE_INTEGER : !index) ||
        !has_word(b->module, b->function->name, "read recv"))
        return 0;
    for (uint32_t i = index + 1; parameter_type(b, i); i++)
        if (parameter_type(b, i)->kind != IR_TYPE_INTEGER || parameter_type(b, i)->size >= 4)
            return parameter_type(b, i)->kind == IR_TYPE_INTEGER ? i : 0;
    return 0;
}

static void write_through(body *b, uint32_t index, const ir_type *target)
{
    ir_builder *builder = &b->builder;
    const char *name = b->function->name;
    uint32_t size = size_parameter(b, index, target);
    bool is_number = target && target->kind == IR_TYPE_INTEGER &&
                     target->size <= sizeof(uint64_t) && strcmp(target->name, "char") != 0 &&
                     (target->size > 1 || !has_word(b->module, name, "write send set"));
    bool is_pointer = target && target->kind == IR_TYPE_POINTER;
    if (!size && !is_number && !is_pointer && !has_kernel_members(b->module, target))
        return;
    ir_operand pointer = parameter(b, index);
    uint32_t after = skip_unless_own(b, pointer);
    if (size) {
        ir_operand count = ir_emit_resize(builder, parameter(b, size), 64, false);
        ir_emit_primitive(builder, IR_PRIMITIVE_FILL_ARBITRARY, (ir_operand[]){pointer, count}, 0);
    } else if (is_number) {
        bool is_truth = strstr(target->name, "Bool");
        ir_operand value =
            ir_emit_input(builder, name, is_truth ? 1 : (unsigned)target->size * 8, false);
        ir_emit_store(builder, pointer,
                      ir_emit_resize(builder, value, (unsigned)target->size * 8, false));
    } else if (is_pointer) {
        ir_emit_store(builder, pointer, emit_kernel_object(b->module, builder));
    } else {
        populate(b->module, builder, pointer, target, b->survey.local_arguments >> index & 1);
    }
    emit_end_if(builder, after);
}

static ir_operand choose_result(body *b, unsigned width)
{
    ir_builder *builder = &b->builder;
    unsigned uses = b->survey.result_uses;
    const ir_type *source = b->function->type ? b->function->type->target : NULL;
    bool is_pointer = b->function->returns_pointer;
    if (!is_pointer && (source ? !source->is_signed || width < 32 : width != 32))
        return ir_emit_input(builder, b->function->name, width, false);
    ir_operand name = ir_add_string(builder->program, b->function->name);
    if (is_pointer) {
        /* Where IS_ERR is used, a test for NULL is about a variable that was never set, or cleared.
         */
        bool may_be_null = uses & TESTED_FOR_ERROR
                               ? has_word(b->module, b->function->name, "optional")
                               : uses & (TESTED_FOR_NULL | TESTED_FOR_EITHER);
        const char *sentence = arena_format(&b->module->arena, "%s fails", b->function->name);
        ir_operand arguments[] = {
            name, ir_add_string(builder->program, sentence), ir_constant(32, may_be_null),
            ir_constant(32, (uses & (TESTED_FOR_ERROR | TESTED_FOR_EITHER)) != 0)};
        return call_model(b->module, builder, "__memprove_kernel_pointer", arguments, 4, width);
    }
    const char *model =
        uses & USED_AS_NUMBER ? "__memprove_kernel_number" : "__memprove_kernel_status";
    return ir_emit_resize(builder, call_model(b->module, builder, model, &name, 1, 32), width,
                          true);
}

static void emit_effects(body *b, const declaration *declared)
{
    ir_builder *builder = &b->builder;
    const ir_function *function = b->function;
    call_model(b->module, builder, "__memprove_note_defaults", NULL, 0, 0);
    for (uint32_t i = 0; i < MIN(function->parameter_count, 64); i++) {
        if (!(function->writable_parameters >> i & 1))
            continue;
        const ir_type *target = parameter_type(b, i) ? parameter_type(b, i)->target : NULL;
        ir_operand pointer = parameter(b, i);
        write_through(b, i, target);
        if (takes_over(b, target))
            emit_escape(builder, pointer);
    }
    ir_operand *results = arena_array(&b->module->arena, ir_operand, declared->result_count + 1);
    for (uint32_t i = 0; i < declared->result_count; i++)
        results[i] = choose_result(b, declared->result_widths[i]);
    ir_emit_return(builder, results, declared->result_count);
}

/* The kernel's build fails if a call of one of these survives optimisation. */
static bool is_never_called(const char *name)
{
    return has_prefix(name, "__compiletime_") || has_prefix(name, "__bad_") ||
           strstr(name, "_wrong_size") ||
           is_listed(name, "__field_overflow __ilog2_NaN ____ilog2_NaN");
}

static void add_body(kernel_module *module, const declaration *declared, ir_function *function,
                     call_survey survey)
{
    body b = {.module = module, .function = function, .survey = survey};
    const ir_register *parameters = function->registers;
    uint32_t count = function->parameter_count;
    ir_begin_body(&b.builder, module->program, function);
    for (uint32_t i = 0; i < count; i++)
        ir_add_parameter(&b.builder, NULL, parameters[i].type, parameters[i].width);
    if (declared->is_variadic)
        function->variadic_register = ir_add_temporary(&b.builder, 64).index;
    function->is_model = true;
    if (is_never_called(function->name))
        emit_assume(&b.builder, ir_constant(1, 0));
    else if (function->never_returns)
        ir_emit_primitive(&b.builder, IR_PRIMITIVE_ABORT, NULL, 0);
    else
        emit_effects(&b, declared);
    ir_end_body(&b.builder);
}

/* A caller that does not test a pointer knows why the call cannot fail, so it gets a twin that
 * does not. */
static void add_bodies(kernel_module *module, const declaration *declared)
{
    ir_function *function = declared->function;
    call_survey survey = survey_calls(module->program, function);
    if (function->returns_pointer && survey.result_uses & TESTED && survey.untested.count) {
        ir_function *twin = ir_add_function(module->program, function->name);
        uint32_t index = twin->index;
        *twin = *function;
        twin->index = index;
        twin->is_exported = false;
        add_body(module, declared, twin, (call_survey){.local_arguments = survey.local_arguments});
        vec_each (call, &survey.untested)
            (*call)->operands[0].index = index;
    }
    add_body(module, declared, function, survey);
    vec_free(&survey.untested);
}

void add_default_bodies(kernel_module *module)
{
    declaration_list declarations = list_declarations(module->linker);
    vec_each (declared, &declarations)
        add_bodies(module, declared);
    vec_free(&declarations);
}
