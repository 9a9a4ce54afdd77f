/* What the runtime does for a caller that is written in the IR. The layout of objects and the
 * calling convention stay in the front end, so allocating, calling and throwing go through these
 * functions. They take only a builder that caller.h handed out. */
#ifndef FRONT_CIL_SERVICES_H
#define FRONT_CIL_SERVICES_H

#include "front/cil/caller.h"

/* managed/usage.c: what the code that is lowered so far does. */
typedef struct managed_usage {
    uint32_t tested_count, virtual_count;
    bool asks_for_types, has_handlers;
} managed_usage;

managed_usage managed_usage_so_far(ir_builder *b);
/* The types that casts and handlers ask for. */
const ir_type *managed_tested_type(ir_builder *b, uint32_t index);
bool managed_receives_virtual_calls(ir_builder *b, const ir_type *type);
/* Notes a gap if the code may call an override that no managed_subclass of the type has. */
void managed_note_other_overrides(ir_builder *b, const ir_type *type);
const ir_type *managed_named_type(ir_builder *b, const char *name);
/* Like emit_if, for a condition on the whole program that is decided once it is known. */
uint32_t managed_if_native_memory_is_used(ir_builder *b);
uint32_t managed_if_bounds_are_asked_for(ir_builder *b);

/* managed/control.c */

/* Ends the current path as unsupported, or as impossible. What is emitted next is unreachable. */
void managed_refuse(ir_builder *b, const char *reason);
void managed_drop_path(ir_builder *b);
bool managed_is_refused(ir_builder *b);
/* From here on, the path confirms no finding. */
void managed_doubt_path(ir_builder *b);

/* Calls the one function that this writer makes for this type, and yields the object that it gives
 * to managed_return_object. It must not throw. */
ir_operand managed_call_written(ir_builder *b, const managed_writer *writer, const ir_type *type);
void managed_return_object(ir_builder *b, ir_operand object);
/* From a method without a body; NULL for void. */
void managed_return(ir_builder *b, const managed_value *value);
/* Runs the entry's own body, even where its other callers get a model. */
managed_value managed_call_entry(ir_builder *b, const managed_method *entry,
                                 const managed_value *arguments);
/* A call before that of the entry. A fault in it just ends the path, and an exception goes to the
 * block `thrown`. */
managed_value managed_call_earlier(ir_builder *b, const managed_method *method,
                                   const managed_value *arguments, uint32_t thrown);
/* A static method of Memprove.Runtime, with one argument or (with NULL) none. */
ir_operand managed_call_model(ir_builder *b, const char *name, const managed_value *argument);
/* One that managed_has_model_method knows, which takes only `this`. */
void managed_call_model_method(ir_builder *b, const ir_type *type, const char *name,
                               ir_operand address);

/* The exceptions of this function go to that block. */
void managed_catch_in(ir_builder *b, uint32_t block);
/* Goes on in that block, after reporting the fault that the exception stands for. For `finish`. */
void managed_report_caught(ir_builder *b);
/* The bit that says whether some handler is waiting. */
ir_operand managed_has_handler(ir_builder *b);
/* Ends the current block. */
void managed_throw(ir_builder *b, ir_operand exception);

/* managed/objects.c */

/* Refuses, and returns false, if a value of the type cannot be handled. */
bool managed_require_size(ir_builder *b, const ir_type *type);
/* Of any type but a struct. The operand has the type's size. */
managed_value managed_scalar(ir_builder *b, const ir_type *type, ir_operand operand);
managed_value managed_load(ir_builder *b, ir_operand address, const ir_type *type);
void managed_store(ir_builder *b, ir_operand address, managed_value value);
ir_operand managed_field(ir_builder *b, ir_operand base, uint64_t offset);
/* Zeroed memory without a header, for a byref to point to. */
ir_operand managed_new_cell(ir_builder *b, const ir_type *type);
/* The zeroed `this` that a constructor gets. */
managed_value managed_blank_receiver(ir_builder *b, const ir_type *type);
/* Zeroed, but an outside class has any interfaces, and a delegate calls the caller back. */
ir_operand managed_new_object(ir_builder *b, const ir_type *type);
ir_operand managed_boxed_value(ir_builder *b, ir_operand box);
/* The elements are arbitrary bytes. A vector has only a length, and a shaped array a lower bound
 * and a length for each dimension. */
ir_operand managed_new_array(ir_builder *b, const ir_type *type, const ir_operand *bounds);
ir_operand managed_elements(ir_builder *b, ir_operand array);
ir_operand managed_length(ir_builder *b, ir_operand array);
void managed_jump_if_null(ir_builder *b, ir_operand object, uint32_t target);
/* The object is not null. */
ir_operand managed_test_type(ir_builder *b, ir_operand object, const ir_type *type);
/* As `object as type` in C#. */
ir_operand managed_cast(ir_builder *b, managed_value object, const ir_type *type);

/* managed/instances.c */

const managed_caller *managed_caller_of(ir_builder *b);
/* The object is not null. */
ir_operand managed_has_exact_type(ir_builder *b, ir_operand object, const ir_type *type);
/* The bit that says whether managed_call_earlier has led here. */
ir_operand managed_is_in_earlier_call(ir_builder *b);
/* For a reference as it lies in memory, which may be a marker. It does not count as a look. */
void managed_jump_unless_object(ir_builder *b, ir_operand reference, uint32_t target);

/* managed/markers.c */

/* What a reference from the caller holds in memory until it is first read. */
ir_operand managed_marker(ir_builder *b, const ir_type *type, bool is_vague);
/* A null from the caller, which is no finding where it is used untested. */
ir_operand managed_new_null(ir_builder *b, const ir_type *type);
/* A path that looks at this object or null confirms no finding. */
void managed_make_vague(ir_builder *b, ir_operand object);
/* If this new input is a null that is then used untested, a proof gets a condition. */
void managed_mark_unmodelled(ir_builder *b, managed_value value);
/* A proof may put a marker of the declared type back in the place of this fresh object. */
void managed_allow_forgetting(ir_builder *b, ir_operand object, const ir_type *exact,
                              const ir_type *declared);

#endif
