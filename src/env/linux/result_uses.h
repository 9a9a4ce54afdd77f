/* How the module treats the result of one of the kernel's functions, which tells how it can fail.
 */
#ifndef ENV_LINUX_RESULT_USES_H
#define ENV_LINUX_RESULT_USES_H

#include "ir/ir.h"

enum { TESTED_FOR_NULL = 1, TESTED_FOR_ERROR = 2, TESTED_FOR_EITHER = 4, USED_AS_NUMBER = 8 };

enum { TESTED = TESTED_FOR_NULL | TESTED_FOR_ERROR | TESTED_FOR_EITHER };

typedef struct call_survey {
    VEC(ir_instruction *) untested; /* calls that do not test their result; the caller frees this */
    unsigned result_uses;
    uint64_t local_arguments; /* bit i: some call passes the address of a local as argument i */
} call_survey;

call_survey survey_calls(const ir_program *program, const ir_function *callee);

#endif
