/* The search does not change what was made as a view, also where the entry made it.
 * options: --entry note_new_view --search exact --timeout 5
 * verdict: unknown
 */
#include "../support/common.h"

struct note {
    char *remark;
    int is_view;
};

static int views;

struct note *note_new_view(void)
{
    struct note *note = malloc(sizeof *note);
    if (note)
        *note = (struct note){NULL, ++views > 0};
    return note;
}

void note_remark(struct note *note)
{
    if (!note->remark)
        note->remark = malloc(1);
}

void note_free(struct note *note)
{
    if (!note->is_view)
        free(note->remark);
    views--;
    free(note);
}
