/* Quoting follows the POSIX shell, as in the databases and response files that builds write here.
 */
#include "project/words.h"

#include "report/source.h"

#include <ctype.h>
#include <fnmatch.h>

enum { MOST_RESPONSE_FILES = 100, LONGEST_PATTERN = 64 };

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

string_list unwrap_flags(const string_list *words, const char *prefix, const char *markers,
                         arena *arena)
{
    string_list flags = {0};
    vec_each (word, words) {
        if (after_prefix(*word, prefix)) {
            for (char *rest = arena_string(arena, *word + strlen(prefix)); rest;)
                arena_push(arena, &flags, strsep(&rest, ","));
        } else if (!matches_any(*word, markers)) {
            arena_push(arena, &flags, *word);
        }
    }
    return flags;
}

const char *join_words(const string_list *words, arena *arena)
{
    text line = {0};
    vec_each (word, words)
        text_format(&line, "%s%s", word == words->items ? "" : " ", *word);
    return text_finish(&line, arena);
}

const char *after_prefix(const char *word, const char *prefix)
{
    return strncmp(word, prefix, strlen(prefix)) == 0 ? word + strlen(prefix) : NULL;
}

bool matches_any(const char *word, const char *patterns)
{
    for (const char *at = patterns; *at; at += strspn(at, " ")) {
        char pattern[LONGEST_PATTERN];
        size_t length = strcspn(at, " ");
        /* Each word of each command comes here, and most differ in the pattern's first letters. */
        if (strncmp(at, word, strcspn(at, " *?[\\")) == 0) {
            snprintf(pattern, sizeof pattern, "%.*s", (int)length, at);
            if (fnmatch(pattern, word, 0) == 0)
                return true;
        }
        at += length;
    }
    return false;
}

static bool is_name_character(char character)
{
    return isalnum((unsigned char)character) || character == '_';
}

bool mentions(const char *text, const char *name)
{
    for (const char *at = text; *name && (at = strstr(at, name)); at++)
        if ((at == text || !is_name_character(at[-1])) && !is_name_character(at[strlen(name)]))
            return true;
    return false;
}

json_t *load_json_file(const char *path)
{
    text contents = {0};
    read_text_file(path, &contents);
    json_t *value = json_loadb(text_string(&contents), contents.count, 0, NULL);
    vec_free(&contents);
    return value;
}

const char *string_at(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}
