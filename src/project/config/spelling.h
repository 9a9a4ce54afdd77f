/* The path that a user most likely meant. */
#ifndef PROJECT_CONFIG_SPELLING_H
#define PROJECT_CONFIG_SPELLING_H

#include "report/report.h"

/* For a path from this folder that does not exist: the path with its first wrong part replaced by
 * the nearest name in that place, or NULL if none is near. */
const char *nearest_path(const char *folder, const char *path, arena *arena);

#endif
