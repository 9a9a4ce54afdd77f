/* Each file is loaded alone, in a worker, which sends its names one by one. */
#include "run/probe.h"

#include "env/linux/linux.h"
#include "run/program_worker.h"
#include "run/progress.h"

enum { TAG_FAILURE = 1, TAG_FUNCTION, TAG_STATIC_FUNCTION, TAG_VARIABLE, TAG_NEED };

typedef struct probe {
    project_files *files;
    options *options;
    progress progress;
} probe;

/* A name that a model supplies is still a need: another file may define it. */
static void send_names(const ir_program *program, int channel)
{
    vec_each (item, &program->functions) {
        const ir_function *function = *item;
        int tag = function->is_exported ? TAG_FUNCTION : TAG_STATIC_FUNCTION;
        worker_send(channel, is_users_function(function) ? tag : TAG_NEED, function->name);
    }
    vec_each (item, &program->globals) {
        const ir_global *global = *item;
        bool is_own = global->is_defined && !global->is_model;
        if (global->name && (global->is_exported || !is_own))
            worker_send(channel, is_own ? TAG_VARIABLE : TAG_NEED, global->name);
    }
}

static void run(void *context, uint32_t index, int channel)
{
    const probe *probe = context;
    const project_file *file = &probe->files->items[index];
    if (file->failure)
        return;
    load_request request = {.units = &file->unit,
                            .unit_count = 1,
                            .clang = probe->options->clang,
                            .platform = &linux_platform};
    request.limits.deadline = clock_seconds() + load_seconds(probe->options);
    ir_program program = {0};
    text error = {0};
    load_status status = load_llvm_program(&request, &program, &error);
    if (status == LOAD_OK)
        send_names(&program, channel);
    else
        worker_send(channel, TAG_FAILURE,
                    status == LOAD_TIMEOUT
                        ? explain_outcome(WORKER_OUT_OF_TIME, "", "compiling", &program.arena)
                        : text_string(&error));
    vec_free(&error);
    ir_free(&program);
}

static void receive(void *context, uint32_t index, worker_message message)
{
    probe *probe = context;
    project_file *file = &probe->files->items[index];
    arena *arena = &probe->options->arena;
    const char *words = arena_string(arena, message.bytes);
    string_list *list = message.tag == TAG_FUNCTION          ? &file->functions
                        : message.tag == TAG_STATIC_FUNCTION ? &file->static_functions
                        : message.tag == TAG_VARIABLE        ? &file->variables
                                                             : &file->needs;
    if (message.tag == TAG_FAILURE)
        file->failure = words;
    else
        arena_push(arena, list, words);
    file->has_main |= message.tag == TAG_FUNCTION && strcmp(words, "main") == 0;
}

static void end(void *context, uint32_t index, worker_outcome outcome, const char *cause)
{
    probe *probe = context;
    project_file *file = &probe->files->items[index];
    if (outcome != WORKER_DONE)
        file->failure = explain_outcome(outcome, cause, "compiling", &probe->options->arena);
    progress_advance(&probe->progress, strrchr(file->unit.path, '/') + 1);
}

double probe_files(project_files *files, options *options)
{
    double start = clock_seconds();
    probe probe = {files, options, progress_start("compiling", files->count, options)};
    worker_pool pool = pool_with_limits(options, load_seconds(options));
    pool.task_count = files->count;
    pool.parallel = options->jobs;
    pool.context = &probe;
    pool.run = run;
    pool.receive = receive;
    pool.end = end;
    run_workers(&pool);
    progress_clear(&probe.progress);
    return clock_seconds() - start;
}
