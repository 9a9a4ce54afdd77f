/* A pointer that the function never tests is the caller's to get right, unless NULL is asked for.
 * options(NULLS): --null-arguments
 * assumes: pointer
 */
#include "../support/common.h"

struct point {
    int x, y;
};

int point_sum(const struct point *point)
{
    return point->x + point->y; /* expect(NULLS): null-deref */
}

int point_x_or_zero(const struct point *point)
{
    return point ? point->x : 0;
}

static int *checked(int *cell)
{
    return cell ? cell : NULL;
}

int read_checked(int *cell)
{
    int *same = checked(cell);
    return *same; /* expect(NULLS): null-deref */
}
