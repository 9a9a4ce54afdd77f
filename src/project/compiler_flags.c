/* Flags are kept by a list of those that matter, not dropped by a list of those that clang refuses:
 * GCC gains new ones with each release, and a build's plug-ins and outputs must never take effect.
 */
#include "project/compiler_flags.h"

#include "report/source.h"

#include <ctype.h>

enum { MOST_RESPONSE_FILES = 100 };

typedef enum flag_form {
    ALONE,
    PREFIX,
    WITH_VALUE, /* joined, or in the next word */
    WITH_PATH,
    IGNORED_WITH_VALUE, /* in the next word, which must not be taken for a flag */
} flag_form;

static const struct known_flag {
    flag_form form;
    const char *names;
} known_flags[] = {
    {IGNORED_WITH_VALUE, "-o -MF -MT -MQ -Xlinker -Xassembler -mllvm -include-pch --param"},
    {WITH_PATH, "-I -isystem -iquote -idirafter -isysroot --sysroot= --sysroot"},
    {WITH_VALUE, "-D -U -include -imacros -target"},
    {PREFIX, "-std= --std= --target= -march= -msse -mssse -mavx -mbmi -fpack-struct -mno-sse"},
    {ALONE, "-ansi -m32 -m64 -nostdinc -pthread -trigraphs -undef -ffreestanding -fsigned-char "
            "-funsigned-char -fno-signed-char -fshort-enums -fshort-wchar -fms-extensions -fcommon "
            "-fno-common -fgnu89-inline -fwrapv -mms-bitfields -maes -mpclmul -mfma -mpopcnt "
            "-mlzcnt -mf16c -msha -mcrc32 -fno-builtin -fblocks"},
};

bool split_words(const char *line, string_list *words, arena *arena)
{
    char *word = arena_allocate(arena, strlen(line) + 1), *end = word, quote = 0;
    for (bool is_in_word = false;; line++) {
        if (!*line || (!quote && isspace((unsigned char)*line))) {
            if (is_in_word) {
                arena_push(arena, words, word);
                word = ++end;
            }
            is_in_word = false;
            if (!*line)
                return !quote;
            continue;
        }
        is_in_word = true;
        if (*line == '\\' && line[1] && (!quote || (quote == '"' && strchr("\"\\$`", line[1]))))
            *end++ = *++line;
        else if (quote ? *line == quote : *line == '"' || *line == '\'')
            quote = quote ? 0 : *line;
        else
            *end++ = *line;
    }
}

const char *expand_response_files(string_list *words, const char *directory, arena *arena)
{
    for (uint32_t i = 0, file_count = 0; i < words->count;) {
        if (words->items[i][0] != '@') {
            i++;
            continue;
        }
        const char *path = absolute_path(directory, words->items[i] + 1, arena);
        if (++file_count > MOST_RESPONSE_FILES)
            return arena_format(arena, "response file %s: more than %d are nested or named", path,
                                MOST_RESPONSE_FILES);
        text contents = {0};
        const char *failure = read_text_file(path, &contents);
        string_list expanded = {.items = words->items, .count = i};
        if (!failure && !split_words(text_string(&contents), &expanded, arena))
            failure = "a quote is not closed";
        vec_free(&contents);
        if (failure)
            return arena_format(arena, "response file %s: %s", path, failure);
        for (uint32_t rest = i + 1; rest < words->count; rest++)
            arena_push(arena, &expanded, words->items[rest]);
        *words = expanded;
    }
    return NULL;
}

/* The length of the known name that the word starts with, or 0. */
static size_t match_flag(const char *word, flag_form *form)
{
    for (size_t i = 0; i < COUNT_OF(known_flags); i++) {
        *form = known_flags[i].form;
        bool must_be_whole = *form == ALONE || *form == IGNORED_WITH_VALUE;
        for (const char *name = known_flags[i].names; *name; name += strspn(name, " ")) {
            size_t length = strcspn(name, " ");
            if (strncmp(word, name, length) == 0 && !(must_be_whole && word[length]))
                return length;
            name += length;
        }
    }
    return 0;
}

/* Takes the flags that a driver only hands on out of their wrapping. */
static string_list unwrap_flags(const string_list *words, arena *arena)
{
    string_list flags = {0};
    vec_each (word, words) {
        if (strncmp(*word, "-Wp,", 4) == 0) {
            char *rest = arena_string(arena, *word + 4);
            while (rest)
                arena_push(arena, &flags, strsep(&rest, ","));
        } else if (strcmp(*word, "-Xclang") != 0 && strcmp(*word, "-Xpreprocessor") != 0) {
            arena_push(arena, &flags, *word);
        }
    }
    return flags;
}

string_list meaningful_flags(const string_list *words, const char *directory, arena *arena)
{
    string_list all = unwrap_flags(words, arena), kept = {0};
    for (uint32_t i = 0; i < all.count; i++) {
        const char *word = all.items[i];
        flag_form form;
        size_t length = match_flag(word, &form);
        if (!length)
            continue;
        if (form == ALONE || form == PREFIX) {
            arena_push(arena, &kept, word);
            continue;
        }
        if (!word[length] && ++i == all.count)
            break;
        const char *value = word[length] ? word + length : all.items[i];
        if (form == IGNORED_WITH_VALUE)
            continue;
        arena_push(arena, &kept,
                   arena_format(arena, "%.*s", (int)length - (word[length - 1] == '='), word));
        arena_push(arena, &kept,
                   form == WITH_PATH ? absolute_path(directory, value, arena) : value);
    }
    return kept;
}
