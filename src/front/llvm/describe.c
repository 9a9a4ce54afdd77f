/* Rebuilds source expressions from the instructions and the debug types, for traces. Casts are left
 * out, and an expression that grows long or has an unknown part gets no text. */
#include "front/llvm/lower.h"

#include <stdarg.h>
#include <stdio.h>

enum { LONGEST_TEXT = 100, DEEPEST_MEMBER = 32 };

__attribute__((format(printf, 2, 3))) static const char *phrase(lowering *l, const char *format,
                                                                ...)
{
    char buffer[LONGEST_TEXT];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(buffer, sizeof buffer, format, arguments);
    va_end(arguments);
    return length < LONGEST_TEXT ? arena_string(&l->scratch, buffer) : NULL;
}

static bool is_kind(const ir_type *type, ir_type_kind kind)
{
    return type && type->kind == kind;
}

static bool is_record(const ir_type *type)
{
    return is_kind(type, IR_TYPE_STRUCT) || is_kind(type, IR_TYPE_UNION);
}

static const char *value_text(lowering *l, description value)
{
    if (!value.text || !value.is_address || is_kind(value.type, IR_TYPE_ARRAY))
        return value.text;
    return value.text[0] == '*' ? value.text + 1 : phrase(l, "&%s", value.text);
}

/* As the operand of a binary operator, or with `is_postfix` of [] and ->. */
static const char *operand_text(lowering *l, description value, bool is_postfix)
{
    const char *text = value_text(l, value);
    if (text && (value.is_compound || (is_postfix && (text[0] == '*' || text[0] == '&'))))
        return phrase(l, "(%s)", text);
    return text;
}

const char *kept_text(lowering *l, description value)
{
    const char *text = l->builder.function->is_model ? NULL : value_text(l, value);
    return text ? arena_string(&l->linker->program->arena, text) : NULL;
}

description describe_binary(lowering *l, description a, const char *sign, description b)
{
    const char *left = operand_text(l, a, false), *right = operand_text(l, b, false);
    return (description){left && right ? phrase(l, "%s %s %s", left, sign, right) : NULL, NULL,
                         false, true};
}

const char *name_as_called(LLVMValueRef call, const ir_function *callee)
{
    LLVMValueRef symbol = LLVMGetCalledValue(call);
    bool is_declared = LLVMIsAFunction(symbol) && LLVMIsDeclaration(symbol);
    return is_declared ? symbol_name(symbol) : callee->name;
}

description describe_call(lowering *l, LLVMValueRef call, const ir_function *callee,
                          description pointer)
{
    description result = {.type = callee && callee->type ? callee->type->target : NULL};
    const char *name = callee ? name_as_called(call, callee) : operand_text(l, pointer, true);
    const char *arguments = "";
    for (unsigned i = 0; arguments && i < LLVMGetNumArgOperands(call); i++) {
        const lowered *argument = map_get_pointer(&l->values, (uintptr_t)LLVMGetOperand(call, i));
        const char *text = argument ? value_text(l, argument->source) : NULL;
        arguments = phrase(l, "%s%s%s", arguments, i ? ", " : "", text ? text : "...");
    }
    if (name && arguments)
        result.text = phrase(l, "%s(%s)", name, arguments);
    if (name && !result.text)
        result.text = phrase(l, "%s(...)", name);
    return result;
}

description describe_target(lowering *l, description pointer)
{
    if (pointer.is_address)
        return (description){pointer.text, pointer.type, false, false};
    const char *text = operand_text(l, pointer, false);
    return (description){text ? phrase(l, "*%s", text) : NULL,
                         is_kind(pointer.type, IR_TYPE_POINTER) ? pointer.type->target : NULL,
                         false, false};
}

static description address_of(description place)
{
    place.is_address = true;
    return place;
}

/* Among the members that hold the offset, one that starts there with this size is best. */
static const ir_member *member_at(const ir_type *record, uint64_t offset, uint64_t size)
{
    const ir_member *found = NULL;
    for (uint32_t i = 0; i < record->member_count; i++) {
        const ir_member *member = &record->members[i];
        if (member->offset == offset && member->type->size == size)
            return member;
        if (!found && offset >= member->offset && offset - member->offset < member->type->size)
            found = member;
    }
    return found;
}

static description select_member(lowering *l, description place, const ir_member *member)
{
    const char *text = place.text;
    if (member->is_bit_field) /* several may share the bytes that are accessed */
        return (description){0};
    if (text && member->name)
        text = text[0] == '*'
                   ? phrase(l, text[1] == '*' ? "(%s)->%s" : "%s->%s", text + 1, member->name)
                   : phrase(l, "%s.%s", text, member->name);
    return (description){text, member->type, false, false};
}

static description select_element(lowering *l, description place, const char *index)
{
    const char *array = operand_text(l, place, true);
    return (description){array ? phrase(l, "%s[%s]", array, index ? index : "...") : NULL,
                         place.type ? place.type->target : NULL, false, false};
}

