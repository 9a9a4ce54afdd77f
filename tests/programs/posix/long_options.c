/* getopt_long stores an index and a flag, and its argument is as long as the user likes. */
#include <getopt.h>
#include <string.h>

int main(int argc, char **argv)
{
    static int is_quiet;
    static const struct option known[] = {
        {"quiet", no_argument, &is_quiet, 1}, {"tag", required_argument, NULL, 256}, {0}};
    char tag[8], was_given[2];
    for (int option, index; (option = getopt_long(argc, argv, "", known, &index)) != -1;) {
        if (option == '?')
            return 2;
        was_given[index] = 1;
#ifndef BUG
        if (option == 256 && strlen(optarg) >= sizeof tag)
            return 2;
#endif
        if (option == 256)
            strcpy(tag, optarg); /* expect(BUG): out-of-bounds */
    }
    return is_quiet;
}
