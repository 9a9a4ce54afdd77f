/* The compiler's flags and the linker's, which -Wl hands on, are read as one list. Only those
 * matter that decide which file supplies a name. */
#include "project/link/command.h"

#include "project/paths.h"
#include "project/target/compiler.h"
#include "project/words.h"
#include "report/source.h"

static const char with_value[] =
    "-o -L -l -T -u -e -h -z -x -I -D -MF -MT -MQ -isystem -include -soname --soname -rpath "
    "-rpath-link -Map --script --undefined --entry --wrap -wrap --defsym --version-script "
    "--dynamic-list --exclude-libs --out-implib --dependency-file -plugin --plugin";
static const char source_names[] = "*.c *.cc *.cpp *.cxx *.s *.S";

typedef struct argument_reader {
    link_step *step;
    const char *directory;
    link_input mode; /* what the flags so far say about the next input */
    uint32_t group_count;
    arena *arena;
} argument_reader;

/* ENTRY(Reset_Handler) and EXTERN(vectors) draw start-up code out of an archive. */
static void read_script_needs(argument_reader *reader, const char *path)
{
    static const char *const commands[] = {"ENTRY", "EXTERN"};
    arena *arena = reader->arena;
    text script = {0};
    read_text_file(settled_path(reader->directory, path, arena), &script);
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        for (const char *at = text_string(&script); (at = strstr(at, commands[i]));) {
            at += strlen(commands[i]);
            at += strspn(at, " \t");
            if (*at == '(')
                split_words(arena_format(arena, "%.*s", (int)strcspn(at + 1, ")"), at + 1),
                            &reader->step->needs, arena);
        }
    }
    vec_free(&script);
}

static void add_input(argument_reader *reader, const char *path, const char *library)
{
    link_input input = reader->mode;
    input.path = path;
    input.library = library;
    arena_push(reader->arena, &reader->step->inputs, input);
}

static void read_flag_with_value(argument_reader *reader, const char *flag, const char *value)
{
    link_step *step = reader->step;
    arena *arena = reader->arena;
    const char *equals = strchr(value, '=');
    if (matches_any(flag, "-l"))
        add_input(reader, NULL, value);
    else if (matches_any(flag, "-L"))
        arena_push(arena, &step->library_folders, settled_path(reader->directory, value, arena));
    else if (matches_any(flag, "-T --script"))
        read_script_needs(reader, value);
    else if (matches_any(flag, "-u -e --undefined --entry --require-defined"))
        arena_push(arena, &step->needs, value);
    else if (matches_any(flag, "-h *-soname"))
        step->soname = value;
    else if (matches_any(flag, "*-wrap"))
        arena_push(arena, &step->redirections,
                   (redirection){value, arena_format(arena, "__wrap_%s", value)});
    else if (matches_any(flag, "*-defsym") && equals &&
             !matches_any(equals + 1, "[0-9]* *[-+\\(]*"))
        arena_push(
            arena, &step->redirections,
            (redirection){arena_format(arena, "%.*s", (int)(equals - value), value), equals + 1});
    else if (matches_any(flag, "*-version-script *-dynamic-list *-exclude-libs"))
        step->may_bind_locally = true;
}

static void read_word(argument_reader *reader, const char *word)
{
    link_input *mode = &reader->mode;
    if (matches_any(word, "-whole-archive --whole-archive --no-whole-archive -no-whole-archive"))
        mode->is_whole = !strstr(word, "no-");
    else if (matches_any(word, "-static -Bstatic -Bdynamic"))
        mode->is_static = strstr(word, "static");
    else if (matches_any(word, "--start-group -\\( --end-group -\\)"))
        mode->group = matches_any(word, "--start-group -\\(") ? ++reader->group_count : 0;
    else if (matches_any(word, "-shared --shared -r --relocatable"))
        reader->step->kind = strstr(word, "shared") ? LINK_SHARED : LINK_OBJECT;
    else if (matches_any(word, "-Bsymbolic*"))
        reader->step->may_bind_locally = true;
    else if (matches_any(word, "-[lLT]?*"))
        read_flag_with_value(reader, arena_format(reader->arena, "%.2s", word), word + 2);
    else if (matches_any(word, "-*=*"))
        read_flag_with_value(reader,
                             arena_format(reader->arena, "%.*s", (int)strcspn(word, "="), word),
                             strchr(word, '=') + 1);
    else if (*word != '-' && is_linker_input(word))
        add_input(reader, settled_path(reader->directory, word, reader->arena), NULL);
    else if (*word != '-' && matches_any(word, source_names))
        add_input(reader, reader->step->output, NULL);
}

