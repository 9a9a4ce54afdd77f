/* The C library's functions are documented, so one that takes a pointer is never guessed at.
 * verdict: unknown
 * reason: `argz_count` of the C library has no model
 */
#include <argz.h>

int main(void)
{
    return (int)argz_count("a", 2);
}
