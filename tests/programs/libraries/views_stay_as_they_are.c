/* The search does not change what was made as a view, also where the entry made it. It does change
 * a copy.
 * options: --entry note_new_view --timeout 10
 * options(COPY): --entry note_new_copy
 * verdict: unknown
 * verdict(COPY): unsafe
 */
#include "../support/common.h"

struct note {
    char *remark;
};

static int is_short_of_memory;

struct note *note_new_view(void)
{
    struct note *note = calloc(1, sizeof *note);
    is_short_of_memory |= !note;
    return note;
}

#ifdef COPY
struct note *note_new_copy(void)
{
    return note_new_view();
}
#endif

void note_remark(struct note *note)
{
    if (!note->remark)
        note->remark = malloc(1);
}

void note_free(struct note *note)
{
    if (!is_short_of_memory)
        free(note->remark);
    is_short_of_memory = 0;
    free(note); /* expect(COPY): leak */
}
