/* What a locale does to printf's output is not followed, so nothing that needs it is proved.
 * verdict(GROUPED): unknown
 * verdict(UNCONVERTIBLE): unknown
 */
#include <locale.h>
#include <stdio.h>
#include <wchar.h>

int main(void)
{
    char text[8];
#if defined UNCONVERTIBLE
    text[snprintf(text, sizeof text, "%ls", L"\u00e9")] = 0;
#elif defined GROUPED
    setlocale(LC_NUMERIC, "");
    sprintf(text, "%'d", 1000000);
#else
    setlocale(LC_NUMERIC, "");
    sprintf(text, "%d%ls", 100000, L"e");
#endif
    return text[0];
}
