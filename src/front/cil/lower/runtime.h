/* What the .NET runtime does, as code that is emitted into a routine. The lowering of CIL and the
 * generated routines both build on it. Each file below uses only those above it. */
#ifndef FRONT_CIL_LOWER_RUNTIME_H
#define FRONT_CIL_LOWER_RUNTIME_H

#include "front/cil/lower/routine.h"

/* Pointers, byrefs and native integers are integers of 64 bits. */
typedef enum value_kind { VALUE_INTEGER, VALUE_FLOAT, VALUE_OBJECT, VALUE_STRUCT } value_kind;

/* A value of the evaluation stack. Nothing else writes to its registers while it is in use. */
typedef struct cil_value {
    value_kind kind;
    cil_type *type; /* static; NULL for the null literal and for computed numbers */
    ir_operand operand;
    const ir_operand *parts; /* of a struct */
    const char *text;        /* as C# would write it, or NULL */
    bool is_never_null;      /* and has no STATE_* */
    cil_method *method;      /* from ldftn or ldvirtftn */
    bool is_virtual;
    bytes literal; /* from ldstr */
} cil_value;

typedef struct operand_list {
    const ir_operand *items;
    uint32_t count;
} operand_list;

typedef VEC(ir_operand) operand_vector;

/* helpers.c */
void cil_append(operand_vector *all, const ir_operand *items, uint32_t count);
/* The results go to `parts`. Returns the exception. */
ir_operand cil_emit_call(cil_routine *r, ir_operand callee, ir_operand guard,
                         operand_list arguments, operand_list parts);
/* For a callee that cannot throw, and has one result of this width or (with 0) none. */
ir_operand cil_call_helper(cil_routine *r, ir_operand callee, operand_list arguments,
                           unsigned width);
void cil_return_operand(cil_routine *r, ir_operand operand);

/* constants.c */
ir_operand cil_add_constant(cil_translation *t, uint32_t size, const ir_initialiser *initialisers,
                            uint32_t count);
/* Gives the global these contents, in numbers of `unit` bytes. */
void cil_initialise_from(cil_translation *t, ir_operand address, bytes data, unsigned unit);
cil_value cil_string_literal(cil_routine *r, bytes characters);
ir_operand cil_type_object(cil_translation *t, cil_type *type);

/* markers.c */

/* The block at this address now holds a null that a marker's first objects would not cover. */
void cil_spoil(cil_routine *r, ir_operand address);
/* Replaces a marker that was read from `address` into the register `object`. */
void cil_instantiate(cil_routine *r, ir_operand address, ir_operand object, cil_type *type);
/* Says that references of any subtype may be read as this type. */
void cil_read_covariantly(cil_translation *t, cil_type *type);
/* Says that the program tests the references in a value of this type for null, or may store null in
 * their place. NULL stands for any type. */
void cil_suspect_null(cil_translation *t, cil_type *type);

/* values.c. In variables, arguments and results, a value is its "parts": one for each leaf of its
 * type. A struct with too many leaves is one part, the address of a copy that never changes. */
uint32_t cil_part_count(cil_routine *r, cil_type *type);
ir_operand *cil_new_parts(cil_routine *r, cil_type *type, const char *name, bool are_parameters);
cil_value cil_from_parts(cil_routine *r, cil_type *type, const ir_operand *parts);
const ir_operand *cil_to_parts(cil_routine *r, cil_value value, cil_type *type);
/* Refuses, and returns false, if the type has no size. */
bool cil_require_size(cil_routine *r, cil_type *type);
cil_value cil_zero(cil_routine *r, cil_type *type);
cil_value cil_load(cil_routine *r, ir_operand address, cil_type *type, const char *text);
void cil_store(cil_routine *r, ir_operand address, cil_type *type, cil_value value,
               const char *text);
/* The same, to a place that may lie in an object from the caller. */
void cil_store_in_place(cil_routine *r, ir_operand address, cil_type *type, cil_value value,
                        const char *text);
void cil_clear(cil_routine *r, ir_operand address, ir_operand size);
/* A zeroed stack object. */
ir_operand cil_new_slot(cil_routine *r, cil_type *type, const char *name);
/* These refuse a value of another kind. */
ir_operand cil_integer_of(cil_routine *r, cil_value value);
ir_operand cil_address_of(cil_routine *r, cil_value value);
ir_operand cil_float_operation(cil_routine *r, ir_float_operation operation, unsigned width,
                               ir_operand a, ir_operand b);
value_kind cil_kind_of(const cil_type *type);
/* Joins the three, or yields NULL if one is NULL or the whole is long. */
const char *cil_phrase(cil_routine *r, const char *first, const char *second, const char *third);

/* new_object.c */
ir_operand cil_new_object(cil_routine *r, cil_type *type, unsigned contents);
/* Without the interface bits that follow the fields of an outside class. */
uint32_t cil_object_size(cil_routine *r, cil_type *type);

/* throw.c. The first ends the current block. */
void cil_throw(cil_routine *r, ir_operand exception);
void cil_throw_if(cil_routine *r, ir_operand condition, const char *class_name);
ir_operand cil_exception_register(cil_routine *r);
/* For the current instruction, or for a routine without CIL. */
ir_operand cil_current_guard(cil_routine *r);

/* invoke.c. A NULL result type means void. The exception, if any, unwinds. */
cil_value cil_call(cil_routine *r, cil_routine *callee, operand_list arguments, cil_type *result);
cil_value cil_call_indirect(cil_routine *r, ir_operand callee, operand_list arguments,
                            cil_type *result);
