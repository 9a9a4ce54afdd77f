/* The fingerprint by which GitHub code scanning follows an alert from one commit to the next. */
#ifndef REPORT_FORMATS_LINE_HASH_H
#define REPORT_FORMATS_LINE_HASH_H

#include "base/memory.h"

#include <stdint.h>

typedef struct line_hashes {
    const char **items; /* by line, from 0 */
    uint32_t count;
} line_hashes;

/* The primaryLocationLineHash of each line. None if the file cannot be read. */
line_hashes hash_lines(const char *path, arena *arena);

#endif
