/* A getopt loop is proved for any command line. It may leave no operand, and an optional argument
 * may be absent. */
#include <string.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    const char *name = "none";
    size_t total = 0;
    for (int option; (option = getopt(argc, argv, "vn:l::")) != -1;) {
        if (option == 'n')
            name = optarg;
        else if (option == '?')
            return 2;
#ifdef ABSENT
        if (option == 'l')
            total += strlen(optarg); /* expect(ABSENT): null-deref */
#endif
    }
#ifndef NO_OPERAND
    if (optind == argc)
        return 2;
#endif
    total += strlen(argv[optind]); /* expect(NO_OPERAND): null-deref */
    return total == strlen(name);
}
