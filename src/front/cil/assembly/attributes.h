/* Custom attributes, of which a few change what a type or a method means to the runtime. */
#ifndef FRONT_CIL_ASSEMBLY_ATTRIBUTES_H
#define FRONT_CIL_ASSEMBLY_ATTRIBUTES_H

#include "front/cil/assembly/library.h"

/* The arguments of the attribute System.Runtime.CompilerServices.NAME on this token. They are
 * `failed` if it has no such attribute. */
bytes cil_compiler_attribute(const cil_assembly *assembly, uint32_t token, const char *name);
bool cil_is_thread_static(const cil_assembly *assembly, uint32_t field);

#endif
