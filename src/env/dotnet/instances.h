/* Which objects the caller builds by calls, and by which calls. */
#ifndef ENV_DOTNET_INSTANCES_H
#define ENV_DOTNET_INSTANCES_H

#include "front/cil/instances.h"

/* How many instances of its own type a call may take. */
enum { MOST_HELD_INSTANCES = 3 };

/* Worked out once for each type. */
const managed_operations *dotnet_operations(ir_builder *b, const ir_type *type);
/* Whether a parameter of this type gets one of the caller's instances of the exact type. */
bool dotnet_takes_instance(const ir_type *parameter, const ir_type *exact);
uint32_t dotnet_count_instances(const managed_method *method, const ir_type *exact);
bool dotnet_is_constructor(const managed_method *method);
/* A constructor, or a static method that returns an instance. */
bool dotnet_is_maker(const managed_method *method, const ir_type *exact);
/* As a user would write it: "new Ring", or "Ring.Push". */
const char *dotnet_call_name(ir_builder *b, const managed_method *method);
/* The note of the trace for that call. */
const char *dotnet_call_step(ir_builder *b, const managed_method *method);
/* Whether the caller counts default(S) among the values of a struct. */
bool dotnet_starts_as_default(ir_builder *b, const ir_type *type);

/* An object of exactly this type, or the address of a struct, that the plan has the caller build.
 * If its fields are to be made up instead, emits nothing and returns an absent operand. */
ir_operand dotnet_built_instance(ir_builder *b, const ir_type *type, bool is_argument);

#endif
