/* The key `api` of memprove.yml: which functions the public headers declare. */
#ifndef PROJECT_CONFIG_API_H
#define PROJECT_CONFIG_API_H

#include "base/map.h"
#include "front/llvm/load.h"
#include "project/config/config.h"

/* Adds the names that the headers declare when they are read with the flags of this unit. A few
 * that are no functions come with them. The keys live in the arena. */
void add_api_names(const config *config, const source_unit *unit, const char *clang,
                   string_map *names, arena *arena);

#endif
