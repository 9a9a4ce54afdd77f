/* The assembly of barriers, atomics and bit operations is exact. Other assembly that may write to
 * memory is never guessed at.
 * verdict(UNKNOWN): unknown
 * reason(UNKNOWN): inline assembly
 */
#include <assert.h>

int main(void)
{
    int count = 2, step = 3, *hidden;
    _Bool is_zero, was_set;
    __asm__("" : "=r"(hidden) : "0"(&count));
    __asm__ volatile("lock; xaddl %0, %1" : "+r"(step), "+m"(*hidden) : : "memory");
    assert(count == 5 && step == 2);
    __asm__ volatile("lock; subl $5, %0" : "+m"(count), "=@ccz"(is_zero) : : "memory");
    assert(is_zero);
    int old = 0;
    __asm__ volatile("lock; cmpxchgl %2, %1" : "+a"(old), "+m"(count) : "r"(9) : "memory");
    assert(old == 0 && count == 9);

    unsigned long map[2] = {0, 0};
    long bit = 70;
#ifdef BUG
    bit = 128;
#endif
    // clang-format off
    __asm__ volatile("btsq %2, %0" : "+m"(map), "=@ccc"(was_set) : "r"(bit) : "memory"); /* expect(BUG): out-of-bounds */
    // clang-format on
    assert(!was_set && map[1] == 64);
    __asm__("bsfq %1, %0" : "=r"(bit) : "rm"(map[1]));
    assert(bit == 6);
#ifdef UNKNOWN
    __asm__ volatile("scasb" : "+D"(hidden) : "a"(0) : "memory");
#endif
    __asm__ goto("jmp %l0" : : : : done);
    assert(0);
done:
    return 0;
}
