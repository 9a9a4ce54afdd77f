/* Where a run keeps its bitcode and its results; see docs/cache.md. */
#ifndef RUN_CACHE_H
#define RUN_CACHE_H

#include "run/options.h"

/* Sets options->cache, unless none is wanted or none can be had. A run never fails for its cache,
 * but a folder that the user has named and that cannot be written gets a warning. */
void open_cache(options *options);
/* Keeps it within its limit. */
void close_cache(const options *options);

#endif