/* Goes one level down, to the member or element that holds *offset. */
static bool descend(lowering *l, description *place, uint64_t *offset, uint64_t size)
{
    if (is_kind(place->type, IR_TYPE_ARRAY) && place->type->target->size) {
        uint64_t element_size = place->type->target->size;
        *place = select_element(l, *place,
                                phrase(l, "%llu", (unsigned long long)(*offset / element_size)));
        *offset %= element_size;
        return true;
    }
    const ir_member *member = is_record(place->type) ? member_at(place->type, *offset, size) : NULL;
    if (!member)
        return false;
    *place = select_member(l, *place, member);
    *offset -= member->offset;
    return true;
}

/* Clang drops the steps to a first member or element where they add nothing to an address. */
static description descend_to(lowering *l, description place, uint64_t size, bool to_scalar)
{
    uint64_t offset = 0;
    for (int i = 0; i < DEEPEST_MEMBER && place.type && (to_scalar || place.type->size > size); i++)
        if (!descend(l, &place, &offset, size))
            break;
    return place;
}

description describe_access(lowering *l, description pointer, uint64_t size)
{
    description place = descend_to(l, describe_target(l, pointer), size, true);
    if (place.type && place.type->size != size)
        place.type = NULL;
    return place;
}

const ir_type *record_type(lowering *l, description pointer, LLVMTypeRef type)
{
    uint64_t size = size_of(l->linker, type);
    const char *name = LLVMGetStructName(type);
    const char *tag = name ? strchr(name, '.') : NULL;
    if (!tag)
        return NULL;
    int length = (int)strcspn(++tag, ".");
    const char *source = phrase(l, "%.*s %.*s", (int)(tag - 1 - name), name, length, tag);
    const ir_type *named = source ? debug_record(&l->linker->debug, source) : NULL;
    if (!named && source) /* by its typedef */
        named = debug_record(&l->linker->debug, source + (tag - name));
    if (named && named->size == size)
        return named;
    pointer.text = NULL;
    const ir_type *target = descend_to(l, describe_target(l, pointer), size, false).type;
    return is_record(target) && target->size == size ? target : NULL;
}

description describe_member(lowering *l, description pointer, const ir_type *record,
                            uint64_t offset, uint64_t size)
{
    const ir_member *member = record ? member_at(record, offset, size) : NULL;
    if (!member)
        return (description){0};
    description place = describe_target(l, pointer), inner = place;
    uint64_t start = 0;
    for (int i = 0; i < DEEPEST_MEMBER && inner.type != record; i++)
        if (!descend(l, &inner, &start, record->size))
            break;
    return address_of(select_member(l, inner.type == record ? inner : place, member));
}

description describe_element(lowering *l, description pointer, description index, bool is_array)
{
    description place = describe_target(l, pointer);
    if (is_array && is_record(place.type))
        descend(l, &place, &(uint64_t){0}, place.type->size);
    const char *position = value_text(l, index);
    if (is_array || (pointer.is_address && is_kind(place.type, IR_TYPE_ARRAY)))
        return address_of(select_element(l, place, position));
    /* An array that has decayed to the address of its first element. */
    size_t length = pointer.is_address && pointer.text ? strlen(pointer.text) : 0;
    if (length > 3 && strcmp(pointer.text + length - 3, "[0]") == 0)
        pointer = (description){.text = phrase(l, "%.*s", (int)length - 3, pointer.text)};
    description base = {.text = operand_text(l, pointer, true)};
    return (description){select_element(l, base, position).text, place.type, true, false};
}

static description describe_global(lowering *l, ir_operand address)
{
    const ir_global *global = l->linker->program->globals.items[address.index];
    description place = {global->name, global->type, false, false};
    uint64_t offset = address.value;
    for (int i = 0; offset && i < DEEPEST_MEMBER; i++)
        if (!descend(l, &place, &offset, 0))
            break;
    return offset ? (description){0} : address_of(place);
}

description describe_constant(lowering *l, LLVMValueRef constant, const lowered *value)
{
    ir_operand scalar = value->parts[0];
    LLVMBool is_rounded;
    if (LLVMIsAConstantFP(constant) && value->count == 1)
        return (description){.text =
                                 phrase(l, "%g", LLVMConstRealGetDouble(constant, &is_rounded))};
    if (value->count != 1 || scalar.kind == IR_UNINITIALISED)
        return (description){0};
    if (scalar.kind == IR_GLOBAL)
        return describe_global(l, scalar);
    if (scalar.kind == IR_FUNCTION)
        return (description){.text = l->linker->program->functions.items[scalar.index]->name};
    if (LLVMIsAConstantPointerNull(constant))
        return (description){.text = "NULL"};
    long long number =
        scalar.width == 1 ? (long long)scalar.value : ir_signed(scalar.value, scalar.width);
    return (description){.text = phrase(l, "%lld", number)};
}
