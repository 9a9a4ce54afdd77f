/* Names as evidence. A name is read as words: "maxOutputSize" and "max_output_size" have the same
 * three. */
#ifndef ENV_LIBRARY_EVIDENCE_NAMES_H
#define ENV_LIBRARY_EVIDENCE_NAMES_H

#include <stdbool.h>
#include <stddef.h>

/* Whether one of its words is in the list, whose entries are in lower case and have spaces between
 * them. A `*` in an entry stands for any letters, so "*len" is met by "buflen". False for NULL. */
bool name_has(const char *name, const char *list);
/* Whether all of its words are. */
bool name_has_only(const char *name, const char *list);
/* Where the first such word starts, or -1. */
ptrdiff_t name_find(const char *name, const char *list);
/* Whether the two have a word in common that is not in the list, or one starts with the other. */
bool names_are_akin(const char *first, const char *second, const char *ignored);

#endif
