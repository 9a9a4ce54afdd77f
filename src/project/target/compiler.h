/* The compiler that a command names. A database may come with a checkout that nobody has read, so
 * memprove runs a program from it only if that is a compiler which the checkout cannot have
 * brought.
 */
#ifndef PROJECT_TARGET_COMPILER_H
#define PROJECT_TARGET_COMPILER_H

#include "base/text.h"
#include "report/report.h"

/* The first word after launchers such as ccache; "" if there is none. */
const char *named_compiler(const string_list *words);
/* Whether the program is called like GCC or clang, such as arm-none-eabi-gcc-12. */
bool is_compiler_name(const char *path);
/* "arm-none-eabi" for arm-none-eabi-gcc-12. NULL if the name has no target in it. */
const char *triple_in_name(const char *path, arena *arena);
/* The real path of a program on the PATH, or NULL. No file within the folders `trees` is taken. */
const char *find_outside_program(const char *name, const string_list *trees, arena *arena);
/* Likewise for a compiler that a command in this directory names, by its path or else its name. */
const char *find_outside_compiler(const char *named, const char *directory,
                                  const string_list *trees, arena *arena);
/* Runs a command from the folder "/", without input and with untranslated messages. True if it ends
 * well within a minute. */
bool ask_program(const string_list *command, text *output, text *messages);

#endif