/* The arguments include `this`. */
operand_list cil_flatten(cil_routine *r, const cil_method *method, const cil_value *arguments);
void cil_return(cil_routine *r, cil_type *type, cil_value value);
/* Sets r->parameters to the parts of all the method's arguments. */
void cil_add_parameters(cil_routine *r, const cil_method *method);

/* faults.c. The first ends the current block. */
void cil_raise_fault(cil_routine *r, cil_fault fault, const char *message);
void cil_fault_unless(cil_routine *r, ir_operand condition, cil_fault fault, const char *message);
/* Reports the fault that this exception stands for, if any. For a `finish` step. */
void cil_report_escaped(cil_routine *r, ir_operand exception);
cil_type *cil_fault_type(cil_world *world, cil_fault fault);

/* nulls.c */
typedef enum null_use { NULL_COMPARED, NULL_TESTED, NULL_DEREFERENCED } null_use;

/* Goes on where the object is not null. */
void cil_jump_if_null(cil_routine *r, cil_value object, null_use use, uint32_t target);
/* The object's address, or 0 for every kind of null. */
ir_operand cil_identity(cil_routine *r, cil_value object, null_use use);
ir_operand cil_dereference(cil_routine *r, cil_value object);
/* The value is a new input that stands for what code without a model yields. */
void cil_mark_unmodelled(cil_routine *r, cil_value value);

/* casts.c */

/* The object is not null. */
ir_operand cil_test_type(cil_routine *r, ir_operand object, cil_type *type);
/* A failed cast raises its fault if `must_succeed`, and otherwise yields null. */
cil_value cil_cast(cil_routine *r, cil_value object, cil_type *type, bool must_succeed);
const char *cil_cast_message(cil_routine *r, cil_value object, const cil_type *type);
/* Throws unless the array's real element type admits the value. */
void cil_check_array_store(cil_routine *r, cil_value array, cil_value value);
/* The `build` step of a routine whose one parameter, r->subject, is an object. */
void cil_take_object(cil_routine *r);

/* clone.c: Object.MemberwiseClone. */
cil_value cil_clone(cil_routine *r, cil_value object);

/* arrays.c. Lengths are not negative. */
ir_operand cil_new_vector(cil_routine *r, cil_type *type, ir_operand length, unsigned contents);
/* `bounds` has a lower bound and a length for each dimension. Throws if they are too large. */
ir_operand cil_new_array(cil_routine *r, cil_type *type, const ir_operand *bounds,
                         unsigned contents);
ir_operand cil_vector_element(cil_routine *r, cil_value array, cil_value index, cil_type *element);
void cil_check_element_address(cil_routine *r, ir_operand array, cil_type *type);
/* The constructors, Get, Set and Address of an array type of any rank. */
cil_value cil_call_array_method(cil_routine *r, cil_method *method, const cil_value *arguments);

/* callees.c */

/* Its model, its body, or what stands for a method that has neither. */
cil_routine *cil_method_routine(cil_translation *t, cil_method *method);
cil_value cil_call_directly(cil_routine *r, cil_method *method, const cil_value *arguments);

/* statics.c */
void cil_start_class(cil_routine *r, cil_type *type);
/* Its initialiser is about to run. */
void cil_note_start(cil_routine *r, cil_type *type);
ir_operand cil_static_address(cil_routine *r, cil_field *field);
/* The method is about to use this field. */
void cil_watch_static(cil_routine *r, const cil_field *field, bool stores);

/* primitives.c */
const char *cil_literal_text(cil_routine *r, bytes characters);
/* The result is absent if the primitive has none. */
ir_operand cil_call_primitive(cil_routine *r, const cil_method *method, const cil_value *arguments);

/* intrinsics.c. Returns false if the method is none. */
bool cil_call_intrinsic(cil_routine *r, cil_method *method, const cil_value *arguments,
                        cil_value *result);

/* methods.c */
cil_value cil_call_method(cil_routine *r, cil_method *method, const cil_value *arguments);
/* A static method of Memprove.Runtime, with one type argument or (with NULL) none. */
cil_value cil_call_model(cil_routine *r, const char *name, cil_type *argument,
                         const cil_value *arguments);

/* boxes.c */
cil_value cil_box(cil_routine *r, cil_value value, cil_type *type);
/* The address of the value in the box. */
ir_operand cil_unbox(cil_routine *r, cil_value object, cil_type *type);
cil_value cil_unbox_any(cil_routine *r, cil_value object, cil_type *type);

/* dispatch.c */
cil_routine *cil_dispatcher(cil_translation *t, cil_method *method);
cil_value cil_new_delegate(cil_routine *r, cil_type *type, cil_value target, cil_value function);

static inline cil_value cil_integer(ir_operand operand)
{
    return (cil_value){.kind = VALUE_INTEGER, .operand = operand};
}

static inline cil_value cil_object(ir_operand operand, cil_type *type, bool is_never_null)
{
    return (cil_value){VALUE_OBJECT, type, operand, .is_never_null = is_never_null};
}

static inline cil_value cil_byref(cil_routine *r, ir_operand address, cil_type *target)
{
    return (cil_value){VALUE_INTEGER, cil_derived_type(r->world, ELEMENT_BYREF, target, 0),
                       .operand = address};
}

static inline ir_operand cil_routine_address(const cil_routine *r)
{
    return ir_function_address(r->t->program, r->b.function);
}

#define OPERANDS(...)                                                                              \
    ((operand_list){(ir_operand[]){__VA_ARGS__}, COUNT_OF(((ir_operand[]){__VA_ARGS__}))})

#endif
