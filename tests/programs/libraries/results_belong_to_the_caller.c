/* A block does not leak if it leaves in a result, a struct or an argument. */
#include "../support/common.h"

struct pair {
    int tag;
    char *text;
};

struct triple {
    char *first, *second, *third;
};

struct pair make_pair(void)
{
    return (struct pair){1, malloc(1)};
}

struct triple make_triple(struct pair from)
{
    return (struct triple){from.text && *from.text ? from.text : NULL, malloc(1), malloc(1)};
}

void make_text(char **result)
{
    *result = malloc(1);
#ifdef BUG
    *result = malloc(2); /* expect(BUG): leak */
#endif
}
