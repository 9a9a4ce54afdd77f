/* What the lowering needs to know about the machine that a program is compiled for, beyond the
 * sizes and alignments of LLVM's data layout. */
#ifndef FRONT_LLVM_TARGET_H
#define FRONT_LLVM_TARGET_H

#include <stdbool.h>

typedef enum processor_family {
    PROCESSOR_X86,
    PROCESSOR_ARM,
    PROCESSOR_RISCV,
    PROCESSOR_OTHER
} processor_family;

/* What a va_list is. */
typedef enum variadic_convention {
    VARIADIC_UNKNOWN,
    VARIADIC_POINTER, /* to the next argument */
    VARIADIC_X86_64,
    VARIADIC_AARCH64,
    VARIADIC_POWERPC,
    VARIADIC_S390X,
} variadic_convention;

/* The models follow glibc on x86. From first to last, less and less of that is known to hold. */
typedef enum c_library {
    LIBRARY_GLIBC_X86,
    LIBRARY_GLIBC_COMMON, /* on a processor for which Linux has the same constants as for x86 */
    LIBRARY_GLIBC,
    LIBRARY_OTHER,    /* musl, or that of another operating system */
    LIBRARY_EMBEDDED, /* without an operating system: newlib, picolibc or none */
    LIBRARY_WINDOWS,  /* where a long may be narrower than a pointer */
} c_library;

typedef struct target_machine {
    processor_family family;
    variadic_convention variadic;
    c_library library;
    bool divides_in_hardware; /* so that a division by 0 has a result that the manual gives */
    bool wraps_shift_counts;  /* as IR_SHIFT_LEFT does */
} target_machine;

target_machine target_of_triple(const char *triple, unsigned pointer_width);

#endif
