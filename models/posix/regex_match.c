/* Matches a known regular expression, for the exact search. It tries all ways, longer repetitions
 * first, and keeps the longest match at the leftmost place. Each test of an unknown character is a
 * branch, so a path that finds a match has a subject that really matches. */
#include "regex.h"

typedef struct matcher {
    match_request *request;
    match_range groups[MOST_GROUPS];
    int round_start[MOST_GROUPS], rounds[MOST_GROUPS];
    int has_match;
} matcher;

static void run(matcher *m, const token *at, int place);

static int accepts(const match_request *r, const token *t, int place)
{
    int c = (unsigned char)r->subject[place];
    int ends_line = (r->flags & KNOWS_LINES) ? c == '\n' : 0;
    if (t->kind == LITERAL)
        return r->flags & IGNORES_CASE ? TO_LOWER(c) == TO_LOWER(t->value) : c == t->value;
    if (t->kind == ANY_CHARACTER)
        return (c != 0) & !ends_line;
    bracket set = {r->pattern + t->value, c, 0, r->flags & IGNORES_CASE, 0, 0};
    int is_negated = *set.at == '^';
    __memprove_read_bracket(&set);
    return (c != 0) & set.is_member & !(is_negated & ends_line);
}

static int is_at_anchor(const match_request *r, token_kind kind, int place)
{
    int knows_lines = r->flags & KNOWS_LINES;
    if (kind == LINE_START)
        return place == 0 ? !(r->subject_flags & NOT_AT_START)
                          : knows_lines && r->subject[place - 1] == '\n';
    return r->subject[place] == 0 ? !(r->subject_flags & NOT_AT_END)
                                  : knows_lines && r->subject[place] == '\n';
}

static const token *find_token(const token *at, int step, token_kind kind, int group)
{
    while (at->kind != (short)kind || at->value != group)
        at += step;
    return at;
}

static void record(matcher *m)
{
    match_request *r = m->request;
    if (!m->has_match || m->groups[0].end > r->groups[0].end) {
        memprove_copy(r->groups, m->groups, sizeof r->groups);
        m->has_match = 1;
        r->is_ambiguous = 0;
    } else if (m->groups[0].end == r->groups[0].end) {
        r->is_ambiguous = !r->is_greedy;
    }
}

/* Tries one more round of the group, and then what follows the group. */
static void enter(matcher *m, const token *start, int place, int done)
{
    int group = start->value, old_start = m->round_start[group], old_rounds = m->rounds[group];
    const token *end = find_token(start, 1, GROUP_END, group);
    for (const token *at = start; done < start->most && at < end; at++) {
        if (at != start && (at->kind != ALTERNATIVE || at->value != group))
            continue;
        m->round_start[group] = place;
        m->rounds[group] = done + 1;
        run(m, at + 1, place);
    }
    m->round_start[group] = old_start;
    m->rounds[group] = old_rounds;
    if (group > 0 && done >= start->least)
        run(m, end + 1, place);
}

/* An empty round could be repeated as often as needed, and more of them lead nowhere new. */
static void leave(matcher *m, const token *end, int place)
{
    int group = end->value;
    match_range before = m->groups[group];
    m->groups[group] = (match_range){m->round_start[group], place};
    if (group == 0)
        record(m);
    else if (place == m->round_start[group])
        run(m, end + 1, place);
    else
        enter(m, find_token(end, -1, GROUP_START, group), place, m->rounds[group]);
    m->groups[group] = before;
}

static void run(matcher *m, const token *at, int place)
{
    if (at->kind <= SET) {
        int count = 0;
        while ((at->most == WITHOUT_END || count < at->most) &&
               accepts(m->request, at, place + count))
            count++;
        for (; count >= at->least; count--)
            run(m, at + 1, place + count);
    } else if (at->kind == GROUP_START) {
        enter(m, at, place, 0);
    } else if (at->kind == ALTERNATIVE || at->kind == GROUP_END) {
        leave(m, find_token(at, 1, GROUP_END, at->value), place);
    } else if (is_at_anchor(m->request, (token_kind)at->kind, place)) {
        run(m, at + 1, place);
    }
}

int __memprove_match_expression(match_request *request)
{
    matcher m = {.request = request};
    memprove_fill(m.groups, -1, 2 * MOST_GROUPS, sizeof(int));
    int is_anchored = request->is_greedy && request->tokens[1].kind == LINE_START &&
                      !(request->flags & KNOWS_LINES);
    for (int place = 0;; place++) {
        run(&m, request->tokens, place);
        if (m.has_match || is_anchored || request->subject[place] == 0)
            return m.has_match;
    }
}