void read_link_arguments(link_step *step, const string_list *words, const char *directory,
                         arena *arena)
{
    argument_reader reader = {.step = step, .directory = directory, .arena = arena};
    string_list flags = unwrap_flags(words, "-Wl,", "-Xlinker", arena);
    for (uint32_t i = 0; i < flags.count; i++) {
        if (matches_any(flags.items[i], with_value) && i + 1 < flags.count) {
            read_flag_with_value(&reader, flags.items[i], flags.items[i + 1]);
            i++;
        } else {
            read_word(&reader, flags.items[i]);
        }
    }
}

static link_kind kind_by_name(const char *output)
{
    return is_shared_library_path(output) ? LINK_SHARED : LINK_EXECUTABLE;
}

/* Bear leaves the linker's flags out of such a command, so it does not tell the whole link. */
void add_compiling_link(link_steps *steps, const string_list *words, const char *directory,
                        const char *output, arena *arena)
{
    link_step *step = open_step(steps, output, kind_by_name(output), FROM_OBJECTS, arena);
    if (!step)
        return;
    add_path_input(step, output, arena);
    read_link_arguments(step, words, directory, arena);
}

static void add_archiver(link_steps *steps, const string_list *words, const char *directory,
                         arena *arena)
{
    link_step *step = NULL;
    bool adds_members = false;
    vec_each (word, words) {
        if (step && is_linker_input(*word))
            add_path_input(step, settled_path(directory, *word, arena), arena);
        else if (!step && adds_members && matches_any(*word, "*.a *.lib"))
            step = open_step(steps, settled_path(directory, *word, arena), LINK_ARCHIVE,
                             FROM_COMMAND, arena);
        else
            adds_members |= word > words->items && !strpbrk(*word, "./") && strpbrk(*word, "qr");
    }
}

static void add_linker(link_steps *steps, const string_list *words, const char *directory,
                       arena *arena)
{
    const char *output = NULL, *program = named_compiler(words);
    bool has_object = false;
    for (uint32_t i = 1; i < words->count; i++) {
        if (matches_any(words->items[i], "-c -E -S -M -MM"))
            return;
        if (strcmp(words->items[i - 1], "-o") == 0)
            output = settled_path(directory, words->items[i], arena);
        else
            has_object |= is_object_path(words->items[i]);
    }
    link_step *step = output && (has_object || is_compiler_name(program))
                          ? open_step(steps, output, kind_by_name(output), FROM_COMMAND, arena)
                          : NULL;
    if (step && !step->inputs.count)
        read_link_arguments(step, words, directory, arena);
}

/* Returns the directory for the commands that follow. */
static const char *add_command(link_steps *steps, string_list *words, const char *directory,
                               arena *arena)
{
    if (words->count == 2 && strcmp(words->items[0], "cd") == 0)
        return settled_path(directory, words->items[1], arena);
    if (!words->count || expand_response_files(words, directory, arena))
        return directory;
    if (matches_any(base_name(named_compiler(words)), "ar *-ar *-ar-[0-9]* *-ar.exe"))
        add_archiver(steps, words, directory, arena);
    else
        add_linker(steps, words, directory, arena);
    return directory;
}

void add_shell_line(link_steps *steps, const string_list *words, const char *directory,
                    arena *arena)
{
    string_list command = {0};
    vec_each (word, words) {
        if (matches_any(*word, "&& || ;")) {
            directory = add_command(steps, &command, directory, arena);
            command = (string_list){0};
        } else {
            arena_push(arena, &command, *word);
        }
    }
    add_command(steps, &command, directory, arena);
}
