/* Clang does not tell how an #include was spelled, nor where it has looked. So each tail of a
 * file's path counts as a name that may have been asked for, in each folder of the search path and
 * beside each file. The digest holds those of these paths that exist. */
#include "front/llvm/includes.h"

#include "base/files.h"
#include "base/map.h"
#include "base/words.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>

typedef struct sought_name {
    const char *name, *first_part;
} sought_name;

typedef struct survey {
    const struct timespec *since;
    VEC(sought_name) names;
    string_list folders;
    string_map known_names, known_folders;
    text notes;
    bool is_unsure;
    arena arena;
} survey;

/* These are built into memprove, or empty. */
static bool is_constant_file(const char *path)
{
    return has_prefix(path, "/memprove/") || strcmp(path, "/dev/null") == 0;
}

static void read_rule(const char *rule, string_list *files, arena *arena)
{
    text name = {0};
    for (const char *at = strchr(rule, ':') + 1;; at++) {
        bool goes_on = at[0] == '\\' && at[1] == '\n';
        if (*at && !isspace((unsigned char)*at) && !goes_on) {
            at += (at[0] == '\\' && (at[1] == ' ' || at[1] == '#')) || has_prefix(at, "$$");
            text_append(&name, at, 1);
            continue;
        }
        const char *path = text_finish(&name, arena);
        if (*path && !is_constant_file(path))
            arena_push(arena, files, path);
        if (!*at || *at == '\n')
            return;
        at += goes_on;
    }
}

static void read_search_path(const char *lines, string_list *folders, arena *arena)
{
    static const char missing[] = "ignoring nonexistent directory \"";
    for (char *rest = arena_string(arena, lines), *line; (line = strsep(&rest, "\n"));) {
        if (has_prefix(line, missing)) {
            line[strlen(line) - 1] = '\0';
            arena_push(arena, folders, line + strlen(missing));
        } else if (line[0] == ' ' && line[1] != ' ') {
            arena_push(arena, folders, line + 1);
        }
    }
}

static bool is_new(string_map *known, const char *string)
{
    bool is_known = string_map_get(known, string);
    string_map_put(known, string, 1);
    return !is_known;
}

/* Clang names a file of the graph without the system's root, and one of -include as it was given.
 * So the name is tried after each start of each folder. */
typedef struct finder {
    string_list *files;
    string_list starts;
    string_map known_files, known_starts;
    arena *arena;
} finder;

static void add_starts_of(finder *f, const char *folder)
{
    const char *path = arena_format(f->arena, "%s/", folder);
    for (int length = 0; path[length]; length++) {
        if (path[length] != '/' && path[length + 1] != '/')
            continue;
        const char *start = arena_format(f->arena, "%.*s", length + 1, path);
        if (is_new(&f->known_starts, start))
            arena_push(f->arena, &f->starts, start);
    }
}

static bool add_files_named(finder *f, const char *name)
{
    bool is_found = false;
    vec_each (start, &f->starts) {
        if (**start && has_suffix(*start, "/") == (*name == '/'))
            continue;
        const char *path = arena_format(f->arena, "%s%s", *start, name);
        struct stat status;
        if (stat(path, &status) != 0 || S_ISDIR(status.st_mode))
            continue;
        is_found = true;
        if (is_new(&f->known_files, path + (has_prefix(path, "./") ? 2 : 0)))
            arena_push(f->arena, f->files, path);
    }
    return is_found;
}

static bool add_files_of_graph(finder *f, const char *graph)
{
    static const char label[] = "label=\"";
    bool is_whole = has_suffix(graph, "}\n");
    for (const char *at = graph; is_whole && (at = strstr(at, label));) {
        text spelled = {0};
        for (at += strlen(label); at[0] && at[1] && *at != '"'; at++) {
            at += *at == '\\';
            text_append(&spelled, at, 1);
        }
        const char *name = text_finish(&spelled, f->arena);
        is_whole = is_constant_file(name) ||
                   is_constant_file(arena_format(f->arena, "/%s", name)) ||
                   strcmp(name, "<stdin>") == 0 || add_files_named(f, name);
    }
    return is_whole;
}

/* Whatever follows such a flag is tried, in each way that it may be joined to it. */
static void add_forced_files(finder *f, const char *const *words)
{
    enum { FLAG_LENGTH = sizeof "-include" - 1 };
    for (; *words; words++) {
        const char *flag = strstr(*words, "-include");
        flag = flag ? flag : strstr(*words, "-imacros");
        if (!flag)
            continue;
        const char *name = flag + FLAG_LENGTH + strspn(flag + FLAG_LENGTH, "=,");
        for (int i = 1; !*name && words[i]; i++)
            name = has_prefix(words[i], "-X") ? "" : words[i];
        add_files_named(f, arena_format(f->arena, "%.*s", (int)strcspn(name, ","), name));
    }
}

static bool add_system_headers(const clang_trail *trail, includes *found, arena *arena)
{
    finder f = {.files = &found->files, .arena = arena};
    arena_push(arena, &f.starts, "");
    add_starts_of(&f, "");
    vec_each (folder, &found->folders)
        add_starts_of(&f, *folder);
    vec_each (path, &found->files)
        string_map_put(&f.known_files, *path, 1);
    add_forced_files(&f, trail->words);
    bool is_whole = add_files_of_graph(&f, trail->graph);
    string_map_free(&f.known_files);
    string_map_free(&f.known_starts);
    return is_whole;
}

