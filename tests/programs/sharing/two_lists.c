/* Each task is in a list of all tasks, and some are in a list of urgent ones too.
 * options: --malloc-never-fails */
#include "../support/common.h"

struct task {
    struct task *next, *previous;
    struct task *more_urgent, *less_urgent;
};

static struct task *all, *urgent;

static void remove_task(struct task *task)
{
    if (task->next)
        task->next->previous = task->previous;
    if (task->previous)
        task->previous->next = task->next;
    else
        all = task->next;
#ifndef STAYS_URGENT
    if (task->less_urgent)
        task->less_urgent->more_urgent = task->more_urgent;
#endif
    if (task->more_urgent)
        task->more_urgent->less_urgent = task->less_urgent; /* expect(STAYS_URGENT): use-after-free */
    else if (urgent == task)
        urgent = task->less_urgent;
    free(task);
}

int main(void)
{
    while (input()) {
        struct task *task = calloc(1, sizeof *task);
        task->next = all;
        if (all)
            all->previous = task;
        all = task;
        if (input()) {
            task->less_urgent = urgent;
            if (urgent)
                urgent->more_urgent = task;
            urgent = task;
        }
    }
    while (all)
        remove_task(all);
}
