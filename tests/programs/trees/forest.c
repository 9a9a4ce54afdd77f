/* Each node of a list holds a tree. */
#include "../support/tree.h"

struct plot {
    struct plot *next;
    struct tree *tree;
};

int main(void)
{
    struct plot *forest = NULL;
    while (input()) {
        struct plot *plot = allocate(sizeof *plot);
        *plot = (struct plot){forest, any_tree()};
        forest = plot;
    }
    while (forest) {
        struct plot *plot = forest;
        forest = plot->next;
        UNLESS_BUG(free_tree(plot->tree), free(plot->tree)); /* expect(BUG): leak */
        free(plot);
    }
}
