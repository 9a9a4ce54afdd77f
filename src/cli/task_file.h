/* Reads a task definition in BenchExec's YAML format. */
#ifndef CLI_TASK_FILE_H
#define CLI_TASK_FILE_H

#include "cli/options.h"

typedef struct task_definition {
    string_list files, property_files; /* usable from the current folder */
    data_model data_model;
} task_definition;

/* Fills a zeroed definition, in the arena. Returns NULL, or what is wrong. */
const char *read_task_file(const char *path, task_definition *task, arena *arena);

#endif
