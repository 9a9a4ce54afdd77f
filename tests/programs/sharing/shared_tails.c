/* Lists share their tails, and a recursive function releases them.
 * options: --malloc-never-fails --search pooled
 * verdict(BUG): unknown
 * reason(BUG): deref */
#include "../support/common.h"

struct cell {
    long users;
    struct cell *tail;
};

static void release(struct cell *cell)
{
    if (!cell || --cell->users > UNLESS_BUG(0, 1))
        return;
    struct cell *tail = cell->tail;
    free(cell);
    release(tail);
}

static struct cell *prepend(struct cell *tail)
{
    struct cell *cell = malloc(sizeof *cell);
    *cell = (struct cell){1, tail};
    return cell;
}

int main(int argc, char **argv)
{
    if (argc > 1 && argv[1][0] == '-')
        return 1;
    struct cell *first = prepend(NULL), *second = NULL;
    while (input()) {
        first = prepend(first);
        if (!second && input()) {
            first->users++;
            second = prepend(first);
        }
    }
    release(first);
    release(second);
}
