/* Each node owns a string of its own length, which may be empty, and keeps its terminator. */
#include "../support/common.h"

#include <stdio.h>
#include <string.h>

struct name {
    struct name *next;
    char *text;
};

int main(void)
{
    struct name *names = NULL;
    char word[32];
    while (fgets(word, sizeof word, stdin)) {
        struct name *name = allocate(sizeof *name);
        size_t size = strlen(word) + 1;
        name->text = memcpy(allocate(size), word, size);
        name->next = names;
        names = name;
    }
    while (names) {
        struct name *next = names->next;
        puts(names->text + UNLESS_BUG(0, strlen(names->text) + 1)); /* expect(BUG): out-of-bounds */
        free(names->text);
        free(names);
        names = next;
    }
}
