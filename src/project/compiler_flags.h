/* From a build's compile command to the flags that clang needs to read the same program. All
 * results live in the arena. */
#ifndef PROJECT_COMPILER_FLAGS_H
#define PROJECT_COMPILER_FLAGS_H

#include "report/report.h"

/* Appends the words as a shell would split them, but expands nothing. False if a quote is open. */
bool split_words(const char *line, string_list *words, arena *arena);
/* Replaces each @FILE by the words in it. Returns NULL, or what is wrong. */
const char *expand_response_files(string_list *words, const char *directory, arena *arena);
/* The flags that change what the source means, with their paths made absolute. */
string_list meaningful_flags(const string_list *words, const char *directory, arena *arena);

#endif
