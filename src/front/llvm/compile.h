/* Starts clang on one C file. The bitcode is the child's output. */
#ifndef FRONT_LLVM_COMPILE_H
#define FRONT_LLVM_COMPILE_H

#include "front/llvm/load.h"
#include "front/llvm/process.h"

const char *clang_program(const load_request *request);
/* `source` is the file's text in UTF-8. With `is_recoded`, clang reads it in place of the file.
 * False, with errno, if no process could be made. */
bool start_clang(child *child, const load_request *request, const source_unit *unit,
                 const text *source, bool is_recoded);
/* The unit with these flags after its own. */
source_unit with_flags(source_unit unit, const char *const *flags, uint32_t count, arena *arena);
/* Whether its flags define the macro, without a value. */
bool defines_macro(const source_unit *unit, const char *macro);

#endif
