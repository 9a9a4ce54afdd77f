/* A float that is computed from integers is compared and converted by cases on those integers. */
#include "../support/common.h"

#include <math.h>

static char bar[1000];

static void draw_share(int permille)
{
    double share = permille / 1000.0;
    if (share < 0 || UNLESS_BUG(share >= 1, share > 1))
        return;
    bar[(int)(share * 1000)] = '#'; /* expect(BUG): out-of-bounds */
}

static void grow(int count)
{
#ifdef TOO_SLOW
    char *block = allocate((size_t)floor(1.3 * count));
#else
    char *block = allocate((size_t)ceil(1.3 * count));
#endif
    block[count] = 0; /* expect(TOO_SLOW): out-of-bounds */
    free(block);
}

static void draw_root(int area)
{
    int side = (int)sqrt(area);
#ifdef CHECKED_LATE
    if (side >= 0 && side <= 1000)
#else
    if (side >= 0 && side < 1000)
#endif
        bar[side] = '#'; /* expect(CHECKED_LATE): out-of-bounds */
}

int main(void)
{
    draw_share(input());
    grow(input_between(1, 6));
    draw_root(input());
}
