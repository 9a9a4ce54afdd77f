/* compile_commands.json, in both its forms. What is wrong with one command costs only its file.
 * Commands that differ in nothing that matters, such as their warnings, give one configuration. */
#include "project/compile_commands.h"

#include "project/link/command.h"
#include "project/paths.h"
#include "project/target/compiler.h"
#include "project/words.h"
#include "report/source.h"

#include <sys/stat.h>

typedef struct reader {
    database *database;
    string_map configurations; /* a file's index plus 1, by its path, compiler and settings */
    arena *arena;
} reader;

static const char *read_words(const json_t *command, string_list *words, arena *arena)
{
    const json_t *arguments = json_object_get(command, "arguments");
    for (size_t i = 0; i < json_array_size(arguments); i++) {
        const char *word = json_string_value(json_array_get(arguments, i));
        if (!word)
            return "its \"arguments\" are not all strings";
        arena_push(arena, words, arena_string(arena, word));
    }
    if (json_is_array(arguments))
        return NULL;
    if (!string_at(command, "command"))
        return "it has neither \"arguments\" nor a \"command\"";
    return split_words(string_at(command, "command"), words, arena)
               ? NULL
               : "its \"command\" has a quote that is not closed";
}

static file_status status_by_language(const project_file *file)
{
    const char *language = file->flags.language, *path = file->unit.path;
    if (language && strcmp(language, "none") != 0)
        return matches_any(language, "c cpp-output") ? FILE_ANALYSED
               : after_prefix(language, "c++")       ? FILE_CXX
               : after_prefix(language, "assembler") ? FILE_ASSEMBLY
                                                     : FILE_OTHER_LANGUAGE;
    if (matches_any(path, "*.c *.i"))
        return strstr(base_name(file->compiler), "++") ? FILE_CXX : FILE_ANALYSED;
    return matches_any(path, "*.cc *.cp *.cpp *.cxx *.c++ *.C *.CPP *.ii") ? FILE_CXX
           : matches_any(path, "*.s *.S *.sx *.asm *.ASM")                 ? FILE_ASSEMBLY
                                                                           : FILE_OTHER_LANGUAGE;
}

static const char *output_of(const json_t *command, const project_file *file, arena *arena)
{
    const char *output = file->flags.output ? file->flags.output : string_at(command, "output");
    const char *name = base_name(file->unit.path), *dot = strrchr(name, '.');
    if (!output)
        output = arena_format(arena, "%.*s.o", (int)(dot ? dot - name : (long)strlen(name)), name);
    return settled_path(file->unit.directory, output, arena);
}

static project_file *add_configuration(reader *reader, const project_file *file)
{
    arena *arena = reader->arena;
    file_list *files = &reader->database->files;
    const char *key =
        arena_format(arena, "%s\n%s\n%s\n%s\n%d", file->unit.path, file->unit.directory,
                     file->compiler, join_words(&file->flags.settings, arena), file->status);
    if (!string_map_get(&reader->configurations, key)) {
        arena_push(arena, files, arena_copy(arena, file, sizeof *file));
        string_map_put(&reader->configurations, key, files->count);
    }
    return files->items[string_map_get(&reader->configurations, key) - 1];
}

static void add_command(reader *reader, const json_t *command)
{
    arena *arena = reader->arena;
    database *database = reader->database;
    const char *directory = settled_path(database->folder, string_at(command, "directory"), arena);
    project_file file = {
        .unit = {.path = settled_path(directory, string_at(command, "file"), arena),
                 .directory = directory}};
    string_list words = {0};
    file.failure = read_words(command, &words, arena);
    file.failure = file.failure ? file.failure : expand_response_files(&words, directory, arena);
    /* Clang's own subprocess, which bear may record beside the command that started it. */
    if (list_has(&words, "-cc1"))
        return;
    if (is_linker_input(file.unit.path)) {
        add_shell_line(&database->links, &words, directory, arena);
        return;
    }
    file.compiler = named_compiler(&words);
    file.flags = sort_flags(&words, directory, arena);
    file.settings_shown = file.flags.settings;
    file.status = status_by_language(&file);
    /* Precompiled headers, phony rules and code generators add nothing to a link. */
    bool is_header = matches_any(file.unit.path, "*.h *.hpp") ||
                     (file.flags.language && has_suffix(file.flags.language, "-header"));
    if (file.status == FILE_OTHER_LANGUAGE && !file.failure &&
        (is_header || !list_has(&words, "-c")))
        return;
    project_file *known = add_configuration(reader, &file);
    const char *output = output_of(command, &file, arena);
    add_once(&known->outputs, output, arena);
    known->is_position_independent |= list_has(&words, "-fPIC") || list_has(&words, "-fpic");
    if (!is_object_path(output) && !list_has(&words, "-S") && !list_has(&words, "-E"))
        add_compiling_link(&database->links, &words, directory, output, arena);
}

static const char *add_commands(reader *reader, const json_t *commands)
{
    if (!json_is_array(commands))
        return "it is not a list of compile commands";
    for (size_t i = 0; i < json_array_size(commands); i++) {
        const json_t *command = json_array_get(commands, i);
        if (!string_at(command, "directory") || !string_at(command, "file"))
            return arena_format(reader->arena, "command %zu lacks its \"directory\" or \"file\"",
                                i + 1);
        add_command(reader, command);
    }
    return reader->database->files.count ? NULL : "it lists no file";
}

static int compare_files(const void *first, const void *second)
{
    const project_file *a = *(project_file *const *)first, *b = *(project_file *const *)second;
    int order = strcmp(a->unit.path, b->unit.path);
    for (uint32_t i = 0; !order && i < MIN(a->flags.settings.count, b->flags.settings.count); i++)
        order = strcmp(a->flags.settings.items[i], b->flags.settings.items[i]);
    order = order ? order : (int)a->flags.settings.count - (int)b->flags.settings.count;
    return order ? order : strcmp(a->outputs.items[0], b->outputs.items[0]);
}

static const char *parse_database(reader *reader, const char *path)
{
    text contents = {0};
    const char *failure = read_text_file(path, &contents);
    json_error_t error;
    json_t *commands = json_loadb(text_string(&contents), contents.count, 0, &error);
    vec_free(&contents);
    if (failure)
        failure = arena_format(reader->arena,
                               "%s; make it with `cmake -DCMAKE_EXPORT_COMPILE_COMMANDS=ON` or "
                               "`bear -- make`",
                               failure);
    else if (!commands)
        failure = arena_format(reader->arena, "line %d: %s", error.line, error.text);
    else
        failure = add_commands(reader, commands);
    json_decref(commands);
    return failure;
}

const char *read_compile_commands(const char *path, database *database, arena *arena)
{
    struct stat status;
    if (stat(path, &status) != 0 || S_ISDIR(status.st_mode))
        path = has_suffix(path, ".json") ? path
                                         : arena_format(arena, "%s/compile_commands.json", path);
    database->folder = parent_folder(settled_path(NULL, path, arena), arena);
    reader reader = {.database = database, .arena = arena};
    const char *failure = parse_database(&reader, path);
    string_map_free(&reader.configurations);
    if (failure)
        return arena_format(arena, "%s: %s", path, failure);
    qsort(database->files.items, database->files.count, sizeof(project_file *), compare_files);
    return NULL;
}
