/* The state of lowering one function, and the steps that share it.
 *
 * An LLVM value becomes a list of operands, one for each part of its type's shape. A step that
 * meets something it cannot express calls `refuse` and returns; the block then ends as unsupported,
 * so nothing reads what the step left undefined. */
#ifndef FRONT_LLVM_LOWER_H
#define FRONT_LLVM_LOWER_H

#include "front/llvm/constants.h"

/* How the source would write a value. */
typedef struct description {
    const char *text;    /* NULL if unknown */
    const ir_type *type; /* of the text; may be known without it */
    bool is_address;     /* the value is &text */
    bool is_compound;    /* the text needs brackets as an operand */
} description;

typedef struct lowered {
    ir_operand *parts;
    uint32_t count;
    description source;
    /* If set, the value is 0 or 1 like this one-bit value, or its opposite. */
    const struct lowered *bit;
    bool is_opposite;
    ir_operand *incoming; /* a phi's registers that its predecessors write */
    bool is_promoted;     /* a local in registers: the parts are its contents, not its address */
    bool is_scoped;       /* a local that begins and ends at its markers */
} lowered;

typedef struct lowering {
    linker *linker;
    ir_builder builder;
    LLVMValueRef function;
    const char *directory;
    unsigned pointer_width;
    arena scratch;
    map values;    /* to lowered */
    map blocks;    /* to a block's index plus 1 */
    map variables; /* from a local's address to its debug node */
    VEC(LLVMBasicBlockRef) queue;
    bool has_computed_jumps;
    const char *refusal;
    /* An operand may be a constant expression, which is lowered like an instruction. So the lowest
     * step, finding an operand's value, calls back to the highest. */
    void (*lower_expression)(struct lowering *l, LLVMValueRef expression, LLVMOpcode opcode);
} lowering;

/* function.c */
void lower_function(linker *linker, LLVMValueRef source, ir_function *function);

/* inspect.c */
unsigned attribute_kind(const char *name);
/* The type that a function's or a call's parameter passes by value in memory, or NULL. */
LLVMTypeRef by_value_type(LLVMValueRef function_or_call, unsigned index);
/* The intrinsic that an instruction calls, with "llvm." and the types; else "". */
const char *intrinsic_name(LLVMValueRef instruction);

/* edges.c */
/* The block's index in the IR. Queues it, if it is new. */
uint32_t block_of(lowering *l, LLVMBasicBlockRef block);
lowered *phi_of(lowering *l, LLVMValueRef phi);
/* Where a jump from one block to another goes in the IR. Queues the second. */
uint32_t lower_edge(lowering *l, LLVMBasicBlockRef from, LLVMBasicBlockRef to);

/* values.c */
void refuse(lowering *l, const char *format, ...) __attribute__((format(printf, 2, 3)));
const lowered *value_of(lowering *l, LLVMValueRef value);
const lowered *operand_of(lowering *l, LLVMValueRef user, unsigned index);
/* The first part of an operand. */
ir_operand scalar_of(lowering *l, LLVMValueRef user, unsigned index);
/* A value of this type whose parts are uninitialised. */
lowered *new_value(lowering *l, LLVMTypeRef type);
lowered *define(lowering *l, LLVMValueRef value);
lowered *define_scalar(lowering *l, LLVMValueRef value, ir_operand scalar);
void define_copy(lowering *l, LLVMValueRef value, const lowered *original);
void define_approximate(lowering *l, LLVMValueRef value);
/* These fold constants. */
ir_operand binary(lowering *l, ir_opcode opcode, ir_operand a, ir_operand b);
ir_operand binary_with(lowering *l, ir_opcode opcode, ir_operand a, uint64_t constant);
ir_operand choose(lowering *l, ir_operand condition, ir_operand a, ir_operand b);
ir_operand resize(lowering *l, ir_operand a, unsigned width);
ir_operand offset_address(lowering *l, ir_operand address, uint64_t offset, const ir_type *record);
/* Fills the parts of `to`, whose widths are set, with the bits of `from` and then zeros. */
void repack(lowering *l, const lowered *from, lowered *to);

/* Gives `to` the bits that `from` has in memory. Either may be a vector. */
void reinterpret(lowering *l, const lowered *from, LLVMTypeRef from_type, lowered *to,
                 LLVMTypeRef to_type);

/* locals.c */
void lower_parameters(lowering *l);
void lower_alloca(lowering *l, LLVMValueRef alloca);
void lower_scope_marker(lowering *l, LLVMValueRef address, bool is_start);

/* arithmetic.c */
void lower_arithmetic(lowering *l, LLVMValueRef instruction, LLVMOpcode opcode);
void lower_comparison(lowering *l, LLVMValueRef instruction, LLVMOpcode opcode);
void lower_cast(lowering *l, LLVMValueRef instruction, LLVMOpcode opcode);
void lower_select(lowering *l, LLVMValueRef instruction);

