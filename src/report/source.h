/* The user's files, read once and on first need. */
#ifndef REPORT_SOURCE_H
#define REPORT_SOURCE_H

#include "base/files.h"
#include "base/map.h"
#include "base/text.h"
#include "explain/result.h"

#include <stdbool.h>

typedef struct source_file {
    const char **lines; /* without their ends */
    uint32_t line_count;
    bool has_utf8_mark;
} source_file;

typedef struct sources {
    arena arena;
    const char *root; /* the repository; if NULL, it is looked for on first need */
    string_map indices;
    VEC(source_file) files;
} sources;

/* Like read_file_bytes, but as UTF-8 if it has a byte-order mark, and without the mark. */
const char *read_text_file(const char *path, text *contents);
/* Has no lines if the file cannot be read. */
source_file source_of(sources *sources, const char *path);
/* Lines count from 1. NULL if there is no such line. */
const char *source_line(sources *sources, const char *path, uint32_t line);
/* The place's column in that line. Clang's own also counts a byte-order mark. */
uint32_t source_column(sources *sources, const source_place *place);
/* The path from the repository's root, or the absolute path of a file outside it. */
const char *repository_path(sources *sources, const char *path);
/* For a reader: the path from the repository's root, or the path as it is for a file outside it. */
const char *short_path(sources *sources, const char *path);
/* That path and the line, as far as they are known. */
const char *short_place(sources *sources, const source_place *place, arena *arena);
/* The root that was set, else the nearest folder with a .git from here upward, else this folder. */
const char *repository_root(sources *sources);
void sources_free(sources *sources);

#endif
