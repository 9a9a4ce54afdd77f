/* The check `member`: an access may not run from one member of a struct into another. A front end
 * marks the IR_FIELD of each member that another one follows, with the member's bytes in `size` and
 * these flags in `count`. The pass below follows the pointers that come from there. */
#ifndef IR_MEMBERS_H
#define IR_MEMBERS_H

#include "ir/ir.h"

enum {
    IR_MEMBER_IS_ARRAY = 1,
    IR_MEMBER_IS_LAST = 2, /* marked too, since its struct may lie within another */
};

typedef enum member_scope {
    MEMBERS_WHEREVER_PASSED,
    /* Only the places that compilers can guard: an index into the member itself, and within one
     * function the destination of memcpy or memmove and the arguments of string functions. */
    MEMBERS_WHERE_NAMED,
} member_scope;

/* For a program that is not finished yet. */
void ir_check_members(ir_program *program, member_scope scope);

#endif
