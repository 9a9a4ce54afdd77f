/* memprove.yml: what a project says about itself once, instead of on each command line. A zeroed
 * configuration is that of a project without the file. See docs/configuration.md. */
#ifndef PROJECT_CONFIG_CONFIG_H
#define PROJECT_CONFIG_CONFIG_H

#include "env/library/contract/phrase.h"
#include "report/report.h"

/* Shell patterns. Those for files start at the configuration's folder. */
typedef struct selection {
    string_list files, names;
} selection;

typedef struct config {
    const char *path, *folder; /* the second is settled */
    selection excluded, trusted;
    string_list api; /* the settled paths of the public headers */
    VEC(ir_device) devices;
    stated_contracts contracts;
    string_list warnings;
} config;

/* The memprove.yml for an input, which is a file or folder, or NULL if there is none. `root` is the
 * source root if the user named one. */
const char *find_config(const char *input, const char *root, arena *arena);
/* Fills a zeroed configuration, in the arena. Returns NULL, or the mistake with its place. */
const char *read_config(const char *path, config *config, arena *arena);
/* Whether a pattern matches the file, or a folder that it lies in. */
bool selects_file(const config *config, const selection *selection, const char *path, arena *arena);
bool selects_name(const selection *selection, const char *name);
/* A condition that `trust` accepts, as an assumption. */
const char *as_trusted(const config *config, const char *condition, arena *arena);
/* The assumption that tells a reader of an entry which `exclude` leaves out. */
const char *as_excluded(const config *config, const char *entry, arena *arena);

#endif
