/* The part of a reproducer that plays the outside world: it answers the program's calls of the C
 * library as the finding's transcript says. */
#ifndef REPORT_REPRODUCER_CALLS_H
#define REPORT_REPRODUCER_CALLS_H

#include "base/text.h"
#include "report/report.h"

/* Writes a stand-in for each function of the transcript that is not yet among `wrapped`, and adds
 * its name there. */
void write_outside_calls(text *out, const transcript *transcript, string_list *wrapped,
                         arena *arena);
/* A caveat if the faulty access is made inside the real C library, where the sanitizer is not sure
 * to see it. Else NULL. */
const char *find_unwatched_fault(const finding *finding, arena *arena);

#endif
