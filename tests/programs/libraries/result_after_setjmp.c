/* A constructor that catches its own errors still gives its object to the caller.
 * options: --entry reader_new
 */
#include "../support/common.h"

#include <stdbool.h>

#include <setjmp.h>

struct reader {
    jmp_buf *on_error;
    char *text;
};

static void fill(struct reader *reader)
{
    reader->text = malloc(4);
    if (!reader->text)
        longjmp(*reader->on_error, 1);
}

static bool try_to_fill(struct reader *reader)
{
    jmp_buf on_error;
    reader->on_error = &on_error;
    if (setjmp(on_error))
        return false;
    fill(reader);
    return true;
}

struct reader *reader_new(void)
{
    struct reader *reader = allocate(sizeof *reader);
    if (try_to_fill(reader))
        return reader;
#ifndef BUG
    free(reader);
#endif
    return NULL;
} /* expect(BUG): leak */
