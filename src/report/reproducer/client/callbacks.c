/* An allocator passes its request on to the C library. Any other callback does what the execution's
 * did, by the number of the call where they differ:
 *
 *     static int my_compare(const void *a, const void *b)
 *     {
 *         static int calls;
 *         switch (++calls) {
 *         case 2:
 *             return -1;
 *         }
 *         return 0;
 *     } */
#include "report/reproducer/client/callbacks.h"

#include "explain/literal.h"

#include <inttypes.h>

/* The client's own contexts are numbers below this. */
enum { FIRST_ADDRESS = 4096 };

static char name_of(uint32_t parameter)
{
    return (char)('a' + parameter - 1);
}

static void write_head(text *out, const speller *s, const script_callback *callback)
{
    const ir_type *type = callback->type;
    text head = {0};
    text_format(&head, "%s(%s", callback->name, type->member_count ? "" : "void");
    for (uint32_t i = 0; i < type->member_count; i++)
        text_format(
            &head, "%s%s", i ? ", " : "",
            spell_declaration(type->members[i].type, (char[]){name_of(i + 1), 0}, s->arena));
    text_add(&head, ")");
    text_format(out, "static %s\n{\n",
                spell_declaration(type->target, text_finish(&head, s->arena), s->arena));
}

/* If it never got a block, that is in a parameter that was always NULL. */
static const char *spell_block(const script_callback *callback, arena *arena)
{
    uint32_t parameter = callback->block_parameter;
    for (uint32_t i = 0; !callback->block_parameter && i < callback->type->member_count; i++) {
        const ir_type *type = callback->type->members[i].type;
        if (type->kind == IR_TYPE_POINTER && !type->target && !type->target_is_const &&
            !(callback->number_parameters >> i & 1))
            parameter = i + 1;
    }
    char name = name_of(parameter);
    if (parameter && callback->number_parameters >> (parameter - 1) & 1)
        return arena_format(arena, "(size_t)%c < %d ? NULL : %c", name, FIRST_ADDRESS, name);
    return parameter ? arena_format(arena, "%c", name) : "NULL";
}

/* The sizes are the last two of the widest integers. A narrower one asks for zeroed memory. */
static void write_allocation(text *out, const script_callback *callback, arena *arena)
{
    const ir_type *type = callback->type;
    char count = 0, size = '1', zeroes = 0;
    uint64_t widest = 0;
    for (const ir_member *m = type->members; m < type->members + type->member_count; m++)
        widest = m->type->kind == IR_TYPE_INTEGER ? MAX(widest, m->type->size) : widest;
    for (uint32_t i = 0; i < type->member_count; i++) {
        const ir_type *given = type->members[i].type;
        if (given->kind == IR_TYPE_INTEGER && given->size == widest) {
            count = size == '1' ? '\0' : size;
            size = name_of(i + 1);
        } else if (given->kind == IR_TYPE_INTEGER) {
            zeroes = name_of(i + 1);
        }
    }
    const char *bytes = count ? arena_format(arena, "(size_t)%c * %c", count, size)
                              : arena_format(arena, "%c", size);
    const char *block = spell_block(callback, arena);
    if (strcmp(callback->kind, "realloc") == 0)
        text_format(
            out, "    if (%c)\n        return realloc(%s, %c);\n    free(%s);\n    return NULL;\n",
            size, block, size, block);
    else if (zeroes)
        text_format(out, "    return %c ? calloc(1, %s) : malloc(%s);\n", zeroes, bytes, bytes);
    else if (strcmp(callback->kind, "calloc") == 0)
        text_format(out, "    return calloc(%c, %c);\n", count ? count : '1', size);
    else
        text_format(out, "    return malloc(%s);\n", bytes);
}

static const char *spell_return(const speller *s, const ir_type *type, const callback_run *run)
{
    if (!type)
        return "return;";
    if (run->returned_parameter)
        return arena_format(s->arena, "return %c;", name_of(run->returned_parameter));
    script_value result = {SCRIPT_NUMBER, type, .number = (int64_t)run->result};
    return arena_format(s->arena, "return %s;", spell_script_value(s, result));
}

/* The sanitizer decides whether that is an error. */
static void write_fault(text *out, const script_callback *callback, const char *indent)
{
    char name = name_of(callback->faulty_parameter);
    if (callback->fault_is_write)
        text_format(out, "%smemset(%c, 'a', %" PRIu64 "U);\n", indent, name, callback->fault_size);
    else
        text_format(out,
                    "%sfor (size_t at = 0; at < %" PRIu64 "U; at++)\n"
                    "%s    (void)((const volatile char *)%c)[at];\n",
                    indent, callback->fault_size, indent, name);
}

static const char *spell_run(const speller *s, const script_callback *callback,
                             const callback_run *run, bool is_case)
{
    const char *indent = is_case ? "        " : "    ";
    text out = {0};
    vec_each (write, &run->writes) {
        text_format(&out, "%smemcpy(%c, ", indent, name_of(write->parameter));
        text_add_literal(&out, write->bytes, write->count);
        text_format(&out, ", %" PRIu64 ");\n", write->count);
    }
    if (callback->faulty_parameter && run == &vec_last(&callback->runs))
        write_fault(&out, callback, indent);
    if (callback->type->target || is_case)
        text_format(&out, "%s%s\n", indent, spell_return(s, callback->type->target, run));
    return text_finish(&out, s->arena);
}

static void write_runs(text *out, const speller *s, const script_callback *callback)
{
    const callback_run *runs = callback->runs.items, idle = {0};
    const char *usual = spell_run(s, callback, &idle, true);
    bool is_uniform = callback->runs.count && !runs->writes.count;
    vec_each (run, &callback->runs)
        is_uniform &= run->result == runs->result && !run->writes.count &&
                      run->returned_parameter == runs->returned_parameter &&
                      (!callback->faulty_parameter || run == runs);
    if (is_uniform || !callback->runs.count) {
        text_add(out, spell_run(s, callback, is_uniform ? runs : &idle, false));
        return;
    }
    text_add(out, "    static int calls;\n    switch (++calls) {\n");
    vec_each (run, &callback->runs) {
        const char *body = spell_run(s, callback, run, true);
        if (strcmp(body, usual) != 0)
            text_format(out, "    case %u:\n%s", (unsigned)(run - runs) + 1, body);
    }
    text_format(out, "    }\n%s", spell_run(s, callback, &idle, false));
}

void write_callback(text *out, const speller *s, const script_callback *callback)
{
    if (strcmp(callback->name, callback->kind) == 0)
        return;
    write_head(out, s, callback);
    if (strcmp(callback->kind, "free") == 0)
        text_format(out, "    free(%s);\n%s", spell_block(callback, s->arena),
                    callback->type->target ? "    return 0;\n" : "");
    else if (strstr(callback->kind, "alloc"))
        write_allocation(out, callback, s->arena);
    else
        write_runs(out, s, callback);
    text_add(out, "}\n\n");
}
