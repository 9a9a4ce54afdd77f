/* A path that is made from another may name the same file, whose bytes are then no inputs.
 * verdict: unknown
 * reason: not confirmed
 * verdict(BUG): unsafe
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void)
{
    char slots[4] = {0}, path[8] = "./";
    const char *name = getenv("STATE");
    if (!name || strlen(name) > 4)
        return 1;
    strcat(path, name);
    FILE *file = fopen(name, "w");
    if (!file || fputc(2, file) == EOF || fclose(file) != 0)
        return 1;
#ifdef BUG
    name = getenv("INPUT");
    file = name ? fopen(name, "r") : NULL;
#else
    file = fopen(path, "r");
#endif
    int slot = file ? fgetc(file) : EOF;
    return slot == EOF ? 1 : slots[slot]; /* expect(BUG): out-of-bounds */
}
