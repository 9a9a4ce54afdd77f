/* The .NET front end. It has five parts, each of which uses only those before it:
 *
 *     assembly/  reads the files: the image, its metadata, instructions and source lines
 *     types/     resolves types and members, once for each instantiation, and lays objects out
 *     lower/     turns method bodies, and what the runtime does for them, into the IR
 *     managed/   does what the runtime would for the code that plays a caller
 *     modular/   proves type-safe methods from their CIL, without the IR (modular.h)
 *
 * Opening is cheap and is done once. Each entry is then lowered to a program of its own, together
 * with its caller (env/dotnet/). That code includes only the headers beside this one, which speak
 * of the IR and its types: reflection.h, caller.h and services.h. */
#ifndef FRONT_CIL_LOAD_H
#define FRONT_CIL_LOAD_H

#include "base/text.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct cil_library cil_library;

/* All the files form one program. On bad input, returns NULL and puts the cause in `error`. */
cil_library *cil_open(const char *const *paths, uint32_t path_count, text *error);
void cil_close(cil_library *library);
/* For a key of the cache: the inputs, what they refer to, and the symbols of both. */
void cil_note_files(const cil_library *library, text *notes);

/* Every method with a body can be an entry. */
uint32_t cil_entry_count(const cil_library *library);
/* "Namespace.Type.Method", with the parameter types in brackets if the name is overloaded. It
 * lives as long as the library. */
const char *cil_entry_name(cil_library *library, uint32_t entry);

typedef struct cil_entry_facts {
    const char *class_name, *method_name;
    bool is_main, is_finaliser, is_public, is_in_public_class;
} cil_entry_facts;

cil_entry_facts cil_describe_entry(const cil_library *library, uint32_t entry);
/* Both are about the classes that have an entry. */
bool cil_has_main(const cil_library *library);
bool cil_has_public_class(const cil_library *library);

/* Vector<T> has one of three sizes, which is fixed for a process. */
enum { MANAGED_LEAST_VECTOR = 16, MANAGED_LARGEST_VECTOR = 64 };

typedef struct managed_vectors {
    uint32_t size;
    bool are_used; /* set when a program is lowered that depends on the size */
} managed_vectors;

#endif
