/* GArray and GByteArray, and what GPtrArray shares with them. The block moves whenever it needs
 * more room, and room.c says how much it gets. */
#include "array.h"

enum { LEAST_BYTES = 16 };

static size_t bytes_of(const GArray *array, size_t count)
{
    return count * array->element_size;
}

/* Indexing by a type of the element's size tells the analysis which cells to fold. */
static char *element(const GArray *array, size_t index)
{
#define WITH_STRIDE(size)                                                                          \
    if (array->element_size == (size))                                                             \
    return (char *)((char(*)[size])array->data + index)
    WITH_STRIDE(8);
    WITH_STRIDE(4);
    WITH_STRIDE(2);
    WITH_STRIDE(12);
    WITH_STRIDE(16);
    WITH_STRIDE(24);
    WITH_STRIDE(32);
#undef WITH_STRIDE
    return array->data + bytes_of(array, index);
}

static GArray *end_at(GArray *array, unsigned length)
{
    array->len = length;
    if (array->is_terminated && array->data)
        memprove_fill(element(array, length), 0, array->element_size, 1);
    return array;
}

/* GLib aborts where the length would not fit an unsigned, or the size a size_t. */
static void make_room(GArray *array, unsigned added)
{
    size_t most =
        SMALLER(LARGEST_OBJECT / array->element_size, LARGEST_UINT) - array->is_terminated;
    if (added > most - array->len)
        memprove_abort();
    unsigned wanted = array->len + added;
    if (wanted <= array->room && (array->data || !array->is_terminated))
        return;
    /* A proof counts in elements, to spare itself the division. */
    if (memprove_is_proof()) {
        wanted = (unsigned)__memprove_approximate_between(wanted, most);
    } else {
        size_t bytes = bytes_of(array, (size_t)wanted + array->is_terminated);
        size_t room = __memprove_glib_room(bytes, LEAST_BYTES);
        if (!IS_KNOWN_TO(room == bytes))
            wanted = (unsigned)SMALLER(room / array->element_size - array->is_terminated, most);
    }
    char *moved = __memprove_glib_allocate(bytes_of(array, (size_t)wanted + array->is_terminated));
    memprove_copy(moved, array->data, bytes_of(array, array->len));
    g_free(array->data);
    array->data = moved;
    array->room = wanted;
}

static void destroy_range(GArray *array, unsigned first, unsigned end)
{
    for (size_t i = first; array->destroy && i < end; i++)
        array->destroy(array->holds_pointers ? ((void **)array->data)[i] : element(array, i));
}

GArray *g_array_sized_new(int is_terminated, int clears, unsigned element_size, unsigned room)
{
    if (!element_size)
        return NULL;
    GArray *array = g_malloc0(sizeof *array);
    array->element_size = element_size;
    array->references = 1;
    array->is_terminated = is_terminated;
    array->clears = clears;
    make_room(array, room);
    return end_at(array, 0);
}

GArray *g_array_new(int is_terminated, int clears, unsigned element_size)
{
    return g_array_sized_new(is_terminated, clears, element_size, 0);
}

void g_array_set_clear_func(GArray *array, destroy_function *destroy)
{
    if (array)
        array->destroy = destroy;
}

unsigned g_array_get_element_size(GArray *array)
{
    return array ? array->element_size : 0;
}

void *g_array_steal(GArray *array, size_t *length)
{
    if (!array)
        return NULL;
    char *data = array->data;
    if (length)
        *length = array->len;
    array->data = NULL;
    array->len = array->room = 0;
    return data;
}

/* While others refer to it, the array stays, empty. */
void *g_array_free(GArray *array, int frees_data)
{
    if (!array)
        return NULL;
    int is_last = --array->references == 0;
    if (frees_data)
        destroy_range(array, 0, array->len);
    char *data = g_array_steal(array, NULL);
    if (frees_data)
        g_free(data);
    else if (!data && array->is_terminated && array->holds_pointers)
        data = g_malloc0(sizeof(void *));
    if (is_last)
        g_free(array);
    return frees_data ? NULL : data;
}

GArray *g_array_ref(GArray *array)
{
    if (array)
        array->references++;
    return array;
}

