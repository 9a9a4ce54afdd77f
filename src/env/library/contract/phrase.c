/* A phrase is cut into tokens and compared with a few forms, in which NAME and NUMBER stand for any
 * name or number. Only an extent, such as "2 * rows * columns + 1 bytes", needs more than that. */
#include "env/library/contract/phrase.h"

#include "base/nearest.h"
#include "base/text.h"

#include <ctype.h>
#include <errno.h>

/* The client's sums cannot wrap with these. */
enum { LARGEST_FACTOR = 1 << 15, LARGEST_SUMMAND = 1 << 30 };
enum { LONGEST_PHRASE = 400, NEAR_DISTANCE = 3 };

typedef struct reader {
    const char **at, **end; /* the tokens that are left */
    const char *name;       /* the last NAME */
    const char *numbers[2]; /* the NUMBERs of the last form */
    phrase *read;
    arena *arena;
    const char *mistake;
} reader;

static const struct form {
    const char *words;
    clause_kind kind;
    mention_kind mention;
} forms[] = {
    {"0 to NAME", CLAUSE_WITHIN, MENTION_COUNT},
    {"string of NAME characters", CLAUSE_STRING, MENTION_COUNT},
    {"up to NAME", CLAUSE_ARRAY, MENTION_END},
    {"end of NAME", CLAUSE_END, MENTION_ARRAY},
    {"inside NAME", CLAUSE_INSIDE, MENTION_ARRAY},
};

static bool is_in_word(char letter)
{
    return isalnum((unsigned char)letter) || letter == '_' || letter == '$' || letter & 0x80;
}

static string_list cut_tokens(const char *at, arena *arena)
{
    string_list tokens = {0};
    while (*(at += strspn(at, " \t\n"))) {
        int length = 1;
        while ((is_in_word(*at) || *at == '-') && is_in_word(at[length]))
            length++;
        arena_push(arena, &tokens, arena_format(arena, "%.*s", length, at));
        at += length;
    }
    return tokens;
}

static bool is_number(const char *token)
{
    return isdigit((unsigned char)token[*token == '-']);
}

static bool is_name(const char *token)
{
    return is_in_word(*token) && !is_number(token);
}

/* Passes the form if the tokens start with it, and (if is_all) end with it too. */
static bool take(reader *r, const char *form, bool is_all)
{
    string_list wanted = cut_tokens(form, r->arena);
    const char **at = r->at;
    uint32_t number_count = 0;
    vec_each (word, &wanted) {
        if (at == r->end)
            return false;
        if (!strcmp(*word, "NAME") && is_name(*at))
            r->name = *at;
        else if (!strcmp(*word, "NUMBER") && is_number(*at))
            r->numbers[number_count++] = *at;
        else if (strcmp(*word, *at) != 0)
            return false;
        at++;
    }
    if (is_all && at != r->end)
        return false;
    r->at = at;
    return true;
}

static bool take_last(reader *r, const char *word)
{
    bool is_there = r->end - r->at > 1 && !strcasecmp(r->end[-1], word);
    r->end -= is_there;
    return is_there;
}

static int64_t number_from(reader *r, const char *token, int64_t least, int64_t most)
{
    char *rest;
    errno = 0;
    long long value = strtoll(token, &rest, strpbrk(token, "xX") ? 16 : 10);
    if (*rest)
        r->mistake = arena_format(r->arena, "'%s' is not a number", token);
    else if (errno || value < least || value > most)
        r->mistake = arena_format(r->arena, "'%s' is out of range; it must be from %lld to %lld",
                                  token, (long long)least, (long long)most);
    return r->mistake ? 1 : value;
}

static bool take_range(reader *r)
{
    clause *says = &r->read->says;
    if (!take(r, "NUMBER to NUMBER", true))
        return false;
    says->kind = CLAUSE_NUMBER;
    says->has_range = true;
    says->low = number_from(r, r->numbers[0], INT64_MIN, INT64_MAX);
    says->high = number_from(r, r->numbers[1], INT64_MIN, INT64_MAX);
    if (says->high < says->low && !r->mistake)
        r->mistake = "the range ends before it starts";
    return true;
}

static bool take_product(reader *r)
{
    extent *size = &r->read->says.extent;
    uint32_t count = 0;
    do {
        bool is_length = take(r, "strlen ( NAME )", false);
        if (!is_length && size->scale == 1 && take(r, "NUMBER", false))
            size->scale = (uint64_t)number_from(r, r->numbers[0], 1, LARGEST_FACTOR);
        else if (count < COUNT_OF(r->read->mentions) && (is_length || take(r, "NAME", false)))
            r->read->mentions[count++] =
                (mention){r->name, is_length ? MENTION_STRING : MENTION_COUNT};
        else
            return false;
    } while (take(r, "*", false));
    return count;
}