/* False if a macro may give the name. */
static bool read_tests(const char *source, const char *test, string_list *names, arena *arena)
{
    for (const char *at = source; (at = strstr(at, test));) {
        const char *line = at;
        while (line > source && line[-1] != '\n')
            line--;
        bool is_in_definition = memmem(line, (size_t)(at - line), "define ", strlen("define "));
        at += strspn(at, "_abcdefghijklmnopqrstuvwxyz");
        at += strspn(at, " \t\r\n\\");
        if (*at != '(' && is_in_definition)
            return false;
        if (*at != '(')
            continue;
        at += 1 + strspn(at + 1, " \t");
        if (*at != '<' && *at != '"')
            return false;
        arena_push(arena, names,
                   arena_format(arena, "%.*s", (int)strcspn(at + 1, "\">\n"), at + 1));
    }
    return true;
}

/* Clang passes over a 0, at which these searches would stop. */
static bool read_all_tests(const text *contents, string_list *names, arena *arena)
{
    const char *source = text_string(contents);
    return strlen(source) == contents->count && !strstr(source, "__DATE__") &&
           !strstr(source, "__TIME__") && !strstr(source, "__TIMESTAMP__") &&
           read_tests(source, "__has_include", names, arena) &&
           read_tests(source, "__has_embed", names, arena);
}

bool list_includes(const clang_trail *trail, includes *found, arena *arena)
{
    if (!strchr(trail->rule, ':'))
        return false;
    read_rule(trail->rule, &found->files, arena);
    read_search_path(trail->search_path, &found->folders, arena);
    text given = {0};
    for (const char *const *word = trail->words; *word; word++)
        text_format(&given, "%s\n", *word);
    if (trail->source)
        text_append(&given, trail->source->items, trail->source->count);
    bool is_known =
        add_system_headers(trail, found, arena) && read_all_tests(&given, &found->tested, arena);
    vec_free(&given);
    vec_each (path, &found->files) {
        text contents = {0};
        is_known = is_known && !read_file_bytes(*path, &contents) &&
                   read_all_tests(&contents, &found->tested, arena);
        vec_free(&contents);
    }
    return is_known;
}

static void add_name(survey *s, const char *name)
{
    if (is_new(&s->known_names, name))
        arena_push(
            &s->arena, &s->names,
            (sought_name){name, arena_format(&s->arena, "%.*s", (int)strcspn(name, "/"), name)});
}

static void add_folder(survey *s, const char *folder)
{
    if (is_new(&s->known_folders, folder))
        arena_push(&s->arena, &s->folders, folder);
}

/* The time of a file's status cannot be set back. */
static bool exists(survey *s, const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0 || S_ISDIR(status.st_mode))
        return false;
    const struct timespec *changed = &status.st_ctim, *since = s->since;
    s->is_unsure |=
        since && (changed->tv_sec != since->tv_sec ? changed->tv_sec > since->tv_sec
                                                   : changed->tv_nsec >= since->tv_nsec);
    return true;
}

static void add_file(survey *s, const char *path)
{
    text contents = {0};
    s->is_unsure |= read_file_bytes(path, &contents) || !exists(s, path);
    note_string(&s->notes, digest_of_notes(&contents).digits);
    const char *slash = strrchr(path, '/');
    if (slash)
        add_folder(s, arena_format(&s->arena, "%.*s", MAX((int)(slash - path), 1), path));
    for (const char *tail = path; tail; tail = strchr(tail, '/')) {
        tail += *tail == '/';
        add_name(s, tail);
    }
}

/* One listing spares thousands of questions. */
static void note_what_exists_in(survey *s, const char *path)
{
    DIR *folder = opendir(path);
    if (!folder) {
        s->is_unsure |= errno != ENOENT && errno != ENOTDIR;
        return;
    }
    arena scratch = {0};
    string_map listed = {0};
    for (const struct dirent *item; (item = readdir(folder));)
        string_map_put(&listed, arena_string(&scratch, item->d_name), 1);
    closedir(folder);
    vec_each (sought, &s->names) {
        const char *whole = string_map_get(&listed, sought->first_part)
                                ? arena_format(&scratch, "%s/%s", path, sought->name)
                                : NULL;
        if (whole && exists(s, whole))
            note_string(&s->notes, whole);
    }
    string_map_free(&listed);
    arena_free(&scratch);
}

bool digest_includes(const includes *of, const struct timespec *since, digest *sum)
{
    survey s = {.since = since};
    add_folder(&s, ".");
    vec_each (folder, &of->folders)
        add_folder(&s, *folder);
    vec_each (path, &of->files)
        add_file(&s, *path);
    vec_each (name, &of->tested) {
        add_name(&s, *name);
        note_number(&s.notes, **name == '/' && exists(&s, *name));
    }
    vec_each (folder, &s.folders)
        note_what_exists_in(&s, *folder);
    *sum = digest_of_notes(&s.notes);
    string_map_free(&s.known_names);
    string_map_free(&s.known_folders);
    arena_free(&s.arena);
    return !s.is_unsure;
}
