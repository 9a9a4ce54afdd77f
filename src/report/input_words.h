/* A finding's inputs as a reader wants them, for all formats that people read. */
#ifndef REPORT_INPUT_WORDS_H
#define REPORT_INPUT_WORDS_H

#include "report/report.h"
#include "report/source.h"

/* Phrases such as `argv[1] = "-x"` and `allocation 2 fails (a.c:9)`, in the order of execution.
 * Past `limit` values, only allocations are listed, and a last phrase counts the rest. */
string_list word_inputs(const finding *finding, uint32_t limit, sources *sources, arena *arena);

#endif
