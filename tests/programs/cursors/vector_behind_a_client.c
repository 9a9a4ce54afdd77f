/* A vector that doubles its capacity, under any sequence of calls. Its cells borrow blocks. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <memprove.h>

struct vector {
    void **cells;
    size_t count, capacity;
};

static int reserve(struct vector *v, size_t needed)
{
    size_t capacity = v->capacity ? v->capacity : 2;
    for (; capacity < needed; capacity *= 2)
        if (capacity > SIZE_MAX / 2 / sizeof *v->cells)
            return 0;
    if (capacity == v->capacity)
        return 1;
    void **cells = realloc(v->cells, capacity * sizeof *cells);
    if (cells)
        *v = (struct vector){cells, v->count, capacity};
    return cells != NULL;
}

static void insert(struct vector *v, size_t at, void *item)
{
    if (at > v->count || !reserve(v, v->count + 1))
        return;
    memmove(v->cells + at + 1, v->cells + at, (v->count++ - at) * sizeof *v->cells);
    v->cells[at] = item;
}

static void *get(const struct vector *v, size_t at)
{
#ifdef BUG
    return at <= v->count && at ? v->cells[at] : NULL; /* expect(BUG): out-of-bounds */
#else
    return at < v->count ? v->cells[at] : NULL;
#endif
}

int main(void)
{
    struct vector v = {0};
    while (memprove_input("more", 1, 0)) {
        size_t number = (size_t)memprove_input("number", 64, 0);
        if (memprove_input("inserts", 1, 0))
            insert(&v, number, memprove_allocate(1, 1, MEMPROVE_NEVER_LEAKS));
        else if (!get(&v, number))
            reserve(&v, number);
    }
    free(v.cells);
}
