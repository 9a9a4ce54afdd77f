#include "run/entries.h"

#include "env/harness.h"
#include "project/words.h"

static void add_entry(loaded_program *program, program_entry entry)
{
    vec_each (known, &program->entries)
        if (known->function == entry.function && known->method == entry.method)
            return;
    vec_push(&program->entries, entry);
}

/* Several files may each have a static function of the name. */
static bool add_named_entries(loaded_program *program, const char *name)
{
    bool is_found = false;
    vec_each (function, &program->ir.functions) {
        if (is_users_function(*function) && strcmp((*function)->name, name) == 0) {
            add_entry(program, (program_entry){.name = (*function)->name, .function = *function});
            (*function)->is_named = is_found = true;
        }
    }
    cil_library *library = program->assemblies;
    for (uint32_t i = 0; library && i < cil_entry_count(library); i++) {
        if (dotnet_entry_matches(library, i, name)) {
            add_entry(program, (program_entry){.name = cil_entry_name(library, i), .method = i});
            is_found = true;
        }
    }
    return is_found;
}

static void add_default_entries(loaded_program *program)
{
    cil_library *library = program->assemblies;
    for (uint32_t i = 0; library && i < cil_entry_count(library); i++)
        if (dotnet_entry_is_default(library, i))
            vec_push(&program->entries,
                     (program_entry){.name = cil_entry_name(library, i), .method = i});
    if (library || add_named_entries(program, "main") || add_named_entries(program, FUZZ_TARGET))
        return;
    vec_each (function, &program->ir.functions)
        if (is_users_function(*function) && (*function)->is_exported)
            vec_push(&program->entries,
                     (program_entry){.name = (*function)->name, .function = *function});
}

static void add_function_entry(loaded_program *program, uint32_t index)
{
    const ir_function *function = program->ir.functions.items[index];
    if (is_users_function(function))
        add_entry(program, (program_entry){.name = function->name, .function = function});
}

/* Without a main to run them, a library's constructors and destructors are entries. */
static void add_loader_entries(loaded_program *program)
{
    vec_each (entry, &program->entries)
        if (strcmp(entry->name, "main") == 0 || strcmp(entry->name, FUZZ_TARGET) == 0)
            return;
    vec_each (index, &program->ir.constructors)
        add_function_entry(program, *index);
    vec_each (index, &program->ir.destructors)
        add_function_entry(program, *index);
}

static void drop_excluded_entries(loaded_program *program, const config *config)
{
    uint32_t kept = 0;
    vec_each (entry, &program->entries) {
        const char *file = entry->function ? entry->function->location.file : NULL;
        if (selects_name(&config->excluded, entry->name) ||
            (file && selects_file(config, &config->excluded, file, &program->arena)))
            arena_push(&program->arena, &program->assumptions,
                       as_excluded(config, entry->name, &program->arena));
        else
            program->entries.items[kept++] = *entry;
    }
    program->entries.count = kept;
}

/* A project's plan names a library's entries, but the user did not. */
static void add_library_entries(loaded_program *program, const string_list *names)
{
    vec_each (name, names)
        vec_each (function, &program->ir.functions)
            if (is_users_function(*function) && (*function)->is_exported &&
                strcmp((*function)->name, *name) == 0) {
                add_entry(program,
                          (program_entry){.name = (*function)->name, .function = *function});
                (*function)->is_named = matches_any(*name, "main " FUZZ_TARGET);
            }
}

static bool is_run_by_loader(const ir_program *program, const ir_function *function)
{
    bool is_listed = false;
    vec_each (index, &program->constructors)
        is_listed |= *index == function->index;
    vec_each (index, &program->destructors)
        is_listed |= *index == function->index;
    return is_listed;
}

/* The loader, the hardware and other tools need no header to find what they call. */
bool is_internal_function(const loaded_program *program, const ir_function *function)
{
    const ir_program *ir = &program->ir;
    return function && ir->is_library && !function->is_public && !function->is_interrupt &&
           !matches_any(function->name, "main LLVMFuzzer*") &&
           !(function->is_exported && !function->parameter_count && function->makes_inputs) &&
           !is_run_by_loader(ir, function);
}

/* A table of vectors that is not among the files may name a handler. */
static void set_internal_functions_apart(loaded_program *program, const program_plan *plan,
                                         const options *options)
{
    uint32_t kept = 0;
    vec_each (entry, &program->entries) {
        const ir_function *function = entry->function;
        if (options->all_entries || !is_internal_function(program, function) ||
            list_has(&plan->sure_entries, entry->name) ||
            (!function->parameter_count && matches_any(entry->name, "*Handler *_isr")))
            program->entries.items[kept++] = *entry;
        else
            vec_push(&program->internal, function);
    }
    program->entries.count = kept;
}

load_status choose_entries(loaded_program *program, const program_plan *plan,
                           const options *options, text *error)
{
    const string_list *names = &plan->entries;
    if (options->project && !options->entries.count)
        add_library_entries(program, names);
    if (program->entries.count) {
        set_internal_functions_apart(program, plan, options);
        return LOAD_OK;
    }
    vec_each (name, names) {
        if (!add_named_entries(program, *name)) {
            text_format(error,
                        "--entry %s: the program defines no such function (clang leaves out a "
                        "static function that nothing uses)",
                        *name);
            return LOAD_BAD_INPUT;
        }
    }
    if (!names->count) {
        add_default_entries(program);
        add_loader_entries(program);
        drop_excluded_entries(program, &options->config);
        set_internal_functions_apart(program, plan, options);
    }
    if (program->entries.count)
        return LOAD_OK;
    if (options->config.api.count || program->assumptions.count)
        text_format(error, "nothing to verify: no entry is left after `api` and `exclude` in %s",
                    options->config.path);
    else
        text_add(error, "nothing to verify: the program has no main and exports no function");
    return LOAD_BAD_INPUT;
}
