/* GHashTable, as one list of entries, which the analysis can fold. GLib promises no order, so the
 * list is shuffled before the first walk after an insertion: a proof covers all orders. */
#include "glib.h"

typedef unsigned hash_function(const void *key);
typedef int entry_function(void *key, void *value, void *context);

typedef struct entry {
    struct entry *next;
    void *key, *value;
    unsigned hash;
} entry;

typedef struct GHashTable {
    entry *first;
    hash_function *hash;
    equal_function *is_equal;
    destroy_function *destroy_key, *destroy_value;
    unsigned size;
    int references;
    int version; /* changes with the set of keys, which ends all walks */
    int is_shuffled;
} GHashTable;

/* The caller's struct has three pointers, two ints and one more pointer. */
typedef struct GHashTableIter {
    GHashTable *table;
    entry *current;  /* NULL before the first entry, and once it is removed */
    entry *previous; /* the last entry that was passed and is still there */
    int version;
} GHashTableIter;

GHashTable *g_hash_table_new_full(hash_function *hash, equal_function *is_equal,
                                  destroy_function *destroy_key, destroy_function *destroy_value)
{
    GHashTable *table = __memprove_glib_allocate(sizeof *table);
    *table = (GHashTable){NULL, hash, is_equal, destroy_key, destroy_value, .references = 1};
    return table;
}

GHashTable *g_hash_table_new(hash_function *hash, equal_function *is_equal)
{
    return g_hash_table_new_full(hash, is_equal, NULL, NULL);
}

unsigned g_hash_table_size(GHashTable *table)
{
    return table ? table->size : 0;
}

static unsigned hash_of(const GHashTable *table, const void *key)
{
    return table->hash ? table->hash(key) : 0;
}

/* GLib compares only keys of equal hashes. Where that is not known, the keys alone decide. */
static int has_key(const GHashTable *table, const entry *at, const void *key, unsigned hash)
{
    if (!memprove_is_constant(at->hash == hash))
        memprove_note_assumption("equal keys of a GHashTable have equal hashes, and no key changes "
                                 "while it is in a table");
    else if (at->hash != hash)
        return 0;
    return table->is_equal ? table->is_equal(at->key, key) : at->key == key;
}

static entry *find(const GHashTable *table, const void *key, unsigned hash)
{
    entry *at = table->first;
    while (at && !has_key(table, at, key, hash))
        at = at->next;
    return at;
}

static void destroy_pair(const GHashTable *table, void *key, void *value)
{
    if (table->destroy_key)
        table->destroy_key(key);
    if (table->destroy_value)
        table->destroy_value(value);
}

static void set_pair(GHashTable *table, entry *at, void *key, void *value, int keeps_new_key)
{
    void *old_value = at->value, *spare_key = keeps_new_key ? at->key : key;
    if (keeps_new_key)
        at->key = key;
    at->value = value;
    destroy_pair(table, spare_key, old_value);
}

static int put(GHashTable *table, void *key, void *value, int keeps_new_key)
{
    if (!table)
        return 0;
    unsigned hash = hash_of(table, key);
    entry *at = find(table, key, hash);
    if (at) {
        set_pair(table, at, key, value, keeps_new_key);
        return 0;
    }
    at = __memprove_glib_allocate(sizeof *at);
    at->next = table->first;
    at->key = key;
    at->value = value;
    at->hash = hash;
    table->first = at;
    table->size++;
    table->version++;
    table->is_shuffled = 0;
    return 1;
}

int g_hash_table_insert(GHashTable *table, void *key, void *value)
{
    return put(table, key, value, 0);
}

int g_hash_table_replace(GHashTable *table, void *key, void *value)
{
    return put(table, key, value, 1);
}

int g_hash_table_add(GHashTable *table, void *key)
{
    return put(table, key, key, 1);
}

static int give_pair(const entry *at, void **key, void **value)
{
    if (key)
        *key = at ? at->key : NULL;
    if (value)
        *value = at ? at->value : NULL;
    return at != NULL;
}

int g_hash_table_lookup_extended(GHashTable *table, const void *wanted, void **key, void **value)
{
    return table && give_pair(find(table, wanted, hash_of(table, wanted)), key, value);
}

void *g_hash_table_lookup(GHashTable *table, const void *key)
{
    entry *at = table ? find(table, key, hash_of(table, key)) : NULL;
    return at ? at->value : NULL;
}

int g_hash_table_contains(GHashTable *table, const void *key)
{
    return g_hash_table_lookup_extended(table, key, NULL, NULL);
}

static void remove_after(GHashTable *table, entry *before, int destroys)
{
    entry *at = before ? before->next : table->first;
    void *key = at->key, *value = at->value;
    *(before ? &before->next : &table->first) = at->next;
    g_free(at);
    table->size--;
    table->version++;
    if (destroys)
        destroy_pair(table, key, value);
}

static int remove_key(GHashTable *table, const void *wanted, int destroys, void **key, void **value)
{
    if (!table)
        return 0;
    unsigned hash = hash_of(table, wanted);
    entry *before = NULL, *at = table->first;
    for (; at && !has_key(table, at, wanted, hash); at = at->next)
        before = at;
    if (!give_pair(at, key, value))
        return 0;
    remove_after(table, before, destroys);
    table->is_shuffled = 0;
    return 1;
}

int g_hash_table_remove(GHashTable *table, const void *key)
{
    return remove_key(table, key, 1, NULL, NULL);
}

int g_hash_table_steal(GHashTable *table, const void *key)
{
    return remove_key(table, key, 0, NULL, NULL);
}

int g_hash_table_steal_extended(GHashTable *table, const void *wanted, void **key, void **value)
{
    return remove_key(table, wanted, 0, key, value);
}

