/* What a loop that only reads has seen holds afterwards for each single byte, at any length. */
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) __CPROVER_assert(condition, #condition)

size_t nondet_size(void);

static size_t count_letters(const char *text, size_t size, size_t *capitals)
{
    size_t i = 0, seen = 0;
    for (; i != size && (text[i] | 32) >= 'a'; i++)
        seen += text[i] < 'a';
    *capitals = seen;
    return i;
}

static int is_equal(char *first, const char *second, size_t size)
{
#ifdef SKIPS
    for (size_t i = 0; i < size; i += 1 + (i == 2))
#else
    for (size_t i = 0; i < size; i++)
#endif
    {
        if (first[i] != second[i])
            return 0;
#ifdef WRITES
        if (i == 3)
            first[0]++;
#endif
    }
    return 1;
}

int main(void)
{
    size_t size = nondet_size(), at = nondet_size(), capitals;
    __CPROVER_assume(at < size);
    char *first = __CPROVER_allocate(size, 0), *second = __CPROVER_allocate(size, 0);
    char old = second[at];
    if (is_equal(first, second, size))
        CHECK(first[at] == old); /* expect(SKIPS): assertion */ /* expect(WRITES): assertion */
    size_t letters = count_letters(second, size, &capitals);
    CHECK(letters <= size && (at >= letters || old != 0));
#ifdef COUNTS
    CHECK(capitals < 3); /* expect(COUNTS): assertion */
#endif
    free(first);
    free(second);
    return 0;
}
/* slow(WRITES): */
