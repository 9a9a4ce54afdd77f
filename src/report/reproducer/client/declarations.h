/* What a client needs to know of the library before it can call it. */
#ifndef REPORT_REPRODUCER_CLIENT_DECLARATIONS_H
#define REPORT_REPRODUCER_CLIENT_DECLARATIONS_H

#include "base/text.h"
#include "explain/client_script.h"
#include "report/reproducer/program.h"

/* The file with whose flags the client is compiled. */
const source_unit *unit_of_entry(const reproduced_program *program);
/* Writes the #include lines of the library's headers, or else prototypes and structs. Adds the
 * folders in which those lines start. */
void write_declarations(text *out, const reproduced_program *program, const client_script *script,
                        string_list *folders, arena *arena);

#endif
