/* What GCC or clang says about itself when it preprocesses an empty file with -dM and -v: its
 * target, its system headers and the macros that give its ABI away. */
#ifndef PROJECT_TARGET_ANSWER_H
#define PROJECT_TARGET_ANSWER_H

#include "report/report.h"

typedef struct compiler_answer {
    const char *triple;      /* NULL if the compiler gave no answer */
    string_list macros;      /* each a name, a space and a value */
    string_list headers;     /* the folders of the C library, in order */
    const char *own_headers; /* the folder of its stddef.h and intrinsics, or NULL */
    string_list options;     /* GCC only: the flags, with its defaults filled in */
} compiler_answer;

/* The caller answers for the program and the flags being harmless. */
compiler_answer ask_compiler(const char *program, const string_list *flags, arena *arena);
/* NULL if it is not defined. The name of a macro with parameters includes them. */
const char *macro_value(const compiler_answer *answer, const char *name);

#endif
