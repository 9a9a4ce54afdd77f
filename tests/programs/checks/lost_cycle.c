/* Two blocks that point to each other are lost together. */
#include "../support/list.h"

int main(void)
{
    struct item *pair = prepend(prepend(NULL, 0), 0);
    pair->next->next = pair;
#ifndef BUG
    free(pair->next);
    free(pair);
#endif
    pair = NULL; /* expect(BUG): leak */
}
