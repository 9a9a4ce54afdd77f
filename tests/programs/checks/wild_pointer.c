/* An uninitialised pointer is not followed, and a literal is not written. */
#include "../support/common.h"

int main(void)
{
    char buffer[] = "text", *text = UNLESS_BUG(buffer, "text");
    text[0] = 'n'; /* expect(BUG): invalid-deref */
#ifdef UNSET
    char **slot = allocate(sizeof *slot);
    **slot = 0; /* expect(UNSET): invalid-deref */
#endif
}
