/* What a witness says about its task and its making. */
#ifndef REPORT_SVCOMP_METADATA_H
#define REPORT_SVCOMP_METADATA_H

#include "report/svcomp/svcomp.h"

/* Completes a task that has its property and files. Returns NULL, or what went wrong. */
const char *add_witness_metadata(witness_task *task, const string_list *compiler_flags,
                                 arena *arena);

#endif
