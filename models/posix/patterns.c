/* The shell's patterns: fnmatch, glob and wordexp. The exact search really matches a known pattern
 * with fnmatch. glob and wordexp yield any number of words, each in a block of its own. */
#include "posix.h"

enum {
    KNOWS_PATHS = 1,
    HAS_NO_ESCAPES = 2,
    HIDES_DOTS = 4,
    TAKES_DIRECTORY = 8,
    IGNORES_CASE = 16
};
enum { MATCHES, DIFFERS, NOT_UNDERSTOOD };

static int is_hidden(const char *name, size_t place, int flags)
{
    return (flags & HIDES_DOTS) && name[place] == '.' &&
           (place == 0 || ((flags & KNOWS_PATHS) && name[place - 1] == '/'));
}

/* Whether a wildcard may stand for this character. */
static int is_wild(const char *name, size_t place, int flags)
{
    return name[place] != 0 && !((flags & KNOWS_PATHS) && name[place] == '/') &&
           !is_hidden(name, place, flags);
}

static int match(const char *pattern, const char *name, size_t place, int flags);

static int match_star(const char *rest, const char *name, size_t place, int flags)
{
    if (is_hidden(name, place, flags))
        return DIFFERS;
    if (*rest == 0 && !(flags & KNOWS_PATHS))
        return MATCHES;
    int result;
    while ((result = match(rest, name, place, flags)) == DIFFERS && is_wild(name, place, flags))
        place++;
    return result;
}

static int match(const char *pattern, const char *name, size_t place, int flags)
{
    for (; *pattern; place++) {
        int wanted = (unsigned char)*pattern++, c = (unsigned char)name[place];
        if (wanted == '*')
            return match_star(pattern, name, place, flags);
        bracket set = {pattern, c, 1, flags & IGNORES_CASE, 1, 1};
        if (wanted == '[')
            __memprove_read_bracket(&set);
        pattern = set.at;
        if (!set.is_understood)
            return NOT_UNDERSTOOD;
        if (wanted == '?' || wanted == '[') {
            if (!is_wild(name, place, flags) || !set.is_member)
                return DIFFERS;
            continue;
        }
        if (wanted == '\\' && !(flags & HAS_NO_ESCAPES)) {
            wanted = (unsigned char)*pattern++;
            if (wanted == 0 || wanted == '/')
                return NOT_UNDERSTOOD;
        }
        if (flags & IGNORES_CASE ? TO_LOWER(c) != TO_LOWER(wanted) : c != wanted)
            return DIFFERS;
    }
    return name[place] == 0 || ((flags & TAKES_DIRECTORY) && name[place] == '/') ? MATCHES
                                                                                 : DIFFERS;
}

/* A finding may take a pattern that is not known for "*", which matches all, or for a lone
 * backslash, which matches nothing. */
static int match_sample(const char *pattern, int flags)
{
    size_t length = __memprove_length(pattern, SIZE_MAX, NARROW);
    if (memprove_is_proof() || flags || DOUBTFULLY("the pattern is not known"))
        return (int)memprove_approximate(1);
    int differs = memprove_input("the name does not match", 1, 0) ? 1 : 0;
    memprove_assume(length == 1);
    memprove_assume(*pattern == (differs ? '\\' : '*'));
    return differs;
}

int fnmatch(const char *pattern, const char *name, int flags)
{
    CHECK_STRING(name);
    if (!__memprove_is_known_text(pattern))
        return match_sample(pattern, flags);
    int result = NOT_UNDERSTOOD;
    if (!memprove_is_proof() && !__memprove_is_utf8 && !__memprove_collates &&
        (unsigned)flags < 2 * IGNORES_CASE)
        result = match(pattern, name, 0, flags);
    return result == NOT_UNDERSTOOD ? (int)memprove_approximate(1) : result;
}

/* The start of both glob_t and wordexp_t. The words come after `offset` null pointers. */
typedef struct word_list {
    size_t count;
    char **words;
    size_t offset;
} word_list;

/* What a pattern tells of its paths. One that is not known counts as a star without a limit. */
typedef struct shape {
    const char *at;
    size_t least, most, stars;
    int is_plain;
} shape;

static int measure_next(void *state)
{
    shape *s = state;
    char c = *s->at++;
    s->is_plain = c != '[' && c != '\\' && c != '{' && c != '~';
    s->stars += c == '*';
    s->least += c != '*' && c != '/' && c != 0;
    return c != 0 && s->is_plain;
}

