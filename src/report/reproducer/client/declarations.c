/* A function with a public header is declared by including that, as its users would. For a library
 * without one, the client repeats the prototypes and the structs that it touches. */
#include "report/reproducer/client/declarations.h"

#include "base/map.h"
#include "base/words.h"
#include "explain/client/spelling.h"
#include "report/source.h"

#include <ctype.h>
#include <inttypes.h>

typedef struct declarer {
    const client_script *script;
    arena *arena;
    text names, definitions;
    string_map named, defined;
} declarer;

const source_unit *unit_of_entry(const reproduced_program *program)
{
    return &program->units[program->entry->unit < program->unit_count ? program->entry->unit : 0];
}

/* One of the unit's -I folders if the header is in there, else the header's own. */
static const char *folder_for(const source_unit *unit, const char *header, arena *arena)
{
    const char *found = NULL;
    for (uint32_t i = 0; i < unit->flag_count; i++) {
        const char *flag = unit->flags[i];
        if (!has_prefix(flag, "-I") || (!flag[2] && i + 1 == unit->flag_count))
            continue;
        const char *folder =
            absolute_path(unit->directory, flag[2] ? flag + 2 : unit->flags[i + 1], arena);
        if (has_prefix(header, folder) && header[strlen(folder)] == '/' &&
            (!found || strlen(folder) > strlen(found)))
            found = folder;
    }
    return found ? found
                 : arena_format(arena, "%.*s", (int)(strrchr(header, '/') - header), header);
}

/* An #include line has no escapes. */
static bool can_be_included(const char *name)
{
    for (const char *at = name; *at; at++)
        if (iscntrl((unsigned char)*at) || *at == '"' || *at == '\\' || has_prefix(at, "??"))
            return false;
    return true;
}

static uint64_t alignment_of(const ir_type *type)
{
    uint64_t alignment = type->kind == IR_TYPE_ARRAY ? alignment_of(type->target)
                         : is_record(type)           ? 1
                                                     : MAX(type->size & -type->size, 1);
    for (uint32_t i = 0; is_record(type) && i < type->member_count; i++) {
        uint64_t inner = alignment_of(type->members[i].type);
        alignment = MAX(alignment, inner);
    }
    return alignment;
}

static uint64_t round_up(uint64_t size, uint64_t alignment)
{
    return (size + alignment - 1) / alignment * alignment;
}

static bool has_natural_layout(const ir_type *record)
{
    uint64_t end = 0;
    for (const ir_member *m = record->members; m < record->members + record->member_count; m++) {
        if (m->is_bit_field ||
            (record->kind == IR_TYPE_STRUCT && m->offset != round_up(end, alignment_of(m->type))))
            return false;
        end = MAX(end, m->offset + m->type->size);
    }
    return record->size == round_up(end, alignment_of(record));
}

static void name_records_in(declarer *d, const ir_type *type)
{
    for (; type && !is_record(type); type = type->target)
        for (uint32_t i = 0; i < type->member_count; i++)
            name_records_in(d, type->members[i].type);
    if (!type || !has_name(type) || string_map_get(&d->named, type->name) ||
        strcmp(type->name, "struct _IO_FILE") == 0)
        return;
    string_map_put(&d->named, type->name, 1);
    if (strchr(type->name, ' '))
        text_format(&d->names, "%s;\n", type->name);
    else if (!d->script->has_header && is_complete_in(d->script, type))
        text_format(&d->names, "typedef %s %s %s;\n",
                    type->kind == IR_TYPE_UNION ? "union" : "struct", type->name, type->name);
}

static void define_record(declarer *d, const ir_type *type);
static void write_members(declarer *d, text *out, const ir_type *record, int indent);

static void write_member(declarer *d, text *out, const ir_member *m, int indent)
{
    const ir_type *element = m->type;
    const char *inner = m->name ? m->name : "";
    for (; element->kind == IR_TYPE_ARRAY && element->target->size; element = element->target)
        inner =
            arena_format(d->arena, "%s[%" PRIu64 "]", inner, element->size / element->target->size);
    text_format(out, "%*s", indent, "");
    if (is_record(element) && !is_complete_in(d->script, element)) {
        text_add(out, element->kind == IR_TYPE_UNION ? "union" : "struct");
        write_members(d, out, element, indent);
        text_format(out, "%s%s;\n", *inner ? " " : "", inner);
        return;
    }
    define_record(d, element);
    text_format(out, "%s;\n", spell_declaration(element, inner, d->arena));
}

