/* The one struct behind GArray, GByteArray and GPtrArray, whose headers show only its first two
 * members. */
#ifndef MODELS_GLIB_ARRAY_H
#define MODELS_GLIB_ARRAY_H

#include "glib.h"

typedef struct GArray {
    char *data;
    unsigned len;
    unsigned room; /* in elements, without a terminator */
    unsigned element_size;
    int references;
    _Bool is_terminated, clears;
    /* Gets an element's address, or in an array of pointers its value. */
    destroy_function *destroy;
    _Bool holds_pointers;
} GArray;

GArray *g_array_sized_new(int is_terminated, int clears, unsigned element_size, unsigned room);
GArray *g_array_append_vals(GArray *array, const void *values, unsigned count);
GArray *g_array_insert_vals(GArray *array, unsigned index, const void *values, unsigned count);
GArray *g_array_set_size(GArray *array, unsigned length);
GArray *g_array_remove_range(GArray *array, unsigned index, unsigned count);
GArray *g_array_remove_index_fast(GArray *array, unsigned index);

#endif
