/* IR_FLOAT on long doubles, which are two operands each. Only known ones are computed. */
#ifndef EXEC_FLOAT_EXTENDED_H
#define EXEC_FLOAT_EXTENDED_H

#include "ir/ir.h"

/* False if the result is not known, as for a format other than the host's own long double. */
bool float_fold_extended(const ir_instruction *at, const uint64_t *operands, uint64_t *result);

#endif
