/* Makes clang lay out data as another compiler does. Naming the target is not enough: for ARM
 * microcontrollers, GCC has enums of one byte and an int_fast8_t of four, and clang the reverse. */
#ifndef PROJECT_TARGET_ABI_H
#define PROJECT_TARGET_ABI_H

#include "project/target/answer.h"

/* Adds the flags that give char, wchar_t and enums their form in `theirs`. */
void add_layout_flags(const compiler_answer *theirs, string_list *flags, arena *arena);
/* Adds the flags that give the types of <stdint.h> their meaning in `theirs`. */
void add_integer_types(const compiler_answer *theirs, const compiler_answer *clang,
                       string_list *flags, arena *arena);
/* The name of a macro on sizes or byte order in which the two differ, or NULL. */
const char *find_abi_difference(const compiler_answer *theirs, const compiler_answer *clang);

#endif
