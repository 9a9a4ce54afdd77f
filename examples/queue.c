/* A queue of jobs as a doubly linked list, under any sequence of operations. memprove proves it
 * safe for queues of every length, also when an allocation fails. */
#include <stdlib.h>

int __VERIFIER_nondet_int(void);

struct job {
    struct job *next, *previous;
    int priority;
};

struct queue {
    struct job *first, *last;
};

static void enqueue(struct queue *queue, int priority)
{
    struct job *job = malloc(sizeof *job);
    if (!job)
        return;
    job->next = NULL;
    job->previous = queue->last;
    job->priority = priority;
    if (queue->last)
        queue->last->next = job;
    else
        queue->first = job;
    queue->last = job;
}

static void dequeue(struct queue *queue)
{
    struct job *job = queue->first;
    queue->first = job->next;
    if (job->next)
        job->next->previous = NULL;
    else
        queue->last = NULL;
    free(job);
}

int main(void)
{
    struct queue queue = {NULL, NULL};
    while (__VERIFIER_nondet_int()) {
        if (queue.first && __VERIFIER_nondet_int())
            dequeue(&queue);
        else
            enqueue(&queue, __VERIFIER_nondet_int());
    }
    while (queue.first)
        dequeue(&queue);
    return 0;
}
