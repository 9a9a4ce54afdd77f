/* getopt moves the words, so what was checked of the first one does not hold afterwards. */
#include <string.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    char first[2];
    if (argc < 2 || strlen(argv[1]) >= sizeof first)
        return 2;
#ifndef BUG
    strcpy(first, argv[1]);
#endif
    while (getopt(argc, argv, "n:") != -1)
        continue;
#ifdef BUG
    strcpy(first, argv[1]); /* expect(BUG): out-of-bounds */
#endif
}
