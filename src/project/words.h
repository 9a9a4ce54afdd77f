/* Commands as lists of words, and the small questions that are asked about such lists. No shell
 * ever runs them. All results live in the arena. */
#ifndef PROJECT_WORDS_H
#define PROJECT_WORDS_H

#include "report/report.h"

#include <jansson.h>

/* Appends the words as a shell would split them, but expands nothing. False if a quote is open. */
bool split_words(const char *line, string_list *words, arena *arena);
/* Replaces each @FILE by the words in it. Returns NULL, or what is wrong. */
const char *expand_response_files(string_list *words, const char *directory, arena *arena);
/* Takes the flags that a driver only hands on out of their wrapping, which is a prefix such as
 * "-Wl," or one of the markers, such as "-Xlinker". */
string_list unwrap_flags(const string_list *words, const char *prefix, const char *markers,
                         arena *arena);
/* With a space between each two. */
const char *join_words(const string_list *words, arena *arena);
/* What follows the prefix, or NULL if the word does not start with it. */
const char *after_prefix(const char *word, const char *prefix);
/* Whether one of the shell patterns, which spaces separate, matches the word. */
bool matches_any(const char *word, const char *patterns);
/* Whether the name stands in the text, and not as a part of a longer one. */
bool mentions(const char *text, const char *name);

/* NULL if the file cannot be read or is not JSON. The caller releases the value. */
json_t *load_json_file(const char *path);
/* NULL unless the object has a string under this key. */
const char *string_at(const json_t *object, const char *key);

#endif
