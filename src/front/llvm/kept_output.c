/* The key holds the command, the compiler and the file's own text. The value holds the output, and
 * the headers that it came from (includes.h), which must still be as they were. Only the output of
 * a run that succeeded is kept. */
#include "front/llvm/kept_output.h"

#include "base/files.h"
#include "base/words.h"
#include "front/llvm/includes.h"
#include "front/llvm/process.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#define DESCRIPTORS "/proc/self/fd/"

static const char *find_on_path(const char *program, arena *arena)
{
    const char *folders = getenv("PATH");
    if (strchr(program, '/') || !folders)
        return program;
    for (char *rest = arena_string(arena, folders), *folder; (folder = strsep(&rest, ":"));) {
        const char *path = arena_format(arena, "%s/%s", *folder ? folder : ".", program);
        if (access(path, X_OK) == 0)
            return path;
    }
    return program;
}

/* False for a script or another wrapper, which may run any compiler. */
static bool note_compiler(text *notes, const char *program, arena *arena)
{
    const char *path = absolute_path(NULL, find_on_path(program, arena), arena);
    char start[4] = "";
    struct stat status;
    int file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (file < 0)
        return false;
    bool is_read = fstat(file, &status) == 0 && read(file, start, sizeof start) > 0;
    close(file);
    if (!is_read || memcmp(start, "\177ELF", sizeof start) != 0)
        return false;
    note_string(notes, path);
    note_number(notes, (uint64_t)status.st_size);
    note_number(notes, (uint64_t)status.st_mtim.tv_sec);
    note_number(notes, (uint64_t)status.st_mtim.tv_nsec);
    return has_prefix(basename(path), "clang");
}

/* With these, clang reads files that it does not list. */
static bool hides_input(const char *const *word)
{
    static const char *const starts[] = {"@",
                                         "--config",
                                         "-fmodule",
                                         "-fimplicit-module",
                                         "-fplugin",
                                         "-fpass-plugin",
                                         "-load",
                                         "-F",
                                         "-iframework",
                                         "-fprofile",
                                         "-include-pch",
                                         "--embed-dir",
                                         "-mlink-",
                                         "-remap",
                                         "-vfsoverlay",
                                         "-working-dir",
                                         "-frandomize-layout-seed-file"};
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (has_prefix(*word, starts[i]))
            return true;
    return has_prefix(*word, "-ivfsoverlay") && !(word[1] && has_prefix(word[1], DESCRIPTORS));
}

/* The descriptors hold parts of memprove, or take output, and their numbers vary. */
static bool find_key(const clang_command *command, digest *key, arena *arena)
{
    static const char *const variables[] = {"CPATH", "C_INCLUDE_PATH", "CCC_OVERRIDE_OPTIONS",
                                            "SOURCE_DATE_EPOCH", "SDKROOT"};
    text notes = {0};
    bool is_known = note_compiler(&notes, command->program, arena);
    for (const char *const *word = command->words; *word; word++) {
        is_known &= !hides_input(word);
        note_string(&notes, has_prefix(*word, DESCRIPTORS) ? DESCRIPTORS : *word);
    }
    for (size_t i = 0; i < COUNT_OF(variables); i++)
        note_string(&notes, getenv(variables[i]));
    note_string(&notes, absolute_path(NULL, ".", arena));
    note_string(&notes, command->path);
    if (command->source)
        note_block(&notes, command->source->items, command->source->count);
    *key = digest_of_notes(&notes);
    return is_known;
}

/* The file in which clang is to name the headers that it opens, or NULL. */
static const char *header_list_of(const clang_command *command)
{
    bool is_next = false;
    for (const char *const *word = command->words; *word; word++) {
        if (is_next && has_prefix(*word, DESCRIPTORS))
            return *word;
        is_next |= strcmp(*word, "-header-include-file") == 0;
    }
    return NULL;
}

