/* qsort and bsearch. The exact search sorts by merging, and so compares the same pairs in the same
 * order as glibc. A proof sorts by insertion, which needs no recursion and ends with the same array
 * if the comparison is a consistent order. Since a library may compare any two elements, a path of
 * its own tries arbitrary pairs. */
#include "libc.h"

typedef int comparison(const void *first, const void *second, void *context);

typedef struct sorter {
    size_t size;
    comparison *compare;
    void *context;
} sorter;

static void swap(char *first, char *second, size_t size)
{
    char spare[size];
    memprove_copy(spare, first, size);
    memprove_copy(first, second, size);
    memprove_copy(second, spare, size);
}

/* Only glibc is known to keep equal elements in their order. */
static int stays_first(const sorter *by, const char *first, const char *second)
{
    int order = by->compare(first, second, by->context);
    if (IS_GLIBC || order != 0)
        return order <= 0;
    memprove_doubt("qsort may leave equal elements in any order");
    return (int)memprove_approximate(1);
}

static void sort_by_insertion(const sorter *by, char *items, size_t count)
{
    for (size_t sorted = 1; sorted < count; sorted++)
        for (size_t i = sorted; i > 0; i--) {
            char *before = items + (i - 1) * by->size;
            if (stays_first(by, before, before + by->size))
                break;
            swap(before, before + by->size, by->size);
        }
}

static void merge(const sorter *by, char *items, size_t half, size_t count)
{
    size_t size = by->size, left = 0, right = half;
    char merged[count * size];
    while (left < half && right < count) {
        char *to = merged + (left + right - half) * size;
        if (stays_first(by, items + left * size, items + right * size))
            memprove_copy(to, items + left++ * size, size);
        else
            memprove_copy(to, items + right++ * size, size);
    }
    memprove_copy(merged + (left + right - half) * size, items + left * size, (half - left) * size);
    memprove_copy(items, merged, right * size);
}

/* The ranges that halving gives, each merged after its halves. */
static void sort_by_merging(const sorter *by, char *items, size_t count)
{
    struct {
        size_t first, count;
        int has_sorted_halves;
    } waiting[2 * LONG_BITS] = {{0, count, 0}};
    for (size_t depth = 1; depth > 0;) {
        size_t first = waiting[depth - 1].first, length = waiting[depth - 1].count;
        if (length < 2 || waiting[depth - 1].has_sorted_halves++) {
            if (length >= 2)
                merge(by, items + first * by->size, length / 2, length);
            depth--;
            continue;
        }
        waiting[depth++] = (__typeof__(*waiting)){first + length / 2, length - length / 2, 0};
        waiting[depth++] = (__typeof__(*waiting)){first, length / 2, 0};
    }
}

/* Halves of an unknown number would be unknown too, so each count gets a path. */
static size_t settled(size_t count)
{
    if (memprove_is_constant(count))
        return count;
    size_t number = 2;
    while (number < count)
        number++;
    return number;
}

static void compare_any_pair(const sorter *by, char *items, size_t count)
{
    size_t first = __memprove_approximate_between(0, count - 1);
    size_t second = __memprove_approximate_between(0, count - 1);
    memprove_assume(first != second);
    by->compare(items + first * by->size, items + second * by->size, by->context);
}

/* Only a fault in the comparison matters here, so the path ends after it. */
static void try_any_pair(const sorter *by, char *items, size_t count)
{
    if (!memprove_guess(1))
        return;
    memprove_doubt("qsort may never compare these two elements");
    compare_any_pair(by, items, count);
    memprove_assume(0);
}

static void sort(const sorter *by, void *base, size_t count)
{
    if (count < 2)
        return;
    memprove_note_assumption("the comparison that qsort gets is a consistent order");
    memprove_check_write(base, count * by->size);
    if (memprove_is_proof()) {
        /* A comparison may have effects, and a merge may call it more often than an insertion. */
        while (memprove_guess(1))
            compare_any_pair(by, base, count);
        sort_by_insertion(by, base, count);
        return;
    }
    count = settled(count);
    try_any_pair(by, base, count);
    sort_by_merging(by, base, count);
}

void qsort_r(void *base, size_t count, size_t size, comparison *compare, void *context)
{
    sort(&(sorter){size, compare, context}, base, count);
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
    sort(&(sorter){size, compare_without_context, &(plain_comparison){compare}}, base, count);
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
