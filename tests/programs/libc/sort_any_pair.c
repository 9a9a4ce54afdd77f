/* A sort may compare any two elements, however many there are.
 * verdict(PAIR): unknown
 */
#include <stdlib.h>

static int calls;

static int compare(const void *first, const void *second)
{
    int a = *(const int *)first, b = *(const int *)second;
    char near[9] = {0};
#if defined PAIR
    near[abs(a - b)] = 1;
#elif defined COUNTED
    near[calls++ / 10 * 9] = 1; /* expect(COUNTED): out-of-bounds */
#endif
    return a - b + near[0];
}

int main(void)
{
    int numbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
    qsort(numbers, 10, sizeof *numbers, compare);
}
