/* A digest of the part of a program that some functions lead to: their instructions, and all the
 * functions, globals and types that those name, directly or not. It holds nothing of the rest, so
 * an edit elsewhere leaves it as it is. For that, things are numbered in the order in which the
 * walk meets them, and not as the program numbers them. So are the lines of the source: a comment
 * that moves a function from line 10 to 12 changes `lines`, and not the digest. */
#ifndef PROJECT_CACHE_SLICE_H
#define PROJECT_CACHE_SLICE_H

#include "base/digest.h"
#include "base/map.h"
#include "ir/ir.h"

typedef struct source_line_number {
    const char *file;
    uint32_t line;
} source_line_number;

typedef VEC(source_line_number) line_list;

typedef enum slice_item_kind { SLICE_FUNCTION, SLICE_GLOBAL, SLICE_TYPE } slice_item_kind;

typedef struct slice_item {
    slice_item_kind kind;
    const void *item;
} slice_item;

/* It starts zeroed, but for its program. */
typedef struct slice {
    const ir_program *program;
    text notes; /* the caller may add its own */
    text hints; /* notes on what only steers the search for errors, which no proof depends on */
    line_list lines;
    VEC(slice_item) items;
    map item_numbers, line_numbers;
    string_map file_numbers;
} slice;

/* The first two take NULL too. */
void slice_add_function(slice *s, const ir_function *function);
void slice_add_type(slice *s, const ir_type *type);
/* Only its name and its place. */
void slice_add_heading(slice *s, const ir_function *function);
void slice_add_everything(slice *s);
/* Follows all that was added, and adds what holds for the program as a whole. Once for a slice. */
digest slice_finish(slice *s);
/* For a finished slice. */
bool slice_has_function(const slice *s, const ir_function *function);
void slice_free(slice *s);

#endif
