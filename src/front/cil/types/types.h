/* Types with their arguments applied, their layout, and their members.
 *
 * Generic code is lowered once for each instantiation, so all of these are concrete, and equal
 * types and methods are one object. No function here returns NULL for a type: what cannot be
 * resolved is a type or field with a `problem`, and only code that needs it is refused. */
#ifndef FRONT_CIL_TYPES_TYPES_H
#define FRONT_CIL_TYPES_TYPES_H

#include "base/map.h"
#include "front/cil/assembly/bytes.h"
#include "front/cil/assembly/codes.h"
#include "front/cil/load.h"
#include "ir/ir.h"

/* Only the files that include assembly/library.h can look inside these two. */
typedef struct cil_assembly cil_assembly;
typedef struct cil_class cil_class;

typedef struct cil_type cil_type;
typedef VEC(cil_type *) type_vector;

typedef struct type_list {
    cil_type **items;
    uint32_t count;
} type_list;

typedef struct cil_field {
    const char *name, *problem;
    cil_type *owner, *type;
    uint32_t token, flags;
    uint32_t offset;    /* from the start of a struct, or of an object with its header */
    ir_operand address; /* of a static field, once it is used */
} cil_field;

/* A value is copied as a sequence of these, which covers each of its bytes once. */
typedef struct cil_leaf {
    uint32_t offset, size;
    cil_type *type; /* NULL for padding, and for the rest of a fixed buffer */
} cil_leaf;

typedef enum progress { NOT_STARTED, STARTED, DONE } progress;

struct cil_type {
    ir_type view; /* see reflection.h */
    const cil_field **fields_of_view;
    struct cil_world *world;

    uint32_t id; /* from 1; an object's header holds it */
    cil_element element;
    const cil_class *class; /* NULL for arrays, pointers and types that nothing defines */
    type_list arguments;
    cil_type *target; /* of an array or a pointer, or what an outside type derives from */
    uint32_t rank;    /* of ELEMENT_ARRAY, or the number of a type variable */
    uint32_t depth;
    const char *name;
    const char *problem; /* it, or something that its layout needs, is not defined */
    bool is_undefined;   /* only its name is known, and perhaps its element */
    bool is_outside;     /* stands for classes of the caller's that the program does not name */
    /* A parameter is an outside type that stands for any type argument, a struct included. An
     * unbound one may be another type in each place, as in the classes below a receiver's. */
    bool is_parameter, has_parameter, has_unbound_parameter;
    cil_type *same_hash;

    /* cil_find_supertypes */
    progress ancestry;
    cil_type *base;
    type_list interfaces; /* those that it declares itself, and theirs */
    type_list supertypes; /* itself, its bases and all interfaces */

    /* cil_measure, and for classes cil_lay_out */
    progress layout;
    cil_element storage; /* an enum's integer, ELEMENT_OBJECT for references, else `element` */
    uint32_t size, alignment, object_size;
    bool has_references;
    bool is_opaque; /* it is or holds a struct that nothing defines, so its size is made up */
    const cil_leaf *leaves; /* NULL for a struct that is too large for registers */
    uint32_t leaf_count;
    cil_field *fields; /* its own, static ones included */
    uint32_t field_count;
    uint32_t inline_length; /* of an inline array, whose one field is repeated; else 0 */

    /* the lowering's */
    bool is_live, is_tested, is_read, is_read_covariantly, is_suspect, overlaps_suspect;
    bool is_chosen; /* the caller has taken it for a type argument */
    bool knows_subclasses, has_many_subclasses, is_named_by_typeof;
    type_list subclasses;
    ir_operand type_object, started; /* globals, once they are used */
};

typedef struct cil_signature {
    bool has_this, is_variadic;
    uint32_t generic_count;
    cil_type *result;
    type_list parameters;
} cil_signature;

/* What tokens and type variables mean. A variable beyond the lists stays a variable. */
typedef struct cil_scope {
    const cil_assembly *assembly;
    type_list type_arguments, method_arguments;
} cil_scope;

typedef struct cil_method {
    uint32_t id;
    const char *name, *full_name;
    cil_type *owner;
    cil_scope scope;
    uint32_t token, flags; /* no token: a method of an array type, or one that nothing defines */
    cil_signature signature;
    struct cil_method *same_hash;
} cil_method;

/* A zeroed world with its library and arena set is ready for use. */
typedef struct cil_world {
    const cil_library *library;
    arena *arena;
    map types, methods, resolved_tokens, overrides, treatments, static_uses, mentions;
    map leavings; /* by field */
    const struct cil_keeper *keepers;
    bool knows_keepers;
    uint32_t type_count, method_count, depth;
    cil_type *primitives[ELEMENT_OBJECT + 1], *damaged;
    managed_vectors *vectors; /* may be NULL */
} cil_world;

void cil_world_free(cil_world *world);

/* types.c */
cil_type *cil_primitive(cil_world *world, cil_element element);
cil_type *cil_named_type(cil_world *world, const char *name);
cil_type *cil_class_type(cil_world *world, const cil_class *class, type_list arguments);
cil_type *cil_undefined_type(cil_world *world, const char *name, type_list arguments);
/* A pointer, a byref, a vector, an array of this rank, or (without target) a type variable. */
cil_type *cil_derived_type(cil_world *world, cil_element element, cil_type *target, uint32_t rank);
cil_type *cil_outside_type(cil_world *world, cil_type *supertype);
/* Its target is `bound`, and equal keys give one type. The lowest bit says that it is unbound. */
cil_type *cil_parameter_type(cil_world *world, const char *name, cil_type *bound, uint32_t key);
cil_type *cil_damaged_type(cil_world *world);
bool cil_is_named(const cil_type *type, const char *name);
cil_scope cil_scope_of(const cil_type *type);
/* Whether it is a helper of the models, and no part of the framework. */
bool cil_is_models_own(const cil_type *type);
/* Whether its class is in a runtime that the inputs refer to, and has no model. */
bool cil_is_in_runtime(const cil_type *type);
/* Whether its class has any of these TYPE_* bits. */
bool cil_has_flag(const cil_type *type, uint32_t flag);

