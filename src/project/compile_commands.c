/* compile_commands.json, in both its forms. What is wrong with one command costs only its file. */
#include "project/compile_commands.h"

#include "base/files.h"
#include "project/compiler_flags.h"
#include "report/encoding.h"
#include "report/source.h"

#include <libgen.h>
#include <sys/stat.h>

typedef struct database {
    const char *folder;
    const string_list *extra_flags;
    project_files *files;
    string_map indices;
    arena *arena;
} database;

static const char *string_at(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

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

/* CMake keeps a target's objects in NAME.dir/, and Meson in NAME.p/. */
static const char *target_of(const char *object, const char *directory, arena *arena)
{
    const char *end = strstr(object, ".dir/");
    end = end ? end : strstr(object, ".p/");
    return end ? absolute_path(directory, arena_format(arena, "%.*s", (int)(end - object), object),
                               arena)
               : NULL;
}

static void note_how_it_is_built(project_file *file, const string_list *words,
                                 const char *directory, arena *arena)
{
    for (uint32_t i = 0; i < words->count; i++) {
        const char *word = words->items[i];
        file->is_position_independent |= strcasecmp(word, "-fPIC") == 0;
        const char *target = strcmp(word, "-o") == 0 && i + 1 < words->count
                                 ? target_of(words->items[i + 1], directory, arena)
                                 : NULL;
        if (target)
            arena_push(arena, &file->targets, target);
    }
}

static void add_command(database *database, const json_t *command)
{
    arena *arena = database->arena;
    const char *directory = absolute_path(database->folder, string_at(command, "directory"), arena);
    const char *path = absolute_path(directory, string_at(command, "file"), arena);
    string_list words = {0};
    const char *failure = read_words(command, &words, arena);
    failure = failure ? failure : expand_response_files(&words, directory, arena);
    if (!string_map_get(&database->indices, path)) {
        string_list flags = meaningful_flags(&words, directory, arena);
        vec_each (flag, database->extra_flags)
            arena_push(arena, &flags, *flag);
        const char *dot = strrchr(path, '.');
        project_file file = {.unit = {path, directory, flags.items, flags.count},
                             .failure = failure,
                             .is_c = dot && (strcmp(dot, ".c") == 0 || strcmp(dot, ".i") == 0)};
        arena_push(arena, database->files, file);
        string_map_put(&database->indices, path, database->files->count);
    }
    project_file *file = &database->files->items[string_map_get(&database->indices, path) - 1];
    note_how_it_is_built(file, &words, directory, arena);
}

static const char *add_commands(database *database, const json_t *commands)
{
    if (!json_is_array(commands))
        return "it is not a list of compile commands";
    for (size_t i = 0; i < json_array_size(commands); i++) {
        const json_t *command = json_array_get(commands, i);
        if (!string_at(command, "directory") || !string_at(command, "file"))
            return arena_format(database->arena, "command %zu lacks its \"directory\" or \"file\"",
                                i + 1);
        add_command(database, command);
    }
    return database->files->count ? NULL : "it lists no file";
}

static int compare_paths(const void *a, const void *b)
{
    return strcmp(((const project_file *)a)->unit.path, ((const project_file *)b)->unit.path);
}

const char *read_compile_commands(const char *path, const string_list *extra_flags,
                                  project_files *files, arena *arena)
{
    struct stat status;
    if (stat(path, &status) != 0 || S_ISDIR(status.st_mode))
        path = has_suffix(path, ".json") ? path
                                         : arena_format(arena, "%s/compile_commands.json", path);
    text contents = {0};
    const char *failure = read_text_file(path, &contents);
    json_error_t error;
    json_t *commands = json_loadb(text_string(&contents), contents.count, 0, &error);
    vec_free(&contents);
    database database = {dirname(arena_string(arena, path)), extra_flags, files, {0}, arena};
    if (failure)
        failure = arena_format(arena,
                               "%s; make it with `cmake -DCMAKE_EXPORT_COMPILE_COMMANDS=ON` or "
                               "`bear -- make`",
                               failure);
    else if (!commands)
        failure = arena_format(arena, "line %d: %s", error.line, error.text);
    else
        failure = add_commands(&database, commands);
    json_decref(commands);
    string_map_free(&database.indices);
    if (failure)
        return arena_format(arena, "%s: %s", path, failure);
    qsort(files->items, files->count, sizeof *files->items, compare_paths);
    return NULL;
}
