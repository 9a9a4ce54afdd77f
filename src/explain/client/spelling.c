/* A script knows a place as a variable and a number of bytes. Where the types allow it, that is
 * written as members and elements, such as `stream->next_in`, and else with a cast. */
#include "explain/client/spelling.h"

#include "base/words.h"
#include "explain/literal.h"
#include "explain/values.h"
#include "logic/term.h"

#include <inttypes.h>
#include <math.h>

bool is_record(const ir_type *type)
{
    return type && (type->kind == IR_TYPE_STRUCT || type->kind == IR_TYPE_UNION);
}

bool has_name(const ir_type *type)
{
    if (!is_record(type))
        return true;
    return !strchr(type->name, '<') && !strstr(type->name, "__va_list") &&
           (type->is_public || strchr(type->name, ' '));
}

/* Without a header, the client has neither the system's definition nor room for one of its own. */
bool is_complete_in(const client_script *script, const ir_type *type)
{
    if (!is_record(type))
        return type->size;
    bool is_systems = type->location.file && has_prefix(type->location.file, "/usr/include/");
    return type->size && has_name(type) && (script->has_header ? type->is_public : !is_systems);
}

static const char *spell_parameters(const ir_type *function, arena *arena)
{
    text list = {0};
    for (uint32_t i = 0; i < function->member_count; i++)
        text_format(&list, "%s%s", i ? ", " : "",
                    spell_declaration(function->members[i].type, "", arena));
    size_t length = strlen(function->name);
    if (length > 4 && strcmp(function->name + length - 4, "...)") == 0)
        text_add(&list, list.count ? ", ..." : "");
    else if (!list.count)
        text_add(&list, "void");
    return text_finish(&list, arena);
}

/* The recursion is as deep as the declarator. */
const char *spell_declaration(const ir_type *type, const char *inner, arena *arena)
{
    bool is_const = false;
    for (; type && type->kind >= IR_TYPE_POINTER && !is_record(type); type = type->target) {
        const ir_type *target = type->target;
        if (type->kind == IR_TYPE_ARRAY) {
            inner = arena_format(arena, "%s[%" PRIu64 "]", inner,
                                 target->size ? type->size / target->size : 0);
        } else if (type->kind == IR_TYPE_FUNCTION) {
            inner = arena_format(arena, "%s(%s)", inner, spell_parameters(type, arena));
        } else {
            bool binds =
                target && (target->kind == IR_TYPE_ARRAY || target->kind == IR_TYPE_FUNCTION);
            inner =
                arena_format(arena, binds ? "(*%s%s)" : "*%s%s", is_const ? "const " : "", inner);
            is_const = type->target_is_const;
        }
    }
    const char *base = type && has_name(type) ? type->name : "void";
    return arena_format(arena, "%s%s%s%s", is_const ? "const " : "",
                        strcmp(base, "struct _IO_FILE") == 0 ? "FILE" : base, *inner ? " " : "",
                        inner);
}

const char *spell_variable_declaration(const script_variable *v, arena *arena)
{
    const char *pointer = arena_format(arena, "*%s", v->name);
    if (v->form == FORM_STREAM)
        return arena_format(arena, "FILE %s", pointer);
    bool is_itself = v->form == FORM_LOCAL || (v->form == FORM_RECEIVED && v->type);
    return spell_declaration(v->type, is_itself ? v->name : pointer, arena);
}

static const char *spell_real(uint64_t bits, const ir_type *type, arena *arena)
{
    double real = type->size > 8 ? 0 : real_from_bits(bits, (unsigned)type->size * 8);
    if (!isfinite(real))
        return isnan(real) ? "__builtin_nan(\"\")"
               : real < 0  ? "-__builtin_inf()"
                           : "__builtin_inf()";
    const char *digits = arena_format(arena, "%.17g", real);
    return strpbrk(digits, ".e") ? digits : arena_format(arena, "%s.0", digits);
}

static const char *spell_integer(const speller *s, uint64_t bits, const ir_type *type)
{
    unsigned width = (unsigned)MIN(type->size, 8) * 8;
    bits &= bit_mask(width);
    for (uint32_t i = 0; i < type->enumerator_count; i++)
        if (((uint64_t)type->enumerators[i].value & bit_mask(width)) == bits &&
            (s->script->has_header || s->is_for_reader))
            return type->enumerators[i].name;
    if (strcmp(type->name, "char") == 0 && bits >= ' ' && bits <= '~' && !strchr("'\\`", (int)bits))
        return arena_format(s->arena, "'%c'", (int)bits);
    if (type->is_signed && bits != UINT64_C(1) << 63)
        return arena_format(s->arena, "%" PRId64, signed_value(bits, width));
    return arena_format(s->arena, bits > INT32_MAX ? "%#" PRIx64 : "%" PRIu64, bits);
}

