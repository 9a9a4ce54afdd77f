/* Output that waits in a buffer of main's is flushed after main has returned. */
#include "../support/common.h"

#include <stdio.h>

int main(void)
{
    char buffer[BUFSIZ]; /* expect(BUG): use-after-scope */
    setbuf(stdout, buffer);
    puts("waiting");
#ifndef BUG
    fflush(stdout);
#endif
}
