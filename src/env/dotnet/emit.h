/* .NET code is emitted into routines, which add exceptions and managed objects to the IR's builder.
 * So the files here write with the front end's runtime.h as well as with env/emit.h. */
#ifndef ENV_DOTNET_EMIT_H
#define ENV_DOTNET_EMIT_H

#include "env/emit.h"
#include "front/cil/lower/outside.h"
#include "front/cil/reflection.h"

/* A model whose fields have an invariant sets them in a method of this name. */
#define INPUT_HOOK "BecomeInput"

/* As emit_maybe, but traces leave the branch out, since it is none of the source's. */
static inline uint32_t dotnet_maybe(cil_routine *r, const char *question)
{
    return cil_if(r, cil_input(r, question, 1, false));
}

#endif
