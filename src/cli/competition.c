/* Maps the competition's properties onto checks. By its rules no allocation fails. */
#include "cli/competition.h"

#include "cli/files.h"
#include "cli/task_file.h"
#include "cli/tool.h"

#include <ctype.h>
#include <stdio.h>
#include <sys/random.h>
#include <time.h>

enum { NAME_BYTES = 128, HASH_DIGITS = 64, HASH_SECONDS = 30 };

static const char *without_spaces(const char *string, arena *arena)
{
    char *squeezed = arena_allocate(arena, strlen(string) + 1), *end = squeezed;
    for (; *string; string++)
        if (!isspace((unsigned char)*string))
            *end++ = *string;
    return squeezed;
}

/* Reads one "CHECK( init(main()), LTL(formula) )". Returns what follows, or NULL. */
static const char *read_formula(const char *at, property *property, unsigned *checks, arena *arena)
{
    static const struct {
        const char *rest;
        unsigned checks;
    } formulas[] = {{"Gvalid-deref))", CHECK_DEREF},
                    {"Gvalid-free))", CHECK_FREE},
                    {"Gvalid-memtrack))", CHECK_LEAK},
                    {"Gvalid-memcleanup))", CHECK_LEAK | CHECK_CLEANUP}};
    char name[NAME_BYTES];
    int length = 0;
    if (sscanf(at, "CHECK(init(%127[^(]()),LTL(%n", name, &length) != 1 || !length)
        return NULL;
    property->entry = arena_string(arena, name);
    at += length;
    for (size_t i = 0; i < COUNT_OF(formulas); i++) {
        if (strncmp(at, formulas[i].rest, strlen(formulas[i].rest)) == 0) {
            *checks |= formulas[i].checks;
            return at + strlen(formulas[i].rest);
        }
    }
    length = 0;
    if (sscanf(at, "G!call(%127[^(]())))%n", name, &length) != 1 || !length)
        return NULL;
    property->forbidden_function = arena_string(arena, name);
    *checks |= CHECK_ASSERTION;
    return at + length;
}

static property_kind kind_of(unsigned checks)
{
    if (checks == CHECK_ASSERTION)
        return PROPERTY_UNREACH_CALL;
    if (checks == (CHECK_LEAK | CHECK_CLEANUP))
        return PROPERTY_MEMCLEANUP;
    return checks && !(checks & (CHECK_ASSERTION | CHECK_CLEANUP)) ? PROPERTY_MEMSAFETY
                                                                   : PROPERTY_NONE;
}

/* Returns NULL, or what is wrong. */
static const char *read_property(const char *path, options *options, property *property)
{
    arena *arena = &options->arena;
    text contents = {0};
    const char *failure = read_text_file(path, &contents);
    while (contents.count && isspace((unsigned char)vec_last(&contents)))
        contents.items[--contents.count] = '\0';
    *property = (struct property){.specification = text_finish(&contents, arena)};
    unsigned checks = 0;
    const char *at = without_spaces(property->specification, arena);
    while (at && *at)
        at = read_formula(at, property, &checks, arena);
    property->kind = at ? kind_of(checks) : PROPERTY_NONE;
    if (!failure && property->kind == PROPERTY_NONE)
        failure = "not one of the properties valid-memsafety, valid-memcleanup and unreach-call";
    options->search.checks = checks;
    return failure;
}

/* Without --property, the task's first property that memprove knows is taken. */
static bool read_task(options *options, property *property)
{
    const char *path = options->files.items[0];
    task_definition task = {0};
    const char *failure = read_task_file(path, &task, &options->arena);
    vec_each (file, &task.property_files)
        if (!options->property_file && !read_property(*file, options, property))
            options->property_file = *file;
    if (!failure && !options->property_file)
        failure = "it names no readable file of valid-memsafety, valid-memcleanup or unreach-call";
    if (failure)
        complain("%s: %s", path, failure);
    options->files = task.files;
    if (!options->data_model)
        options->data_model = task.data_model;
    return !failure;
}

static bool expand_task_file(options *options, property *property)
{
    vec_each (file, &options->files) {
        if (!has_suffix(*file, ".yml") && !has_suffix(*file, ".yaml"))
            continue;
        if (options->files.count == 1 && !options->project)
            return read_task(options, property);
        complain("%s: a task file must be the only input", *file);
        return false;
    }
    return true;
}

bool set_up_competition(options *options, property *property)
{
    if (!expand_task_file(options, property))
        return false;
    if (options->data_model)
        arena_push(&options->arena, &options->compiler_flags,
                   options->data_model == MODEL_ILP32 ? "-m32" : "-m64");
    if (!options->property_file) {
        if (options->witness)
            complain("--witness needs --property or a task file");
        return !options->witness;
    }
    const char *failure = read_property(options->property_file, options, property);
    if (failure) {
        complain("%s: %s", options->property_file, failure);
        return false;
    }
    options->search.malloc_never_fails = true;
    options->forbidden_function = property->forbidden_function;
    if (!options->entries.count)
        arena_push(&options->arena, &options->entries, property->entry);
    return true;
}

static const char *new_uuid(arena *arena)
{
    uint16_t words[8] = {0};
    if (getrandom(words, sizeof words, 0) != sizeof words)
        words[0] = (uint16_t)time(NULL);
    return arena_format(arena, "%04x%04x-%04x-4%03x-%04x-%04x%04x%04x", words[0], words[1],
                        words[2], words[3] & 0xfffU, 0x8000U | (words[4] & 0x3fffU), words[5],
                        words[6], words[7]);
}

static const char *current_time(arena *arena)
{
    time_t now = time(NULL);
    struct tm parts;
    char stamp[32];
    strftime(stamp, sizeof stamp, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts));
    return arena_string(arena, stamp);
}

static bool hash_files(witness_task *task, arena *arena)
{
    vec_each (file, &task->files) {
        text digest = {0};
        bool is_hashed =
            run_tool((const char *[]){"sha256sum", NULL}, *file, NULL, &digest, HASH_SECONDS);
        arena_push(arena, &task->hashes,
                   arena_format(arena, "%.*s", HASH_DIGITS, text_string(&digest)));
        vec_free(&digest);
        if (!is_hashed) {
            complain("cannot write the witness: sha256sum failed on %s", *file);
            return false;
        }
    }
    return true;
}

static const char *name_data_model(const options *options)
{
    const char *name = "LP64";
    vec_each (flag, &options->compiler_flags)
        name = strcmp(*flag, "-m32") == 0 ? "ILP32" : strcmp(*flag, "-m64") == 0 ? "LP64" : name;
    return name;
}

bool save_witness(options *options, const property *property, const report *report,
                  sources *sources)
{
    const finding *violation = find_violation(report, property);
    if (!violation && report->verdict != VERDICT_SAFE)
        return true;
    witness_task task = {.property = property,
                         .files = options->files,
                         .data_model = name_data_model(options),
                         .uuid = new_uuid(&options->arena),
                         .creation_time = current_time(&options->arena)};
    if (!hash_files(&task, &options->arena))
        return false;
    text witness = {0};
    write_witness(&witness, violation, &task, sources);
    return save_and_free(options->witness, &witness);
}
