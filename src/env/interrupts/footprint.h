/* What a handler touches, and so at which of the program's steps it matters when it runs.
 *
 * A handler that only sets the flag `stop` could run between any two steps. But it gives the same
 * result if it runs right after the last earlier step that reads or writes `stop`. So the handlers
 * need to be tried only after the steps that conflict with them. */
#ifndef ENV_INTERRUPTS_FOOTPRINT_H
#define ENV_INTERRUPTS_FOOTPRINT_H

#include "env/types.h"

enum { READS = 1, WRITES = 2 };

typedef struct footprint {
    const ir_program *program;
    function_list functions; /* the handlers, and those that they call by name */
    uint8_t *globals;        /* by index: how the handlers access it by name */
    bool *is_exposed;        /* by index: some pointer may lead to it */
    unsigned pointers;       /* how they access memory through pointers */
    unsigned exposed;        /* how they access the globals that are exposed */
    bool is_everything;      /* they make calls that cannot be followed */
    bool may_jump;           /* one may leave by longjmp */
    bool may_unmask;         /* one may let interrupts in again */
} footprint;

/* The program must be finished. */
footprint find_footprint(const ir_program *program, const function_list *handlers);
/* Whether the function is among `functions`; and whether it may run while a handler does. */
bool is_called_by(const footprint *handlers, const ir_function *function);
bool may_run_in(const footprint *handlers, const ir_function *function);
bool conflicts(const footprint *handlers, const ir_instruction *at);
/* Whether such an access, at an address with this origin, may conflict with one of theirs. */
bool may_clash(const footprint *handlers, ir_operand origin, unsigned access);
/* How the instruction accesses what the operand may point to. */
unsigned access_by(const ir_program *program, const ir_instruction *at, uint32_t operand);
/* Whether it is what the models have behind FILE. */
bool is_model_stream(const ir_type *type);
/* What made the object that a store fills, if its block did, as for variable arguments; or NULL. */
const ir_instruction *new_object_of(const ir_instruction *store);
/* The instruction before the user in its block that sets the operand, or NULL. */
const ir_instruction *definition_of(const ir_instruction *user, ir_operand operand);
/* The global, constant or register that the operand is computed from by steps within the block. */
ir_operand origin_of(const ir_instruction *user, ir_operand operand);
void footprint_free(footprint *handlers);

#endif