enum { LONGEST_WORD = 1 << 20, MOST_WORDS = 1 << 24 };

/* The characters are stand-ins, since they must fit the pattern. */
static char *new_word(const shape *s)
{
    size_t length = s->is_plain && s->stars > 0
                        ? INPUT_BETWEEN("length of the path",
                                        s->least + (s->least == 0 && !memprove_is_proof()), s->most)
                        : GUESSED_IN(0, LONGEST_WORD);
    return __memprove_put_some_text(memprove_allocate(length + 1, 16, 0), length);
}

static void append_words(word_list *list, size_t added, const shape *s)
{
    size_t used = list->offset + list->count;
    char **words = memprove_allocate((used + added + 1) * sizeof *words, 16, 0);
    if (list->words)
        memprove_copy(words, list->words, used * sizeof *words);
    else
        memprove_fill(words, 0, used, sizeof *words);
    memprove_free(list->words);
    words[used + added] = NULL;
    for (size_t i = 0; i < added; i++)
        words[used + i] = new_word(s);
    list->words = words;
    list->count += added;
}

static void release_words(word_list *list)
{
    if (!list->words)
        return;
    for (size_t i = 0; i < list->count; i++)
        memprove_free(list->words[list->offset + i]);
    memprove_free(list->words);
    list->words = NULL;
}

ALSO_NAMED(release_words, globfree);
ALSO_NAMED(release_words, globfree64);
ALSO_NAMED(release_words, wordfree);

typedef struct path_list {
    word_list paths;
    int flags;
} path_list;

int glob(const char *pattern, int flags, int (*report)(const char *path, int error),
         path_list *list)
{
    enum { STOPS_AT_ERROR = 1, HAS_OFFSET = 8, KEEPS_PATTERN = 16, APPENDS = 32, OWN_CALLS = 512 };
    enum { NO_SPACE_LEFT = 1, ABORTED, NO_PATH };
    shape s = {.at = pattern};
    if (__memprove_is_known_text(pattern))
        __memprove_repeat(measure_next, &s);
    else
        s = (shape){.stars = 1, .is_plain = 1};
    s.most = s.at ? (size_t)(s.at - pattern) + s.stars * LONGEST_NAME : LONGEST_WORD;
    if (flags & OWN_CALLS)
        memprove_unsupported("glob is given functions of the program to read directories with");
    if (!(flags & APPENDS))
        list->paths = (word_list){0, NULL, flags & HAS_OFFSET ? list->paths.offset : 0};
    if (!(flags & APPENDS) && (flags & HAS_OFFSET))
        append_words(&list->paths, 0, &s);
    if (memprove_allocation_fails())
        return NO_SPACE_LEFT;
    while (report && memprove_input("a directory cannot be read", 1, 0))
        if (report(__memprove_library_string(GUESSED_IN(1, LONGEST_WORD)), ANY_ERROR))
            return ABORTED;
    if ((flags & STOPS_AT_ERROR) && FAILS("reading a directory"))
        return ABORTED;
    if (!(flags & KEEPS_PATTERN) && memprove_input("no path matches", 1, 0))
        return NO_PATH;
    append_words(&list->paths,
                 s.is_plain && s.stars > 0 ? INPUT_BETWEEN("number of paths", 1, MOST_WORDS)
                                           : GUESSED_IN(1, MOST_WORDS),
                 &s);
    list->flags = flags | (int)memprove_guess(1) << 8;
    return 0;
}

ALSO_NAMED(glob, glob64);

/* An error other than a lack of memory leaves the list as it was. */
int wordexp(const char *text, word_list *list, int flags)
{
    enum { HAS_OFFSET = 1, APPENDS = 2, REUSES = 8, NO_SPACE_LEFT = 1, BAD_SYNTAX = 5 };
    if (flags & REUSES)
        release_words(list);
    if (__memprove_is_known_text(text) ? DOUBTFULLY("the words may be invalid") : memprove_guess(1))
        return (int)GUESSED_IN(NO_SPACE_LEFT + 1, BAD_SYNTAX);
    if (!(flags & APPENDS))
        *list = (word_list){0, NULL, flags & HAS_OFFSET ? list->offset : 0};
    if (memprove_allocation_fails())
        return NO_SPACE_LEFT;
    if (__memprove_is_known_text(text))
        memprove_doubt("the words of a known text are not computed");
    append_words(list, GUESSED_IN(0, MOST_WORDS), &(shape){0});
    return 0;
}