static const char *spell_number(const speller *s, uint64_t bits, const ir_type *type)
{
    if (!type || type->kind == IR_TYPE_POINTER)
        return bits ? arena_format(s->arena, "(void *)%#" PRIx64, bits) : "NULL";
    return type->kind == IR_TYPE_FLOAT ? spell_real(bits, type, s->arena)
                                       : spell_integer(s, bits, type);
}

static const ir_type *pointee_of(const speller *s, const script_variable *v)
{
    const ir_type *type = v->form == FORM_RECEIVED && v->type ? v->type->target : v->type;
    return type && is_complete_in(s->script, type) ? type : NULL;
}

/* The members and indices that lead to a value of the wanted type at this offset, or NULL. */
static const char *path_to(const speller *s, const ir_type *type, uint64_t offset,
                           const ir_type *wanted)
{
    if (!offset && (wanted ? type == wanted : type->kind == IR_TYPE_POINTER))
        return "";
    if (type->kind == IR_TYPE_ARRAY && type->target->size) {
        const char *rest = path_to(s, type->target, offset % type->target->size, wanted);
        return rest ? arena_format(s->arena, "[%" PRIu64 "]%s", offset / type->target->size, rest)
                    : NULL;
    }
    for (uint32_t i = 0; is_record(type) && i < type->member_count; i++) {
        const ir_member *m = &type->members[i];
        const char *rest =
            m->is_bit_field || offset < m->offset || offset >= m->offset + m->type->size
                ? NULL
                : path_to(s, m->type, offset - m->offset, wanted);
        if (rest)
            return m->name ? arena_format(s->arena, ".%s%s", m->name, rest) : rest;
    }
    return NULL;
}

const char *spell_start(const speller *s, const script_variable *v)
{
    if (v->form == FORM_LOCAL)
        return arena_format(s->arena, "&%s", v->name);
    if (s->is_for_reader && v->preview && v->use_count == 1)
        return v->preview;
    if (v->form < FORM_LITERAL)
        return v->name;
    text literal = {0};
    text_add_literal(&literal, v->bytes, v->size - (v->size && !v->bytes[v->size - 1]));
    const char *bytes = text_finish(&literal, s->arena);
    return v->form == FORM_COPY
               ? arena_format(s->arena, "heap_copy(%s, %" PRIu64 ")", bytes, v->size)
               : bytes;
}

static const char *spell_pointer(const speller *s, const script_variable *v, int64_t offset)
{
    const ir_type *element = v->form < FORM_LITERAL ? pointee_of(s, v) : NULL;
    if (!offset)
        return spell_start(s, v);
    if (element && offset % (int64_t)element->size == 0)
        return arena_format(s->arena, "%s + %" PRId64, spell_start(s, v),
                            offset / (int64_t)element->size);
    return arena_format(s->arena, "(char *)%s + %" PRId64, spell_start(s, v), offset);
}

static const char *spell_content(const speller *s, const script_variable *v, script_value place)
{
    const ir_type *element = place.number >= 0 ? pointee_of(s, v) : NULL;
    uint64_t offset = (uint64_t)place.number;
    const char *path = element ? path_to(s, element, offset % element->size, place.type) : NULL;
    if (!path)
        return arena_format(s->arena, "*(%s)(%s)",
                            place.type ? spell_declaration(place.type, "*", s->arena) : "void **",
                            spell_pointer(s, v, place.number));
    if (v->form == FORM_LOCAL)
        return arena_format(s->arena, "%s%s", v->name, path);
    if (offset >= element->size || v->size > element->size || *path == '[')
        return arena_format(s->arena, "%s[%" PRIu64 "]%s", v->name, offset / element->size, path);
    return *path ? arena_format(s->arena, "%s->%s", v->name, path + 1)
                 : arena_format(s->arena, "*%s", v->name);
}

const char *spell_script_value(const speller *s, script_value value)
{
    switch (value.kind) {
    case SCRIPT_NUMBER:
        return spell_number(s, (uint64_t)value.number, value.type);
    case SCRIPT_POINTER:
        return spell_pointer(s, &s->script->variables.items[value.index], value.number);
    case SCRIPT_CONTENT:
        return spell_content(s, &s->script->variables.items[value.index], value);
    case SCRIPT_CALLBACK:
        return s->script->callbacks.items[value.index].name;
    case SCRIPT_GIVEN:
        return value.index < s->given.count ? s->given.items[value.index]
               : s->is_for_reader           ? "..."
                                            : "NULL";
    default:
        return arena_format(s->arena, "(%s){0}", spell_declaration(value.type, "", s->arena));
    }
}

const char *spell_call(const speller *s, const script_action *call)
{
    text out = {0};
    text_format(&out, "%s(", call->function->name);
    for (uint64_t i = 0; i < call->count; i++)
        text_format(&out, "%s%s", i ? ", " : "", spell_script_value(s, call->values[i]));
    text_add(&out, ")");
    return text_finish(&out, s->arena);
}
