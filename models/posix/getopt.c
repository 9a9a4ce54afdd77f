/* getopt and getopt_long. The exact search runs the real scan, which moves the operands behind the
 * options. A proof takes the arbitrary step of getopt_proof.c instead. */
#include "getopt.h"

/* The rest of a word of short options, such as "bc" of "-abc". */
static char *rest;
/* The operands that were passed over are argv[first_operand] up to argv[end_of_operands]. */
static int first_operand, end_of_operands;
static char has_begun, has_asked_environment, obeys_environment;
/* glibc starts with 0 here, and copies it to optopt after each call. */
static int bad_option;

/* Asked only when it matters, since it doubles the paths. */
static int stops_at_operand(const scan *s)
{
    if (s->order != PERMUTES)
        return s->order == STOPS;
    if (!has_asked_environment)
        obeys_environment = (char)memprove_input("POSIXLY_CORRECT is set", 1, 0);
    has_asked_environment = 1;
    return obeys_environment;
}

static int is_operand(const char *word)
{
    return word[0] != '-' || word[1] == 0;
}

/* Moves the words that were scanned since the operands in front of them. */
static void gather_operands(char **words)
{
    if (first_operand == end_of_operands) {
        first_operand = optind;
        return;
    }
    for (; end_of_operands < optind; end_of_operands++) {
        char *moved = words[end_of_operands];
        for (int i = end_of_operands; i > first_operand; i--)
            words[i] = words[i - 1];
        words[first_operand++] = moved;
    }
}

/* Brings optind to the next word to look at, and returns whether there is one. */
static int find_word(const scan *s)
{
    end_of_operands = SMALLER(end_of_operands, optind);
    first_operand = SMALLER(first_operand, optind);
    gather_operands(s->words);
    while (s->order == PERMUTES && optind < s->count && is_operand(s->words[optind]) &&
           !stops_at_operand(s))
        optind++;
    end_of_operands = optind;
    const char *word = optind == s->count ? "" : s->words[optind];
    if (word[0] == '-' && word[1] == '-' && word[2] == 0) {
        optind++;
        gather_operands(s->words);
        optind = end_of_operands = s->count;
    }
    if (optind != s->count)
        return 1;
    if (first_operand != end_of_operands)
        optind = first_operand;
    return 0;
}

/* The letter's place among the program's options, or NULL. */
static const char *find_letter(const char *letters, char letter)
{
    for (; *letters; letters++)
        if (*letters != ':' && *letters != ';' && *letters == letter)
            return letters;
    return NULL;
}

static int holds_character(const char *letters, char letter)
{
    while (*letters != letter && *letters)
        letters++;
    return *letters == letter;
}

static int lacks_argument(const scan *s, int option)
{
    bad_option = option;
    return s->letters[0] == ':' ? ':' : '?';
}

/* How many characters of the name the word spells before its end or an '=', or -1 if it differs. */
static int spelled_length(const char *word, const char *name)
{
    int length = 0;
    while (name[length] && word[length] == name[length])
        length++;
    return word[length] == 0 || word[length] == '=' ? length : -1;
}

static int mean_the_same(const long_option *first, const long_option *second)
{
    return first->argument == second->argument && first->flag == second->flag &&
           first->value == second->value;
}

/* The option that the word names or abbreviates. *length is then the length of that name. */
static const long_option *find_long(const scan *s, int is_strict, int *length, int *is_ambiguous)
{
    const long_option *found = NULL;
    for (const long_option *option = s->options; option->name; option++) {
        int spelled = spelled_length(rest, option->name);
        if (spelled < 0)
            continue;
        *length = spelled;
        if (option->name[spelled] == 0) {
            *is_ambiguous = 0;
            return option;
        }
        if (!found)
            found = option;
        else if (is_strict || !mean_the_same(found, option))
            *is_ambiguous = 1;
    }
    return *is_ambiguous ? NULL : found;
}

