/* What the real scan of a command line (getopt.c) shares with its stand-in (getopt_proof.c). */
#ifndef MODELS_POSIX_GETOPT_H
#define MODELS_POSIX_GETOPT_H

#include "posix.h"

enum { NO_ARGUMENT, NEEDS_ARGUMENT };

typedef struct long_option {
    const char *name;
    int argument;
    int *flag;
    int value;
} long_option;

/* What the scan does at an operand. */
typedef enum operand_order { PERMUTES, STOPS, RETURNS_OPERANDS } operand_order;

/* The arguments of one call. */
typedef struct scan {
    int count;
    char **words;
    const char *letters; /* without a leading + or - */
    const long_option *options;
    int *index;
    operand_order order;
    int may_have_one_dash;
} scan;

extern char *optarg;
extern int optind, optopt;

/* Stores what a long option stores, and returns what getopt_long then returns. */
static inline int announce_option(const scan *s, const long_option *option)
{
    if (s->index)
        *s->index = (int)(option - s->options);
    if (!option->flag)
        return option->value;
    *option->flag = option->value;
    return 0;
}

/* Covers all that one call can do. */
int __memprove_any_option(const scan *s);

#endif