static bool write_outputs(const clang_command *command, note_reader *value)
{
    size_t size = 0;
    const char *bytes = read_noted_block(value, &size);
    bool is_written = write_fully(STDOUT_FILENO, bytes, size);
    const char *list = header_list_of(command);
    if (!list)
        return is_written;
    bytes = read_noted_block(value, &size);
    int file = open(list, O_WRONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    is_written &= write_fully(file, bytes, size);
    close(file);
    return is_written;
}

static bool are_headers_unchanged(note_reader *value, arena *arena)
{
    includes read = {0};
    read.files = read_noted_strings(value, arena);
    read.folders = read_noted_strings(value, arena);
    read.tested = read_noted_strings(value, arena);
    size_t size = 0;
    const char *then = read_noted_block(value, &size);
    digest now;
    return digest_includes(&read, NULL, &now) && strcmp(then, now.digits) == 0;
}

typedef struct watched_run {
    clang_command command;
    struct timespec start;
    const char *rule_path, *graph_path, *search_path;
    text output;
} watched_run;

static void keep(const watched_run *run, const store *cache, digest key, arena *arena)
{
    const char *list = header_list_of(&run->command);
    text rule = {0}, graph = {0}, headers = {0}, value = {0};
    bool is_told = run->search_path && !read_file_bytes(run->rule_path, &rule) &&
                   !read_file_bytes(run->graph_path, &graph) &&
                   !(list && read_file_bytes(list, &headers));
    clang_trail trail = {run->command.words, run->command.source, text_string(&rule),
                         text_string(&graph), run->search_path};
    includes read = {0};
    digest state;
    if (is_told && list_includes(&trail, &read, arena) &&
        digest_includes(&read, &run->start, &state)) {
        note_strings(&value, read.files.items, read.files.count);
        note_strings(&value, read.folders.items, read.folders.count);
        note_strings(&value, read.tested.items, read.tested.count);
        note_string(&value, state.digits);
        note_block(&value, run->output.items, run->output.count);
        note_block(&value, headers.items, headers.count);
        store_put(cache, key, &value);
    }
    vec_free(&graph);
    vec_free(&rule);
    vec_free(&headers);
    vec_free(&value);
}

/* Not -sys-header-deps, which would change the list of headers that the caller has asked for. */
static const char *const *with_listing_flags(const watched_run *run, arena *arena)
{
    const char *const flags[] = {"-v",     "-dependency-file", run->rule_path, "-MT",
                                 "output", "-dependency-dot",  run->graph_path};
    string_list all = {0};
    for (const char *const *words = run->command.words; *words; words++)
        arena_push(arena, &all, *words);
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        arena_push(arena, &all, "-Xclang");
        arena_push(arena, &all, flags[i]);
    }
    arena_push(arena, &all, NULL);
    return all.items;
}

/* Passes on all messages but the search path, which it returns. */
static const char *take_search_path(const char *messages, arena *arena)
{
    static const char last_line[] = "End of search list.\n";
    const char *start = strstr(messages, "clang -cc1 version");
    const char *end = start ? strstr(start, last_line) : NULL;
    if (end)
        dprintf(STDERR_FILENO, "%.*s%s", (int)(start - messages), messages,
                end + strlen(last_line));
    else
        dprintf(STDERR_FILENO, "%s", messages);
    return end ? arena_format(arena, "%.*s", (int)(end - start), start) : NULL;
}

static int become(const void *context)
{
    const clang_command *command = context;
    execvp(command->program, (char *const *)command->words);
    return -1;
}

static int compile_and_keep(const clang_command *command, const store *cache, digest key,
                            arena *arena)
{
    watched_run run = {.command = *command};
    run.rule_path = arena_format(arena, DESCRIPTORS "%d", memory_file("", 0));
    run.graph_path = arena_format(arena, DESCRIPTORS "%d", memory_file("", 0));
    run.command.words = with_listing_flags(&run, arena);
    clock_gettime(CLOCK_REALTIME_COARSE, &run.start);
    child clang = {0};
    if (access(run.graph_path, W_OK) != 0 || !child_start(&clang, become, &run.command))
        return become(command);
    text messages = {0};
    child_status status = child_finish(&clang, 0, &run.output, &messages);
    run.search_path = take_search_path(text_string(&messages), arena);
    if (status == CHILD_CRASHED)
        raise(SIGKILL);
    if (status == CHILD_SUCCEEDED)
        keep(&run, cache, key, arena);
    bool is_written = write_fully(STDOUT_FILENO, run.output.items, run.output.count);
    vec_free(&messages);
    vec_free(&run.output);
    return status == CHILD_SUCCEEDED && is_written ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int recall_or_compile(const clang_command *command, const store *cache, arena *arena)
{
    digest key;
    if (!cache || !find_key(command, &key, arena))
        return become(command);
    text value = {0};
    bool is_kept = store_get(cache, key, &value);
    note_reader reader = {text_string(&value), text_string(&value) + value.count};
    is_kept = is_kept && are_headers_unchanged(&reader, arena);
    int status = !is_kept                          ? compile_and_keep(command, cache, key, arena)
                 : write_outputs(command, &reader) ? EXIT_SUCCESS
                                                   : EXIT_FAILURE;
    vec_free(&value);
    return status;
}

int run_clang(const clang_command *command, const store *cache)
{
    arena arena = {0};
    int status = recall_or_compile(command, cache, &arena), cause = errno;
    arena_free(&arena);
    errno = cause;
    return status;
}
