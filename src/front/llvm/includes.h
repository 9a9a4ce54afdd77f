/* What the preprocessed text of a file depends on, besides the flags: the files that clang has
 * read, and those that it has looked for in vain. With `-Ia -Ib`, a new a/x.h takes the place of
 * b/x.h although no file that was read has changed. Comparing both tells without running clang
 * whether its output would be the same. */
#ifndef FRONT_LLVM_INCLUDES_H
#define FRONT_LLVM_INCLUDES_H

#include "base/digest.h"

#include <time.h>

typedef struct includes {
    string_list files;   /* that were read */
    string_list folders; /* of the search path, also those that do not exist */
    string_list tested;  /* the names that __has_include may have asked for */
} includes;

/* What a run of clang was told, and has told. */
typedef struct clang_trail {
    const char *const *words; /* they end with NULL */
    const text *source;       /* what may have come on its standard input, or NULL */
    const char *rule;         /* from -dependency-file, which leaves out the system's headers */
    const char *graph;        /* from -dependency-dot, which has all that an #include names */
    const char *search_path;  /* from -v */
} clang_trail;

/* False if the output depends on more than files, as with __TIME__, or on files that cannot be
 * told. */
bool list_includes(const clang_trail *trail, includes *found, arena *arena);
/* A digest of their present state. False if a file cannot be read, or if `since` is given and one
 * was changed after it. */
bool digest_includes(const includes *of, const struct timespec *since, digest *sum);

#endif
