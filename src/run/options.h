/* What a run is asked to do, as plain data. The command line fills it in, and a task file or a
 * property of SV-COMP may add to it. */
#ifndef RUN_OPTIONS_H
#define RUN_OPTIONS_H

#include "base/store.h"
#include "project/config/config.h"
#include "report/report.h"
#include "report/svcomp/task_file.h"
#include "run/listener.h"
#include "search/options.h"

enum { EXIT_BAD_INPUT = 3, EXIT_INTERNAL_FAULT = 4 };

typedef enum output_format { FORMAT_TEXT, FORMAT_JSON, FORMAT_SARIF } output_format;
typedef enum colour_choice { COLOUR_AUTO, COLOUR_ALWAYS, COLOUR_NEVER } colour_choice;

typedef struct shard {
    uint32_t number, count; /* from 1; both 0 for a whole run */
} shard;

typedef struct options {
    arena arena;
    const run_listener *listener;
    string_list files, compiler_flags, entries;
    const char *project, *clang, *config_file;
    config config;
    search_options search;
    bool strict, all_entries;
    double timeout;              /* 0 for the defaults */
    double total_time, deadline; /* the second is when the first runs out; both 0 for no limit */
    unsigned memory_megabytes, jobs;
    bool has_default_jobs;

    const char *cache_folder;
    bool no_cache;
    unsigned cache_megabytes;
    const store *cache; /* NULL unless one is open */

    output_format format;
    colour_choice colour;
    const char *output, *source_root, *html, *dot, *reproducer, *coverage;
    bool full_trace, invariants, verbose, dump_ir, contracts;

    const char *baseline;
    shard shard;
    bool merge;

    const char *property_file, *witness;
    data_model data_model;
    const char *forbidden_function; /* of the property unreach-call */

    bool help, version, manual, completion;
} options;

/* Whether the run prints something about the program instead of verifying it. */
static inline bool only_prints(const options *options)
{
    return options->dump_ir || options->contracts;
}

static inline const char *clang_of(const options *options)
{
    const char *clang = options->clang ? options->clang : getenv("MEMPROVE_CLANG");
    return clang && *clang ? clang : "clang-19";
}

#endif
