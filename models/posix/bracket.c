/* Sets of characters, such as [^a-z[:digit:]], for regular expressions and shell patterns. The set
 * is known and the character need not be, so the test is one term without a branch. */
#include "posix.h"

typedef struct bracket_reader {
    bracket *set;
    const char *first;
} bracket_reader;

#define SPELLS(text, a, b, c) ((text)[0] == (a) && (text)[1] == (b) && (text)[2] == (c))

/* The first three letters tell the classes apart. */
static int is_in_class(const char *name, int c)
{
    int is_digit = IN_RANGE(c, '0', '9'), is_letter = IN_RANGE(c | 32, 'a', 'z');
    if (SPELLS(name, 'a', 'l', 'n'))
        return is_digit | is_letter;
    if (SPELLS(name, 'a', 'l', 'p'))
        return is_letter;
    if (SPELLS(name, 'b', 'l', 'a'))
        return (c == ' ') | (c == '\t');
    if (SPELLS(name, 'c', 'n', 't'))
        return (c < ' ') | (c == 127);
    if (SPELLS(name, 'd', 'i', 'g'))
        return is_digit;
    if (SPELLS(name, 'g', 'r', 'a') || SPELLS(name, 'p', 'r', 'i'))
        return IN_RANGE(c, ' ' + (name[0] == 'g'), '~');
    if (SPELLS(name, 'l', 'o', 'w'))
        return IN_RANGE(c, 'a', 'z');
    if (SPELLS(name, 'p', 'u', 'n'))
        return IN_RANGE(c, '!', '~') & !is_digit & !is_letter;
    if (SPELLS(name, 's', 'p', 'a'))
        return IS_SPACE(c);
    if (SPELLS(name, 'u', 'p', 'p'))
        return IN_RANGE(c, 'A', 'Z');
    return is_digit | IN_RANGE(c | 32, 'a', 'f');
}

typedef struct class_search {
    const char *name, *candidate;
} class_search;

static int differs_at(const void *context, size_t index)
{
    const class_search *search = context;
    return search->candidate[index] == 0 || search->name[index] != search->candidate[index];
}

static int try_next_class(void *context)
{
    class_search *search = context;
    if (!*search->candidate)
        return 0;
    if (search->candidate[__memprove_first(SIZE_MAX, differs_at, search)] == 0)
        return 0;
    search->candidate += sizeof "alnum:]" + (*search->candidate == 'x');
    return 1;
}

static int read_class(bracket *set)
{
    class_search search = {set->at + 2, "alnum:]\0alpha:]\0blank:]\0cntrl:]\0digit:]\0graph:]\0"
                                        "lower:]\0print:]\0punct:]\0space:]\0upper:]\0xdigit:]\0"};
    __memprove_repeat(try_next_class, &search);
    if (!*search.candidate || (set->ignores_case && (*search.name == 'l' || *search.name == 'u')))
        return 0;
    set->is_member |= is_in_class(search.name, set->character);
    set->at = search.name + 7 + (*search.name == 'x');
    return set->at[0] != '-' || set->at[1] == ']';
}

static int starts_name(const char *at)
{
    return at[0] == '[' && (at[1] == ':' || at[1] == '.' || at[1] == '=');
}

static int is_plain(const bracket *set, const char *at)
{
    return *at > 0 && !starts_name(at) && !(set->is_shell_pattern && (*at == '\\' || *at == '/'));
}

/* Ignoring case is understood for a range that lies within one case or has no letter. */
static int read_range(bracket *set)
{
    int low = (unsigned char)set->at[0], high = low, c = set->character;
    if (!is_plain(set, set->at++))
        return 0;
    if (set->at[0] == '-' && set->at[1] != ']') {
        high = (unsigned char)set->at[1];
        if (!is_plain(set, set->at + 1) || high < low)
            return 0;
        set->at += 2;
        if (set->at[0] == '-' && set->at[1] != ']')
            return 0;
    }
    if (set->ignores_case && low != high && high >= 'A' && !(low >= 'A' && high <= 'Z') &&
        !(low >= 'a' && high <= 'z'))
        return 0;
    set->is_member |= set->ignores_case ? IN_RANGE(TO_LOWER(c), TO_LOWER(low), TO_LOWER(high))
                                        : IN_RANGE(c, low, high);
    return 1;
}

static int read_item(void *state)
{
    bracket_reader *reader = state;
    bracket *set = reader->set;
    if (*set->at == ']' && set->at != reader->first) {
        set->at++;
        set->is_understood = 1;
        return 0;
    }
    return set->at[0] == '[' && set->at[1] == ':' ? read_class(set) : read_range(set);
}

void __memprove_read_bracket(bracket *set)
{
    int is_negated = *set->at == '^' || (set->is_shell_pattern && *set->at == '!');
    set->at += is_negated;
    set->is_member = set->is_understood = 0;
    __memprove_repeat(read_item, &(bracket_reader){set, set->at});
    set->is_member ^= is_negated;
}
