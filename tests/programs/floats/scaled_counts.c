/* A count that is scaled as a float keeps its relation to the count itself. */
#include "../support/common.h"

#include <math.h>

static void read_percentile(int count)
{
    char *sorted = allocate(count);
    sorted[(int)UNLESS_BUG(0.95 * count, ceil(0.95 * count))] = 0; /* expect(BUG): out-of-bounds */
    free(sorted);
}

static void pick_one(int count)
{
    char *items = allocate(count);
#ifdef REACHES_ONE
    double share = rand() / (double)RAND_MAX;
#else
    double share = rand() / (RAND_MAX + 1.0);
#endif
    items[(int)(share * count)] = 0; /* expect(REACHES_ONE): out-of-bounds */
    free(items);
}

static void grow(int count)
{
    char *grown = allocate((size_t)ceil(count * 1.5));
    grown[count] = 0;
    free(grown);
}

static void show_progress(int done, int count)
{
    static char bar[40];
#ifdef COMPLETE
    if (done >= 0 && done <= count)
#else
    if (done >= 0 && done < count)
#endif
        bar[(int)((double)done / count * sizeof bar)] = '#'; /* expect(COMPLETE): out-of-bounds */
}

int main(void)
{
    int count = input_between(1, 100000);
    switch (input()) {
    case 0:
        read_percentile(count);
        break;
    case 1:
        pick_one(count);
        break;
    case 2:
        grow(count);
        break;
    default:
        show_progress(input(), count);
    }
}