/* -1 if the word is to be read as short options after all. */
static int take_long(const scan *s, int may_have_one_dash)
{
    int length = 0, is_ambiguous = 0;
    const long_option *option = find_long(s, may_have_one_dash, &length, &is_ambiguous);
    if (!option && !is_ambiguous && may_have_one_dash && s->words[optind][1] != '-' &&
        holds_character(s->letters, *rest))
        return -1;
    char *after_name = rest + length;
    rest = NULL;
    optind++;
    if (!option || (*after_name && option->argument == NO_ARGUMENT)) {
        bad_option = option ? option->value : 0;
        return '?';
    }
    if (*after_name)
        optarg = after_name + 1;
    else if (option->argument == NEEDS_ARGUMENT && optind >= s->count)
        return lacks_argument(s, option->value);
    else if (option->argument == NEEDS_ARGUMENT)
        optarg = s->words[optind++];
    return announce_option(s, option);
}

static int take_short(const scan *s)
{
    char letter = *rest++;
    const char *known = find_letter(s->letters, letter);
    int ends_word = *rest == 0;
    if (ends_word)
        optind++;
    if (!known) {
        bad_option = (int)letter;
        return '?';
    }
    if (known[0] == 'W' && known[1] == ';' && s->options) {
        if (ends_word && optind == s->count)
            return lacks_argument(s, 'W');
        rest = ends_word ? s->words[optind] : rest;
        return take_long(s, 0);
    }
    if (known[1] != ':')
        return known[0];
    char *attached = rest;
    rest = NULL;
    if (!ends_word) {
        optarg = attached;
        optind++;
    } else if (known[2] != ':') {
        if (optind == s->count)
            return lacks_argument(s, known[0]);
        optarg = s->words[optind++];
    }
    return known[0];
}

static int take_next(const scan *s)
{
    if (rest && *rest)
        return take_short(s);
    if (!find_word(s))
        return -1;
    char *word = s->words[optind];
    if (is_operand(word)) {
        if (s->order != RETURNS_OPERANDS)
            return -1;
        optarg = s->words[optind++];
        return 1;
    }
    if (s->options && word[1] == '-') {
        rest = word + 2;
        return take_long(s, s->may_have_one_dash);
    }
    rest = word + 1;
    if (s->may_have_one_dash && (word[2] || !holds_character(s->letters, word[1]))) {
        int result = take_long(s, 1);
        if (!rest)
            return result;
    }
    return take_short(s);
}

static int next_option(scan s)
{
    if (s.count < 1)
        return -1;
    if (s.letters[0] == '-' || s.letters[0] == '+')
        s.order = *s.letters++ == '-' ? RETURNS_OPERANDS : STOPS;
    optarg = NULL;
    if (memprove_is_proof())
        return __memprove_any_option(&s);
    if (optind == 0 || !has_begun) {
        optind += optind == 0;
        first_operand = end_of_operands = optind;
        rest = NULL;
        has_begun = 1;
    }
    int result = take_next(&s);
    optopt = bad_option;
    return result;
}

int getopt(int count, char **words, const char *letters)
{
    return next_option((scan){count, words, letters, NULL, NULL, PERMUTES, 0});
}

int __posix_getopt(int count, char **words, const char *letters)
{
    return next_option((scan){count, words, letters, NULL, NULL, STOPS, 0});
}

int getopt_long(int count, char **words, const char *letters, const long_option *options,
                int *index)
{
    return next_option((scan){count, words, letters, options, index, PERMUTES, 0});
}

int getopt_long_only(int count, char **words, const char *letters, const long_option *options,
                     int *index)
{
    return next_option((scan){count, words, letters, options, index, PERMUTES, options != NULL});
}

/* The next of a list such as "ro,size=4". */
int getsubopt(char **list, char *const *names, char **value)
{
    char *item = *list, *end = item, *equals = NULL;
    if (!*item)
        return -1;
    for (; *end && *end != ','; end++)
        if (*end == '=' && !equals)
            equals = end;
    *list = *end ? end + 1 : end;
    if (*end)
        *end = 0;
    for (int i = 0; names[i]; i++) {
        int length = spelled_length(item, names[i]);
        if (length >= 0 && names[i][length] == 0) {
            *value = equals ? equals + 1 : NULL;
            return i;
        }
    }
    *value = item;
    return -1;
}
