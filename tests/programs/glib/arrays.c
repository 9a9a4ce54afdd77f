/* The three kinds of array agree with the real library, which runs this program too.
 * packages: glib-2.0
 */
#include <glib.h>
#include <string.h>

static int by_text(const void *first, const void *second)
{
    return strcmp(*(char *const *)first, *(char *const *)second);
}

int main(void)
{
    g_autoptr(GArray) numbers = g_array_new(TRUE, TRUE, sizeof(short));
    short values[] = {1, 2, 3};
    g_array_prepend_val(g_array_append_vals(numbers, values, 3), values[2]);
    g_array_insert_val(g_array_remove_index_fast(numbers, 1), 4, values[0]);
    g_assert_cmpmem(numbers->data, 6 * sizeof(short), ((short[]){3, 3, 2, 0, 1, 0}), 12);
#ifdef INDEX
    g_array_index(numbers, short, numbers->len + 3) = 0; /* expect(INDEX): out-of-bounds */
#endif

    GByteArray *bytes = g_byte_array_sized_new(4);
    guint8 *start = bytes->data;
    g_byte_array_remove_range(g_byte_array_append(bytes, (const guint8 *)"abcd", 4), 1, 2);
    g_assert(start == bytes->data && bytes->len == 2 && start[1] == 'd');
    g_free(g_byte_array_free(bytes, FALSE));

    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(names, g_strdup("c"));
    g_ptr_array_add(names, g_strdup("a"));
    g_ptr_array_insert(names, 0, g_strdup("b"));
    g_ptr_array_sort(names, by_text);
    g_autofree char *stolen = g_ptr_array_steal_index(names, 0);
    char *removed = g_ptr_array_remove_index(names, 1);
#ifdef REMOVED
    g_print("%s", removed); /* expect(REMOVED): use-after-free */
#endif
    g_ptr_array_set_size(g_ptr_array_ref(names), 2);
    g_assert(removed && *stolen == 'a' && *(char *)names->pdata[0] == 'b' && !names->pdata[1]);
    g_ptr_array_free(names, TRUE);
    g_assert_cmpuint(names->len, ==, 0);
    g_ptr_array_unref(names);
    return 0;
}
