/* The rest of <search.h>: hash tables, linear search and queues. A hash table is a list of its
 * entries, which stay where they are and keep their keys, as the real ones do. */
#include "posix.h"

typedef struct entry {
    char *key;
    void *data;
} entry;

typedef struct slot {
    entry item;
    struct slot *next;
} slot;

/* The first slot holds no entry, and stands for the real table's block. */
typedef struct table {
    slot *slots;
    unsigned size, filled;
} table;

static int divides(const void *number, size_t index)
{
    size_t divisor = 2 * index + 3, value = *(const size_t *)number;
    return divisor * divisor > value || value % divisor == 0;
}

static int is_prime_after(const void *least, size_t index)
{
    size_t value = *(const size_t *)least + 2 * index;
    size_t divisor = 2 * __memprove_first(SIZE_MAX, divides, &value) + 3;
    return divisor * divisor > value;
}

/* The next odd prime. */
static size_t size_for(size_t wanted)
{
    if (!memprove_is_constant(wanted))
        return __memprove_approximate_between(wanted, 2 * wanted + 3);
    wanted = wanted < 3 ? 3 : wanted | 1;
    return wanted + 2 * __memprove_first(SIZE_MAX, is_prime_after, &wanted);
}

int hcreate_r(size_t wanted, table *t)
{
    if (!t)
        return 1 + __memprove_refuse(EINVAL);
    if (t->slots)
        return 0;
    if (wanted > __INT_MAX__ - 2 || !(t->slots = malloc(sizeof(slot))))
        return 1 + __memprove_refuse(ENOMEM);
    *t->slots = (slot){{"", NULL}, NULL};
    t->size = (unsigned)size_for(wanted);
    t->filled = 0;
    return 1;
}

int hsearch_r(entry item, int enters, entry **result, table *t)
{
    CHECK_STRING(item.key);
    slot *found = t->slots->next;
    while (found && strcmp(item.key, found->item.key) != 0)
        found = found->next;
    if (!found && enters && t->filled != t->size) {
        found = memprove_allocate(sizeof *found, 16, 0);
        *found = (slot){item, t->slots->next};
        t->slots->next = found;
        t->filled++;
    }
    *result = found ? &found->item : NULL;
    return found ? 1 : 1 + __memprove_refuse(enters ? ENOMEM : NO_SUCH_PROCESS);
}

void hdestroy_r(table *t)
{
    if (!t || !t->slots)
        return;
    for (slot *next, *at = t->slots->next; at; at = next) {
        next = at->next;
        memprove_free(at);
    }
    free(t->slots);
    t->slots = NULL;
}

static table only_table;

int hcreate(size_t wanted)
{
    return hcreate_r(wanted, &only_table);
}

entry *hsearch(entry item, int enters)
{
    entry *result;
    hsearch_r(item, enters, &result, &only_table);
    return result;
}

void hdestroy(void)
{
    hdestroy_r(&only_table);
}

typedef int key_test(const void *key, const void *item);

void *lfind(const void *key, const char *items, const size_t *count, size_t size, key_test *differs)
{
    for (size_t i = 0; i < *count; i++)
        if (!differs(key, items + i * size))
            return (char *)items + i * size;
    return NULL;
}

void *lsearch(const void *key, char *items, size_t *count, size_t size, key_test *differs)
{
    void *found = lfind(key, items, count, size, differs);
    if (!found) {
        found = items + *count * size;
        memprove_copy(found, key, size);
        ++*count;
    }
    return found;
}

typedef struct queue_links {
    struct queue_links *next, *previous;
} queue_links;

void insque(queue_links *item, queue_links *previous)
{
    queue_links *next = previous ? previous->next : NULL;
    if (previous)
        previous->next = item;
    if (next)
        next->previous = item;
    item->next = next;
    item->previous = previous;
}

void remque(const queue_links *item)
{
    if (item->next)
        item->next->previous = item->previous;
    if (item->previous)
        item->previous->next = item->next;
}
