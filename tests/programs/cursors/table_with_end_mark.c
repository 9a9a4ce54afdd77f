/* Only its last entry ends a walk over this table. */
#include "../support/common.h"

#define TWO(name) {name "x", 1}, {name "y", 2}
#define EIGHT(name) TWO(name "1"), TWO(name "2"), TWO(name "3"), TWO(name "4")

static const struct code {
    const char *name;
    int value;
} codes[] = {EIGHT("a"), EIGHT("b"), EIGHT("c"), EIGHT("d"), EIGHT("e"), EIGHT("f"), {UNLESS_BUG(NULL, "g"), 0}};

int main(void)
{
    int found = 0;
    while (input()) {
        char wanted = (char)input();
        for (int i = 0; codes[i].name; i++) // expect(BUG): out-of-bounds
            found |= codes[i].name[0] == wanted && input();
    }
    return found;
}
