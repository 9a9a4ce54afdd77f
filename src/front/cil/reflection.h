/* The types and methods of .NET as the code that plays a caller sees them: as ir_types, and never
 * as tokens, tables or instructions.
 *
 * Types are resolved lazily, so an ir_type from here fills in by steps. It always has its name, and
 * the target of an array, a pointer or a byref (also if that is void). Its kind, size and sign are
 * set once it has a size, and its members once it has a layout. A reference is an IR_TYPE_POINTER,
 * whose members are the instance fields that its class adds, at their offsets in the object.
 *
 * What an ir_type cannot say, such as that a class is sealed, is one of its traits. All functions
 * here take only types that came from here. */
#ifndef FRONT_CIL_REFLECTION_H
#define FRONT_CIL_REFLECTION_H

#include "ir/ir.h"

enum managed_trait {
    /* At most one of these. */
    MANAGED_OBJECT = 1 << 0, /* System.Object */
    MANAGED_CLASS = 1 << 1,  /* any other class, or an interface */
    MANAGED_STRING = 1 << 2,
    MANAGED_VECTOR = 1 << 3,       /* T[] */
    MANAGED_SHAPED_ARRAY = 1 << 4, /* with a rank and lower bounds */
    MANAGED_POINTER = 1 << 5,
    MANAGED_BYREF = 1 << 6,
    MANAGED_PLAIN_VALUE = 1 << 7, /* a number, an enum or a struct */

    MANAGED_DEFINED = 1 << 8,       /* an assembly or a model has its class */
    MANAGED_UNDEFINED = 1 << 9,     /* only its name is known */
    MANAGED_MODELLED = 1 << 10,     /* its class is one of memprove's models */
    MANAGED_IN_FRAMEWORK = 1 << 11, /* its class is in the real framework */
    MANAGED_OUTSIDE = 1 << 12,      /* from managed_outside_type */
    MANAGED_HIDDEN = 1 << 13,       /* the assemblies have public classes, and it is none */
    MANAGED_ABSTRACT = 1 << 14,
    MANAGED_INTERFACE = 1 << 15,
    MANAGED_SEALED = 1 << 16,
    MANAGED_GENERIC = 1 << 17,
    MANAGED_OVERLAPPING = 1 << 18,     /* its fields have explicit offsets */
    MANAGED_PADDED = 1 << 19,          /* it states its size, which its fields may not fill */
    MANAGED_MANY_SUBCLASSES = 1 << 20, /* see managed_subclass */

    /* These need its size. */
    MANAGED_BOOLEAN = 1 << 21,
    MANAGED_WORD = 1 << 22, /* IntPtr or UIntPtr */
    MANAGED_HAS_REFERENCES = 1 << 23,
    MANAGED_OPAQUE = 1 << 24, /* it is or holds a struct that nothing defines */
    MANAGED_HUGE = 1 << 25,   /* a struct that is too large for registers */

    MANAGED_ARRAY = MANAGED_VECTOR | MANAGED_SHAPED_ARRAY,
    MANAGED_REFERENCE = MANAGED_OBJECT | MANAGED_CLASS | MANAGED_STRING | MANAGED_ARRAY,
    MANAGED_VALUE = MANAGED_POINTER | MANAGED_BYREF | MANAGED_PLAIN_VALUE,
};

enum { MANAGED_MOST_DIMENSIONS = 32 };

/* Whether it has any of these traits. */
bool managed_is(const ir_type *type, unsigned traits);
/* Both compute it, if they can. */
bool managed_has_size(const ir_type *type);
bool managed_has_layout(const ir_type *type);
/* Whether it is a pointer or a byref, or a struct with one inside, such as a span. */
bool managed_holds_address(const ir_type *type);
/* Of a MANAGED_SHAPED_ARRAY. */
uint32_t managed_rank(const ir_type *type);
/* Whether outside code cannot give this member any value that it likes. */
bool managed_is_private_state(const ir_type *type, uint32_t member);
bool managed_has_model_method(const ir_type *type, const char *name);

/* The names are those of the framework, such as "System.Span`1". */
bool managed_is_named(const ir_type *type, const char *name);
bool managed_derives_from(const ir_type *type, const char *name);
/* Whether an object of exactly this type can surely be cast to the other. */
bool managed_is_instance(const ir_type *type, const ir_type *of);
/* NULL at the root. */
const ir_type *managed_base(const ir_type *type);
/* The inputs' classes that derive from it and can have objects, and after them NULL. If there are
 * more than a few, there is none, and a class gets the trait MANAGED_MANY_SUBCLASSES. */
const ir_type *managed_subclass(const ir_type *root, uint32_t index);
/* Stands for the caller's own classes below this type. */
const ir_type *managed_outside_type(const ir_type *supertype);
/* A vector, if the rank is 1. */
const ir_type *managed_array_type(const ir_type *element, uint32_t rank);

typedef struct managed_method {
    const char *name, *full_name;
    const ir_type *owner;
    const char *class_name; /* with its namespace; NULL unless the owner is defined */
    /* The members are the arguments, `this` included. The target is the result, or NULL. */
    ir_type signature;
    bool has_this;
    /* As "Int32, String", and empty if there are none. */
    const char *class_type_arguments, *method_type_arguments;
    struct cil_method *handle; /* the front end's */
} managed_method;

/* Whether the argument is known to be declared `out`. */
bool managed_is_output(const managed_method *method, uint32_t index);
/* An iterator only creates an object of the compiler's, which has the code that the user wrote. A
 * method that returns a hidden iterator's sequence, or a query, counts as one. */
bool managed_is_iterator(const managed_method *method);

#endif
