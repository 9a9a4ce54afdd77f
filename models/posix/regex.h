/* A regular expression as a list of tokens, which regex_parse.c makes and regex_match.c runs. */
#ifndef MODELS_POSIX_REGEX_H
#define MODELS_POSIX_REGEX_H

#include "posix.h"

enum { IS_EXTENDED = 1, IGNORES_CASE = 2, KNOWS_LINES = 4, REPORTS_NO_GROUPS = 8 };
enum { NOT_AT_START = 1, NOT_AT_END = 2, HAS_GIVEN_RANGE = 4 };
enum { MOST_GROUPS = 16, WITHOUT_END = 0x7fff };

typedef enum token_kind {
    LITERAL,
    ANY_CHARACTER,
    SET,
    LINE_START,
    LINE_END,
    GROUP_START,
    ALTERNATIVE,
    GROUP_END
} token_kind;

/* The whole expression is group 0. */
typedef struct token {
    short kind;
    short value;       /* a character, a set's place in the pattern, or a group's number */
    short least, most; /* repetitions */
} token;

/* What a proof needs to know of an expression. */
typedef struct outline {
    int is_understood; /* it is valid, and uses nothing but the tokens above */
    int groups;
    unsigned optional_groups; /* a bit for each group that a match may leave out */
    int least_length;
    int is_greedy; /* without alternatives and repeated groups, the first match is POSIX's */
} outline;

typedef struct match_range {
    int start, end;
} match_range;

/* The pattern must be known. `tokens` has room for its length and two more, or is NULL. */
outline __memprove_parse_expression(const char *pattern, int flags, token *tokens);

typedef struct match_request {
    const token *tokens;
    const char *pattern, *subject;
    int flags, subject_flags, is_greedy;
    match_range groups[MOST_GROUPS]; /* the result */
    int is_ambiguous;                /* groups other than 0 may lie elsewhere */
} match_request;

int __memprove_match_expression(match_request *request);

#endif
