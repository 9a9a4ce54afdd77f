/* A helper that runs once for all its callers still lets outside code call back.
 * options: --search abstract
 * verdict(BUG): unknown
 */
#include "../support/common.h"

void on_event(void (*handler)(void));
void dispatch(void);

static int value, *current = &value, is_armed;

static void forget(void)
{
    if (is_armed)
        current = UNLESS_BUG(&value, NULL);
}

static void wait_a_while(void)
{
    while (input())
        dispatch();
}

int main(void)
{
    on_event(forget);
    wait_a_while();
    is_armed = 1;
    wait_a_while();
    is_armed = 0;
    return *current;
}
