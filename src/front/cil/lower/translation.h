/* Translates one entry into a program of its own, which holds only what the entry can reach: which
 * classes exist, and so what a virtual call or a cast may do, depends on the entry. */
#ifndef FRONT_CIL_LOWER_TRANSLATION_H
#define FRONT_CIL_LOWER_TRANSLATION_H

#include "front/cil/lower/outside.h"

/* The program is zeroed. The first routine that is asked for afterwards is its entry. */
void cil_begin_translation(cil_translation *t, const cil_library *library, ir_program *program,
                           const managed_caller *caller);
void cil_build_routine(cil_routine *r);
/* Builds all routines, and what they ask for, and ends their bodies. */
void cil_complete(cil_translation *t);
void cil_translation_free(cil_translation *t);

#endif
