/* An option's argument is a part of one of main's words. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    char flags[1] = {0};
    if (argc != 3 || argv[2][0] != ',' || getopt(argc, argv, "+o:") != 'o')
        return 1;
#if defined WRITTEN
    optarg[0] = 0;
    flags[argv[2][0] != ','] = 1; /* expect(WRITTEN): out-of-bounds */
#elif defined COMPARED
    flags[optarg == argv[2]] = 1; /* expect(COMPARED): out-of-bounds */
#else
    char *comma = strchr(optarg, ',');
    if (comma)
        *comma = 0;
#endif
    return puts(optarg) + flags[0];
}
