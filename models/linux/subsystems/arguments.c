/* The pieces from which contracts build their arguments. */
#include "linux/subsystems/contract.h"

size_t __memprove_below(const char *name, size_t count)
{
    size_t index = (size_t)memprove_input(name, 31, 0);
    memprove_assume(index < count);
    return index;
}

size_t __memprove_list_length(void *const *list)
{
    size_t length = 0;
    while (IS_GIVEN(list[length]))
        length++;
    return length;
}

void *__memprove_lend(size_t size)
{
    return memprove_allocate(size, 8, MEMPROVE_ARBITRARY | MEMPROVE_NOT_FREEABLE);
}

void __memprove_release(void *block)
{
    memprove_restrict(block, 0);
}

char *__memprove_lend_text(size_t *count)
{
    *count = __memprove_below("how many bytes are written, less 1", PAGE_SIZE) + 1;
    char *text = __memprove_lend(*count + 1);
    text[*count] = 0;
    return text;
}
