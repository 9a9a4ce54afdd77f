/* Reads a target triple, such as "thumbv7em-unknown-none-eabi": a processor, a vendor, an operating
 * system and perhaps an environment. Bitcode without one is taken to be for Linux on x86. */
#include "front/llvm/target.h"

#include "base/words.h"

static bool is_aarch64(const char *triple)
{
    return has_prefix(triple, "aarch64") || has_prefix(triple, "arm64");
}

static processor_family family_of(const char *triple)
{
    if (has_prefix(triple, "x86_64") || (triple[0] == 'i' && strstr(triple, "86-")))
        return PROCESSOR_X86;
    if (has_prefix(triple, "arm") || has_prefix(triple, "thumb") || is_aarch64(triple))
        return PROCESSOR_ARM;
    return has_prefix(triple, "riscv") ? PROCESSOR_RISCV : PROCESSOR_OTHER;
}

static variadic_convention convention_of(const char *triple, unsigned pointer_width)
{
    if (strstr(triple, "-windows"))
        return VARIADIC_POINTER;
    if (has_prefix(triple, "x86_64"))
        return pointer_width == 64 ? VARIADIC_X86_64 : VARIADIC_UNKNOWN;
    if (is_aarch64(triple) && !strstr(triple, "-apple"))
        return pointer_width == 64 ? VARIADIC_AARCH64 : VARIADIC_UNKNOWN;
    if (has_prefix(triple, "powerpc") && !strstr(triple, "-aix"))
        return pointer_width == 64 ? VARIADIC_POINTER : VARIADIC_POWERPC;
    if (has_prefix(triple, "s390x") && strstr(triple, "-linux"))
        return VARIADIC_S390X;
    bool is_mips = has_prefix(triple, "mips") && !strstr(triple, "abin32");
    return family_of(triple) != PROCESSOR_OTHER || is_mips || has_prefix(triple, "loongarch")
               ? VARIADIC_POINTER
               : VARIADIC_UNKNOWN;
}

static c_library library_of(const char *triple, unsigned pointer_width)
{
    if (strstr(triple, "-windows"))
        return LIBRARY_WINDOWS;
    if (strstr(triple, "-none") || strstr(triple, "-unknown-unknown") || strstr(triple, "-elf"))
        return LIBRARY_EMBEDDED;
    if (!strstr(triple, "-linux") || strstr(triple, "-musl") || strstr(triple, "-android") ||
        strstr(triple, "-uclibc"))
        return LIBRARY_OTHER;
    /* These have 32-bit pointers, but times and offsets of 64 bits. */
    if (pointer_width == 32 &&
        (has_prefix(triple, "x86_64") || has_prefix(triple, "riscv") || is_aarch64(triple)))
        return LIBRARY_GLIBC;
    processor_family family = family_of(triple);
    if (family == PROCESSOR_X86)
        return LIBRARY_GLIBC_X86;
    bool is_big_endian = strstr(triple, "eb") == triple + strlen("arm") ||
                         has_prefix(triple, "thumbeb") || has_prefix(triple, "aarch64_be");
    return family == PROCESSOR_OTHER || is_big_endian ? LIBRARY_GLIBC : LIBRARY_GLIBC_COMMON;
}

target_machine target_of_triple(const char *triple, unsigned pointer_width)
{
    if (!*triple)
        triple = pointer_width == 64 ? "x86_64-pc-linux-gnu" : "i386-pc-linux-gnu";
    processor_family family = family_of(triple);
    bool is_large_cortex_m =
        strstr(triple, "v7m-") || strstr(triple, "v7em-") || strstr(triple, "m.main-");
    return (target_machine){
        .family = family,
        .variadic = convention_of(triple, pointer_width),
        .library = library_of(triple, pointer_width),
        .divides_in_hardware = family == PROCESSOR_RISCV || is_aarch64(triple) || is_large_cortex_m,
        .wraps_shift_counts = family == PROCESSOR_X86 || family == PROCESSOR_RISCV ||
                              is_aarch64(triple) || has_prefix(triple, "mips")};
}
