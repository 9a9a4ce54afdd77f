/* Contracts are found by the names that models/linux/subsystems/contract.h gives them. */
#include "env/linux/operations/call.h"

#include "base/words.h"
#include "env/emit.h"
#include "env/types.h"

enum { LARGEST_FILLED_OBJECT = 256, LENGTH_BITS = 31 };

const ir_function *find_contract(kernel_module *module, const char *kind, const ir_type *record,
                                 const char *member)
{
    const char *name = record ? strchr(record->name, ' ') : NULL;
    if (!name)
        return NULL;
    const char *tail = member ? arena_format(&module->arena, "__%s", member) : "";
    const ir_function *own = require_function(
        module->linker, arena_format(&module->arena, "__memprove_%s_%s%s", kind, name + 1, tail));
    uint64_t offset = 0;
    if (own || !member || !find_embedded(record, "struct device_driver", &offset))
        return own;
    return require_function(module->linker,
                            arena_format(&module->arena, "__memprove_%s_driver%s", kind, tail));
}

bool is_called_elsewhere(kernel_module *module, const ir_type *record, const char *member)
{
    return find_contract(module, "elsewhere", record, member) != NULL;
}

static ir_operand emit_number(ir_builder *b, const ir_type *type, unsigned width)
{
    if (type && strstr(type->name, "Bool"))
        return ir_emit_resize(b, emit_guess(b, 1), width, false);
    ir_operand number = emit_guess(b, width);
    if (!type || !type->enumerator_count)
        return number;
    int64_t least = 0, most = 0;
    for (uint32_t i = 0; i < type->enumerator_count; i++) {
        least = MIN(least, type->enumerators[i].value);
        most |= MAX(type->enumerators[i].value, 0); /* they may be flags */
    }
    if (!least)
        emit_assume(b, ir_emit_binary(b, IR_UNSIGNED_LESS_EQUAL, number,
                                      ir_constant(width, (uint64_t)most)));
    return number;
}

static bool is_length(const ir_member *parameter)
{
    return parameter->type->kind == IR_TYPE_INTEGER && parameter->name &&
           (strstr(parameter->name, "len") || strstr(parameter->name, "size") ||
            is_listed(parameter->name, "count cnt n num bytes nbytes sz"));
}

/* The parameter next to this one that counts its elements, or IR_NONE. */
static uint32_t length_beside(const ir_type *signature, uint32_t index)
{
    const ir_member *parameters = signature->members;
    if (is_record_type(parameters[index].type->target) || !index)
        return IR_NONE;
    if (index + 1 < signature->member_count && is_length(&parameters[index + 1]))
        return index + 1;
    bool is_taken = index > 1 && ir_is_pointer(parameters[index - 2].type) &&
                    !is_record_type(parameters[index - 2].type->target);
    return is_length(&parameters[index - 1]) && !is_taken ? index - 1 : IR_NONE;
}

static ir_operand emit_buffer(ir_builder *b, const ir_type *element, ir_operand *length)
{
    unsigned width = length->width;
    ir_operand count = emit_guess(b, MIN(width, LENGTH_BITS));
    *length = ir_emit_resize(b, count, width, false);
    ir_operand size = ir_emit_binary(b, IR_MULTIPLY, ir_emit_resize(b, count, 64, false),
                                     ir_constant(64, element ? MAX(element->size, 1) : 1));
    ir_operand buffer = ir_emit_allocate(b, size, 8);
    ir_emit_primitive(b, IR_PRIMITIVE_FILL_ARBITRARY, (ir_operand[]){buffer, size}, 0);
    return buffer;
}

/* Whether one such object is all that the pointer stands for: no bytes follow, and it links to
 * nothing. */
static bool is_plain_object(const ir_type *type)
{
    if (!type || !type->size || type->size > LARGEST_FILLED_OBJECT)
        return false;
    if (!is_record_type(type))
        return type->kind != IR_TYPE_FUNCTION;
    return !holds_pointers(type) && type->member_count &&
           type->members[type->member_count - 1].type->size;
}

