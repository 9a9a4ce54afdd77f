/* The error lies behind two keywords that are copied out before they are compared, and a number.
 * The other accesses would fault only with inputs that do not exist. */
/* options: --search exact */
#include <ctype.h>
#include <memprove.h>
#include <stdlib.h>
#include <string.h>

static const char *read_word(const char *at, char word[16])
{
    size_t length = 0;
    while (*at == ' ')
        at++;
    while (length < 15 && isalnum((unsigned char)*at))
        word[length++] = *at++;
    word[length] = 0;
    return at;
}

static void run(const char *script, size_t length)
{
    char word[16], slots[4] = {0};
    const char *at = read_word(script, word);
    if (length > 2 && !script[1])
        slots[length] = 1;
    if (strcmp(word, "guess") == 0 && memprove_approximate(8) == 7)
        slots[strlen(word)] = 1;
    if (strcmp(word, "assign") != 0)
        return;
    at = read_word(at, word);
    if (strcmp(word, "slot") != 0)
        return;
    read_word(at, word);
    if (word[0] >= '0' && word[0] <= '4')
        slots[word[0] - '0'] = 1; /* expect: out-of-bounds */
}

int main(void)
{
    size_t length = (size_t)memprove_input("length", 16, 0);
    char *script = malloc(length + 1);
    if (!script)
        return 0;
    memprove_fill_nonzero(script, length, 1);
    script[length] = 0;
    run(script, length);
    free(script);
    return 0;
}
