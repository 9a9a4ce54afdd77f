/* Each file is loaded alone, in a worker, which sends its names one by one. */
#include "run/probe.h"

#include "env/linux/linux.h"
#include "run/program_worker.h"

enum {
    TAG_FAILURE = 1,
    TAG_FUNCTION,
    TAG_STATIC_FUNCTION,
    TAG_DIGEST,
    TAG_LAYOUT,
    TAG_ACTS_UNASKED,
    TAG_LACKS_INIT,
    TAG_SYMBOL, /* plus its traits */
};

typedef struct probe {
    file_list files;
    options *options;
    progress progress;
} probe;

static void send_names(const ir_program *program, const file_summary *summary, int channel)
{
    vec_each (function, &program->functions)
        if (is_users_function(*function))
            worker_send(channel, (*function)->is_exported ? TAG_FUNCTION : TAG_STATIC_FUNCTION,
                        (*function)->name);
    vec_each (symbol, &summary->symbols)
        worker_send(channel, TAG_SYMBOL + (int)symbol->traits, symbol->name);
    if (summary->acts_unasked)
        worker_send(channel, TAG_ACTS_UNASKED, "");
    if (lacks_init(program))
        worker_send(channel, TAG_LACKS_INIT, "");
    worker_send(channel, TAG_LAYOUT, summary->layout);
    worker_send(channel, TAG_DIGEST, summary->digest);
}

static void run(void *context, uint32_t index, int channel)
{
    const probe *probe = context;
    const project_file *file = probe->files.items[index];
    ir_program program = {0};
    file_summary summary = {.arena = &program.arena};
    load_request request = {.units = &file->unit,
                            .unit_count = 1,
                            .summary = &summary,
                            .is_only_read = true,
                            .clang = probe->options->clang,
                            .cache = probe->options->cache,
                            .platform = &linux_platform};
    request.limits.deadline = clock_seconds() + load_seconds(probe->options, 1);
    text error = {0};
    load_status status = load_llvm_program(&request, &program, &error);
    if (status == LOAD_OK)
        send_names(&program, &summary, channel);
    else
        worker_send(channel, TAG_FAILURE,
                    status == LOAD_TIMEOUT
                        ? explain_outcome(WORKER_OUT_OF_TIME, "", "compiling", &program.arena)
                        : text_string(&error));
    vec_free(&summary.symbols);
    vec_free(&error);
    ir_free(&program);
}

static void receive(void *context, uint32_t index, worker_message message)
{
    probe *probe = context;
    project_file *file = probe->files.items[index];
    arena *arena = &probe->options->arena;
    const char *words = arena_string(arena, message.bytes);
    switch (message.tag) {
    case TAG_FAILURE:
        file->failure = words;
        break;
    case TAG_FUNCTION:
    case TAG_STATIC_FUNCTION:
        arena_push(arena, message.tag == TAG_FUNCTION ? &file->functions : &file->static_functions,
                   words);
        break;
    case TAG_DIGEST:
        file->summary.digest = words;
        file->has_symbols = true;
        break;
    case TAG_LAYOUT:
        file->summary.layout = words;
        break;
    case TAG_ACTS_UNASKED:
        file->summary.acts_unasked = true;
        break;
    case TAG_LACKS_INIT:
        file->lacks_init = true;
        break;
    default:
        add_symbol_to_file(file, words, (unsigned)(message.tag - TAG_SYMBOL), arena);
    }
}

static void end(void *context, uint32_t index, worker_outcome outcome, const char *cause)
{
    probe *probe = context;
    project_file *file = probe->files.items[index];
    if (outcome != WORKER_DONE)
        file->failure = explain_outcome(outcome, cause, "compiling", &probe->options->arena);
    count_done(probe->options->listener, &probe->progress, strrchr(file->unit.path, '/') + 1);
}

double probe_files(const file_list *files, options *options)
{
    double start = clock_seconds();
    probe probe = {.options = options};
    vec_each (file, files)
        if (is_to_be_probed(*file))
            arena_push(&options->arena, &probe.files, *file);
    probe.progress = (progress){"compiling", .total = probe.files.count};
    worker_pool pool = pool_with_limits(options, load_seconds(options, 1), false);
    pool.task_count = probe.files.count;
    pool.parallel = options->jobs;
    pool.context = &probe;
    pool.run = run;
    pool.receive = receive;
    pool.end = end;
    run_workers(&pool);
    options->listener->finished(options->listener->context);
    return clock_seconds() - start;
}