static ir_operand emit_plain_object(scope *s, const ir_type *type)
{
    ir_builder *b = s->builder;
    ir_operand object = ir_emit_allocate(b, ir_constant(64, type->size), 8);
    unsigned unit = type->size % 4 ? 1 : 4;
    if (ir_is_pointer(type))
        ir_emit_store(b, object, emit_kernel_object(s->module, b));
    else
        for (uint64_t at = 0; at < type->size; at += unit)
            ir_emit_store(b, ir_emit_field(b, object, at, NULL), emit_guess(b, 8 * unit));
    return object;
}

static ir_operand emit_pointer(scope *s, const ir_type *pointer)
{
    const ir_type *target = pointer->target;
    ir_operand known = find_object(s, target);
    if (known.kind)
        return known;
    if (target && !strcmp(target->name, "char"))
        return call_model(s->module, s->builder, "__memprove_kernel_string", NULL, 0, 64);
    return is_plain_object(target) ? emit_plain_object(s, target) : find_or_make_object(s, target);
}

static ir_operand *emit_arguments(scope *s, const ir_function *function)
{
    const ir_type *signature = function->type;
    uint32_t count = function->parameter_count;
    ir_operand *arguments = arena_array(&s->module->arena, ir_operand, count + 1);
    /* A struct that is passed by value may take several registers. */
    bool is_typed = signature && signature->member_count == count;
    for (uint32_t i = 0; i < count; i++) {
        const ir_type *type = is_typed ? signature->members[i].type : NULL;
        if (!ir_is_pointer(type))
            arguments[i] = emit_number(s->builder, type, function->registers[i].width);
    }
    for (uint32_t i = 0; is_typed && i < count; i++) {
        const ir_type *type = signature->members[i].type;
        if (!ir_is_pointer(type))
            continue;
        uint32_t length = length_beside(signature, i);
        arguments[i] = length == IR_NONE
                           ? emit_pointer(s, type)
                           : emit_buffer(s->builder, type->target, &arguments[length]);
    }
    return arguments;
}

static void emit_call_by_types(scope *s, const ir_function *function, bool is_always_allowed)
{
    ir_builder *b = s->builder;
    ir_operand *arguments = emit_arguments(s, function);
    if (!is_always_allowed)
        ir_emit_note(b, IR_PRIMITIVE_DOUBT,
                     arena_format(&s->module->arena,
                                  "the kernel may never call `%s` at that moment, or with those "
                                  "arguments",
                                  function->name));
    bool returns_pointer = function->type && ir_is_pointer(function->type->target);
    ir_operand result = ir_emit_call(b, ir_function_address(b->program, function), arguments,
                                     function->parameter_count, returns_pointer ? 64 : 0);
    if (returns_pointer)
        emit_escape(b, result);
}

/* Other modules may call such a function at any time. A pointer to plain data may stand for an
 * array, though, of which the call would get only one element. */
static bool is_open_registration(kernel_module *module, const ir_function *function)
{
    for (uint32_t i = 0; i < function->parameter_count; i++) {
        const ir_type *target = parameter_target(function, i);
        if (target && strcmp(target->name, "char") != 0 && is_plain_object(target))
            return false;
    }
    return strstr(function->name, "_register") && is_exported_to_modules(module, function);
}

void emit_operation(scope *s, const operation *op, const ir_function *function)
{
    ir_builder *b = s->builder;
    kernel_module *module = s->module;
    const ir_function *contract = find_contract(module, "call", op->record, op->member);
    b->location = function->location;
    emit_step(b, arena_format(&module->arena, "the kernel calls `%s`", function->name));
    if (!op->record && is_open_registration(module, function)) {
        call_model(module, b, "__memprove_register_once", NULL, 0, 0);
        emit_call_by_types(s, function, true);
        return;
    }
    if (!contract) {
        emit_call_by_types(s, function,
                           find_contract(module, "always", op->record, op->member) ||
                               find_contract(module, "always", op->record, NULL));
        return;
    }
    /* A binary attribute's functions take an open file first. */
    uint32_t subject = !strcmp(op->record->name, "struct bin_attribute");
    ir_operand arguments[] = {ir_function_address(b->program, function),
                              find_or_make_object(s, parameter_target(function, subject)),
                              op->table, op->holder};
    ir_emit_call(b, ir_function_address(b->program, contract), arguments, COUNT_OF(arguments), 0);
}
