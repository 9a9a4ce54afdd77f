/* Links point into the middle of their nodes, and the ring's head is a local of another type. The
 * twin takes that head for a node. */
#include "../support/common.h"

struct link {
    struct link *next, *previous;
};

struct job {
    long priority;
    struct link link;
};

#define JOB_OF(pointer) ((struct job *)((char *)(pointer) - offsetof(struct job, link)))

int main(void)
{
    struct link head = {&head, &head};
    while (input()) {
        struct job *job = allocate(sizeof *job);
        job->priority = 0;
        job->link = (struct link){&head, head.previous};
        head.previous->next = &job->link;
        head.previous = &job->link;
    }
    if (UNLESS_BUG(head.next != &head, head.next != NULL))
        JOB_OF(head.next)->priority = 1; /* expect(BUG): out-of-bounds */
    while (head.next != &head) {
        struct link *link = head.next;
        link->next->previous = link->previous;
        link->previous->next = link->next;
        free(JOB_OF(link));
    }
}
