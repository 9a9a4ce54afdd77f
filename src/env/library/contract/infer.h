/* Works out the contracts of a library from its code. */
#ifndef ENV_LIBRARY_CONTRACT_INFER_H
#define ENV_LIBRARY_CONTRACT_INFER_H

#include "env/library/contract/interface.h"

/* The program must be finished. The caller frees the result with interface_free. */
interface *interface_of(ir_program *program, const stated_contracts *stated);
void interface_free(interface *library);

/* Each is worked out when it is first asked for. The function must be exported or named. */
contract *contract_of_function(interface *library, const ir_function *function);
contract *contract_of_record(interface *library, const ir_type *record);

#endif
