/* From a build's compile command to the flags that clang needs to read the same program. All
 * results live in the arena. */
#ifndef PROJECT_COMPILER_FLAGS_H
#define PROJECT_COMPILER_FLAGS_H

#include "report/report.h"

typedef struct sorted_flags {
    /* What the source means: macros, include paths, the standard. Paths are absolute. */
    string_list source;
    /* Which machine it is for. Each is one word, and may be one that clang does not know. */
    string_list machine;
    /* Both kinds as a reader would write them, one word for each, to tell configurations apart. */
    string_list settings;
    const char *output, *language; /* of -o and -x, or NULL */
} sorted_flags;

sorted_flags sort_flags(const string_list *words, const char *directory, arena *arena);

#endif
