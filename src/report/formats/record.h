/* Converts structs to JSON and back by one table of their fields, so that the two directions cannot
 * drift apart. A table ends with a zeroed field. */
#ifndef REPORT_FORMATS_RECORD_H
#define REPORT_FORMATS_RECORD_H

#include "base/text.h"

#include <jansson.h>
#include <stdbool.h>

typedef enum field_type {
    FIELD_END,
    FIELD_STRING,
    FIELD_NULLABLE_STRING,
    FIELD_BOOL,
    FIELD_NEGATED,  /* a bool whose key says the opposite, so that a missing key is true */
    FIELD_UNSIGNED, /* of any size */
    FIELD_INTEGER,  /* 64 bits, signed if the bool at `partner` is; beyond JSON's range, a string */
    FIELD_OFFSET,   /* 64 bits, signed */
    FIELD_REAL,
    FIELD_ENUM,    /* written as name_of says, which is NULL past the last value */
    FIELD_STRUCT,  /* without a key, its fields join those of the struct around it */
    FIELD_POINTER, /* to one struct, or NULL */
    FIELD_ARRAY,   /* of `size` bytes each, with the uint32_t count at `partner` */
    FIELD_STRINGS, /* the same, of strings */
} field_type;

typedef struct field {
    field_type type;
    const char *key;
    size_t offset, size, partner;
    const struct field *fields;
    const char *(*name_of)(unsigned value);
    bool is_optional; /* left out when it is zero or empty */
    bool is_recent;   /* always written, but missing from the reports of earlier releases */
} field;

json_t *record_to_json(const field *fields, const void *record);
/* Fills a zeroed record. Returns NULL, or the key whose value is missing or of the wrong form. */
const char *record_from_json(const field *fields, const json_t *object, void *record, arena *arena);

#endif
