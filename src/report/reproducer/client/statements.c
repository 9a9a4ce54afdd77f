/* Each action is one statement, and statements that repeat become a loop. A buffer is a heap block
 * of exactly its size, so that the sanitizer sees an access beside it. */
#include "report/reproducer/client/statements.h"

#include "explain/literal.h"
#include "report/reproducer/client/callbacks.h"
#include "report/reproducer/client/streams.h"
#include "report/reproducer/inputs.h"

#include <inttypes.h>

enum { LONGEST_ROUND = 6, FEWEST_ROUNDS = 3 };

typedef struct printer {
    speller s;
    const finding *finding;
    const char *own; /* the prefix of malloc and calloc for the client's own blocks */
    string_list lines;
    string_list kept; /* the names that are declared at the top */
    bool copies, opens_file;
} printer;

static const char *literal_of(const void *bytes, uint64_t count, arena *arena)
{
    text out = {0};
    text_add_literal(&out, bytes, count);
    return text_finish(&out, arena);
}

#define ADD_LINE(p, ...)                                                                           \
    arena_push((p)->s.arena, &(p)->lines, arena_format((p)->s.arena, __VA_ARGS__))

static bool is_declared(const printer *p, const script_variable *v)
{
    return v->shares_name || list_has(&p->kept, v->name);
}

/* The left side of the statement that first sets the variable. */
static const char *introduce(const printer *p, const script_variable *v)
{
    return is_declared(p, v) ? v->name : spell_variable_declaration(v, p->s.arena);
}

static const char *spell_size(const script_variable *v, arena *arena)
{
    if (!v->type || v->type->size == 1 || !v->size || v->size % v->type->size)
        return arena_format(arena, "%" PRIu64, v->size);
    if (v->size == v->type->size)
        return arena_format(arena, "sizeof *%s", v->name);
    return arena_format(arena, "%" PRIu64 " * sizeof *%s", v->size / v->type->size, v->name);
}

static void declare_stream(printer *p, const script_variable *v)
{
    text contents = {0};
    if (files_can_answer(&p->finding->transcript))
        gather_stream(&p->finding->transcript, v->object, &contents);
    p->opens_file |= contents.count != 0;
    if (contents.count)
        ADD_LINE(p, "%s = file_with(%s, %u);", introduce(p, v),
                 literal_of(contents.items, contents.count, p->s.arena), contents.count);
    else
        ADD_LINE(p, "%s = tmpfile();", introduce(p, v));
    vec_free(&contents);
}

static void declare_block(printer *p, const script_variable *v)
{
    const char *size = spell_size(v, p->s.arena), *left = introduce(p, v);
    script_variable unnamed = *v;
    unnamed.form = FORM_COPY;
    if (v->form == FORM_STACK) {
        ADD_LINE(p, "%s = __builtin_alloca(%s); /* not the library's to free */", left, size);
        if (v->bytes)
            ADD_LINE(p, "memcpy(%s, %s, %s);", v->name, literal_of(v->bytes, v->size, p->s.arena),
                     size);
        else if (v->is_zeroed)
            ADD_LINE(p, "memset(%s, 0, %s);", v->name, size);
    } else if (!v->size && v->is_faulted && p->s.script->overruns_empty_block) {
        ADD_LINE(p, "%s = (void *)((char *)%smalloc(16) + 16); /* 0 bytes */", left, p->own);
    } else if (v->bytes) {
        p->copies = true;
        ADD_LINE(p, "%s = %s;", left, spell_start(&p->s, &unnamed));
    } else {
        ADD_LINE(p, v->is_zeroed ? "%s = %scalloc(1, %s);" : "%s = %smalloc(%s);", left, p->own,
                 size);
    }
}

static void declare(printer *p, const script_variable *v)
{
    p->copies |= v->form == FORM_COPY;
    if (v->form == FORM_STREAM)
        declare_stream(p, v);
    else if (v->form == FORM_HEAP || v->form == FORM_STACK)
        declare_block(p, v);
    else if (v->form == FORM_LOCAL && !v->is_set_whole && !is_declared(p, v))
        ADD_LINE(p, v->is_zeroed ? "%s = {0};" : "%s;", introduce(p, v));
}

/* `is_first` tells whether the variable has been set before. */
static const char *spell_target(const printer *p, script_value target, bool is_first)
{
    const script_variable *v = &p->s.script->variables.items[target.index];
    return target.kind == SCRIPT_POINTER || (v->form == FORM_LOCAL && v->is_set_whole && is_first)
               ? introduce(p, v)
               : spell_script_value(&p->s, target);
}

