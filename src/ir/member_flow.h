/* The first half of the check `member`: which registers may hold a pointer that was taken from a
 * member, and which parameters may be given one. members.c adds the code. */
#ifndef IR_MEMBER_FLOW_H
#define IR_MEMBER_FLOW_H

#include "ir/build.h"
#include "ir/members.h"

enum { MOST_PARAMETERS = 64 };

typedef struct bound {
    ir_operand start, size; /* absent if there is none */
} bound;

typedef struct pass {
    ir_program *program;
    member_scope scope;
    uint64_t *bounded_parameters; /* a bit set for each function */
    uint32_t handover;            /* the global, or IR_NONE until it is needed */
    bool has_changed;
} pass;

typedef struct walk {
    pass *pass;
    ir_function *function;
    bool *is_followed;           /* by register */
    const ir_instruction **defs; /* by register: the only instruction that sets it, or NULL */
    bound *bounds;
    ir_builder builder;
} walk;

bool member_is_followed(const walk *w, ir_operand operand);
bool is_marked_member(const ir_instruction *at);
/* The size of the array member whose address the instruction makes or indexes, or 0. */
uint64_t begun_member_size(const walk *w, const ir_instruction *at);
/* A constant step back over several bytes is how container_of finds the struct. */
bool keeps_member_bound(const ir_instruction *at);
/* If not, only the places that MEMBERS_WHERE_NAMED lists are checked in this function. */
bool checks_all_members(const walk *w);
bool is_string_function(const ir_function *function);
bool is_byte_function(const ir_function *function);
/* The size of a member that is named right in a call of a library function, or 0. */
uint64_t named_member_size(const walk *w, ir_operand pointer, bool is_string);
bool hands_bound_over(const walk *w, const ir_instruction *call, uint32_t parameter);
walk begin_member_walk(pass *p, ir_function *function);
void end_member_walk(walk *w);
void find_bounded_parameters(pass *p, ir_function *function);
/* Whether the address comes from its member without passing through a variable. */
bool names_member(const walk *w, ir_operand address);

#endif
