/* One call by the kernel of a function of the module. If models/linux/subsystems/ has a contract
 * for the member that holds the function, the contract makes the call. Otherwise the arguments
 * follow from the function's types, and since nobody knows that the kernel would make this call
 * now, nothing after it is confirmed. */
#ifndef ENV_LINUX_OPERATIONS_CALL_H
#define ENV_LINUX_OPERATIONS_CALL_H

#include "env/linux/operations/scope.h"

/* The member that holds a function. All is zeroed for a function that no struct holds. */
typedef struct operation {
    const ir_type *record; /* the named struct around the member */
    const char *member;
    ir_operand table;  /* the address of that struct */
    ir_operand holder; /* and of the one that points to it, or NULL */
} operation;

/* Whether other models call the function in this member, or with a NULL member all of the record's.
 */
bool is_called_elsewhere(kernel_module *module, const ir_type *record, const char *member);
void emit_operation(scope *s, const operation *op, const ir_function *function);
/* The model of this kind for the struct, or for its member if that is not NULL. Or NULL. */
const ir_function *find_contract(kernel_module *module, const char *kind, const ir_type *record,
                                 const char *member);

#endif
