/* regcomp, regexec and regfree. The exact search really matches a known pattern. A proof knows only
 * that a match lies inside the subject and its groups inside the match, and which groups every
 * match has. */
#include "regex.h"

enum { NO_MATCH = 1, BAD_PATTERN, OUT_OF_MEMORY = 12, LAST_ERROR = 16, LONGEST_PATTERN = 400 };

/* The block that regfree releases. In the exact search, the tokens and the pattern follow. */
typedef struct program {
    outline outline;
    int flags, length;
} program;

typedef struct expression {
    program *program;
    size_t unused[5], groups, bits;
} expression;

static token *tokens_of(const program *p)
{
    return (token *)(p + 1);
}

static char *pattern_of(const program *p)
{
    return (char *)(tokens_of(p) + p->length + 2);
}

/* A finding may take a pattern that is not known for "a", which is valid, or for "[", which is not.
 * The result is 0 for the latter. */
static int choose_sample(const char **pattern)
{
    CHECK_STRING(*pattern);
    if (memprove_is_proof() || __memprove_is_known_text(*pattern) ||
        DOUBTFULLY("the regular expression is not known"))
        return 1;
    int is_valid = memprove_input("the pattern is valid", 1, 0) ? 1 : 0;
    memprove_assume(__memprove_length(*pattern, SIZE_MAX, NARROW) == 1);
    memprove_assume(**pattern == (is_valid ? 'a' : '['));
    *pattern = "a";
    return is_valid;
}

int regcomp(expression *compiled, const char *pattern, int flags)
{
    memprove_fill(compiled, 0, sizeof *compiled, NARROW);
    if (!choose_sample(&pattern))
        return BAD_PATTERN;
    size_t length = __memprove_length(pattern, SIZE_MAX, NARROW);
    program found = {.flags = flags};
    if (__memprove_is_known_text(pattern) && length <= LONGEST_PATTERN)
        found.outline = __memprove_parse_expression(pattern, flags, NULL);
    if (!found.outline.is_understood && memprove_approximate(1))
        return (int)GUESSED_IN(BAD_PATTERN, LAST_ERROR);
    int keeps_tokens = found.outline.is_understood && !memprove_is_proof();
    found.length = keeps_tokens ? (int)length : 0;
    program *p = malloc(sizeof *p + (keeps_tokens ? (length + 2) * (sizeof(token) + 1) : 0));
    if (!p)
        return OUT_OF_MEMORY;
    *p = found;
    if (keeps_tokens) {
        memprove_copy(pattern_of(p), pattern, length + 1);
        __memprove_parse_expression(pattern, flags, tokens_of(p));
    }
    compiled->program = p;
    compiled->groups =
        found.outline.is_understood ? (size_t)found.outline.groups : GUESSED_IN(0, length / 2);
    return 0;
}

void regfree(expression *compiled)
{
    free(compiled->program);
    compiled->program = NULL;
}

typedef struct group_writer {
    match_range *groups;
    size_t index, count;
    const outline *outline;
    const match_range *found; /* or NULL */
} group_writer;

static int write_group(void *state)
{
    group_writer *w = state;
    if (++w->index >= w->count)
        return 0;
    match_range *group = &w->groups[w->index], whole = w->groups[0];
    if (w->outline->is_understood && w->index > (size_t)w->outline->groups) {
        memprove_fill(group, -1, 2 * (w->count - w->index), sizeof(int));
        return 0;
    }
    if (w->found) {
        *group = w->found[w->index];
    } else if (!w->outline->is_understood && w->index > 3) {
        memprove_fill_approximate(group, 2 * (w->count - w->index), sizeof(int), 0);
        return 0;
    } else if ((!w->outline->is_understood || w->outline->optional_groups >> w->index & 1) &&
               memprove_approximate(1)) {
        *group = (match_range){-1, -1};
    } else {
        group->start = (int)GUESSED_IN((size_t)whole.start, (size_t)whole.end);
        group->end = (int)GUESSED_IN((size_t)group->start, (size_t)whole.end);
    }
    return 1;
}

static int match_exactly(const program *p, const char *subject, size_t count, match_range *groups,
                         int flags)
{
    match_request request = {.tokens = tokens_of(p),
                             .pattern = pattern_of(p),
                             .subject = subject,
                             .flags = p->flags,
                             .subject_flags = flags,
                             .is_greedy = p->outline.is_greedy};
    if (!__memprove_match_expression(&request))
        return NO_MATCH;
    if (count == 0)
        return 0;
    groups[0] = request.groups[0];
    __memprove_repeat(write_group, &(group_writer){groups, 0, count, &p->outline,
                                                   request.is_ambiguous ? NULL : request.groups});
    return 0;
}

static int match_somehow(const program *p, size_t first, size_t end, size_t count,
                         match_range *groups)
{
    if (memprove_approximate(1))
        return NO_MATCH;
    size_t start = GUESSED_IN(first, end);
    end = GUESSED_IN(start + (size_t)p->outline.least_length, end);
    memprove_assume(end <= __INT_MAX__);
    if (count == 0)
        return 0;
    groups[0] = (match_range){(int)start, (int)end};
    __memprove_repeat(write_group, &(group_writer){groups, 0, count, &p->outline, NULL});
    return 0;
}

int regexec(const expression *compiled, const char *subject, size_t count, match_range *groups,
            int flags)
{
    const program *p = compiled->program;
    size_t first = 0, end;
    if (flags & ~(NOT_AT_START | NOT_AT_END | HAS_GIVEN_RANGE))
        return BAD_PATTERN;
    if (flags & HAS_GIVEN_RANGE) {
        first = (size_t)groups[0].start;
        end = (size_t)groups[0].end;
        memprove_check_read(subject + first, end - first);
    } else {
        end = __memprove_length(subject, SIZE_MAX, NARROW);
    }
    if (!p)
        memprove_fail("use-after-free", "regexec is given an expression that is freed, or that "
                                        "regcomp has refused");
    if (p->flags & REPORTS_NO_GROUPS)
        count = 0;
    if (memprove_is_proof() || !p->outline.is_understood || flags & HAS_GIVEN_RANGE ||
        __memprove_is_utf8 || __memprove_collates)
        return match_somehow(p, first, end, count, groups);
    return match_exactly(p, subject, count, groups, flags);
}

size_t regerror(int error, const expression *compiled NOT_USED, char *to, size_t size)
{
    memprove_check_initialised(error);
    size_t length = GUESSED_IN(1, 127);
    if (size > 0)
        __memprove_put_some_text(to, SMALLER(length, size - 1));
    return length + 1;
}
