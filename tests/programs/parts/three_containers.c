/* One loop drives a table, a buffer and a tree, whose states together are too many.
 * options: --search parts */
#include "../support/common.h"

struct tree {
    struct tree *left, *right;
};

struct buffer {
    int *items;
    int count, capacity;
};

static void grow(struct tree **place)
{
    while (*place)
        place = input() ? &(*place)->left : &(*place)->right;
    *place = calloc(1, sizeof **place);
}

static void fell(struct tree *tree)
{
    if (!tree)
        return;
    fell(tree->left);
    fell(tree->right);
    free(tree);
}

static void append(struct buffer *buffer)
{
    if (buffer->count >= 500)
        return;
    if (buffer->count == buffer->capacity) {
        int *items = realloc(buffer->items, (buffer->capacity + 4) * sizeof *items);
        if (!items)
            return;
        buffer->items = items;
        buffer->capacity += UNLESS_BUG(4, 5);
    }
    buffer->items[buffer->count++] = 1; /* expect(BUG): out-of-bounds */
}

int main(void)
{
    struct tree *root = NULL;
    struct buffer buffer = {0};
    char *names[5] = {0};
    while (input()) {
        int index = input_between(0, 4);
        free(names[index]);
        names[index] = malloc(8);
        if (input())
            grow(&root);
        append(&buffer);
    }
    for (int i = 0; i < 5; i++)
        free(names[i]);
    free(buffer.items);
    fell(root);
    return 0;
}
