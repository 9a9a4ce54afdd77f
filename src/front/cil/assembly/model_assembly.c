/* Embeds the assembly that cmake/dotnet.cmake compiles from models/dotnet. */
#include "front/cil/assembly/library.h"

#ifdef MODEL_ASSEMBLY
__asm__(".pushsection .rodata\n"
        "cil_models_start: .incbin \"" MODEL_ASSEMBLY "\"\n"
        "cil_models_end:\n"
        ".popsection");
extern const uint8_t cil_models_start[] __attribute__((visibility("hidden")));
extern const uint8_t cil_models_end[] __attribute__((visibility("hidden")));
#endif

bytes cil_model_assembly(void)
{
#ifdef MODEL_ASSEMBLY
    return (bytes){cil_models_start, (uintptr_t)cil_models_end - (uintptr_t)cil_models_start,
                   false};
#else
    return (bytes){0};
#endif
}
