/* Reads .NET assemblies, and lowers one entry at a time to a program of its own.
 *
 * Opening is cheap and is done once. An entry's program holds only what that entry can reach,
 * because which classes exist, and so what a virtual call or a cast may do, depends on the entry.
 */
#ifndef FRONT_CIL_LOAD_H
#define FRONT_CIL_LOAD_H

#include "base/text.h"
#include "ir/ir.h"

typedef struct cil_library cil_library;

typedef struct cil_options {
    bool null_arguments, aliased_arguments;
} cil_options;

/* All the files form one program. On bad input, returns NULL and puts the cause in `error`. */
cil_library *cil_open(const char *const *paths, uint32_t path_count, text *error);
void cil_close(cil_library *library);

/* Every method with a body can be an entry. */
uint32_t cil_entry_count(const cil_library *library);
/* "Namespace.Type.Method", with the parameter types in brackets if the name is overloaded. It
 * lives as long as the library. */
const char *cil_entry_name(cil_library *library, uint32_t entry);
/* Whether it is verified when the user names none: the program's Main, else each public method. */
bool cil_entry_is_default(const cil_library *library, uint32_t entry);
/* Whether a user means it by this name, in which namespace and brackets are optional. */
bool cil_entry_matches(cil_library *library, uint32_t entry, const char *name);

/* Fills a zeroed program and finishes it. Returns the function to verify, which has no parameters
 * and bears the entry's name. What cannot be lowered becomes IR_UNSUPPORTED, so this never fails.
 * The caller frees the program with ir_free, before closing the library. */
const ir_function *cil_lower_entry(cil_library *library, uint32_t entry, const cil_options *options,
                                   ir_program *program);

/* Lowers the entry's own body but not its callees. Returns whether every instruction was lowered;
 * if not, `refusal` gets the reason for the first one that was not. */
bool cil_survey_entry(cil_library *library, uint32_t entry, text *refusal);

#endif