static bool take_extent(reader *r)
{
    extent *size = &r->read->says.extent;
    r->read->is_in_bytes = take_last(r, "bytes") || take_last(r, "byte");
    if (!r->read->is_in_bytes && !take_last(r, "elements") && !take_last(r, "element"))
        return false;
    r->read->says.kind = CLAUSE_ARRAY;
    bool is_fixed = take(r, "NUMBER", true);
    size->scale = !is_fixed;
    if (is_fixed || (take_product(r) && take(r, "+ NUMBER", true)))
        size->plus = (uint64_t)number_from(r, r->numbers[0], 0, LARGEST_SUMMAND);
    else if (r->at != r->end || !r->read->mentions->name || !strcmp(r->end[-1], "*"))
        r->mistake = "a size is a number, or a product of a number and up to two names, to which "
                     "a number may be added, as in '2 * rows * strlen(text) + 1 bytes'";
    return true;
}

static bool take_value(reader *r)
{
    clause meaning;
    const char *words;
    for (uint32_t i = 0; nth_fixed_clause(i, &meaning, &words); i++) {
        if (take(r, words, true)) {
            r->read->says = meaning;
            return true;
        }
    }
    for (const struct form *form = forms; form < forms + COUNT_OF(forms); form++) {
        if (take(r, form->words, true)) {
            r->read->says.kind = form->kind;
            r->read->says.extent.scale = form->mention == MENTION_END;
            r->read->mentions[0] = (mention){r->name, form->mention};
            return true;
        }
    }
    return take_range(r) || take_extent(r);
}

static const char *join_tokens(const char **at, const char **end, arena *arena)
{
    text words = {0};
    for (; at < end; at++)
        text_format(&words, "%s%s", words.count ? " " : "", *at);
    return text_finish(&words, arena);
}

/* The forms are offered with the user's own tokens in the places of their names. */
static const char *nearest_phrase(const reader *r)
{
    arena *arena = r->arena;
    string_list valid = {0};
    clause meaning;
    const char *words;
    ptrdiff_t count = r->end - r->at;
    for (uint32_t i = 0; nth_fixed_clause(i, &meaning, &words); i++)
        arena_push(arena, &valid, words);
    for (const struct form *form = forms; form < forms + COUNT_OF(forms); form++) {
        string_list tokens = cut_tokens(form->words, arena);
        for (uint32_t i = 0; i < tokens.count && i < count; i++)
            if (!strcmp(tokens.items[i], "NAME") && is_name(r->at[i]))
                tokens.items[i] = r->at[i];
        arena_push(arena, &valid, join_tokens(tokens.items, tokens.items + tokens.count, arena));
    }
    words = join_tokens(r->at, r->end, arena);
    const char *size = join_tokens(r->at, r->end - (count > 1), arena);
    const char *nearest = nearest_word(words, &valid);
    if (!count || word_distance(words, nearest) <= NEAR_DISTANCE)
        return nearest;
    if (count == 3 && is_number(*r->at) && is_number(r->end[-1]))
        return arena_format(arena, "%s to %s", *r->at, r->end[-1]);
    /* A size whose unit is misspelt, or missing. */
    if (count > 1 && word_distance(r->end[-1], "bytes") < NEAR_DISTANCE)
        return arena_format(arena, "%s bytes", size);
    if (count > 1 && word_distance(r->end[-1], "elements") <= NEAR_DISTANCE)
        return arena_format(arena, "%s elements", size);
    return count == 1 || strpbrk(words, "*+") ? arena_format(arena, "%s elements", words) : nearest;
}

static bool take_or_null(reader *r)
{
    const char **end = r->end;
    if (!take_last(r, "null") || !take_last(r, "or")) {
        r->end = end;
        return false;
    }
    take_last(r, ",");
    return true;
}

const char *read_phrase(const char *words, phrase *read, arena *arena)
{
    if (strlen(words) > LONGEST_PHRASE)
        return "this clause is too long";
    string_list tokens = cut_tokens(words, arena);
    if (!tokens.count)
        return "expected a clause, such as 'length elements'";
    reader r = {tokens.items, tokens.items + tokens.count, .read = read, .arena = arena};
    bool may_be_null = take_or_null(&r), is_indirect = take(&r, "pointer to", false);
    if (!take_value(&r))
        return arena_format(arena, "unknown clause '%s'; did you mean '%s%s%s'?", words,
                            is_indirect ? "pointer to " : "", nearest_phrase(&r),
                            may_be_null ? ", or null" : "");
    read->says.may_be_null = may_be_null;
    read->says.is_indirect = is_indirect;
    return r.mistake;
}

const char *read_result_phrase(const char *words, result_meaning *read, arena *arena)
{
    string_list valid = {0};
    for (*read = 0; *read < RESULT_MEANING_COUNT; ++*read) {
        if (!strcmp(words, result_word(*read)))
            return NULL;
        arena_push(arena, &valid, result_word(*read));
    }
    return arena_format(arena, "unknown clause '%.80s' for a result; did you mean '%s'?", words,
                        nearest_word(words, &valid));
}
