/* The stand-in for getopt in a proof. It reads no option from the words, and so needs no loop: the
 * scan ends, or meets a bad option, or finds any one of the program's options, whose argument then
 * lies in a word that optind has just passed. */
#include "getopt.h"

char *optarg;
int optind = 1, opterr = 1, optopt = '?';

/* Where the last call left optind. A program that lowers it starts another scan. */
static int left_at = 1;
static int may_hold_mortal_word;

#define PERHAPS memprove_approximate(1)

static int any_between(int low, int high)
{
    int value = (int)memprove_approximate(31);
    memprove_assume(value >= low);
    memprove_assume(value <= high);
    return value;
}

/* The scan may read each word that is left, and the first for its messages. The path that checks
 * this ends here, so that the others keep the words summarised. */
static void check_words(const scan *s)
{
    if (!PERHAPS)
        return;
    CHECK_STRING(s->words[PERHAPS ? 0 : any_between(optind, s->count - 1)]);
    memprove_assume(0);
}

static int has_words_of_main(const scan *s)
{
    return (memprove_inspect(s->words, MEMPROVE_KIND) &
            (MEMPROVE_IS_HEAP | MEMPROVE_IS_FREEABLE)) == MEMPROVE_IS_HEAP;
}

/* main's words are any strings that live forever, so while they are only read, a new such string is
 * as good as one of them. That spares the proof a case for each order in which the kept words may
 * lie in the vector. */
static int has_copied_words(const scan *s)
{
    return (memprove_inspect(s->words, MEMPROVE_KIND) & MEMPROVE_IS_COPY) != 0;
}

static char *any_word(void)
{
    return __memprove_as_copy(__memprove_any_argument());
}

/* Covers every order of the words. */
static void exchange_words(const scan *s)
{
    while (s->order == PERMUTES && PERHAPS) {
        int first = any_between(1, s->count - 1);
        if (has_copied_words(s)) {
            memprove_restrict(s->words, MEMPROVE_IS_LIVE | MEMPROVE_IS_WRITABLE);
            s->words[first] = any_word();
            __memprove_as_copy(s->words);
            continue;
        }
        memprove_assume(first + 1 < s->count);
        char *moved = s->words[first];
        s->words[first] = s->words[first + 1];
        s->words[first + 1] = moved;
    }
}

static void pass_words(const scan *s, int least)
{
    optind = any_between(optind + least, s->count);
}

static void take_argument(const scan *s)
{
    pass_words(s, 1);
    if (has_copied_words(s)) {
        optarg = any_word();
        return;
    }
    char *word = s->words[optind - 1];
    optarg = word + __memprove_approximate_between(0, __memprove_length(word, SIZE_MAX, NARROW));
}

typedef struct choice {
    const scan *scan;
    const char *letter;
    const long_option *option;
    int result;
} choice;

static int offer_letter(void *state)
{
    choice *c = state;
    const char *letter = c->letter++;
    memprove_assume(*letter != 0);
    if (*letter == ':' || *letter == ';' || !PERHAPS)
        return 1;
    if (letter[1] == ':' && (letter[2] != ':' || PERHAPS))
        take_argument(c->scan);
    else
        pass_words(c->scan, letter[1] == ':');
    c->result = (int)*letter;
    return 0;
}

static int offer_long_option(void *state)
{
    choice *c = state;
    const long_option *option = c->option++;
    memprove_assume(option->name != NULL);
    CHECK_STRING(option->name);
    if (!PERHAPS)
        return 1;
    if (option->argument == NEEDS_ARGUMENT || (option->argument != NO_ARGUMENT && PERHAPS))
        take_argument(c->scan);
    else
        pass_words(c->scan, 1);
    c->result = announce_option(c->scan, option);
    return 0;
}

static int end_scan(const scan *s)
{
    optind = any_between(s->order == PERMUTES ? 1 : optind, s->count);
    return -1;
}

static int take_operand(const scan *s)
{
    pass_words(s, 1);
    optarg = has_copied_words(s) ? any_word() : s->words[optind - 1];
    return 1;
}

static int any_step(const scan *s)
{
    if (optind < 0 || optind > s->count) {
        CHECK_STRING(s->words[optind]);
        memprove_unsupported("getopt is called with optind outside its words");
    }
    check_words(s);
    exchange_words(s);
    memprove_keep_apart();
    optopt = (int)memprove_approximate(32);
    if (PERHAPS)
        return end_scan(s);
    memprove_assume(optind < s->count);
    if (s->order == RETURNS_OPERANDS && PERHAPS)
        return take_operand(s);
    if (PERHAPS) {
        pass_words(s, 0);
        if (!s->options)
            optopt = (int)memprove_approximate(8) - 128;
        return s->letters[0] == ':' && PERHAPS ? ':' : '?';
    }
    choice c = {s, s->letters, s->options, 0};
    __memprove_repeat(s->options && PERHAPS ? offer_long_option : offer_letter, &c);
    return c.result;
}

int __memprove_any_option(const scan *s)
{
    if (optind == 0)
        optind = 1;
    else if (optind < left_at && may_hold_mortal_word)
        memprove_unsupported("getopt starts again without optind = 0, and so reads a word of its "
                             "last scan, which may be gone");
    int result = any_step(s);
    left_at = optind;
    may_hold_mortal_word = !has_words_of_main(s);
    return result;
}
