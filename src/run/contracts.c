/* In a project the names are checked once, against all its files. Else the one program checks them.
 */
#include "run/contracts.h"

#include "env/entry.h"
#include "env/library/contract/given.h"
#include "env/library/contract/infer.h"
#include "env/library/listing.h"
#include "project/config/definitions.h"
#include "run/workers.h"

const char *check_project_contracts(const project *project)
{
    string_list known = {0};
    if (!project->config->contracts.count)
        return NULL;
    vec_each (file, &project->database.files) {
        arena_push_all(project->arena, &known, &(*file)->functions);
        arena_push_all(project->arena, &known, &(*file)->static_functions);
    }
    return find_contract_for_nothing(project->config, &known, &project->trees, project->arena);
}

const char *check_program_contracts(program_run *run)
{
    const config *config = &run->options->config;
    const ir_program *program = &run->program.ir;
    string_list known = {0};
    if (run->library.interface && run->library.interface->mistake)
        return run->library.interface->mistake;
    if (run->options->project || !config->contracts.count)
        return NULL;
    vec_each (function, &program->functions)
        if (is_users_function(*function))
            arena_push(&run->arena, &known, (*function)->name);
    vec_each (record, &program->records)
        if ((*record)->kind == IR_TYPE_STRUCT)
            arena_push(&run->arena, &known, record_key(*record, &run->arena));
    return find_contract_for_nothing(config, &known, &(string_list){0}, &run->arena);
}

void send_contracts(program_run *run, int tag)
{
    interface *library = run->library.interface;
    vec_each (task, &run->tasks) {
        const ir_function *entry = run->program.entries.items[task->entry].function;
        if (!entry || !is_library_entry(&run->program.ir, entry))
            continue;
        string_list blocks = contract_blocks(library, contract_of_function(library, entry));
        vec_each (block, &blocks)
            worker_send(run->channel, tag, *block);
    }
}

bool print_contracts(const options *options, const string_list *blocks, arena *arena)
{
    string_map is_printed = {0};
    text out = {0};
    text_format(&out, "version: 1\ncontracts:%s\n",
                blocks->count ? "" : " {}  # no entry is a library's function");
    vec_each (block, blocks) {
        const char *key = arena_format(arena, "%.*s", (int)strcspn(*block, ":"), *block);
        text_add(&out, string_map_get(&is_printed, key) ? "" : *block);
        string_map_put(&is_printed, key, 1);
    }
    string_map_free(&is_printed);
    return save_and_free(options->listener, options->output, &out);
}
