/* The cache's folder: values under digests, kept from run to run. Any number of processes may use
 * it at once without a lock, and be killed at any moment. Nothing here fails: a value that cannot
 * be written is not kept, and one that is damaged is not there. Each build of memprove sees only
 * its own values. */
#ifndef BASE_STORE_H
#define BASE_STORE_H

#include "base/digest.h"

typedef struct store {
    const char *folder;
    uint64_t limit; /* in bytes */
    digest build;
} store;

/* Makes the folder if need be. Returns NULL, or why it cannot be used at all. */
const char *store_open(store *store, const char *folder, uint64_t limit, arena *arena);
bool store_is_writable(const store *store);
/* Fills an empty text. False, with the text empty, if there is no such value. */
bool store_get(const store *store, digest key, text *value);
void store_put(const store *store, digest key, const text *value);
/* If the folder has outgrown its limit, removes the values that were used longest ago. */
void store_trim(const store *store);

#endif
