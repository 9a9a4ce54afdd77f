/* A finding may follow a branch on a guess, but its address, size or assertion may not come from
 * one, whether directly, by counting, or by a search in guessed bytes.
 * verdict(INDEX): unknown
 * verdict(BLOCK): unknown
 * verdict(SIZE): unknown
 * verdict(COUNTED): unknown
 * verdict(GLOBAL): unknown
 * verdict(STRING): unknown
 * verdict(ASSERTED): unknown
 * verdict(TWO_ANSWERS): unknown
 * reason: not confirmed
 */
#include "../support/common.h"

#include <string.h>

int lookup(void);
int is_enabled(void);
void get_name(char *name);
extern int level;

int main(void)
{
    char table[4] = {0};
    char *block = allocate(4);
    int n = lookup();
    if (n >= 0 && n < 4)
        table[n] = 1;
#ifdef BUG
    if (n < 0)
        free(block);
#elif defined INDEX
    table[n] = 1;
#elif defined BLOCK
    free(block);
    block = allocate((unsigned)n);
    block[0] = 1;
#elif defined SIZE
    memset(table, 0, (unsigned)n);
#elif defined COUNTED
    for (int i = 0; i < n && i < 8; i++)
        table[i] = 0;
#elif defined GLOBAL
    table[level] = 1;
#elif defined STRING
    get_name(table);
    n = (int)strlen(table);
#elif defined ASSERTED
    assert(n != 7 || table[0]);
#elif defined TWO_ANSWERS
    if (is_enabled())
        free(block);
    if (is_enabled())
        return 0;
#endif
    free(block); /* expect(BUG): double-free */
    return n;
}
