/* An error belongs to whoever holds it last. The real library runs this program too.
 * packages: glib-2.0
 */
#include <glib.h>

G_DEFINE_QUARK(parser - error, parser_error)

static gboolean parse(const char *text, GError **error)
{
    g_return_val_if_fail(text != NULL, FALSE);
    g_set_error(error, parser_error_quark(), 3, "bad %s", text);
    return FALSE;
}

int main(void)
{
    GError *inner = NULL;
    g_autoptr(GError) outer = NULL;
    parse("nothing", NULL);
    parse("word", &inner);
    g_propagate_prefixed_error(&outer, inner, "line %d: ", 1);
    g_assert_error(outer, g_quark_from_string("parser - error"), 3);
    g_assert_cmpstr(outer->message, ==, "line 1: bad word");
    g_clear_error(&outer);
#ifdef TWICE
    g_error_free(inner); /* expect(TWICE): use-after-free */
#endif
    int *cell = g_slice_new0(int);
    if (*cell)
        g_error("the cell is %d", *cell);
    g_slice_free(int, cell);
    return 0;
}
