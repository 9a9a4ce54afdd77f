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

bool list_includes(const char *rule, const char *search_path, const text *other_text,
                   includes *found, arena *arena)
{
    if (!strchr(rule, ':'))
        return false;
    read_rule(rule, &found->files, arena);
    read_search_path(search_path, &found->folders, arena);
    bool is_known = read_all_tests(other_text, &found->tested, arena);
    vec_each (path, &found->files) {
        text contents = {0};
        is_known = is_known && !read_file_bytes(*path, &contents) &&
                   read_all_tests(&contents, &found->tested, arena);
        vec_free(&contents);
    }
    return is_known;
}

static bool is_new(string_map *known, const char *string)
{
    bool is_known = string_map_get(known, string);
    string_map_put(known, string, 1);
    return !is_known;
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
