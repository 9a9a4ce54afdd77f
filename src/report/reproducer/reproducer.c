/* The commands of a reproducer. Each file is compiled in its own folder with its own flags, so
 * those never touch the reproducer's source, unless that is a client and includes a header. In the
 * commands, $out is the reproducer's path without .c. */
#include "report/reproducer/reproducer.h"

#include "base/words.h"
#include "report/encoding.h"
#include "report/reproducer/client/client.h"
#include "report/reproducer/client/declarations.h"
#include "report/reproducer/inputs.h"
#include "report/reproducer/source.h"
#include "report/source.h"

#include <ctype.h>

const char primitives_header[] = {
#include "memprove.h.inc"
    0};

static const char old_c_flags[] =
    "-w -Wno-implicit-function-declaration -Wno-implicit-int -Wno-int-conversion "
    "-Wno-incompatible-function-pointer-types -Wno-return-mismatch";

/* Bytes that a comment or JSON would not carry unchanged are spelled in octal. */
static void add_word(text *out, const char *word)
{
    bool is_plain = *word, is_printable = true;
    for (const char *at = word; *at; at += MAX(utf8_length(at), 1)) {
        is_plain &= isalnum((unsigned char)*at) || strchr("+,-./:=@_", *at);
        is_printable &= utf8_length(at) && !iscntrl((unsigned char)*at);
    }
    text_add(out, is_plain ? " " : is_printable ? " '" : " $'");
    for (const unsigned char *at = (const unsigned char *)word; *at; at++) {
        if (!is_printable && !isalnum(*at))
            text_format(out, "\\%03o", *at);
        else
            text_format(out, *at == '\'' ? "%c\\''" : "%c", *at);
    }
    text_add(out, is_plain ? "" : "'");
}

static bool is_source(const char *path)
{
    const char *suffix = strrchr(path, '.');
    return suffix && (strcmp(suffix, ".c") == 0 || strcmp(suffix, ".i") == 0);
}

static const char *find_obstacle(const reproduced_program *program, const finding *finding,
                                 arena *arena)
{
    for (uint32_t i = 0; i < program->unit_count; i++)
        if (!is_source(program->units[i].path))
            return arena_format(arena, "%s is not C source, so a sanitizer cannot be built into it",
                                program->units[i].path);
    vec_each (action, &finding->client.actions)
        if (action->function && !is_identifier(action->function->name))
            return arena_format(arena, "%s is no name of C", action->function->name);
    bool is_in_header = has_client(finding) && program->entry->header;
    if (!(program->entry->is_exported || is_in_header) || program->entry->is_model)
        return arena_format(arena, "%s cannot be called from another file", program->entry->name);
    return NULL;
}

static void add_compiler(text *out, const reproduced_program *program, const finding *finding)
{
    add_word(out, program->clang);
    text_format(out, " -g -fsanitize=%s", finding->kind == FINDING_UNINIT ? "memory" : "address");
}

static void add_unit_flags(text *out, const reproduced_program *program, const finding *finding,
                           const source_unit *unit, arena *arena)
{
    text_add(out, "cd");
    add_word(out, absolute_path(NULL, unit->directory ? unit->directory : ".", arena));
    text_add(out, ";");
    add_compiler(out, program, finding);
    text_format(out, " %s -D__MEMPROVE__ -idirafter \"${out%%/*}\"", old_c_flags);
    text_add(out, " -include \"${out%/*}/cprover.h\"");
    if (finding->kind != FINDING_UNINIT)
        text_format(out, " -ftrivial-auto-var-init=%s",
                    needs_zeroed_memory(finding) ? "zero" : "pattern");
    for (uint32_t i = 0; i < unit->flag_count; i++)
        add_word(out, unit->flags[i]);
}

static void add_compile_command(text *out, const reproduced_program *program,
                                const finding *finding, uint32_t index, arena *arena)
{
    const source_unit *unit = &program->units[index];
    add_unit_flags(out, program, finding, unit, arena);
    text_add(out, " -O0 \"$@\" -c");
    add_word(out, *unit->path == '-' ? arena_format(arena, "./%s", unit->path) : unit->path);
    text_format(out, " -o \"$out-%u.o\"\n", index + 1);
}

static bool asks_for_old_c(const source_unit *unit)
{
    for (uint32_t i = 0; i < unit->flag_count; i++)
        if (is_listed(unit->flags[i], "-ansi -std=c89 -std=c90 -std=iso9899:1990"))
            return true;
    return false;
}

