/* Plain strings and GString give the results of the real library, which runs this program too.
 * packages: glib-2.0
 */
#include <glib.h>

static void check_and_free(char *text, const char *expected)
{
    g_assert_cmpstr(text, ==, expected);
    g_free(text);
}

static void check_pieces(char **pieces, const char *expected)
{
    check_and_free(g_strjoinv("|", pieces), expected);
    g_strfreev(pieces);
}

int main(void)
{
    g_assert(!g_malloc(0) && !g_strdup(NULL) && !g_try_malloc_n(G_MAXSIZE, 2));
    check_and_free(g_strconcat("a", "", "bc", NULL), "abc");
    check_and_free(g_strjoin("-", "a", "b", NULL), "a-b");
    check_and_free(g_strdup_printf("%s=%03d", "n", 7), "n=007");
    check_and_free(g_strstrip(g_strdup("\t a b\v \n")), "a b\v");
    check_and_free(g_strreverse(g_ascii_strup("abc1", 3)), "CBA");
    check_and_free(g_strdelimit(g_strndup("a-b.c", 9), NULL, '_'), "a_b_c");
    check_pieces(g_strsplit("::a::b::c", "::", 3), "|a|b::c");
    check_pieces(g_strsplit_set("a,b;", ",;", -1), "a|b|");
    check_pieces(g_strsplit("", ",", 0), "");
    g_assert(g_str_has_prefix("abc", "ab") && !g_str_has_suffix("c", "bc"));
    g_assert(g_strcmp0(NULL, "") < 0 && g_str_hash("a\xff") == (5381 * 33 + 'a') * 33 - 1);
    g_assert(g_ascii_isxdigit('F') && !g_ascii_isspace('\v') && g_ascii_ispunct('_'));
    g_assert_cmpstr(g_strrstr("abab", "ab"), ==, "ab");
    char small[3];
    g_assert_cmpuint(g_strlcpy(small, "long", sizeof small), ==, 4);

    GString *text = g_string_new("one");
    const char *start = text->str;
    g_string_append_printf(g_string_append_c(text, ' '), "%d", 22);
    g_string_prepend(g_string_append_len(text, text->str, 2), ">");
    g_string_overwrite(g_string_erase(text, 1, 1), 7, "XYZ");
#ifdef STALE
    g_string_set_size(text, 128);
    g_print("%s", start); /* expect(STALE): use-after-free */
#endif
    g_assert_cmpuint(text->len, ==, 10);
    check_and_free(g_string_free(text, FALSE), ">ne 22oXYZ");
    return start == NULL;
}
