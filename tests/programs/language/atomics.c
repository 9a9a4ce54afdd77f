/* In one thread, an atomic operation is its plain steps, also on pointers. */
#include <assert.h>
#include <stdatomic.h>
#include <stdlib.h>

static _Thread_local int own = 3;

int main(void)
{
    atomic_int count = 5;
    assert(atomic_fetch_add(&count, own) == 5 && atomic_fetch_and(&count, 12) == 8);
    int expected = 7;
    assert(!atomic_compare_exchange_strong(&count, &expected, 1) && expected == 8);
    assert(atomic_compare_exchange_strong(&count, &expected, 1) && count == 1);
    _Atomic(void *) slot = malloc(1);
    atomic_thread_fence(memory_order_seq_cst);
    free(atomic_exchange(&slot, NULL));
    assert(!slot);
    return 0;
}