static void write_gap(text *out, const ir_type *record, uint64_t start, uint64_t end, int indent)
{
    if (start < end)
        text_format(out, "%*sunsigned char bytes_from_%" PRIu64 "[%" PRIu64 "];\n", indent, "",
                    start, end - (record->kind == IR_TYPE_UNION ? 0 : start));
}

/* The widths of bit fields are not known, so those become bytes in a packed struct. */
static void write_members(declarer *d, text *out, const ir_type *record, int indent)
{
    bool is_packed = !has_natural_layout(record);
    uint64_t end = 0;
    text_add(out, " {\n");
    for (const ir_member *m = record->members; m < record->members + record->member_count; m++) {
        if (m->is_bit_field)
            continue;
        write_gap(out, record, end, is_packed ? m->offset : 0, indent + 4);
        write_member(d, out, m, indent + 4);
        end = MAX(end, m->offset + m->type->size);
    }
    write_gap(out, record, end, is_packed ? record->size : 0, indent + 4);
    text_format(out, "%*s}%s", indent, "", is_packed ? " __attribute__((packed))" : "");
}

/* The recursion is as deep as structs lie within structs. */
static void define_record(declarer *d, const ir_type *type)
{
    name_records_in(d, type);
    if (d->script->has_header || !is_record(type) || !is_complete_in(d->script, type) ||
        string_map_get(&d->defined, type->name))
        return;
    string_map_put(&d->defined, type->name, 1);
    text body = {0};
    if (!strchr(type->name, ' '))
        text_add(&body, type->kind == IR_TYPE_UNION ? "union " : "struct ");
    text_add(&body, type->name);
    write_members(d, &body, type, 0);
    text_format(&d->definitions, "%s;\n", text_finish(&body, d->arena));
}

static void define_types_of(declarer *d, script_value value)
{
    if (value.kind != SCRIPT_CONTENT && (value.kind != SCRIPT_POINTER || !value.number))
        return;
    const script_variable *v = &d->script->variables.items[value.index];
    define_record(d, v->form == FORM_RECEIVED && v->type ? v->type->target : v->type);
}

static void define_touched_records(declarer *d)
{
    vec_each (action, &d->script->actions) {
        if (action->kind == ACTION_DECLARE)
            define_record(d, d->script->variables.items[action->target.index].type);
        define_types_of(d, action->target);
        for (uint64_t i = 0; action->values && i < action->count; i++)
            define_types_of(d, action->values[i]);
    }
    vec_each (callback, &d->script->callbacks)
        name_records_in(d, callback->type);
}

static void write_prototype(declarer *d, text *out, const ir_function *function)
{
    name_records_in(d, function->type);
    text_format(out, "%s;\n",
                function->type ? spell_declaration(function->type, function->name, d->arena)
                               : arena_format(d->arena, "void %s(void)", function->name));
}

void write_declarations(text *out, const reproduced_program *program, const client_script *script,
                        string_list *folders, arena *arena)
{
    declarer d = {script, .arena = arena};
    string_list done = {0};
    text prototypes = {0};
    vec_each (action, &script->actions) {
        const ir_function *function = action->function;
        if (!function || list_has(&done, function->header ? function->header : function->name))
            continue;
        const char *header = function->header ? absolute_path(NULL, function->header, arena) : NULL;
        const char *folder = header ? folder_for(unit_of_entry(program), header, arena) : NULL;
        if (header && can_be_included(header + strlen(folder))) {
            text_format(out, "#include \"%s\"\n", header + strlen(folder) + 1);
            add_once(folders, *folder ? folder : "/", arena);
            add_once(&done, function->header, arena);
        } else if (!list_has(&done, function->name)) {
            write_prototype(&d, &prototypes, function);
            add_once(&done, function->name, arena);
        }
    }
    if (!script->has_header)
        define_touched_records(&d);
    text_format(out, "%s%s%s\n", text_finish(&d.names, arena), text_finish(&d.definitions, arena),
                text_finish(&prototypes, arena));
    string_map_free(&d.named);
    string_map_free(&d.defined);
}