static void add_statement(printer *p, const script_action *action)
{
    const speller *s = &p->s;
    const char *target = !action->target.kind ? NULL
                         : action->values ? spell_target(p, action->target, !action->is_in_place)
                                          : spell_script_value(s, action->target);
    if (action->kind == ACTION_DECLARE) {
        declare(p, &s->script->variables.items[action->target.index]);
    } else if (action->kind == ACTION_CALL) {
        ADD_LINE(p, "%s%s%s;%s", target ? target : "", target ? " = " : "", spell_call(s, action),
                 action->meets_failure ? " /* an allocation fails in here */" : "");
    } else if (action->kind == ACTION_COPY) {
        ADD_LINE(p, "memcpy(%s, %s, %" PRIu64 ");", target,
                 literal_of(action->bytes, action->count, s->arena), action->count);
    } else if (action->kind == ACTION_FILL) {
        script_value byte = {SCRIPT_NUMBER, &(ir_type){.name = "char", .size = 1},
                             .number = *action->bytes};
        ADD_LINE(p, "memset(%s, %s, %" PRIu64 ");", target, spell_script_value(s, byte),
                 action->count);
    } else if (action->kind == ACTION_FREE) {
        ADD_LINE(p, "free(%s);", target);
    } else if (target && action->values &&
               strcmp(target, spell_script_value(s, *action->values)) != 0) {
        ADD_LINE(p, "%s = %s;", target, spell_script_value(s, *action->values));
    }
}

static uint32_t count_rounds(const string_list *lines, uint32_t first, uint32_t length)
{
    uint32_t end = first + length;
    while (end < lines->count && strcmp(lines->items[end], lines->items[end - length]) == 0)
        end++;
    return (end - first) / length;
}

/* No two declarations are alike, so none gets into a loop. */
static void write_lines(text *out, const string_list *lines)
{
    for (uint32_t at = 0; at < lines->count;) {
        uint32_t length = 1, rounds = 1;
        while (length <= LONGEST_ROUND &&
               (rounds = count_rounds(lines, at, length)) < FEWEST_ROUNDS)
            length++;
        if (rounds < FEWEST_ROUNDS) {
            text_format(out, "    %s\n", lines->items[at++]);
            continue;
        }
        text_format(out, "    for (int i = 0; i < %u; i++)%s\n", rounds, length > 1 ? " {" : "");
        for (uint32_t i = 0; i < length; i++)
            text_format(out, "        %s\n", lines->items[at + i]);
        text_add(out, length > 1 ? "    }\n" : "");
        at += rounds * length;
    }
}

static void write_kept(printer *p, text *out)
{
    vec_each (v, &p->s.script->variables) {
        if (!v->is_kept)
            continue;
        text_format(out, "%s    static %s;\n",
                    p->kept.count ? "" : "    /* Still in use at the end, and so no leaks. */\n",
                    spell_variable_declaration(v, p->s.arena));
        add_once(&p->kept, v->name, p->s.arena);
    }
}

static void write_helpers(text *out, const printer *p)
{
    if (p->copies && is_leak(p->finding))
        text_format(out,
                    "static void *heap_copy(const char *bytes, size_t size)\n{\n"
                    "    void *copy = memcpy(%smalloc(size), bytes, size);\n"
                    "    __lsan_ignore_object(copy);\n    return copy;\n}\n\n",
                    p->own);
    else if (p->copies)
        text_format(out,
                    "static void *heap_copy(const char *bytes, size_t size)\n{\n"
                    "    return memcpy(%smalloc(size), bytes, size);\n}\n\n",
                    p->own);
    if (p->opens_file)
        text_add(out, "static FILE *file_with(const char *bytes, size_t size)\n{\n"
                      "    FILE *file = tmpfile();\n    fwrite(bytes, 1, size, file);\n"
                      "    rewind(file);\n    return file;\n}\n\n");
}

/* The memory behind those is built by the replay code. */
static string_list spell_given(const finding *finding, arena *arena)
{
    string_list given = {0};
    for (const finding_input *input = finding->inputs;
         input < finding->inputs + finding->input_count; input++)
        if (input->kind == INPUT_POINTER && is_chosen_by_caller(input))
            arena_push(arena, &given,
                       input->target
                           ? arena_format(arena, "(void *)pointed(%d, %s)", (int)input->target,
                                          spell_input(input, arena))
                           : arena_format(arena, "(void *)%s", spell_input(input, arena)));
    return given;
}

void write_client_function(text *out, const finding *finding, const char *head,
                           bool counts_allocations, arena *arena)
{
    const client_script *script = &finding->client;
    printer p = {{script, arena, .given = spell_given(finding, arena)},
                 finding,
                 .own = counts_allocations ? "__real_" : ""};
    text kept = {0};
    write_kept(&p, &kept);
    vec_each (action, &script->actions)
        add_statement(&p, action);
    write_helpers(out, &p);
    vec_each (callback, &script->callbacks)
        write_callback(out, &p.s, callback);
    text_format(out, "%s\n{\n%s", head, text_finish(&kept, arena));
    write_lines(out, &p.lines);
}
