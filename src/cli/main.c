/* The course of a run: read the options, analyse or merge, write the outputs, choose the exit
 * status. */
#include "cli/console.h"
#include "cli/options.h"
#include "cli/usage.h"
#include "report/internal.h"
#include "report/ranking.h"
#include "report/triage.h"
#include "run/analyse.h"
#include "run/cache.h"
#include "run/competition.h"
#include "run/configuration.h"
#include "run/outputs.h"
#include "run/saved_reports.h"
#include "run/workers.h"

static int describe_memprove(const options *options)
{
    text out = {0};
    if (options->help)
        write_help(&out);
    else if (options->manual)
        write_manual(&out);
    else if (options->completion)
        write_completion(&out);
    else
        text_add(&out, "memprove " MEMPROVE_VERSION "\n");
    return save_and_free(options->listener, NULL, &out) ? EXIT_SUCCESS : EXIT_BAD_INPUT;
}

static int gather_report(options *options, report *report, herald *herald)
{
    if (options->merge)
        return merge_shards(options->listener, &options->files, report) ? 0 : EXIT_BAD_INPUT;
    for (unsigned bit = 0; check_names[bit]; bit++)
        if (options->search.checks >> bit & 1)
            arena_push(&report->arena, &report->checks, check_names[bit]);
    report->shard = options->shard.number;
    report->shard_count = options->shard.count;
    options->deadline = options->total_time > 0 ? herald->start + options->total_time : 0;
    options->search.cores = cores_new(options->has_default_jobs);
    open_cache(options);
    int status = analyse(options, report, herald);
    report_add_implied_check(report);
    close_cache(options);
    cores_free(options->search.cores);
    return status;
}

/* The verdict's own status, unless findings are accepted: then only new ones fail the run. */
static int exit_status(const options *options, const report *report)
{
    if (count_confirmed(report, STATUS_NEW))
        return VERDICT_UNSAFE;
    bool is_undecided = count_entries(report, VERDICT_UNKNOWN) || report->skipped.count;
    return is_undecided && !options->baseline ? VERDICT_UNKNOWN : VERDICT_SAFE;
}

/* `stopping` gets the signal that has interrupted it, if any. */
static int verify(options *options, report *report, sources *sources, int *stopping)
{
    property property = {0};
    struct report baseline = {0};
    if (!set_up_competition(options, &property) || !load_configuration(options) ||
        !check_outputs(options) ||
        (options->baseline &&
         !load_report(options->listener, options->baseline, &baseline, &options->arena)))
        return EXIT_BAD_INPUT;
    if (options->source_root)
        sources->root = absolute_path(NULL, options->source_root, &options->arena);
    herald herald = {options->listener, &baseline, sources, .start = clock_seconds()};
    int status = gather_report(options, report, &herald);
    *stopping = take_stopping_signal();
    herald_free(&herald);
    if (status || only_prints(options))
        return status;
    report_finish(report);
    judge_by_callers(report);
    triage_findings(report, &baseline, sources);
    rank_findings(report);
    if (!write_outputs(options, &property, report, sources))
        return EXIT_BAD_INPUT;
    return exit_status(options, report);
}

int main(int argc, char **argv)
{
    options options = {0};
    report report = {0};
    sources sources = {0};
    int status = EXIT_BAD_INPUT, stopping = 0;
    const char *failure = parse_options(argc, argv, &options);
    console console = {0};
    run_listener listener = console_listener(&console, options.verbose);
    options.listener = &listener;
    if (failure)
        tell(&listener, "%s (see memprove --help)", failure);
    else if (options.help || options.version || options.manual || options.completion)
        status = describe_memprove(&options);
    else
        status = verify(&options, &report, &sources, &stopping);
    sources_free(&sources);
    arena_free(&report.arena);
    arena_free(&options.arena);
    /* So that a shell or make, too, knows of the interruption. */
    if (stopping)
        raise(stopping);
    return status;
}
