/* What the build puts into the program: the models as bitcode, and memprove.h. */
#ifndef FRONT_LLVM_EMBEDDED_H
#define FRONT_LLVM_EMBEDDED_H

#include <stdbool.h>

typedef struct embedded_model {
    const char *name; /* of the source, as in "linux/slab.c"; NULL ends the table */
    unsigned pointer_width;
    bool is_for_linux;
    const char *start, *end;
    const char *symbols; /* what it exports: terminated names, and then an empty one */
} embedded_model;

extern const embedded_model embedded_models[];
extern const char embedded_header[], embedded_cprover_header[], embedded_klee_header[];

#endif
