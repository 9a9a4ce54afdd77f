/* A table whose keys the caller compares grows only after many keys that differ.
 * options: --entry table_add --malloc-never-fails --search exact
 */
#include "../support/common.h"

#include <stdbool.h>

enum { FIRST_ROOM = 40 };

struct table {
    bool (*equal)(const void *, const void *);
    const void **keys;
    int count, room;
};

struct table *table_new(bool (*equal)(const void *, const void *))
{
    struct table *table = allocate(sizeof *table);
    *table = (struct table){equal, allocate(FIRST_ROOM * sizeof(void *)), 0, FIRST_ROOM};
    return table;
}

void table_add(struct table *table, const void *key)
{
    for (int i = 0; i < table->count; i++)
        if (table->equal(table->keys[i], key))
            return;
    if (table->count == table->room) {
        const void **keys = allocate(2 * table->room * sizeof *keys);
        memcpy(keys, table->keys, table->room * sizeof *keys);
        table->room *= 2;
        table->keys = keys; /* expect: leak */
    }
    table->keys[table->count++] = key;
}
/* slow: */