void g_array_unref(GArray *array)
{
    if (array && array->references > 1)
        array->references--;
    else
        g_array_free(array, 1);
}

GArray *g_array_append_vals(GArray *array, const void *values, unsigned count)
{
    if (!array || !count)
        return array;
    make_room(array, count);
    memprove_copy(element(array, array->len), values, bytes_of(array, count));
    return end_at(array, array->len + count);
}

GArray *g_array_remove_range(GArray *array, unsigned index, unsigned count)
{
    if (!array || index > array->len || count > array->len - index)
        return NULL;
    destroy_range(array, index, index + count);
    memprove_move(element(array, index), element(array, (size_t)index + count),
                  bytes_of(array, array->len - index - count));
    return end_at(array, array->len - count);
}

GArray *g_array_set_size(GArray *array, unsigned length)
{
    if (!array)
        return NULL;
    if (length <= array->len)
        return g_array_remove_range(array, length, array->len - length);
    make_room(array, length - array->len);
    if (array->clears)
        memprove_fill(element(array, array->len), 0, bytes_of(array, length - array->len), 1);
    return end_at(array, length);
}

GArray *g_array_insert_vals(GArray *array, unsigned index, const void *values, unsigned count)
{
    if (!array || !count)
        return array;
    if (index >= array->len)
        return g_array_append_vals(g_array_set_size(array, index), values, count);
    make_room(array, count);
    memprove_move(element(array, (size_t)index + count), element(array, index),
                  bytes_of(array, array->len - index));
    memprove_copy(element(array, index), values, bytes_of(array, count));
    return end_at(array, array->len + count);
}

GArray *g_array_prepend_vals(GArray *array, const void *values, unsigned count)
{
    return g_array_insert_vals(array, 0, values, count);
}

GArray *g_array_remove_index(GArray *array, unsigned index)
{
    return g_array_remove_range(array, index, 1);
}

GArray *g_array_remove_index_fast(GArray *array, unsigned index)
{
    if (!array || index >= array->len)
        return NULL;
    destroy_range(array, index, index + 1);
    memprove_move(element(array, index), element(array, array->len - 1), array->element_size);
    return end_at(array, array->len - 1);
}

GArray *g_array_copy(GArray *array)
{
    if (!array)
        return NULL;
    GArray *copy =
        g_array_sized_new(array->is_terminated, array->clears, array->element_size, array->room);
    return g_array_append_vals(copy, array->data, array->len);
}

void g_array_sort_with_data(GArray *array, order_function *compare, void *context)
{
    if (array)
        qsort_r(array->data, array->len, array->element_size, compare, context);
}

void g_array_sort(GArray *array, order_function *compare)
{
    g_array_sort_with_data(array, compare, NULL);
}

GArray *g_byte_array_sized_new(unsigned room)
{
    return g_array_sized_new(0, 0, 1, room);
}

GArray *g_byte_array_new(void)
{
    return g_byte_array_sized_new(0);
}

GArray *g_byte_array_new_take(char *data, size_t length)
{
    if (length > LARGEST_UINT)
        return NULL;
    GArray *array = g_byte_array_new();
    array->data = data;
    array->len = array->room = (unsigned)length;
    return array;
}

#define FOR_BYTES(verb) SAME_AS(g_array_##verb, g_byte_array_##verb)
#define FOR_BYTES_AND_POINTERS(verb)                                                               \
    FOR_BYTES(verb);                                                                               \
    SAME_AS(g_array_##verb, g_ptr_array_##verb)

FOR_BYTES_AND_POINTERS(free);
FOR_BYTES_AND_POINTERS(steal);
FOR_BYTES_AND_POINTERS(ref);
FOR_BYTES_AND_POINTERS(unref);
FOR_BYTES_AND_POINTERS(set_size);
FOR_BYTES_AND_POINTERS(remove_range);
FOR_BYTES_AND_POINTERS(sort);
FOR_BYTES_AND_POINTERS(sort_with_data);
FOR_BYTES(remove_index);
FOR_BYTES(remove_index_fast);
SAME_AS(g_array_append_vals, g_byte_array_append);
SAME_AS(g_array_prepend_vals, g_byte_array_prepend);
SAME_AS(g_array_set_clear_func, g_ptr_array_set_free_func);
