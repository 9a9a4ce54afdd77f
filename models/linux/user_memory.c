/* Copies from and to user space, whose memory holds any values and may be unmapped. */
#include "kernel.h"

enum { LARGEST_COPY = 0x7fffffff };

static size_t not_copied(size_t size)
{
    size_t rest = (size_t)memprove_input("the bytes of user memory that cannot be reached", 31, 0);
    memprove_assume(rest <= size);
    return rest;
}

/* These return how many bytes were not copied. They refuse a size that was negative as an int. */
size_t _copy_from_user(void *to, UNUSED const void *user, size_t size)
{
    if (size > LARGEST_COPY)
        return size;
    memprove_fill_arbitrary(to, size);
    return not_copied(size);
}

size_t _copy_to_user(UNUSED void *user, const void *from, size_t size)
{
    if (size > LARGEST_COPY)
        return size;
    memprove_check_read(from, size);
    return not_copied(size);
}

size_t copy_from_user(void *to, const void *user, size_t size) SAME_AS(_copy_from_user);
size_t __copy_from_user(void *to, const void *user, size_t size) SAME_AS(_copy_from_user);
size_t copy_to_user(void *user, const void *from, size_t size) SAME_AS(_copy_to_user);
size_t __copy_to_user(void *user, const void *from, size_t size) SAME_AS(_copy_to_user);

size_t clear_user(UNUSED void *user, size_t size)
{
    return not_copied(size);
}

size_t __clear_user(void *user, size_t size) SAME_AS(clear_user);

int access_ok(void)
{
    return !CHOOSE("the user's address is bad");
}

int __access_ok(void) SAME_AS(access_ok);

static void *filled_by_user(void *copy, size_t size)
{
    if (!copy)
        return ERR_PTR(-ENOMEM);
    if (!access_ok()) {
        kvfree(copy);
        return ERR_PTR(-EFAULT);
    }
    memprove_fill_arbitrary(copy, size);
    return copy;
}

void *memdup_user(UNUSED const void *user, size_t size)
{
    return filled_by_user(__kmalloc(size, 0), size);
}

void *vmemdup_user(UNUSED const void *user, size_t size)
{
    return filled_by_user(__memprove_any_block(size, 0), size);
}

void *memdup_user_nul(UNUSED const void *user, size_t size)
{
    char *copy = size <= LARGEST_COPY ? __kmalloc(size + 1, 0) : NULL;
    if (copy)
        copy[size] = 0;
    return filled_by_user(copy, size);
}

/* A string that does not fit is left without its 0. */
long strncpy_from_user(char *to, UNUSED const char *user, long size)
{
    if (size <= 0)
        return 0;
    if (!access_ok())
        return -EFAULT;
    long length = memprove_input("the length of the user's string", 31, 0);
    memprove_assume(length <= size);
    memprove_fill_nonzero(to, (size_t)length, 1);
    if (length < size)
        to[length] = 0;
    return length;
}

void *strndup_user(const char *user, long size)
{
    long length = memprove_input("the length of the user's string", 31, 0);
    return length < size ? memdup_user_nul(user, (size_t)length)
                         : ERR_PTR(__memprove_kernel_error("strndup_user"));
}

/* How many bytes lie between the position and the end, but at most `count`. */
static size_t transferred_size(size_t count, long long position, size_t available)
{
    if ((size_t)position >= available)
        return 0;
    return count < available - (size_t)position ? count : available - (size_t)position;
}

static long advance(long long *position, size_t size)
{
    long done = __memprove_kernel_count("the bytes that are copied", size);
    if (done > 0)
        *position += done;
    return done;
}

long simple_read_from_buffer(UNUSED void *user, size_t count, long long *position, const char *from,
                             size_t available)
{
    size_t size = transferred_size(count, *position, available);
    memprove_check_read(from + *position, size);
    return advance(position, size);
}

long simple_write_to_buffer(char *to, size_t available, long long *position,
                            UNUSED const void *user, size_t count)
{
    size_t size = transferred_size(count, *position, available);
    memprove_fill_arbitrary(to + *position, size);
    return advance(position, size);
}
