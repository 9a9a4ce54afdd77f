/* A proof gives a saved argument and its cell separate strings. It must notice when the program
 * can tell. The exact search is off, so that a wrong proof would not be outrun.
 * options: --search abstract
 */
#include "../support/common.h"

int main(int argc, char **argv)
{
    if (argc < 2)
        return 0;
    char *saved = argv[1];
#ifdef LITERAL
    argv[1] = saved = "-";
#endif
    size_t total = 0;
    for (int i = 0; i < argc; i++)
        for (const char *letter = argv[i]; *letter; letter++)
            total++;
#ifdef WRITTEN
    saved[strlen(saved)] = '!';
    total += strlen(argv[1]); /* expect(WRITTEN): out-of-bounds */
#elif defined COMPARED
    assert(saved != argv[1]); /* expect(COMPARED): assertion */
#elif defined LITERAL
    assert(saved != argv[1]); /* expect(LITERAL): assertion */
#endif
    return total > strlen(saved);
}
/* slow(WRITTEN): */
