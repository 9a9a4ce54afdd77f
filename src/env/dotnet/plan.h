/* Which caller is being written for an entry, and what has been learnt on the way. */
#ifndef ENV_DOTNET_PLAN_H
#define ENV_DOTNET_PLAN_H

#include "env/dotnet/dotnet.h"
#include "env/dotnet/reached.h"
#include "front/cil/services.h"

/* How some conditions and assumptions begin. */
#define SHARING_CONDITION "callers do not change the "
#define COPYING_CONDITION "each `"
#define REENTRY_CONDITION "the caller's `"
#define TYPE_ARGUMENTS_NOTE "the type arguments of "

#define UNKNOWN_OWNERSHIP                                                                          \
    "it is not known which native memory the object holds; write an entry that builds the object " \
    "itself"

/* Where objects with private fields come from. */
typedef enum instance_source {
    INSTANCES_MADE_UP, /* their fields are stand-ins, so they can prove but not confirm */
    INSTANCES_BLURRED, /* as the next, but a proof forgets the elements of their arrays */
    INSTANCES_ALL,     /* the entry's arguments come from any sequence of calls */
    /* All come from public constructors and factories. The arguments then go through one call that
     * takes and gives nothing, such as Dispose, or through all public ones. */
    INSTANCES_FRESH,
    INSTANCES_USED,
    /* As fresh ones, but the caller's arrays and strings are empty, an `object` is of its own
     * class, and its one call is to dispose.
     * That leaves a large class so few paths that the entry's own get their turn. */
    INSTANCES_PLAIN,
} instance_source;

typedef struct dotnet_plan {
    managed_caller caller;
    const dotnet_options *options;
    instance_source source;
    bool is_for_finaliser; /* which also gets objects whose constructor has thrown */
    bool tolerates_earlier_faults;
    reached_methods *reached;
    managed_vectors *vectors;
    /* Both return an object of exactly their type, or the address of a struct. */
    const managed_writer *new_instance, *used_instance;

    /* These are filled in as the program is written. */
    const managed_method *entry;
    map operations_by_type;
    uint32_t most_operations; /* of an argument's class */
    const char *why_made_up;  /* of an argument, although the source is a client; may be NULL */
    const char *other_user;   /* see managed_operations; of an argument that a client builds */
    bool has_private_state;   /* some object with private fields is needed */
    bool has_blurred_array, may_leak_in_finaliser;
    bool has_built_argument; /* an argument of the entry can come from used_instance */
} dotnet_plan;

static inline dotnet_plan *dotnet_plan_of(ir_builder *b)
{
    return (dotnet_plan *)managed_caller_of(b);
}

static inline bool only_looks_for_errors(const dotnet_plan *plan)
{
    return plan->source >= INSTANCES_FRESH;
}

static inline bool makes_one_call(const dotnet_plan *plan)
{
    return plan->source == INSTANCES_FRESH || plan->source == INSTANCES_PLAIN;
}

#endif