/* target_arithmetic.c: as `binary`, for an operator of the source */
ir_operand binary_on_target(lowering *l, ir_opcode opcode, ir_operand a, ir_operand b);

/* variadic.c */
/* A new stack object with the call's arguments from `first` on. */
ir_operand pack_arguments(lowering *l, LLVMValueRef call, unsigned first);
void lower_variadic_start(lowering *l, ir_operand list);
uint64_t variadic_list_size(const lowering *l);

/* float_instructions.c */
/* Whether it is a single or a double, or a vector of them. */
bool is_ordinary_float(LLVMValueRef value);
ir_operand emit_float(lowering *l, ir_float_operation operation, unsigned width,
                      const ir_operand *operands, uint32_t count);
ir_operand float_operation(lowering *l, ir_float_operation operation, ir_operand a, ir_operand b);
ir_operand float_comparison(lowering *l, unsigned outcomes, ir_operand a, ir_operand b);
ir_operand float_function_call(lowering *l, const char *name, const ir_operand *operands,
                               uint32_t count);

/* rounding.c: marks the IR_FLOAT that was just emitted for `source`, and returns its result */
ir_operand as_target_rounds(lowering *l, LLVMValueRef source, ir_operand result);

/* floats.c */
ir_operand float_to_integer_of(lowering *l, ir_operand a, unsigned width, bool is_signed);
/* These return false for a name that is not theirs. */
bool lower_float_intrinsic(lowering *l, LLVMValueRef call, const char *name);
bool lower_float_call(lowering *l, LLVMValueRef call, const char *name);

/* long_doubles.c: an operator, or a call of the named function, on floats that are not ordinary */
void lower_unusual_float(lowering *l, LLVMValueRef instruction, ir_float_operation operation,
                         const char *name);

/* vector_intrinsics.c */
bool lower_vector_intrinsic(lowering *l, LLVMValueRef call, const char *name);

/* stack_arrays.c: the bytes that an alloca takes, after checking its count */
ir_operand stack_array_size(lowering *l, LLVMValueRef alloca);

/* wide.c: integers in several parts */
lowered *wide_resize(lowering *l, const lowered *a, unsigned width, bool is_signed);
lowered *wide_binary(lowering *l, ir_opcode opcode, const lowered *a, const lowered *b);
ir_operand wide_compare(lowering *l, ir_opcode opcode, const lowered *a, const lowered *b);
unsigned total_width(const lowered *value);

/* aggregates.c */
void lower_aggregate_access(lowering *l, LLVMValueRef instruction, LLVMOpcode opcode);

/* access.c */
void lower_address(lowering *l, LLVMValueRef instruction);
void lower_load(lowering *l, LLVMValueRef instruction);
void lower_store(lowering *l, LLVMValueRef instruction);
void lower_atomic(lowering *l, LLVMValueRef instruction, LLVMOpcode opcode);
lowered *load_value(lowering *l, ir_operand address, LLVMTypeRef type, description place);
void store_value(lowering *l, ir_operand address, LLVMTypeRef type, const lowered *value,
                 description place);

/* calls.c */
void lower_call(lowering *l, LLVMValueRef call);

/* declarations.c */
void lower_declaration(lowering *l);
bool find_primitive(LLVMValueRef function, ir_primitive *primitive);
bool lacks_prototype(LLVMValueRef function);

/* intrinsics.c and integer_intrinsics.c. The name has neither "llvm." nor the types. */
void lower_intrinsic(lowering *l, LLVMValueRef call, LLVMValueRef callee);
bool lower_integer_intrinsic(lowering *l, LLVMValueRef call, const char *name);
ir_operand count_zeros(lowering *l, ir_operand a, bool is_leading);

/* assembly.c */
void lower_assembly(lowering *l, LLVMValueRef call);

/* describe.c */
description describe_constant(lowering *l, LLVMValueRef constant, const lowered *value);
description describe_binary(lowering *l, description a, const char *sign, description b);
/* One model may serve under several names. */
const char *name_as_called(LLVMValueRef call, const ir_function *callee);
/* `pointer` describes what is called, if the callee is not known. */
description describe_call(lowering *l, LLVMValueRef call, const ir_function *callee,
                          description pointer);
/* The place that a pointer points to, the member at an offset of it, and an element. */
description describe_target(lowering *l, description pointer);
description describe_member(lowering *l, description pointer, const ir_type *record,
                            uint64_t offset, uint64_t size);
description describe_element(lowering *l, description pointer, description index, bool is_array);
/* The scalar of this size at the start of what a pointer points to. */
description describe_access(lowering *l, description pointer, uint64_t size);
/* The record that a typed pointer and LLVM's struct type agree on, or NULL. */
const ir_type *record_type(lowering *l, description pointer, LLVMTypeRef type);
/* A copy of the text for the program, or NULL. */
const char *kept_text(lowering *l, description value);

#endif
