/* GLib leaves spare room that it does not promise. Leaning on it is neither safe nor a finding.
 * packages: glib-2.0
 * verdict(INDEX): unknown
 * verdict(KEPT): unknown
 */
#include <glib.h>

int main(void)
{
    int one = 1;
    char copy[8];
    GArray *numbers = g_array_new(FALSE, FALSE, sizeof one);
    GString *text = g_string_new("abc");
    g_array_append_val(numbers, one);
    int *first = &g_array_index(numbers, int, 0);
    g_array_append_val(numbers, one);
#if defined INDEX
    g_array_index(numbers, int, 2) = 0;
#elif defined KEPT
    *first = 0;
#elif defined WHOLE
    memcpy(copy, text->str, text->allocated_len); /* expect(WHOLE): out-of-bounds */
#endif
    g_array_free(numbers, TRUE);
    g_string_free(text, TRUE);
}
