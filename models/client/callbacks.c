/* What a library's user does in the functions that it hands to the library, and with the blocks and
 * streams that it holds. src/env/library/client/ calls these. A user's own context is a number that
 * leads to no object. */
#include "libc/stream.h"

void *malloc(size_t size);
void *calloc(size_t count, size_t size);
void *realloc(void *block, size_t size);
void free(void *block);

static int is_object(const void *pointer)
{
    return memprove_target(pointer) == MEMPROVE_OWN_OBJECT;
}

void *__memprove_client_block_among(void *first, void *second)
{
    return is_object(second) ? second : is_object(first) ? first : NULL;
}

void *__memprove_client_allocate(size_t count, size_t size, size_t is_zeroed)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes))
        return NULL;
    return is_zeroed ? calloc(1, bytes) : malloc(bytes);
}

void *__memprove_client_reallocate(void *block, size_t size)
{
    if (size)
        return realloc(block, size);
    free(block);
    return NULL;
}

void __memprove_client_release(void *block)
{
    free(block);
}

/* It may be the end of an array, so only a pointer into a block that is gone is an error. */
void __memprove_client_look_at(const void *pointer)
{
    if (is_object(pointer) && !(memprove_inspect(pointer, MEMPROVE_KIND) & MEMPROVE_IS_LIVE))
        memprove_check_read(pointer, 1);
}

void __memprove_client_take_string(const char *string)
{
    if (is_object(string))
        CHECK_STRING(string);
}

void __memprove_client_take_bytes(const void *from, size_t size)
{
    if (is_object(from))
        memprove_check_read(from, size);
}

size_t __memprove_client_give_bytes(void *to, size_t size)
{
    size_t count = (size_t)memprove_input("the callback's result", LONG_BITS, 0);
    memprove_assume(count <= size);
    if (is_object(to)) {
        memprove_check_write(to, size);
        memprove_fill_arbitrary(to, count);
    }
    return count;
}

/* Like fgets. */
char *__memprove_client_read_line(char *to, size_t size)
{
    size_t length = (size_t)memprove_input("the length of the callback's line", LONG_BITS, 0);
    if (!length || (long)size < 2)
        return NULL;
    memprove_assume(length < size);
    memprove_check_write(to, size);
    memprove_fill_nonzero(to, length, 1);
    to[length] = 0;
    return to;
}

void __memprove_client_set_variable(void *variable, size_t size)
{
    if (is_object(variable))
        memprove_fill_approximate(variable, size, 1, 0);
}

FILE *__memprove_client_stream(void)
{
    FILE *stream = __memprove_new_stream();
    stream->state.is_writable = 1;
    memprove_escape(stream);
    return stream;
}
