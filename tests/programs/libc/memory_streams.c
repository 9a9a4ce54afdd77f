/* open_memstream hands its block over, and fmemopen writes its buffer at the flush. */
#include "../support/common.h"

#include <stdio.h>

int main(void)
{
    char *text, *copy = allocate(8);
    size_t length;
    FILE *growing = open_memstream(&text, &length), *fixed = fmemopen(copy, 8, "w");
    if (!growing || !fixed)
        abort();
    fprintf(growing, "%s-%d", "a", 42);
    fclose(growing);
    assert(length == 4 && text[3] == '2');
    fputs(text, fixed);
    free(text);
#ifdef BUG
    free(copy);
#endif
    fclose(fixed); /* expect(BUG): use-after-free */
    assert(strcmp(copy, "a-42") == 0);
    free(copy);
}
