/* The text form of a report, for people and for editors that read compilers' messages. */
#ifndef REPORT_FORMATS_PLAIN_H
#define REPORT_FORMATS_PLAIN_H

#include "report/report.h"
#include "report/source.h"

typedef struct plain_style {
    bool has_colour, shows_full_trace, shows_invariants;
} plain_style;

void write_plain(text *out, const report *report, sources *sources, plain_style style);

#endif
