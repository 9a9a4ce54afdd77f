/* Turns an SV-COMP task and property into the options of a run. By the competition's rules no
 * allocation fails. */
#include "run/competition.h"

#include "report/svcomp/metadata.h"
#include "report/svcomp/property_file.h"

static const char *read_property(const char *path, options *options, property *property)
{
    return read_property_file(path, property, &options->search.checks, &options->arena);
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
        tell(options->listener, "%s: %s", path, failure);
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
        tell(options->listener, "%s: a task file must be the only input", *file);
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
            tell(options->listener, "--witness needs --property or a task file");
        return !options->witness;
    }
    const char *failure = read_property(options->property_file, options, property);
    if (failure) {
        tell(options->listener, "%s: %s", options->property_file, failure);
        return false;
    }
    options->search.malloc_never_fails = true;
    options->forbidden_function = property->forbidden_function;
    if (!options->entries.count)
        arena_push(&options->arena, &options->entries, property->entry);
    return true;
}

bool save_witness(options *options, const property *property, const report *report,
                  sources *sources)
{
    const finding *violation = find_violation(report, property);
    if (!violation && report->verdict != VERDICT_SAFE)
        return true;
    witness_task task = {.property = property, .files = options->files};
    const char *failure = add_witness_metadata(&task, &options->compiler_flags, &options->arena);
    if (failure) {
        tell(options->listener, "cannot write the witness: %s", failure);
        return false;
    }
    text witness = {0};
    write_witness(&witness, violation, &task, sources);
    return save_and_free(options->listener, options->witness, &witness);
}
