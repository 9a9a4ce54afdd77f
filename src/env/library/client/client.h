/* The most general client of a library: a loop that makes any public call on the objects that it
 * holds, any number of times, in any order.
 *
 *     struct stack *s = NULL;
 *     while (choice())
 *         switch (choice()) {
 *         case 0: if (!s) s = stack_new(any_number());    break;
 *         case 1: if (s)  stack_push(s, any_number());    break;
 *         case 2: if (s)  stack_free(s), s = NULL;        break;
 *         }
 *
 * The exact search runs it to find errors, and each path is a program that a user could have
 * written. The abstract search finds its fixed point, which is the objects' invariant. */
#ifndef ENV_LIBRARY_CLIENT_CLIENT_H
#define ENV_LIBRARY_CLIENT_CLIENT_H

#include "env/library/client/plan.h"

/* Adds the harness to the program, and finishes that. */
const ir_function *write_client(interface *library, const client_plan *plan);

#endif
