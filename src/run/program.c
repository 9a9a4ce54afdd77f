/* Picks the front end by the files' names. */
#include "run/program.h"

#include "base/files.h"
#include "env/harness.h"
#include "env/linux/linux.h"
#include "project/interface/interface.h"
#include "project/words.h"
#include "report/svcomp/rules.h"
#include "run/configuration.h"

program_plan plan_from_files(options *options)
{
    program_plan plan = {.entries = options->entries};
    const string_list *flags = &options->compiler_flags;
    vec_each (file, &options->files)
        arena_push(&options->arena, &plan.units,
                   (source_unit){*file, NULL, flags->items, flags->count});
    return plan;
}

static bool is_assembly(const char *path)
{
    return has_suffix(path, ".dll") || has_suffix(path, ".exe");
}

static load_status open_assemblies(loaded_program *program, const program_plan *plan, text *error)
{
    VEC(const char *) paths = {0};
    vec_each (unit, &plan->units)
        vec_push(&paths, unit->path);
    program->assemblies = cil_open(paths.items, paths.count, error);
    vec_free(&paths);
    return program->assemblies ? LOAD_OK : LOAD_BAD_INPUT;
}

static void mark_unseen_calls(ir_program *program, const program_plan *plan)
{
    program->has_unseen_constructors = plan->has_unseen_constructors;
    vec_each (item, &program->functions) {
        ir_function *function = *item;
        if (!function->is_exported)
            continue;
        function->is_called_unseen = list_has(&plan->called_unseen, function->name);
        function->is_called_at_start = list_has(&plan->called_at_start, function->name);
    }
}

load_status program_load(loaded_program *program, const program_plan *plan, const options *options,
                         limits limits, text *error)
{
    uint32_t assembly_count = 0;
    vec_each (unit, &plan->units)
        assembly_count += is_assembly(unit->path);
    if (assembly_count && assembly_count < plan->units.count) {
        text_add(error, ".NET assemblies and C files cannot form one program");
        return LOAD_BAD_INPUT;
    }
    load_request request = {.units = plan->units.items,
                            .unit_count = plan->units.count,
                            .clang = options->clang,
                            .cache = options->cache,
                            .limits = limits,
                            .checks = options->search.checks,
                            .changes = plan->changes.items,
                            .change_count = plan->changes.count,
                            .platform = &linux_platform};
    vec_each (name, &plan->entries)
        request.has_library_entry |= !matches_any(*name, "main " FUZZ_TARGET);
    load_status status = assembly_count ? open_assemblies(program, plan, error)
                                        : load_llvm_program(&request, &program->ir, error);
    if (status == LOAD_OK && assembly_count && options->cache)
        cil_note_files(program->assemblies, &program->assembly_notes);
    if (status == LOAD_OK && options->forbidden_function)
        forbid_function(&program->ir, options->forbidden_function);
    else if (status == LOAD_OK && options->property_file && options->search.checks & CHECK_CLEANUP)
        treat_aborts_as_exits(&program->ir);
    if (status == LOAD_OK && !assembly_count) {
        configure_program(&program->ir, options);
        mark_unseen_calls(&program->ir, plan);
    }
    if (status == LOAD_OK && program->ir.is_library)
        find_interface(&program->ir, plan, &request, &options->config, options->source_root);
    return status == LOAD_OK ? choose_entries(program, plan, options, error) : status;
}

const ir_function *program_prepare(loaded_program *program, uint32_t entry, const options *options)
{
    if (!program->assemblies)
        return program->entries.items[entry].function;
    ir_free(&program->ir);
    program->ir = (ir_program){0};
    dotnet_options lowering = {.null_arguments = options->search.null_arguments,
                               .aliased_arguments = options->search.aliased_arguments};
    return dotnet_lower_entry(program->assemblies, program->entries.items[entry].method, &lowering,
                              &program->ir);
}

void program_free(loaded_program *program)
{
    ir_free(&program->ir);
    if (program->assemblies)
        cil_close(program->assemblies);
    vec_free(&program->assembly_notes);
    vec_free(&program->entries);
    vec_free(&program->internal);
    arena_free(&program->arena);
}
