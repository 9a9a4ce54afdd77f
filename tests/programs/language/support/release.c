/* The second file of two_files.c. */
#include <stdlib.h>

void release(char *block)
{
    free(block);
}
