/* GPtrArray: a GArray of pointers. What it does as any array does is in array.c. */
#include "array.h"

static void **items(const GArray *array)
{
    return (void **)array->data;
}

GArray *g_ptr_array_new_null_terminated(unsigned room, destroy_function *destroy, int is_terminated)
{
    GArray *array = g_array_sized_new(is_terminated && room, 1, sizeof(void *), room);
    array->is_terminated = is_terminated;
    array->holds_pointers = 1;
    array->destroy = destroy;
    return array;
}

GArray *g_ptr_array_new_full(unsigned room, destroy_function *destroy)
{
    return g_ptr_array_new_null_terminated(room, destroy, 0);
}

GArray *g_ptr_array_new_with_free_func(destroy_function *destroy)
{
    return g_ptr_array_new_full(0, destroy);
}

GArray *g_ptr_array_sized_new(unsigned room)
{
    return g_ptr_array_new_full(room, NULL);
}

GArray *g_ptr_array_new(void)
{
    return g_ptr_array_new_full(0, NULL);
}

void g_ptr_array_add(GArray *array, void *data)
{
    g_array_append_vals(array, &data, 1);
}

void g_ptr_array_insert(GArray *array, int index, void *data)
{
    if (array && index >= -1 && index <= (int)array->len)
        g_array_insert_vals(array, index < 0 ? array->len : (unsigned)index, &data, 1);
}

static void *take_out(GArray *array, unsigned index, int keeps_order, int destroys)
{
    if (!array || index >= array->len)
        return NULL;
    void *data = items(array)[index];
    destroy_function *destroy = array->destroy;
    if (!destroys)
        array->destroy = NULL;
    if (keeps_order)
        g_array_remove_range(array, index, 1);
    else
        g_array_remove_index_fast(array, index);
    array->destroy = destroy;
    /* The cell that falls out of use must not keep a block from leaking. */
    if (!array->is_terminated)
        memprove_fill_approximate(items(array) + array->len, sizeof data, 1, 0);
    return data;
}

void *g_ptr_array_remove_index(GArray *array, unsigned index)
{
    return take_out(array, index, 1, 1);
}

void *g_ptr_array_remove_index_fast(GArray *array, unsigned index)
{
    return take_out(array, index, 0, 1);
}

void *g_ptr_array_steal_index(GArray *array, unsigned index)
{
    return take_out(array, index, 1, 0);
}

void *g_ptr_array_steal_index_fast(GArray *array, unsigned index)
{
    return take_out(array, index, 0, 0);
}

int g_ptr_array_find_with_equal_func(GArray *array, const void *data, equal_function *is_equal,
                                     unsigned *index)
{
    for (unsigned i = 0; array && i < array->len; i++) {
        if (is_equal ? is_equal(items(array)[i], data) : items(array)[i] == data) {
            if (index)
                *index = i;
            return 1;
        }
    }
    return 0;
}

int g_ptr_array_find(GArray *array, const void *data, unsigned *index)
{
    return g_ptr_array_find_with_equal_func(array, data, NULL, index);
}

static int remove_data(GArray *array, const void *data, int keeps_order)
{
    unsigned index;
    if (!g_ptr_array_find(array, data, &index))
        return 0;
    take_out(array, index, keeps_order, 1);
    return 1;
}

int g_ptr_array_remove(GArray *array, void *data)
{
    return remove_data(array, data, 1);
}

int g_ptr_array_remove_fast(GArray *array, void *data)
{
    return remove_data(array, data, 0);
}

void g_ptr_array_foreach(GArray *array, visit_function *visit, void *context)
{
    for (unsigned i = 0; array && i < array->len; i++)
        visit(items(array)[i], context);
}

void g_ptr_array_extend(GArray *to, GArray *from, copy_function *copy, void *context)
{
    unsigned count = to && from ? from->len : 0;
    for (unsigned i = 0; i < count; i++)
        g_ptr_array_add(to, copy ? copy(items(from)[i], context) : items(from)[i]);
}

GArray *g_ptr_array_copy(GArray *array, copy_function *copy, void *context)
{
    if (!array)
        return NULL;
    GArray *result =
        g_ptr_array_new_null_terminated(array->room, array->destroy, array->is_terminated);
    g_ptr_array_extend(result, array, copy, context);
    return result;
}
