/* What the build puts into the program: the models as bitcode for x86 and as text, and the
 * headers. */
#ifndef FRONT_LLVM_EMBEDDED_H
#define FRONT_LLVM_EMBEDDED_H

#include <stddef.h>

typedef struct embedded_model {
    const char *name; /* of the source, as in "libc/format.c"; NULL ends the table */
    unsigned pointer_width;
    const char *platform; /* whose code it serves; NULL if it is for programs with a C library */
    const char *start, *end;
    const char *symbols; /* what it exports: terminated names, and then an empty one */
} embedded_model;

typedef struct embedded_source {
    const char *path; /* from the root of the source tree; NULL ends the table */
    const char *text;
} embedded_source;

extern const embedded_source embedded_sources[];
extern const embedded_model embedded_models[];
extern const char embedded_header[], embedded_cprover_header[], embedded_klee_header[];

#endif
