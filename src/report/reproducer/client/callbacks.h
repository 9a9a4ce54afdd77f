/* The functions that a client hands to the library, as C. */
#ifndef REPORT_REPRODUCER_CLIENT_CALLBACKS_H
#define REPORT_REPRODUCER_CLIENT_CALLBACKS_H

#include "base/text.h"
#include "explain/client/spelling.h"

void write_callback(text *out, const speller *s, const script_callback *callback);

#endif
