/* A list and a table that grow without a bound are proved too.
 * packages: glib-2.0
 */
#include <glib.h>

static void use_list(void)
{
    GList *names = NULL;
    while (g_random_boolean())
        names = g_list_append(names, g_strdup("name"));
#ifdef SHALLOW
    g_list_free(names); /* expect(SHALLOW): leak */
#else
    g_list_free_full(g_list_reverse(names), g_free);
#endif
}

static void use_table(void)
{
    g_autoptr(GHashTable) table = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    while (g_random_boolean())
        g_hash_table_insert(table, GUINT_TO_POINTER(g_random_int()), g_new0(int, 1));
    GHashTableIter walk;
    void *value;
    g_hash_table_iter_init(&walk, table);
    while (g_hash_table_iter_next(&walk, NULL, &value))
        ++*(int *)value;
}

int main(void)
{
    use_list();
    use_table();
    return 0;
}