static entry *link_anywhere(entry *list, entry *added)
{
    if (!list || memprove_guess(1)) {
        added->next = list;
        return added;
    }
    entry *before = list;
    while (before->next && !memprove_guess(1))
        before = before->next;
    added->next = before->next;
    before->next = added;
    return list;
}

static void shuffle(GHashTable *table)
{
    if (table->is_shuffled)
        return;
    entry *rest = table->first;
    table->first = NULL;
    table->is_shuffled = 1;
    while (rest) {
        entry *next = rest->next;
        table->first = link_anywhere(table->first, rest);
        rest = next;
    }
}

static int only_frees(destroy_function *destroy)
{
    return !destroy || destroy == g_free || destroy == free;
}

/* The table is empty before the first function is called, as GLib's is. */
static void remove_all(GHashTable *table, int destroys)
{
    if (destroys && !(only_frees(table->destroy_key) && only_frees(table->destroy_value)))
        shuffle(table);
    entry *at = table->first;
    table->version += at != NULL;
    table->first = NULL;
    table->size = 0;
    while (at) {
        entry *next = at->next;
        if (destroys)
            destroy_pair(table, at->key, at->value);
        g_free(at);
        at = next;
    }
}

void g_hash_table_remove_all(GHashTable *table)
{
    if (table)
        remove_all(table, 1);
}

void g_hash_table_steal_all(GHashTable *table)
{
    if (table)
        remove_all(table, 0);
}

GHashTable *g_hash_table_ref(GHashTable *table)
{
    if (table)
        table->references++;
    return table;
}

void g_hash_table_unref(GHashTable *table)
{
    if (!table || --table->references > 0)
        return;
    remove_all(table, 1);
    g_free(table);
}

void g_hash_table_destroy(GHashTable *table)
{
    g_hash_table_remove_all(table);
    g_hash_table_unref(table);
}

/* Walks */

void g_hash_table_iter_init(GHashTableIter *walk, GHashTable *table)
{
    if (!walk || !table)
        return;
    shuffle(table);
    walk->table = table;
    walk->current = walk->previous = NULL;
    walk->version = table->version;
}

GHashTable *g_hash_table_iter_get_hash_table(GHashTableIter *walk)
{
    return walk ? walk->table : NULL;
}

static int is_valid(const GHashTableIter *walk)
{
    return walk && walk->version == walk->table->version;
}

int g_hash_table_iter_next(GHashTableIter *walk, void **key, void **value)
{
    if (!is_valid(walk))
        return 0;
    if (walk->current)
        walk->previous = walk->current;
    walk->current = walk->previous ? walk->previous->next : walk->table->first;
    return walk->current && give_pair(walk->current, key, value);
}

static void remove_current(GHashTableIter *walk, int destroys)
{
    if (!is_valid(walk) || !walk->current)
        return;
    walk->current = NULL;
    walk->version++;
    remove_after(walk->table, walk->previous, destroys);
}

void g_hash_table_iter_remove(GHashTableIter *walk)
{
    remove_current(walk, 1);
}

void g_hash_table_iter_steal(GHashTableIter *walk)
{
    remove_current(walk, 0);
}

void g_hash_table_iter_replace(GHashTableIter *walk, void *value)
{
    if (!is_valid(walk) || !walk->current)
        return;
    void *old = walk->current->value;
    walk->current->value = value;
    if (walk->table->destroy_value)
        walk->table->destroy_value(old);
}

/* The value of the first entry for which `stops` holds, if `may_stop` is set. */
static void *visit(GHashTable *table, entry_function *stops, void *context, int may_stop)
{
    if (!table || !stops)
        return NULL;
    shuffle(table);
    int version = table->version;
    for (entry *at = table->first; at; at = at->next) {
        void *value = at->value;
        int answer = stops(at->key, value, context);
        if (version != table->version)
            break;
        if (may_stop && answer)
            return value;
    }
    return NULL;
}

void g_hash_table_foreach(GHashTable *table, entry_function *function, void *context)
{
    visit(table, function, context, 0);
}

void *g_hash_table_find(GHashTable *table, entry_function *is_wanted, void *context)
{
    return visit(table, is_wanted, context, 1);
}

static unsigned remove_chosen(GHashTable *table, entry_function *chooses, void *context,
                              int destroys)
{
    if (!table || !chooses)
        return 0;
    GHashTableIter walk;
    unsigned size = table->size;
    g_hash_table_iter_init(&walk, table);
    while (g_hash_table_iter_next(&walk, NULL, NULL))
        if (chooses(walk.current->key, walk.current->value, context))
            remove_current(&walk, destroys);
    return is_valid(&walk) ? size - table->size : 0;
}

unsigned g_hash_table_foreach_remove(GHashTable *table, entry_function *chooses, void *context)
{
    return remove_chosen(table, chooses, context, 1);
}

unsigned g_hash_table_foreach_steal(GHashTable *table, entry_function *chooses, void *context)
{
    return remove_chosen(table, chooses, context, 0);
}

static GList *list_of(GHashTable *table, int takes_keys)
{
    if (!table)
        return NULL;
    GList *list = NULL;
    shuffle(table);
    for (entry *at = table->first; at; at = at->next)
        list = g_list_prepend(list, takes_keys ? at->key : at->value);
    return list;
}

GList *g_hash_table_get_keys(GHashTable *table)
{
    return list_of(table, 1);
}

GList *g_hash_table_get_values(GHashTable *table)
{
    return list_of(table, 0);
}

void **g_hash_table_get_keys_as_array(GHashTable *table, unsigned *length)
{
    void **keys = g_malloc0(((size_t)table->size + 1) * sizeof *keys), **next = keys;
    shuffle(table);
    for (entry *at = table->first; at; at = at->next)
        *next++ = at->key;
    if (length)
        *length = table->size;
    return keys;
}
