/* The tag of a union shares its byte with other fields and with a bit that is never set. */
#include "../support/common.h"

struct token {
    unsigned is_word : 2, depth : 5;
    union {
        char *word;
        long number;
    } as;
};

int main(void)
{
    struct token token;
    token.is_word = 1;
    token.depth = 0;
    token.as.word = allocate(3);
    unsigned long rounds = 0;
    while (input())
        rounds++;
    while (input()) {
        if (token.is_word)
            free(token.as.word); /* expect(BUG): invalid-free */
        token.is_word = UNLESS_BUG(0, rounds == 3);
        token.as.number = 12345;
    }
    if (token.is_word == 1)
        free(token.as.word); /* expect(BUG): invalid-free */
    return 0;
}
