/* The objects that a client holds, and the protocol that it keeps with them. A user knows from the
 * manual which objects are still valid and whose they are. The client asks the heap instead: an
 * object that another one reaches is borrowed, and one that is freed is forgotten. */
#ifndef ENV_LIBRARY_CLIENT_SLOTS_H
#define ENV_LIBRARY_CLIENT_SLOTS_H

#include "env/library/client/writer.h"

/* Declares the variables that these calls need, and sets them to NULL. */
void add_slots(writer *w, const call_list *calls);
/* NULL if no call needs an object of this type. */
slots *slots_of(writer *w, const ir_type *type);

/* One bit each. */
ir_operand emit_has_any(writer *w, const slots *held);
ir_operand emit_has_room(writer *w, const slots *held);
ir_operand emit_is(writer *w, ir_operand pointer, unsigned kind);
ir_operand emit_reaches(writer *w, ir_operand from, ir_operand to, ir_link how);

/* A bit that is 0 if emit_take would find nothing, for want of objects. */
ir_operand emit_could_take(writer *w, const contract *call, uint32_t index);
/* Chooses an object for the clause, other than those in `values` before it. The path ends if there
 * is none that the protocol allows. One that the call ends or replaces leaves its variable. */
ir_operand emit_take(writer *w, const contract *call, uint32_t index, const ir_operand *values);
/* Gives up the objects that point into this one, such as iterators, before it changes. */
void emit_give_up_holders(writer *w, const contract *call, uint32_t index,
                          const ir_operand *values);

void emit_own(writer *w, const ir_type *type, ir_operand object);
void emit_borrow(writer *w, const ir_type *type, ir_operand object, ir_operand container);
/* Owns it or borrows it, as the heap shows. It may be NULL, or one that is held already. */
void emit_receive(writer *w, const ir_type *type, ir_operand object, ir_operand container,
                  bool is_given);
/* Whether one of the client's objects, or a global, leads to it. */
ir_operand emit_is_held(writer *w, ir_operand pointer);
/* Forgets what is freed, and what has left its container. */
void emit_review(writer *w);
void emit_keep_all(writer *w);

#endif
