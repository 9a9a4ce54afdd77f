/* A table destroys the same keys and values as the real library, which runs this program too, and
 * promises no order.
 * packages: glib-2.0
 */
#include <glib.h>

int main(void)
{
    g_autoptr(GHashTable) table = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    char *first = g_strdup("a"), *second = g_strdup("a");
    g_assert(g_hash_table_insert(table, first, g_strdup("1")));
    g_assert(!g_hash_table_insert(table, second, g_strdup("2")));
#ifdef DUPLICATE
    g_print("%s", second); /* expect(DUPLICATE): use-after-free */
#endif
    g_hash_table_replace(table, g_strdup("b"), g_strdup("3"));
    g_hash_table_insert(table, g_strdup("c"), NULL);
    g_assert_cmpstr(g_hash_table_lookup(table, first), ==, "2");
    g_assert(g_hash_table_contains(table, "c") && !g_hash_table_remove(table, "d"));

    GHashTableIter walk;
    void *key, *value, *last = NULL;
    g_hash_table_iter_init(&walk, table);
    while (g_hash_table_iter_next(&walk, &key, &value)) {
        if (value)
            last = key;
        else
            g_hash_table_iter_remove(&walk);
    }
#ifdef ORDER
    /* verdict(ORDER): unknown
     * reason(ORDER): a possible assertion */
    g_assert(last == first);
#endif
#ifdef CLEARED
    g_hash_table_remove_all(table);
    g_print("%s", (char *)last); /* expect(CLEARED): use-after-free */
#endif
    g_assert(last && g_hash_table_size(table) == 2);
    return 0;
}
