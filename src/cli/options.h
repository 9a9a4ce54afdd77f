/* What the command line asks for. One table describes every option; the parser, --help, the manual
 * page and the shell completion all read it. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "run/options.h"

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
