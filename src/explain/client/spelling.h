/* How C writes the types, values and calls of a script. The trace and the reproducer share this, so
 * they use the same names. */
#ifndef EXPLAIN_CLIENT_SPELLING_H
#define EXPLAIN_CLIENT_SPELLING_H

#include "explain/client_script.h"

typedef struct speller {
    const client_script *script;
    arena *arena;
    bool is_for_reader; /* a buffer is shown as its contents */
    string_list given;  /* the spelling of each SCRIPT_GIVEN, where it is known */
} speller;

/* False for NULL. */
bool is_record(const ir_type *type);
/* Whether C has a name for the type. A struct need not be complete for that. */
bool has_name(const ir_type *type);
/* Whether the client can have a variable of this type, and name its members. */
bool is_complete_in(const client_script *script, const ir_type *type);

/* Such as `int (*compare)(char *)`, where `inner` is "compare". NULL is void. */
const char *spell_declaration(const ir_type *type, const char *inner, arena *arena);
const char *spell_variable_declaration(const script_variable *variable, arena *arena);
/* The pointer to where the variable leads. */
const char *spell_start(const speller *s, const script_variable *variable);
const char *spell_script_value(const speller *s, script_value value);
/* Without its target. */
const char *spell_call(const speller *s, const script_action *call);

#endif
