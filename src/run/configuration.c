/* A condition names its subject first, in backticks: a function, or a file that is not analysed. */
#include "run/configuration.h"

#include "project/config/api.h"
#include "project/words.h"

/* A competition's task is complete in itself, and saved reports have had their configuration. */
bool load_configuration(options *options)
{
    arena *arena = &options->arena;
    const char *path = options->config_file;
    if (!path && !options->property_file && !options->merge)
        path = find_config(options->project ? options->project : options->files.items[0],
                           options->source_root, arena);
    const char *mistake = path ? read_config(path, &options->config, arena) : NULL;
    if (mistake) {
        tell(options->listener, "%s", mistake);
        return false;
    }
    vec_each (warning, &options->config.warnings)
        tell(options->listener, "warning: %s", *warning);
    if (path && options->verbose)
        tell(options->listener, "the configuration is %s", path);
    return true;
}

static bool has_main(const ir_program *program)
{
    vec_each (function, &program->functions)
        if ((*function)->block_count && !(*function)->is_model &&
            strcmp((*function)->name, "main") == 0)
            return true;
    return false;
}

static void hide_private_functions(ir_program *program, const program_plan *plan,
                                   const options *options)
{
    string_map public = {0};
    add_api_names(&options->config, &plan->units.items[0], clang_of(options), &public,
                  &program->arena);
    vec_each (name, &plan->entries)
        string_map_put(&public, *name, 1);
    vec_each (function, &program->functions)
        if ((*function)->block_count && !(*function)->is_model &&
            !string_map_get(&public, (*function)->name))
            (*function)->is_exported = false;
    string_map_free(&public);
}

void configure_program(ir_program *program, const program_plan *plan, const options *options)
{
    vec_each (device, &options->config.devices)
        vec_push(&program->devices, *device);
    if (options->config.api.count && !has_main(program))
        hide_private_functions(program, plan, options);
    vec_each (function, &program->functions)
        (*function)->is_public = program->is_library && (*function)->is_exported &&
                                 !(*function)->is_hidden && (*function)->block_count &&
                                 !(*function)->is_model && strcmp((*function)->name, "main") != 0;
    vec_each (record, &program->records)
        (*record)->is_public = true;
}

static bool is_trusted(const char *condition, const ir_program *program, const program_plan *plan,
                       const config *config, arena *arena)
{
    const char *start = strchr(condition, '`');
    if (!start || !config->path)
        return false;
    const char *subject = arena_format(arena, "%.*s", (int)strcspn(start + 1, "`"), start + 1);
    if (selects_name(&config->trusted, subject) || list_has(&plan->trusted_names, subject))
        return true;
    vec_each (function, &program->functions)
        if (strcmp((*function)->name, subject) == 0 && (*function)->location.file &&
            selects_file(config, &config->trusted, (*function)->location.file, arena))
            return true;
    return false;
}

void settle_conditions(entry_result *result, const ir_program *program, const program_plan *plan,
                       const config *config)
{
    vec_each (assumption, &plan->assumptions)
        add_sentence(&result->assumptions, *assumption);
    vec_each (condition, &plan->conditions)
        add_sentence(&result->conditions, *condition);
    uint32_t kept = 0;
    vec_each (condition, &result->conditions)
        if (is_trusted(*condition, program, plan, config, &result->arena))
            add_sentence(&result->assumptions, as_trusted(config, *condition, &result->arena));
        else
            result->conditions.items[kept++] = *condition;
    result->conditions.count = kept;
}
