/* The commands themselves are the best account, and Ninja and CMake's Makefiles have them. The
 * descriptions that CMake and Meson write for editors serve where the commands cannot be read. */
#include "project/link/build_systems.h"

#include "project/link/command.h"
#include "project/paths.h"
#include "project/target/compiler.h"
#include "project/words.h"
#include "report/source.h"

static const char *path_in(const build_folder *folder, const char *path)
{
    return settled_path(folder->path, path ? path : ".", folder->arena);
}

static void add_line(const build_folder *folder, const char *line, const char *directory)
{
    string_list words = {0};
    if (line && split_words(line, &words, folder->arena))
        add_shell_line(folder->steps, &words, directory, folder->arena);
}

/* This tool of Ninja's prints the commands, and neither runs one nor regenerates the build. */
static bool read_ninja(const build_folder *folder)
{
    arena *arena = folder->arena;
    const char *ninja = find_outside_program("ninja", folder->trees, arena);
    if (!ninja || !path_exists(path_in(folder, "build.ninja")))
        return false;
    const char *words[] = {ninja, "-C", folder->path, "-t", "compdb", "-x"};
    text output = {0}, messages = {0};
    ask_program(&(string_list){.items = words, .count = COUNT_OF(words)}, &output, &messages);
    json_t *commands = json_loadb(text_string(&output), output.count, 0, NULL);
    size_t count = json_array_size(commands);
    for (size_t i = 0; i < count; i++)
        add_line(folder, string_at(json_array_get(commands, i), "command"), folder->path);
    json_decref(commands);
    vec_free(&output);
    vec_free(&messages);
    return count;
}

static string_list read_lines(const char *path, arena *arena)
{
    text contents = {0};
    read_text_file(path, &contents);
    string_list lines = {0};
    for (char *rest = text_finish(&contents, arena); rest && *rest;)
        arena_push(arena, &lines, strsep(&rest, "\r\n"));
    return lines;
}

/* The commands in DIR/CMakeFiles/NAME.dir/link.txt run in DIR. */
static bool read_link_scripts(const build_folder *folder)
{
    arena *arena = folder->arena;
    bool is_read = false;
    string_list targets = read_lines(path_in(folder, "CMakeFiles/TargetDirectories.txt"), arena);
    vec_each (target, &targets) {
        string_list lines = read_lines(settled_path(*target, "link.txt", arena), arena);
        vec_each (line, &lines)
            add_line(folder, *line, settled_path(*target, "../..", arena));
        is_read |= lines.count;
    }
    return is_read;
}

static link_step *open_typed_step(const build_folder *folder, const char *type, const char *output,
                                  link_evidence evidence)
{
    if (!type || !output || !matches_any(type, "EXECUTABLE executable [SM]*_LIBRARY s*"))
        return NULL;
    link_kind kind = matches_any(type, "[Ee]*")             ? LINK_EXECUTABLE
                     : matches_any(type, "STATIC* static*") ? LINK_ARCHIVE
                                                            : LINK_SHARED;
    return open_step(folder->steps, path_in(folder, output), kind, evidence, folder->arena);
}

/* With Makefiles, the paths of libraries start at the target's folder, and with Ninja at the top.
 */
static void add_cmake_target(const build_folder *folder, const json_t *target, const char *root)
{
    arena *arena = folder->arena;
    const char *name = string_at(target, "name");
    const char *output = string_at(json_array_get(json_object_get(target, "artifacts"), 0), "path");
    const char *directory = path_in(folder, string_at(json_object_get(target, "paths"), "build"));
    link_step *step = open_typed_step(folder, string_at(target, "type"), output, FROM_COMMAND);
    if (!step || !name || step->inputs.count)
        return;
    add_objects_within(step, arena_format(arena, "%s/CMakeFiles/%s.dir", directory, name),
                       folder->files, arena);
    const json_t *sources = json_object_get(target, "sources");
    for (size_t i = 0; i < json_array_size(sources); i++) {
        const char *path = string_at(json_array_get(sources, i), "path");
        if (path && is_object_path(path))
            add_path_input(step, settled_path(root, path, arena), arena);
    }
    const json_t *fragments = json_object_get(json_object_get(target, "link"), "commandFragments");
    string_list words = {0};
    for (size_t i = 0; i < json_array_size(fragments); i++)
        if (string_at(json_array_get(fragments, i), "fragment"))
            split_words(string_at(json_array_get(fragments, i), "fragment"), &words, arena);
    bool is_ninja = path_exists(path_in(folder, "build.ninja"));
    read_link_arguments(step, &words, is_ninja ? folder->path : directory, arena);
}

static json_t *load_reply(const char *replies, const json_t *reference, arena *arena)
{
    const char *name = string_at(reference, "jsonFile");
    return name ? load_json_file(settled_path(replies, name, arena)) : NULL;
}

/* CMake answers only if a query was left for it, as editors do. The last index is the current one.
 */
static void read_cmake_replies(const build_folder *folder)
{
    arena *arena = folder->arena;
    const char *replies = path_in(folder, ".cmake/api/v1/reply");
    string_list indices = matching_paths(replies, "index-*.json", arena);
    json_t *index = indices.count ? load_json_file(vec_last(&indices)) : NULL, *model = NULL;
    const json_t *objects = json_object_get(index, "objects");
    for (size_t i = 0; !model && i < json_array_size(objects); i++) {
        const char *kind = string_at(json_array_get(objects, i), "kind");
        if (kind && strcmp(kind, "codemodel") == 0)
            model = load_reply(replies, json_array_get(objects, i), arena);
    }
    const json_t *targets =
        json_object_get(json_array_get(json_object_get(model, "configurations"), 0), "targets");
    for (size_t i = 0; i < json_array_size(targets); i++) {
        json_t *target = load_reply(replies, json_array_get(targets, i), arena);
        add_cmake_target(folder, target, string_at(json_object_get(model, "paths"), "source"));
        json_decref(target);
    }
    json_decref(model);
    json_decref(index);
}

/* The linker's parameters are there since Meson 1.2, and objects of other targets never are. */
static void add_meson_target(const build_folder *folder, const json_t *target)
{
    arena *arena = folder->arena;
    const char *output = json_string_value(json_array_get(json_object_get(target, "filename"), 0));
    link_step *step = open_typed_step(folder, string_at(target, "type"), output, FROM_OBJECTS);
    if (!step)
        return;
    add_objects_within(step, path_in(folder, arena_format(arena, "%s.p", output)), folder->files,
                       arena);
    const json_t *parts = json_object_get(target, "target_sources");
    for (size_t i = 0; i < json_array_size(parts); i++) {
        const json_t *part = json_array_get(parts, i), *flags = json_object_get(part, "parameters");
        string_list words = {0};
        for (size_t j = 0; json_object_get(part, "linker") && j < json_array_size(flags); j++)
            if (json_is_string(json_array_get(flags, j)))
                arena_push(arena, &words,
                           arena_string(arena, json_string_value(json_array_get(flags, j))));
        read_link_arguments(step, &words, folder->path, arena);
    }
}

static void read_meson_introspection(const build_folder *folder)
{
    json_t *targets = load_json_file(path_in(folder, "meson-info/intro-targets.json"));
    for (size_t i = 0; i < json_array_size(targets); i++)
        add_meson_target(folder, json_array_get(targets, i));
    json_decref(targets);
}

void read_build_system(const build_folder *folder)
{
    if (read_ninja(folder) || read_link_scripts(folder))
        return;
    read_cmake_replies(folder);
    read_meson_introspection(folder);
}
