/* Tells the headers that a library's users include from those that only its own files do. */
#ifndef PROJECT_INTERFACE_HEADERS_H
#define PROJECT_INTERFACE_HEADERS_H

#include "project/interface/library.h"
#include "project/interface/listing.h"
#include "project/interface/marks.h"

/* `all` lists library->headers. The result keeps their order. */
string_list choose_public_headers(library *library, const listing *all);
export_mark mark_of_declaration(library *library, const name_place *place, const char *name);
/* Whether it declares a visible function with an export macro. */
bool uses_export_macros(library *library, const listing *listing, const char *path);

#endif
