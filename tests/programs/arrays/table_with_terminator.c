/* A loop over a constant table ends at its zero entry. */
#include "../support/common.h"

#define FIVE(id) {id, 1}, {id + 1, 0}, {id + 2, 1}, {id + 3, 0}, {id + 4, 1}
#define TWENTY(id) FIVE(id), FIVE(id + 5), FIVE(id + 10), FIVE(id + 15)

static const struct entry {
    int id, flag;
} table[] = {TWENTY(1), TWENTY(21), {UNLESS_BUG(0, 99), 0}};

int main(void)
{
    int hits = 0;
    while (input())
        for (const struct entry *p = table; p->id; p++) /* expect(BUG): out-of-bounds */
            if (input())
                hits += p->flag;
    return hits;
}
