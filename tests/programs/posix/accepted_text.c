/* No finding rests on a text that the call before it would have refused, or on a count of ready
 * descriptors that their sets contradict.
 * verdict(DATE): unknown
 * options(DATE): --timeout 1
 */
#include <assert.h>
#include <fnmatch.h>
#include <string.h>
#include <sys/select.h>
#include <time.h>

char *strptime(const char *text, const char *format, struct tm *date);

int main(int argc, char **argv)
{
    char copy[16];
    if (argc != 3)
        return 2;
#ifdef DATE
    struct tm date = {0};
    const char *end = strptime(argv[1], "T", &date);
    if (end && !*end)
        strcpy(copy, argv[1]);
#elif defined BUG
    if (fnmatch(argv[1], argv[2], 0) == 0)
        strcpy(copy, argv[2]); /* expect(BUG): out-of-bounds */
#else
    fd_set set;
    FD_ZERO(&set);
    FD_SET(0, &set);
    if (select(1, &set, NULL, NULL, NULL) > 0)
        assert(FD_ISSET(0, &set));
#endif
    return 0;
}
