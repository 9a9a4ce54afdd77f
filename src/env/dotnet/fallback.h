/* The modular proof (front/cil/modular.h), as the verdict of an entry that the searches leave
 * unknown. It has more conditions about the framework than theirs. */
#ifndef ENV_DOTNET_FALLBACK_H
#define ENV_DOTNET_FALLBACK_H

#include "explain/verify.h"
#include "front/cil/modular.h"

/* The caller frees the result with modular_proof_free. */
modular_proof dotnet_try_fallback(cil_library *library, uint32_t entry,
                                  const search_options *options);
/* Makes an unknown result safe, if the proof holds. */
void dotnet_apply_fallback(const modular_proof *proof, entry_result *result);
/* Marks what the proof has examined, if it holds. */
void dotnet_add_fallback_coverage(const modular_proof *proof, const ir_program *program,
                                  instruction_marks *examined);

#endif
