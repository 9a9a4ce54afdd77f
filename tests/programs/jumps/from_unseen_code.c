/* A function without a body may jump to the buffer that it is given, so the handler must be safe.
 * verdict(BUG): unknown
 * reason(BUG): longjmp
 */
#include "../support/common.h"

#include <setjmp.h>

void decode(jmp_buf on_error);

int main(void)
{
    static jmp_buf on_error;
    char state[2];
    if (setjmp(on_error))
        return state[UNLESS_BUG(1, 2)] = 1;
    decode(on_error);
    return 0;
}
