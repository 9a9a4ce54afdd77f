/* These walk from token to token and jump over brackets. They need no types: in C a statement ends
 * at a semicolon, a brace or the head of an `if` or a loop, and only a brace can be mistaken. */
#include "report/syntax/extents.h"

static const char heads[] = "if switch while for";

static bool is_opener(const token *at)
{
    return token_is(at, "( [ {");
}

/* Whether the brace opens an initialiser, a compound literal or the members of a type. */
static bool opens_values(const token *brace)
{
    while (token_is(brace - 1, "{"))
        brace--;
    const token *before = brace - 1;
    if (token_is(before, ")") && before->partner) {
        const token *head = before->partner - 1;
        return token_is(head, "return sizeof") || (!token_is_word(head) && !token_is(head, ")"));
    }
    return token_is(before, "= , struct union enum") ||
           (token_is_word(before) && token_is(before - 1, "struct union enum"));
}

/* Besides C's own heads, there are macros such as `for_each(node) free(node);`. */
static bool ends_head(const token *parenthesis)
{
    const token *head = parenthesis->partner - 1;
    if (token_is(head, heads))
        return true;
    return token_is_word(head) && token_is_word(parenthesis + 1) && *head->text != '_' &&
           !token_is(head, "return sizeof typeof alignas else do case");
}

static bool precedes_statement(const token *at)
{
    if (!at->length || token_is(at, "; else do"))
        return true;
    if (token_is(at, "{"))
        return !opens_values(at);
    if (token_is(at, "}"))
        return !at->partner || !(token_is(at->partner - 1, "(") || opens_values(at->partner));
    if (token_is(at, ")"))
        return at->partner && ends_head(at);
    return token_is(at, "(") && token_is(at - 1, "while for");
}

/* The colon of the label that starts here, or NULL. */
static const token *end_of_label(const token *at, const token *limit)
{
    if (token_is_word(at) && token_is(at + 1, ":"))
        return at + 1;
    if (!token_is(at, "case"))
        return NULL;
    for (int choices = 0; at < limit; at++) {
        choices += token_is(at, "?");
        if (token_is(at, ":") && !choices--)
            return at;
    }
    return NULL;
}

const token *statement_start(const token *inside)
{
    if (token_is(inside, "}") && precedes_statement(inside))
        return inside;
    const token *start = inside->partner && inside->partner < inside ? inside->partner : inside;
    while (!precedes_statement(start - 1)) {
        start--;
        if (start->partner && !is_opener(start))
            start = start->partner;
    }
    for (const token *colon; (colon = end_of_label(start, inside)) && colon < inside;)
        start = colon + 1;
    return start;
}

static const token *past_brackets(const token *at)
{
    return is_opener(at) && at->partner ? at->partner : at;
}

static const token *end_of_postfix(const token *last, bool takes_members)
{
    for (;;) {
        if (token_is(last + 1, "( [") && last[1].partner)
            last = last[1].partner;
        else if (takes_members && token_is(last + 1, ". ->") && token_is_word(last + 2))
            last += 2;
        else if (takes_members && token_is(last + 1, "++ --"))
            last++;
        else
            return last;
    }
}

static const token *end_of_operand(const token *at)
{
    for (;;) {
        bool is_cast = token_is(at, "(") && at->partner &&
                       (token_is_word(at->partner + 1) || token_is(at->partner - 1, "*"));
        if (!is_cast && !token_is(at, "* & + - ! ~ ++ --"))
            break;
        if (!past_brackets(at)[1].length)
            return at;
        at = past_brackets(at) + 1;
    }
    return end_of_postfix(past_brackets(at), true);
}

static const token *end_of_expression(const token *at)
{
    while (at[1].length && !token_is(at + 1, "; , ) ] }"))
        at = past_brackets(at + 1);
    return at;
}

/* Clang places a member access at the member, an assignment or a comparison at its sign, and all
 * else at its first token. */
const token *operation_end(const token *first)
{
    bool follows_operand = (token_is_word(first - 1) && !token_is(first - 1, "return else do")) ||
                           token_is(first - 1, "]");
    if (token_is(first, "return = += -= *= /= %= &= |= ^= <<= >>="))
        return end_of_expression(first);
    if (token_is_word(first) || token_is(first, "("))
        return end_of_postfix(past_brackets(first), false);
    if (token_is(first, "; , { } ) ] ? :") || !first[1].length ||
        (token_is(first, "++ --") && (follows_operand || token_is(first + 1, "; , ) ]"))))
        return first;
    return end_of_operand(first + 1);
}

/* A call in a macro's arguments is placed at the macro's name. */
const token *call_end(const token *place, const char *function)
{
    const token *open = place + 1;
    if (token_is(place, "(") && place->partner)
        open = place->partner + 1;
    if (!token_is(open, "(") || !open->partner)
        return NULL;
    for (const token *at = open; !token_is(place, function) && at < open->partner; at++)
        if (token_is(at, function) && token_is(at + 1, "("))
            return at[1].partner;
    return open->partner;
}
