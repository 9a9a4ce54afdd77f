/* A decoder keeps its state between the pieces of its input, and the state indexes a table. */
#include <stddef.h>

#include <memprove.h>

static void feed(unsigned char *state, const char *piece, size_t size)
{
    static const char wanted[6] = "ab\r\n.";
    for (size_t i = 0; i < size; i++) {
        if (piece[i] != wanted[*state]) /* expect(BUG): out-of-bounds */
            *state = 0;
        else if (*state == 0)
            *state = 2;
        else if (*state == 2)
            *state = 3;
        else
#ifdef BUG
            *state = 6;
#else
            *state = 5;
#endif
    }
}

int main(void)
{
    unsigned char state = 0;
    while (memprove_input("more", 1, 0)) {
        size_t size = (size_t)memprove_input("size", 32, 0);
        feed(&state, memprove_allocate(size, 1, MEMPROVE_ARBITRARY | MEMPROVE_NEVER_LEAKS), size);
    }
}
