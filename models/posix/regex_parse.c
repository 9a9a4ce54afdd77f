/* Reads a known regular expression, basic or extended, without a loop head. It gives up on all that
 * is invalid or unusual, such as back references and GNU's word boundaries. */
#include "regex.h"

typedef struct parser {
    const char *pattern, *at;
    int flags;
    token *tokens;
    int count;
    outline result;
    int depth;
    int repeatable;       /* the token that a repetition would apply to, or 0 */
    int repeatable_group; /* its group's number, or 0 */
    int starts_branch;
    int has_alternatives; /* a bit for each depth */
    short open_tokens[MOST_GROUPS], open_groups[MOST_GROUPS];
} parser;

static int add(parser *p, token_kind kind, int value)
{
    if (p->tokens)
        p->tokens[p->count] = (token){(short)kind, (short)value, 1, 1};
    p->repeatable = kind <= SET ? p->count : 0;
    p->repeatable_group = 0;
    p->starts_branch = kind == GROUP_START || kind == ALTERNATIVE;
    p->result.least_length += kind <= SET && p->depth == 0;
    p->count++;
    return 1;
}

/* The groups from this one on, which are all that have been opened since. */
static void make_optional(parser *p, int first)
{
    p->result.optional_groups |= (2U << p->result.groups) - (1U << first);
}

static int open_group(parser *p)
{
    if (++p->result.groups == MOST_GROUPS)
        return 0;
    p->depth++;
    p->has_alternatives &= ~(1 << p->depth);
    p->open_tokens[p->depth] = (short)p->count;
    p->open_groups[p->depth] = (short)p->result.groups;
    return add(p, GROUP_START, p->result.groups);
}

static int close_group(parser *p)
{
    int group = p->open_groups[p->depth];
    if (p->has_alternatives >> p->depth & 1)
        make_optional(p, group + 1);
    add(p, GROUP_END, group);
    p->repeatable = p->open_tokens[p->depth--];
    p->repeatable_group = group;
    return 1;
}

static int repeat(parser *p, int least, int most)
{
    if (!p->repeatable || least > most || most == 0)
        return 0;
    if (p->tokens) {
        p->tokens[p->repeatable].least = (short)least;
        p->tokens[p->repeatable].most = (short)most;
    }
    if (p->repeatable_group && least == 0)
        make_optional(p, p->repeatable_group);
    if (p->repeatable_group)
        p->result.is_greedy = 0;
    else if (p->depth == 0)
        p->result.least_length += least - 1;
    p->repeatable = 0;
    return 1;
}

/* Up to three digits, or else the default. */
static int read_count(parser *p, int absent)
{
    if (!IN_RANGE(*p->at, '0', '9'))
        return absent;
    int count = *p->at++ - '0';
    if (IN_RANGE(*p->at, '0', '9'))
        count = 10 * count + *p->at++ - '0';
    return IN_RANGE(*p->at, '0', '9') ? 10 * count + *p->at++ - '0' : count;
}

static int read_interval(parser *p)
{
    int least = read_count(p, -1), most = least;
    if (*p->at == ',') {
        p->at++;
        most = read_count(p, WITHOUT_END);
    }
    int has_backslash = *p->at == '\\';
    if (least < 0 || has_backslash == (p->flags & IS_EXTENDED) || p->at[has_backslash] != '}')
        return 0;
    p->at += has_backslash + 1;
    return repeat(p, least, most);
}

static int read_set(parser *p)
{
    bracket set = {p->at, 0, 0, p->flags & IGNORES_CASE, 0, 0};
    add(p, SET, (int)(p->at - p->pattern));
    __memprove_read_bracket(&set);
    p->at = set.at;
    return set.is_understood;
}

/* An operator that an extended expression writes bare, and a basic one after a backslash. */
static int read_operator(parser *p, char character)
{
    switch (character) {
    case '(':
        return open_group(p);
    case ')':
        return p->depth > 0 && close_group(p);
    case '|':
        p->has_alternatives |= 1 << p->depth;
        p->result.is_greedy = 0;
        return add(p, ALTERNATIVE, p->open_groups[p->depth]);
    case '+':
        return repeat(p, 1, WITHOUT_END);
    case '?':
        return repeat(p, 0, 1);
    case '{':
        return read_interval(p);
    default:
        return 0;
    }
}

static int is_operator(char c)
{
    return c == '(' || c == ')' || c == '|' || c == '+' || c == '?' || c == '{';
}

static int read_escape(parser *p)
{
    char c = *p->at++;
    if (!(p->flags & IS_EXTENDED) && (is_operator(c) || c == '}'))
        return read_operator(p, c);
    if (c <= 0 || IN_RANGE(c | 32, 'a', 'z') || IN_RANGE(c, '0', '9') || c == '<' || c == '>' ||
        c == '`' || c == '\'')
        return 0;
    return add(p, LITERAL, c);
}

/* Only anchors at the very ends of the expression's own branches are understood. */
static int read_anchor(parser *p, char character)
{
    int is_extended = p->flags & IS_EXTENDED;
    if (p->depth > 0)
        return 0;
    if (character == '^')
        return p->starts_branch && add(p, LINE_START, 0);
    return (*p->at == 0 || (is_extended && *p->at == '|')) && add(p, LINE_END, 0);
}

static int read_token(void *state)
{
    parser *p = state;
    char character = *p->at++;
    switch (character) {
    case 0:
        p->result.is_understood = p->depth == 0;
        return 0;
    case '\\':
        return read_escape(p);
    case '.':
        return add(p, ANY_CHARACTER, 0);
    case '[':
        return read_set(p);
    case '*':
        return repeat(p, 0, WITHOUT_END);
    case '^':
    case '$':
        return read_anchor(p, character);
    default:
        if ((p->flags & IS_EXTENDED) && is_operator(character))
            return read_operator(p, character);
        return character > 0 && add(p, LITERAL, character);
    }
}

outline __memprove_parse_expression(const char *pattern, int flags, token *tokens)
{
    parser p = {.pattern = pattern, .at = pattern, .flags = flags, .tokens = tokens};
    p.result.is_greedy = 1;
    add(&p, GROUP_START, 0);
    __memprove_repeat(read_token, &p);
    if (!p.result.is_understood)
        return (outline){0};
    if (p.has_alternatives & 1)
        p.result.least_length = 0;
    close_group(&p);
    return p.result;
}
