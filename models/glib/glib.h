/* What the models of GLib share. The public structs have the layout of GLib's headers, since its
 * macros read them directly; what follows their public members is the models' own.
 *
 * Where GLib logs a critical message and returns, as for a NULL container, so do the models. Where
 * it aborts, as for a size that overflows, the execution ends. */
#ifndef MODELS_GLIB_H
#define MODELS_GLIB_H

#include "libc/libc.h"

#define LARGEST_UINT (~0U)
#define SAME_AS(original, name) extern __typeof__(original) name __attribute__((alias(#original)))

typedef void destroy_function(void *data);
typedef void visit_function(void *data, void *context);
typedef void *copy_function(const void *data, void *context);
typedef int equal_function(const void *first, const void *second);
/* Also called for functions that take no context, as GLib does. */
typedef int order_function(const void *first, const void *second, void *context);

typedef struct GSList {
    void *data;
    struct GSList *next;
} GSList;

typedef struct GList {
    void *data;
    struct GList *next, *prev;
} GList;

typedef struct GError {
    unsigned domain;
    int code;
    char *message;
} GError;

/* memory.c */
/* Unlike g_malloc, this gives a block for size 0 too. */
void *__memprove_glib_allocate(size_t size);
/* The bytes that a block gets when it grows to hold `wanted`, where GLib takes at least `least`. */
size_t __memprove_glib_room(size_t wanted, size_t least);
void *g_malloc0(size_t size);
void *g_realloc(void *block, size_t size);
void g_free(void *block);

/* strings.c */
/* A new string of exactly these bytes. */
char *__memprove_glib_string(const char *bytes, size_t length);
char *g_strdup(const char *string);
char *g_strdup_vprintf(const char *format, va_list arguments);
char *g_strconcat(const char *first, ...);

/* list.c */
GList *g_list_prepend(GList *list, void *data);
GList *g_list_last(GList *list);
GList *g_list_remove_link(GList *list, GList *link);
GList *g_list_insert_before(GList *list, GList *sibling, void *data);
GList *g_list_reverse(GList *list);
GList *g_list_sort_with_data(GList *list, order_function *compare, void *context);

/* slist.c: these read only `data` and `next`, so they serve both kinds of list. */
GSList *g_slist_nth(GSList *list, unsigned index);
GSList *g_slist_find(GSList *list, const void *data);
GSList *g_slist_find_custom(GSList *list, const void *data, equal_function *compare);
GSList *g_slist_last(GSList *list);
GSList *g_slist_sort_with_data(GSList *list, order_function *compare, void *context);
int g_slist_index(GSList *list, const void *data);
void g_slist_foreach(GSList *list, visit_function *visit, void *context);
void g_slist_free(GSList *list);
void g_slist_free_full(GSList *list, destroy_function *destroy);

/* error.c */
unsigned g_quark_from_string(const char *string);
void g_set_error_literal(GError **place, unsigned domain, int code, const char *message);

/* The C library */
size_t strlen(const char *string);
void qsort_r(void *base, size_t count, size_t size, order_function *compare, void *context);

#endif
