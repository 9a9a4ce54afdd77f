/* Which of its functions the module may hand to the kernel, and in which members of which structs.
 * Nothing rests on this survey being complete: a function that it misses is never called, and
 * unexamined.h then makes the verdict unknown. */
#ifndef ENV_LINUX_OPERATIONS_HANDOVER_H
#define ENV_LINUX_OPERATIONS_HANDOVER_H

#include "env/linux/module.h"
#include "env/types.h"

typedef struct set_pointer {
    const ir_type *target, *record; /* the latter is NULL if the survey cannot tell the place */
    const ir_member *member;
} set_pointer;

typedef struct handover {
    VEC(set_pointer) links;  /* the pointers that the module sets, with repeats */
    function_list functions; /* the module's own, whose address is taken */
    function_list exports;   /* and those that other files may call, but none of these does */
    bool has_strays;         /* there are some of the latter */
    map placed;              /* by member and function: the function is stored there */
    map loose;               /* by function: its address also goes where the survey cannot follow */
    map open;    /* by member: code stores a value there that the survey does not follow */
    map linked;  /* by member: a global's initialiser puts an address there */
    map longest; /* by type: how many of it the largest global has */
} handover;

/* For the module's own code, before anything is generated. The module keeps the result. */
void survey_handover(kernel_module *module);
void free_handover(kernel_module *module);

/* Whether the module puts the function in this member of the record. */
bool is_placed(const kernel_module *module, const ir_type *record, const ir_member *member,
               const ir_function *function);
/* Whether the function may be in this member of the record. With a NULL record, the member only
 * gives the type of a parameter. */
bool may_hold(const kernel_module *module, const ir_type *record, const ir_member *member,
              const ir_function *function);
/* Whether the module may let this member point to something of its own. */
bool may_link(const kernel_module *module, const ir_type *record, const ir_member *member);
/* 0 if no global is of this type, or an array of it. */
uint64_t longest_array(const kernel_module *module, const ir_type *element);

#endif
