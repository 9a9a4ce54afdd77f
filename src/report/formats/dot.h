/* Pictures of the heap in Graphviz's language. */
#ifndef REPORT_FORMATS_DOT_H
#define REPORT_FORMATS_DOT_H

#include "base/text.h"
#include "explain/picture.h"

/* The notation of symbolic memory graphs: objects are boxes and values are circles. A has-value
 * edge leads from an object to a value, and a points-to edge from an address to its object. */
void write_memory_graph(text *out, const picture *picture, const char *title);
/* Boxes and arrows for readers who do not know that notation: each object is a table of fields. */
void write_heap_diagram(text *out, const picture *picture);

#endif
