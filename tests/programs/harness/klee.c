/* KLEE's inputs have exactly their ranges, and its errors are failed assertions. */
#include <klee/klee.h>
#include <stdlib.h>

int main(void)
{
    char word[5];
    short count;
    klee_make_symbolic(word, sizeof word, "word");
    klee_make_symbolic(&count, sizeof count, "count");
    klee_assume((count >= 0) & (count < 5));
    klee_prefer_cex(word, word[0] == 'a');
#ifdef RANGE
    int index = klee_range(0, 6, "index");
#else
    int index = klee_range(0, 5, "index");
#endif
    word[index] = word[count]; /* expect(RANGE): out-of-bounds */
    klee_assert(word[index] == word[count]);
    void *block = malloc(1);
    if (klee_int("leaves") == 3)
        klee_silent_exit(0);
    free(block);
#ifdef ERROR
    if (word[0] == 'k' && word[4] == 'e')
        klee_report_error(__FILE__, __LINE__, "found", "user"); /* expect(ERROR): assertion */
#endif
    return 0;
}
