/* Lowers the functions and globals that are queued. Lowering one may queue more, so the program
 * ends up with all that its own code leads to, and with nothing else of the models. */
#include "front/llvm/lower.h"

bool lower_pending(linker *linker, bool with_models)
{
    enum { SYMBOLS_PER_CHECK = 64 };
    uint32_t kept = 0;
    for (uint32_t i = 0; i < linker->pending.count; i++) {
        pending_symbol next = linker->pending.items[i];
        if (!with_models && module_of(linker, next.value).is_model)
            linker->pending.items[kept++] = next;
        else if (LLVMIsAGlobalVariable(next.value))
            lower_initialiser(linker, next.value, linker->program->globals.items[next.index]);
        else
            lower_function(linker, next.value, linker->program->functions.items[next.index]);
        if ((i + 1) % SYMBOLS_PER_CHECK == 0 && limits_reached(&linker->limits) == LIMIT_TIME)
            return false;
    }
    linker->pending.count = kept;
    return true;
}
