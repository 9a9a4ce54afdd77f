/* Reads a task definition in BenchExec's YAML format. */
#ifndef REPORT_SVCOMP_TASK_FILE_H
#define REPORT_SVCOMP_TASK_FILE_H

#include "report/report.h"

typedef enum data_model { MODEL_UNSET, MODEL_ILP32, MODEL_LP64 } data_model;

typedef struct task_definition {
    string_list files, property_files; /* usable from the current folder */
    data_model data_model;
} task_definition;

/* Fills a zeroed definition, in the arena. Returns NULL, or what is wrong. */
const char *read_task_file(const char *path, task_definition *task, arena *arena);

#endif
