/* A condition names its subject first, in backticks: a function, or a file that is not analysed. */
#include "run/configuration.h"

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

void configure_program(ir_program *program, const options *options)
{
    vec_each (device, &options->config.devices)
        vec_push(&program->devices, *device);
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
