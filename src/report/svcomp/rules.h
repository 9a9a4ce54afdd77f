/* Where SV-COMP's properties differ from memprove's checks, the program is changed to fit. */
#ifndef REPORT_SVCOMP_RULES_H
#define REPORT_SVCOMP_RULES_H

#include "ir/ir.h"

/* For unreach-call: a call of this function is the only failing assertion, whatever its body does.
 */
void forbid_function(ir_program *program, const char *name);
/* For valid-memcleanup: abort and a failing assertion end the program as _exit does. */
void treat_aborts_as_exits(ir_program *program);

#endif
