/* One step of a client: it gathers the arguments, calls, and sorts out what it holds afterwards. */
#ifndef ENV_LIBRARY_CLIENT_CALL_H
#define ENV_LIBRARY_CLIENT_CALL_H

#include "env/library/client/writer.h"

/* The step's instructions get the builder's location, by which faults are charged to an entry. */
void emit_step_of_client(writer *w, const contract *call);
/* The same, but the client goes on only if the call succeeds. */
void emit_set_up_step(writer *w, const contract *call);
/* For a type without an initialiser: fills a new struct as its contract says, and owns it. */
void emit_build_object(writer *w, const slots *held);
/* For a type without a destructor: frees an object that the client was given to own. */
void emit_free_object(writer *w, const slots *held);

#endif
