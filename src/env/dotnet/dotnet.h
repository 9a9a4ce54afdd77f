/* Plays the caller of a .NET method, and all other code that is not in the assemblies. */
#ifndef ENV_DOTNET_DOTNET_H
#define ENV_DOTNET_DOTNET_H

#include "env/client/runs.h"
#include "front/cil/load.h"

typedef struct dotnet_options {
    bool null_arguments, aliased_arguments;
} dotnet_options;

/* Whether it is verified when the user names none: the program's Main, else each public method. */
bool dotnet_entry_is_default(const cil_library *library, uint32_t entry);
/* Whether a user means it by this name, in which namespace and brackets are optional. */
bool dotnet_entry_matches(cil_library *library, uint32_t entry, const char *name);

/* Fills a zeroed program with the first that is searched, and finishes it. Returns the function to
 * verify, which has no parameters and bears the entry's name. What cannot be lowered becomes
 * IR_UNSUPPORTED, so this never fails. The caller frees the program with ir_free, before closing
 * the library. */
const ir_function *dotnet_lower_entry(cil_library *library, uint32_t entry,
                                      const dotnet_options *options, ir_program *program);

/* Writes and searches as many programs as the entry needs. The one that gave the result goes to the
 * zeroed *program, and its function to *harness, also before `early` is told. options->examined is
 * empty, if it is set. */
entry_result dotnet_verify_entry(cil_library *library, uint32_t entry,
                                 const search_options *options, const interim *early,
                                 ir_program *program, const ir_function **harness);

/* Lowers the entry's own body but not its callees. Returns whether every instruction was lowered;
 * if not, `refusal` gets the reason for the first one that was not. */
bool dotnet_survey_entry(cil_library *library, uint32_t entry, text *refusal);

#endif
