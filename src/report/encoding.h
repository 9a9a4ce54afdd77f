/* Users' text arrives as bytes in any encoding, and leaves as valid UTF-8. */
#ifndef REPORT_ENCODING_H
#define REPORT_ENCODING_H

#include "base/text.h"

#include <jansson.h>
#include <stdbool.h>

/* The bytes of the valid UTF-8 character that starts here, or 0. */
size_t utf8_length(const char *string);
/* Bytes that are not UTF-8 are read as Latin-1. */
void text_add_utf8(text *out, const char *string);
/* Also replaces control characters but the tab, so that the text cannot steer a terminal. */
void text_add_printable(text *out, const char *string);
/* Undoes text_add_utf8 on a string that was all Latin-1. */
void text_add_latin1(text *out, const char *string);
/* Drops a byte-order mark, and converts to UTF-8 what it marks as UTF-16. */
void decode_marked_text(text *contents);
/* JSON's null for NULL. */
json_t *json_text(const char *string);
/* Appends the value and releases it. */
void text_add_json(text *out, json_t *value, size_t flags);

#endif
