/* Which types are the library's own objects, and what each function does with one. A wrong answer
 * makes a client that misuses the library, so the rules ask for both the name and the code to agree
 * where they can, and the client checks the heap before each call. */
#ifndef ENV_LIBRARY_CONTRACT_OBJECTS_H
#define ENV_LIBRARY_CONTRACT_OBJECTS_H

#include "env/library/contract/interface.h"

#define ENDING_WORDS                                                                               \
    "*free free* *destroy destruct* delete del *close end fini deinit uninit release dispose "     \
    "cleanup "                                                                                     \
    "terminate term unref put drop teardown done shutdown"

/* From the blank contracts of the public functions. */
void find_object_types(interface *library);
/* Fills in the clauses that are objects, and the result. */
void find_object_clauses(interface *library, contract *call);

#endif
