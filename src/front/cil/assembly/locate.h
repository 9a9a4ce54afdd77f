/* Finds the file of an assembly that another refers to, in the places where `dotnet` would. */
#ifndef FRONT_CIL_ASSEMBLY_LOCATE_H
#define FRONT_CIL_ASSEMBLY_LOCATE_H

#include "base/memory.h"
#include "base/vec.h"

#define CIL_CORE_LIBRARY "System.Private.CoreLib"

/* A zeroed one with its arena set is ready for use. */
typedef struct cil_locator {
    arena *arena;
    VEC(const char *) folders; /* of the inputs, and then of the runtime */
    VEC(const char *) assets;  /* the paths of the packages' assemblies */
} cil_locator;

/* Adds the input's folder, and the packages that its deps.json lists. Returns NULL, or what is
 * wrong with that file. */
const char *cil_locate_beside(cil_locator *locator, const char *input);
/* Adds the installed runtime for this major version, unless a folder has a runtime already. */
void cil_locate_runtime(cil_locator *locator, unsigned major);
/* The path, or NULL. */
const char *cil_locate(const cil_locator *locator, const char *assembly);
void cil_locator_free(cil_locator *locator);

#endif
