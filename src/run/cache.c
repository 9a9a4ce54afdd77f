/* The default folder is that of the XDG Base Directory Specification, which has relative paths
 * ignored. */
#include "run/cache.h"

static const char *default_folder(arena *arena)
{
    const char *is_off = getenv("MEMPROVE_NO_CACHE");
    const char *base = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    if (is_off && *is_off)
        return NULL;
    if (base && *base == '/')
        return arena_format(arena, "%s/memprove", base);
    return home && *home == '/' ? arena_format(arena, "%s/.cache/memprove", home) : NULL;
}

void open_cache(options *options)
{
    arena *arena = &options->arena;
    const char *folder = options->cache_folder ? options->cache_folder : default_folder(arena);
    if (!folder || options->no_cache)
        return;
    store *cache = arena_new(arena, store);
    const char *failure =
        store_open(cache, folder, (uint64_t)options->cache_megabytes << 20, arena);
    options->cache = failure ? NULL : cache;
    if (!failure && !store_is_writable(cache))
        failure = "it is read-only";
    if (failure && (options->cache_folder || options->verbose))
        tell(options->listener, "warning: cannot write to the cache %s: %s", folder, failure);
}

void close_cache(const options *options)
{
    if (options->cache)
        store_trim(options->cache);
}
