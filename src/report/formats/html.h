/* One self-contained page for a report. */
#ifndef REPORT_FORMATS_HTML_H
#define REPORT_FORMATS_HTML_H

#include "report/report.h"
#include "report/source.h"

/* Turns a series of graphs in Graphviz's language into a series of SVG documents. Returns whether
 * it could. */
typedef bool (*graph_layout)(const text *graphs, text *drawings);

/* Returns false if the page lacks pictures because the layout failed. The page then says so. */
bool write_html(text *out, const report *report, sources *sources, graph_layout lay_out);

#endif
