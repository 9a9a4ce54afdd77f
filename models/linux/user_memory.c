/* Copies from and to user space, whose memory holds any values and may be unmapped. */
#include "kernel.h"

/* Returns how many bytes were not copied. */
size_t _copy_from_user(void *to, UNUSED const void *user, size_t size)
{
    memprove_fill_arbitrary(to, size);
    return CHOOSE("copy_from_user fails") ? size : 0;
}

size_t _copy_to_user(UNUSED void *user, const void *from, size_t size)
{
    memprove_check_read(from, size);
    return CHOOSE("copy_to_user fails") ? size : 0;
}

size_t copy_from_user(void *to, const void *user, size_t size) SAME_AS(_copy_from_user);
size_t __copy_from_user(void *to, const void *user, size_t size) SAME_AS(_copy_from_user);
size_t copy_to_user(void *user, const void *from, size_t size) SAME_AS(_copy_to_user);
size_t __copy_to_user(void *user, const void *from, size_t size) SAME_AS(_copy_to_user);

size_t clear_user(UNUSED void *user, size_t size)
{
    return CHOOSE("clear_user fails") ? size : 0;
}

void *memdup_user(UNUSED const void *user, size_t size)
{
    void *copy = __kmalloc(size, 0);
    if (!copy)
        return ERR_PTR(CHOOSE("the user's address is bad") ? -EFAULT : -ENOMEM);
    memprove_fill_arbitrary(copy, size);
    return copy;
}

void *vmemdup_user(const void *user, size_t size) SAME_AS(memdup_user);

void *memdup_user_nul(const void *user, size_t size)
{
    char *copy = memdup_user(user, size + 1);
    if ((size_t)copy < (size_t)-MAX_ERRNO)
        copy[size] = 0;
    return copy;
}

long simple_read_from_buffer(UNUSED void *user, size_t count, long long *position, const void *from,
                             size_t available)
{
    memprove_check_read(from, available);
    *position = memprove_input("the file's position", 31, 0);
    return __memprove_kernel_count("simple_read_from_buffer", count);
}
