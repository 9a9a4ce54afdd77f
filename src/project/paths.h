/* A build names one file in many ways, and names files that it has not made yet. These functions
 * give each file one spelling, so that paths can be compared as strings. */
#ifndef PROJECT_PATHS_H
#define PROJECT_PATHS_H

#include "report/report.h"

/* Absolute, without "." and "..", and with links resolved as far as the path exists. A NULL
 * directory is the current one. */
const char *settled_path(const char *directory, const char *path, arena *arena);
/* These three take settled paths. A folder is within itself, and the parent of "/" is "/". */
bool is_within(const char *path, const char *folder);
const char *parent_folder(const char *path, arena *arena);
const char *common_folder(const char *a, const char *b, arena *arena);

const char *base_name(const char *path);
bool path_exists(const char *path);
/* The paths that match "folder/pattern", sorted. Only the pattern may have wildcards. */
string_list matching_paths(const char *folder, const char *pattern, arena *arena);

#endif
