/* Reads a compilation database. */
#ifndef PROJECT_COMPILE_COMMANDS_H
#define PROJECT_COMPILE_COMMANDS_H

#include "project/file.h"
#include "project/link/steps.h"

typedef struct database {
    const char *folder; /* that it lies in */
    file_list files;    /* sorted by path, so twins are neighbours */
    link_steps links;   /* what its commands tell about linking */
} database;

/* `path` is the database or its folder. Fills a zeroed database, in the arena; the files' units
 * have no flags yet. Returns NULL, or what is wrong. */
const char *read_compile_commands(const char *path, database *database, arena *arena);

#endif
