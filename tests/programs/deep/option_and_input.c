/* The fault needs both an option whose number makes a sum wrap, and some input. */
/* options: --search exact */
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    char margin[64], *end;
    if (argc != 2 || argv[1][0] != '+')
        return 2;
    unsigned indent = (unsigned)strtoul(argv[1] + 1, &end, 10);
    if (*end || indent + 1 > sizeof margin || getchar() != '>')
        return 2;
    margin[indent] = 0; /* expect: out-of-bounds */
    return 0;
}
