/* What the command line asks for. One table describes every option; the parser, --help, the manual
 * page and the shell completion all read it. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "base/text.h"
#include "report/report.h"
#include "search/options.h"

enum { EXIT_BAD_INPUT = 3, EXIT_INTERNAL_FAULT = 4 };

typedef enum output_format { FORMAT_TEXT, FORMAT_JSON, FORMAT_SARIF } output_format;
typedef enum colour_choice { COLOUR_AUTO, COLOUR_ALWAYS, COLOUR_NEVER } colour_choice;
typedef enum data_model { MODEL_UNSET, MODEL_ILP32, MODEL_LP64 } data_model;

typedef struct shard {
    uint32_t number, count; /* from 1; both 0 for a whole run */
} shard;

typedef struct options {
    arena arena;
    string_list files, compiler_flags, entries;
    const char *project, *clang;
    search_options search;
    double timeout; /* 0 for the defaults */
    unsigned memory_megabytes, jobs;

    output_format format;
    colour_choice colour;
    const char *output, *source_root, *html, *dot, *reproducer;
    bool full_trace, invariants, verbose, dump_ir;

    const char *baseline;
    shard shard;
    bool merge;

    const char *property_file, *witness;
    data_model data_model;
    const char *forbidden_function; /* of the property unreach-call */

    bool help, version, manual, completion;
} options;

typedef enum option_type {
    OPTION_HEADING, /* no option: `help` is the title of those that follow */
    OPTION_FLAG,
    OPTION_STRING,
    OPTION_STRINGS,
    OPTION_CHOICE,
    OPTION_COUNT,
    OPTION_SECONDS,
    OPTION_CHECKS,
    OPTION_THRESHOLDS,
    OPTION_SHARD,
} option_type;

typedef struct option_info {
    option_type type;
    const char *name;
    const char *argument; /* for a choice, its words between bars */
    size_t offset;        /* in struct options */
    const char *help;
    char letter;
    unsigned first_choice; /* the value of the first word */
} option_info;

/* Ends with an option whose help is NULL. */
extern const option_info option_table[];
/* In the order of the bits of enum check; ends with NULL. */
extern const char *const check_names[];

/* Fills zeroed options, which borrow from argv. Returns NULL, or what is wrong. */
const char *parse_options(int argc, char *const *argv, options *options);

#endif