/* signature.c */
cil_type *cil_resolve_type(cil_world *world, const cil_scope *scope, uint32_t token);
cil_type *cil_read_field_type(cil_world *world, const cil_scope *scope, bytes blob);
/* The types of locals, or the arguments of a generic method. */
type_list cil_read_types(cil_world *world, const cil_scope *scope, bytes blob);
/* Passes over the type of one local. */
bool cil_read_is_pinned(cil_world *world, const cil_scope *scope, bytes *from);
cil_signature cil_read_signature(cil_world *world, const cil_scope *scope, bytes blob);
bool cil_same_signature(const cil_signature *a, const cil_signature *b);

/* supertypes.c */
void cil_find_supertypes(cil_world *world, cil_type *type);
bool cil_derives_from(cil_world *world, cil_type *type, const char *name);
/* Whether this model is one like Comparer<T>, whose real class has no state either. */
bool cil_is_bare_base(const cil_type *type);
/* Whether it is a class of the runtime of which only the outside is used: it has no fields, and
 * none of its instance methods is followed. Streams, threads and cultures end in native code, and
 * a class cannot be followed in part. Generic classes and the runtime's own helpers are followed.
 */
bool cil_is_black_box(cil_world *world, cil_type *type);

/* layout.c. Both return NULL, or why the type has no layout. */
const char *cil_measure(cil_world *world, cil_type *type);
const char *cil_lay_out(cil_world *world, cil_type *type);
#define VARIABLE_VECTOR "System.Numerics.Vector`1"
uint32_t cil_vector_size(const cil_world *world);
/* Whether it is a pointer or a byref, or a struct with one inside, such as a span. */
bool cil_holds_address(cil_world *world, cil_type *type);

/* subtype.c */
typedef enum relation { RELATION_NO, RELATION_MAYBE, RELATION_YES } relation;

/* Whether an object of exactly the type `from` may be cast to `to`. */
relation cil_is_instance(cil_world *world, cil_type *from, cil_type *to);
/* The same, for the rule of unbox: an enum and its integer are interchangeable. */
bool cil_unboxes_as(cil_world *world, cil_type *from, cil_type *to);

/* members.c */
cil_field *cil_resolve_field(cil_world *world, const cil_scope *scope, uint32_t token);
cil_method *cil_resolve_method(cil_world *world, const cil_scope *scope, uint32_t token);
/* The method with this token in `assembly`, which defines the owner or its model. */
cil_method *cil_method_of(cil_world *world, cil_type *owner, const cil_assembly *assembly,
                          uint32_t token, type_list arguments);
/* The first of this name that the type itself declares, or NULL. */
cil_method *cil_method_named(cil_world *world, cil_type *owner, const char *name,
                             type_list arguments);
/* The token of the class's method with this name and signature, or 0. */
uint32_t cil_match_method(cil_world *world, const cil_class *class, type_list type_arguments,
                          const char *name, const cil_signature *signature);
/* The method's signature with only these arguments of its class applied. */
cil_signature cil_open_signature(cil_world *world, const cil_method *method,
                                 type_list type_arguments);
/* The model that takes the place of a method of the framework, else the method itself. */
cil_method *cil_modelled(cil_world *world, cil_method *method);
/* A method that stands for all those of this signature. The blob is that of a calli. */
cil_method *cil_method_shape(cil_world *world, const cil_scope *scope, bytes blob);
/* Whether the method is known to declare this argument as `out`. */
bool cil_is_output(const cil_method *method, uint32_t index);
/* The arguments include `this`. */
uint32_t cil_argument_count(const cil_method *method);
cil_type *cil_argument_type(cil_world *world, const cil_method *method, uint32_t index);
const char *cil_argument_name(cil_world *world, const cil_method *method, uint32_t index);

/* overrides.c: what a virtual call runs on an object of exactly this type; NULL if unknown. */
cil_method *cil_find_override(cil_world *world, cil_type *type, cil_method *declared);

static inline bool cil_is_array(const cil_type *type)
{
    return type->element == ELEMENT_VECTOR || type->element == ELEMENT_ARRAY;
}

static inline bool cil_is_reference(const cil_type *type)
{
    return type->element == ELEMENT_CLASS || type->element == ELEMENT_OBJECT ||
           type->element == ELEMENT_STRING || cil_is_array(type);
}

/* Of a type that nothing defines, a bare token does not say which it is; most are classes. */
static inline bool cil_is_value_type(const cil_type *type)
{
    return type->element && !cil_is_reference(type);
}

/* Of a type that is measured. */
static inline bool cil_is_signed(const cil_type *type)
{
    return type->storage == ELEMENT_I1 || type->storage == ELEMENT_I2 ||
           type->storage == ELEMENT_I4 || type->storage == ELEMENT_I8 || type->storage == ELEMENT_I;
}

/* Or a ref to one. */
static inline bool cil_is_type_variable(const cil_type *type)
{
    if (type->element == ELEMENT_BYREF)
        type = type->target;
    return type->element == ELEMENT_TYPE_VARIABLE || type->element == ELEMENT_METHOD_VARIABLE;
}

static inline bool cil_is_nullable(const cil_type *type)
{
    return cil_is_named(type, "System.Nullable`1") && type->arguments.count;
}

#endif