/* A header needs the flags of its library. */
static void add_client_command(text *out, const reproduced_program *program, const finding *finding,
                               const link_needs *needs, arena *arena)
{
    source_unit unit = *unit_of_entry(program);
    unit.flag_count = needs->header_folders.count ? unit.flag_count : 0;
    add_unit_flags(out, program, finding, &unit, arena);
    vec_each (folder, &needs->header_folders) {
        text_add(out, " -iquote");
        add_word(out, *folder);
    }
    text_format(out, "%s -m%u -O0 -c \"$out.c\" -o \"$out.o\"\n",
                asks_for_old_c(&unit) ? " -std=gnu99" : "", program->ir->pointer_width);
}

/* A client may include a header with definitions, which the library has too. */
static void add_link_command(text *out, const reproduced_program *program, const finding *finding,
                             const link_needs *needs, arena *arena)
{
    text command = {0}, options = {0};
    add_compiler(&command, program, finding);
    text_format(&command, " -w -m%u \"$out.%c\"", program->ir->pointer_width,
                has_client(finding) ? 'o' : 'c');
    for (uint32_t i = 0; i < program->unit_count; i++)
        text_format(&command, " \"$out-%u.o\"", i + 1);
    text_add(&options, program->unit_count > 1 || has_client(finding) ? "-Wl,-z,muldefs" : "-Wl");
    vec_each (name, &needs->wrapped)
        text_format(&options, ",--wrap=%s", *name);
    vec_each (name, &needs->absent)
        text_format(&options, ",--defsym=%s=0", *name);
    vec_each (name, &needs->ignored)
        text_format(&options, ",--defsym=%s=__asan_default_options", *name);
    add_word(&command, text_finish(&options, arena));
    text_format(out, "%s -lm -o \"$out\"\n", text_finish(&command, arena) + 1);
}

reproducer make_reproducer(const reproduced_program *program, const finding *finding, arena *arena)
{
    reproducer reproducer = {.refusal = find_obstacle(program, finding, arena)};
    link_needs needs = {0};
    if (!reproducer.refusal)
        write_reproducer_source(program, finding, &reproducer, &needs, arena);
    if (reproducer.refusal)
        return reproducer;
    text commands = {0};
    for (uint32_t i = 0; i < program->unit_count; i++)
        add_compile_command(&commands, program, finding, i, arena);
    if (has_client(finding))
        add_client_command(&commands, program, finding, &needs, arena);
    add_link_command(&commands, program, finding, &needs, arena);
    reproducer.commands = text_finish(&commands, arena);
    return reproducer;
}

/* The full stop keeps a backslash at the end of the text from joining the next line to it. */
static void add_comment(text *out, const char *words)
{
    text_add(out, "// ");
    text_add_printable(out, words);
    text_add(out, ".\n");
}

void write_reproducer_files(text *source, text *script, const report_finding *item,
                            const char *name)
{
    const finding *finding = &item->finding;
    const reproducer *reproducer = &item->reproducer;
    arena arena = {0};
    add_comment(source, arena_format(&arena, "Reproduces %s at %s:%u: %s",
                                     finding_kinds[finding->kind].name, finding->place.file,
                                     finding->place.line, finding->message));
    if (reproducer->caveat)
        add_comment(source, arena_format(&arena, "It may not fail: %s", reproducer->caveat));
    text_format(source,
                "//\n// %s.sh builds and runs it. With $out as this file's absolute path, less its "
                ".c, it does:\n//\n",
                name);
    for (const char *line = reproducer->commands; *line; line += strspn(line, "\n")) {
        int length = (int)strcspn(line, "\n");
        text_format(source, "//     %.*s\n", length, line);
        line += length;
    }
    text_format(source, "//     \"$out\"\n\n%s", reproducer->source);
    text_format(
        script,
        "#!/bin/bash\n# Builds %s.c with the program and runs it. If the build fails, the "
        "exit status is 125.\nout=$(realpath -- \"${0%%.sh}\")\ntrap 'exit 125' ERR\n%s"
        "# What the program may write after the finding's inputs are used up stays in here.\n"
        "mkdir -p -- \"$out.d\"\ncd -- \"$out.d\"\nexec \"$out\" </dev/null\n",
        name, reproducer->commands);
    arena_free(&arena);
}
