/* Reads a target triple, such as "thumbv7em-unknown-none-eabi". */
#include "front/llvm/target.h"

#include "base/words.h"

static processor_family family_of(const char *triple)
{
    if (has_prefix(triple, "x86_64") || (triple[0] == 'i' && strstr(triple, "86-")))
        return PROCESSOR_X86;
    if (has_prefix(triple, "arm") || has_prefix(triple, "thumb") || has_prefix(triple, "aarch64"))
        return PROCESSOR_ARM;
    return has_prefix(triple, "riscv") ? PROCESSOR_RISCV : PROCESSOR_OTHER;
}

target_machine target_of_triple(const char *triple)
{
    return (target_machine){family_of(triple)};
}
