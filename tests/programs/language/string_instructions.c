/* Assembly reaches memory through numbers too, and need not say so.
 * verdict(SCAN): unknown
 * reason(SCAN): inline assembly
 * verdict(ABSOLUTE): unknown
 */
#include "../support/common.h"

int main(void)
{
    char line[8], copy[8];
    uintptr_t to = (uintptr_t)line, count = UNLESS_BUG(2, 3);
    __asm__ volatile("rep; stosl" : "+D"(to), "+c"(count) : "a"(7)); /* expect(BUG): out-of-bounds */
    assert(to == (uintptr_t)line + 8 && count == 0 && line[4] == 7);
    char *target = copy, *source = line;
    count = sizeof line;
    __asm__ volatile("rep movsb" : "+D"(target), "+S"(source), "+c"(count) : : "memory");
    assert(copy[4] == 7 && source == line + 8);
#ifdef SCAN
    __asm__ volatile("repne scasb" : "+D"(to), "+c"(count) : "a"(0));
#endif
#ifdef ABSOLUTE
    __asm__ volatile("movl %%eax, 0" : :);
#endif
}
