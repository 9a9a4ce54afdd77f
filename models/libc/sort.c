/* qsort and bsearch. Sorting is by insertion, which is stable, and so ends with the same array as
 * glibc's merge sort if the comparison is a consistent order. */
#include "libc.h"

typedef int comparison(const void *first, const void *second, void *context);

static void swap(char *first, char *second, size_t size)
{
    char spare[size];
    memprove_copy(spare, first, size);
    memprove_copy(first, second, size);
    memprove_copy(second, spare, size);
}

void qsort_r(void *base, size_t count, size_t size, comparison *compare, void *context)
{
    if (count < 2)
        return;
    memprove_note_assumption("the comparison that qsort gets is a consistent order");
    memprove_check_write(base, count * size);
    char *items = base;
    for (size_t sorted = 1; sorted < count; sorted++)
        for (size_t i = sorted; i > 0; i--) {
            char *before = items + (i - 1) * size;
            if (compare(before, before + size, context) <= 0)
                break;
            swap(before, before + size, size);
        }
}

typedef struct plain_comparison {
    int (*compare)(const void *first, const void *second);
} plain_comparison;

static int compare_without_context(const void *first, const void *second, void *context)
{
    return ((plain_comparison *)context)->compare(first, second);
}

void qsort(void *base, size_t count, size_t size, int (*compare)(const void *, const void *))
{
    qsort_r(base, count, size, compare_without_context, &(plain_comparison){compare});
}

void *bsearch(const void *key, const void *base, size_t count, size_t size,
              int (*compare)(const void *, const void *))
{
    size_t low = 0, high = count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        void *item = (char *)base + middle * size;
        int order = compare(key, item);
        if (order == 0)
            return item;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return NULL;
}
