/* The program form that front ends write and everything else reads.
 *
 * A function is a list of blocks over registers that may be assigned many times. Every value is an
 * integer of 1 to 64 bits: a pointer is an integer of the pointer's width, a float is its bits, and
 * a wider value or an aggregate is several registers. All of it lives in
 * the program's arena. The members marked "analysis" are filled in by ir_finish. */
#ifndef IR_IR_H
#define IR_IR_H

#include "base/vec.h"

#include <stdbool.h>
#include <stdint.h>

#define IR_NONE UINT32_MAX

typedef struct ir_location {
    const char *file; /* NULL if unknown */
    uint32_t line, column;
} ir_location;

/* Source types name things in reports and guide heuristics. No proof depends on them. Typedefs
 * and qualifiers are resolved, and equal types are one ir_type, across files too. */
typedef enum ir_type_kind {
    IR_TYPE_INTEGER,
    IR_TYPE_FLOAT,
    IR_TYPE_POINTER,
    IR_TYPE_ARRAY,
    IR_TYPE_STRUCT,
    IR_TYPE_UNION,
    IR_TYPE_FUNCTION,
} ir_type_kind;

typedef struct ir_member {
    const char *name; /* NULL if anonymous */
    uint64_t offset;  /* bytes */
    const struct ir_type *type;
    bool is_bit_field;
    bool is_counted_in_bytes; /* `sized_by`, not `counted_by` */
    const char *counted_by;   /* the sibling that its declaration names as its count, or NULL */
} ir_member;

typedef struct ir_enumerator {
    const char *name;
    int64_t value;
} ir_enumerator;

typedef struct ir_type {
    ir_type_kind kind;
    const char *name;             /* as the source would write it: "struct node", "char *" */
    uint64_t size;                /* bytes; 0 if incomplete */
    bool is_signed;               /* integer */
    bool target_is_const;         /* pointer */
    const struct ir_type *target; /* pointee, element or result; NULL for void */
    const ir_member *members;     /* fields, or a function's parameters */
    uint32_t member_count;
    uint32_t enumerator_count; /* an enumeration is an integer, and has that integer's name */
    const ir_enumerator *enumerators;
    ir_location location; /* of the definition of a struct or union */
    bool is_public;       /* the users of a library see that definition */
} ir_type;

typedef enum ir_operand_kind {
    IR_ABSENT,
    IR_REGISTER,
    IR_CONSTANT,
    IR_GLOBAL,        /* the address of globals[index], plus value */
    IR_FUNCTION,      /* the address of functions[index] */
    IR_UNINITIALISED, /* a new uninitialised value at each use */
} ir_operand_kind;

typedef struct ir_operand {
    uint8_t kind;
    uint8_t width;
    uint32_t index;
    uint64_t value;
} ir_operand;

/* a, b and c stand for operands 0, 1 and 2. */
typedef enum ir_opcode {
    IR_MOVE, /* result = a */

    /* result = a op b, all of one width. They wrap. A division by 0 ends the execution, and a
     * shift takes its count modulo the width (modulo 32 below 32 bits), as on x86. */
    IR_ADD,
    IR_SUBTRACT,
    IR_MULTIPLY,
    IR_UNSIGNED_DIVIDE,
    IR_SIGNED_DIVIDE,
    IR_UNSIGNED_REMAINDER,
    IR_SIGNED_REMAINDER,
    IR_AND,
    IR_OR,
    IR_XOR,
    IR_SHIFT_LEFT,
    IR_LOGICAL_SHIFT_RIGHT,
    IR_ARITHMETIC_SHIFT_RIGHT,

    /* One bit from a and b. For "greater", swap the operands. */
    IR_EQUAL,
    IR_NOT_EQUAL,
    IR_UNSIGNED_LESS,
    IR_UNSIGNED_LESS_EQUAL,
    IR_SIGNED_LESS,
    IR_SIGNED_LESS_EQUAL,

    /* a, brought to the result's width. */
    IR_ZERO_EXTEND,
    IR_SIGN_EXTEND,
    IR_TRUNCATE,

    IR_SELECT,         /* result = a ? b : c, where a is one bit */
    IR_TRAILING_ZEROS, /* result = how many of a's lowest bits are 0; all of them if a is 0 */
    IR_FLOAT,          /* float_operation on a, and perhaps b and c */
    IR_APPROXIMATE, /* result = a value that memprove does not compute; see memprove_approximate */

    IR_FIELD,   /* result = a + b: constant b is the offset of a member of `type` (may be NULL).
                   For `size` and `count`, see ir/members.h */
    IR_ELEMENT, /* result = a + b * size: b has the pointer's width, a is an array of `count`
                   elements (0 if unknown, as for pointer arithmetic) */
    IR_LOAD,    /* result = *a; the width is a multiple of 8. `type` may give the value's type */
    IR_STORE,   /* *a = b; the width is a multiple of 8 */

    /* result = a new uninitialised stack object of a bytes, aligned to `size`, that lasts until it
     * is released or the function returns. `text` and `type` describe its variable, if any. */
    IR_ALLOCATE,
    IR_RELEASE,       /* ends the stack object at a; does nothing if a is no live stack object */
    IR_STACK_SAVE,    /* result = a mark for IR_STACK_RESTORE */
    IR_STACK_RESTORE, /* ends this function's stack objects that are younger than the mark a */
    IR_FORGET,        /* the result register's variable begins or ends: it is uninitialised */

    /* Calls a with the other operands. Arguments and results that do not match the callee in number
     * or width are cut or extended. With `is_variadic`, the last operand is no argument but the
     * address of the packed variable arguments, for the callee's variadic_register. In a call
     * through a pointer, `type` may give the function's type. */
    IR_CALL,
    IR_PRIMITIVE, /* `primitive` on the operands, as memprove.h declares it */

    /* Exactly one of these ends each block. */
    IR_JUMP,        /* to targets[0] */
    IR_BRANCH,      /* to targets[0] if the bit a is 1, else to targets[1] */
    IR_RETURN,      /* the operands are the results. `text` may replace "returns" in traces */
    IR_UNREACHABLE, /* reaching it is a finding, if `text` words one; else the verdict is unknown */
    IR_UNSUPPORTED, /* the verdict is unknown, because of `text` */
} ir_opcode;

/* Operands and results of 32 and 64 bits are IEEE single and double. */
typedef enum ir_float_operation {
    IR_FLOAT_ADD,
    IR_FLOAT_SUBTRACT,
    IR_FLOAT_MULTIPLY,
    IR_FLOAT_DIVIDE,
    IR_FLOAT_REMAINDER,
    IR_FLOAT_COMPARE, /* one bit: whether the outcome is among the IR_FLOAT_IS_* bits in `size` */
    IR_FLOAT_RESIZE,
    IR_FLOAT_FROM_SIGNED,
    IR_FLOAT_FROM_UNSIGNED,
    IR_FLOAT_TO_SIGNED, /* `size` is an ir_float_overflow, here and in the next */
    IR_FLOAT_TO_UNSIGNED,
    IR_FLOAT_FUNCTION, /* the one of libm that `text` names, or "negate"; all are of one width */
} ir_float_operation;

/* In the `size` of an operator or a conversion that gives a float: the processor may keep more
 * digits than the result's width has. */
enum { IR_FLOAT_MAY_BE_UNROUNDED = 1 };

/* What a conversion gives for a NaN, or a number that its result cannot hold. */
typedef enum ir_float_overflow {
    IR_OVERFLOW_IS_UNKNOWN,
    IR_OVERFLOW_AS_ON_X86,   /* only the top bit is set */
    IR_OVERFLOW_AS_ON_ARM,   /* the nearest integer, and 0 for a NaN */
    IR_OVERFLOW_AS_ON_RISCV, /* the nearest integer, and the largest for a NaN */
} ir_float_overflow;

/* In the `count` of an IR_FLOAT on long doubles, which are two operands or results, the low first.
 */
enum {
    IR_EXTENDED_IS_X87 = 1,
    IR_EXTENDED_IS_QUADRUPLE = 2,
    IR_TAKES_EXTENDED = 4,
    IR_GIVES_LOW_PART = 8,
    IR_GIVES_HIGH_PART = 16,
};

enum { IR_FLOAT_IS_EQUAL = 1, IR_FLOAT_IS_GREATER = 2, IR_FLOAT_IS_LESS = 4, IR_FLOAT_IS_NAN = 8 };

/* X(enumerator, name after "memprove_", operand count)
 *
 * UNINTERPRETED is for front ends: step b of the uninterpreted function number a, both constants,
 * which makes a word from the word c of the step before and the argument d.
 *
 * REACHES and VISIT are for generated callers. REACHES: whether a leads to the live object of b, in
 * the ir_link c. VISIT ends the path if one of the same shape was here after fewer visits than this
 * one, or as many, or if this is more than the constant a.
 *
 * So is LEND: outside code may keep the block of a, so its loss is neither confirmed nor ruled out.
 *
 * CHECK_MEMBER is for ir/members.h: the d bytes at c lie within the b bytes at a, unless b is 0.
 *
 * STAND_IN and SPOIL are for front ends that make their input lazily, and are not in memprove.h.
 * STAND_IN promises that the program can do nothing with the only pointer to the block a that it
 * could not do with the global's address b, provided that a points only to functions, stand-ins and
 * other such blocks. A block whose b is 0 is a part of the block that points to it. If SPOIL was
 * given an address in one of them, or one points to a weak stand-in, the promise holds only for the
 * weak_stand_in of b. */
#define IR_PRIMITIVES(X)                                                                           \
    X(ALLOCATE, allocate, 3)                                                                       \
    X(ALLOCATION_FAILS, allocation_fails, 0)                                                       \
    X(FREE, free, 1)                                                                               \
    X(RESTRICT, restrict, 2)                                                                       \
    X(BLOCK_SIZE, block_size, 1)                                                                   \
    X(ON_DEMAND, on_demand, 0)                                                                     \
    X(TARGET, target, 1)                                                                           \
    X(ESCAPE, escape, 1)                                                                           \
    X(COPY, copy, 3)                                                                               \
    X(MOVE, move, 3)                                                                               \
    X(FILL, fill, 4)                                                                               \
    X(FILL_ARBITRARY, fill_arbitrary, 2)                                                           \
    X(FILL_NONZERO, fill_nonzero, 3)                                                               \
    X(FILL_APPROXIMATE, fill_approximate, 4)                                                       \
    X(LIMIT, limit, 5)                                                                             \
    X(CHECK_READ, check_read, 2)                                                                   \
    X(CHECK_WRITE, check_write, 2)                                                                 \
    X(CHECK_DISJOINT, check_disjoint, 4)                                                           \
    X(SKIP_NONZERO, skip_nonzero, 3)                                                               \
    X(INPUT, input, 3)                                                                             \
    X(APPROXIMATE, approximate, 1)                                                                 \
    X(GUESS, guess, 1)                                                                             \
    X(IS_CONSTANT, is_constant, 1)                                                                 \
    X(IS_KNOWN, is_known, 1)                                                                       \
    X(IS_PROOF, is_proof, 0)                                                                       \
    X(MAY_COPY, may_copy, 0)                                                                       \
    X(CHECK_INITIALISED, check_initialised, 1)                                                     \
    X(ASSUME, assume, 1)                                                                           \
    X(DOUBT, doubt, 1)                                                                             \
    X(KEEP_APART, keep_apart, 0)                                                                   \
    X(FAIL, fail, 2)                                                                               \
    X(EXIT, exit, 0)                                                                               \
    X(ABORT, abort, 0)                                                                             \
    X(UNSUPPORTED, unsupported, 1)                                                                 \
    X(NOTE_ASSUMPTION, note_assumption, 1)                                                         \
    X(NOTE_CONDITION, note_condition, 1)                                                           \
    X(NOTE_STEP, note_step, 1)                                                                     \
    X(INSPECT, inspect, 2)                                                                         \
    X(GLOBALS_CHANGED, globals_changed, 1)                                                         \
    X(UNINTERPRETED, uninterpreted, 4)                                                             \
    X(REACHES, reaches, 3)                                                                         \
    X(LEND, lend, 1)                                                                               \
    X(CHECK_MEMBER, check_member, 4)                                                               \
    X(VISIT, visit, 1)                                                                             \
    X(STAND_IN, stand_in, 2)                                                                       \
    X(SPOIL, spoil, 1)                                                                             \
    X(PLOT, plot, 1)

typedef enum ir_primitive {
#define X(enumerator, name, operand_count) IR_PRIMITIVE_##enumerator,
    IR_PRIMITIVES(X)
#undef X
        IR_PRIMITIVE_COUNT
} ir_primitive;

/* The flags of ALLOCATE. The last three are not in memprove.h. An elastic block stands for one that
 * is as large as the code needs, so a path that leaves it just ends. `text` and `type` may describe
 * the block. */
enum {
    IR_BLOCK_ZEROED = 1,
    IR_BLOCK_ARBITRARY = 2,
    IR_BLOCK_NEVER_LEAKS = 4,
    IR_BLOCK_NOT_FREEABLE = 8,
    IR_BLOCK_ELASTIC = 16,
    IR_BLOCK_OF_OTHER_HEAP = 32, /* it can leak, but only RESTRICT releases it */
    IR_BLOCK_OF_DEVICE = 64,     /* a device writes to it while the program runs */
};

/* The questions and answers of INSPECT. */
enum { IR_ASK_KIND, IR_ASK_OFFSET, IR_ASK_SIZE };
enum {
    IR_IS_UNKNOWN = 1,
    IR_IS_OBJECT = 2,
    IR_IS_LIVE = 4,
    IR_IS_WRITABLE = 8,
    IR_IS_HEAP = 16,
    IR_IS_FREEABLE = 32,
    IR_IS_COPY = 64,
};

/* In an abstract state the answer is yes if it may be. */
typedef enum ir_link {
    IR_LINK_PATH,
    IR_LINK_SHARED,       /* both lead to some block */
    IR_LINK_FROM_GLOBALS, /* in the place of a */
} ir_link;

typedef struct ir_instruction {
    ir_opcode opcode;
    union {
        ir_primitive primitive;
        ir_float_operation float_operation;
    };
    bool is_variadic;
    bool is_volatile; /* a load or a store */
    bool loads_float;
    uint32_t operand_count, result_count;
    ir_operand *operands;
    ir_operand *results; /* registers; only a call has more than one */
    uint32_t targets[2];
    uint64_t size, count;
    const ir_type *type;
    /* If it allocates packed variable arguments: for each 4 bytes 'f' in a float, 'i' in an integer
     * or a pointer, and else '-'. Those travel in different registers, so a load must match. */
    const char *argument_classes;
    /* Besides the uses above, the source expression of a branch's condition ("n != NULL") or of an
     * accessed place ("n->next"), for traces. May be NULL. A branch with an empty text is none of
     * the source's, and traces leave it out. */
    const char *text;
    ir_location location;

    /* analysis */
    const struct ir_function *function;
    uint32_t block;
    uint32_t id;           /* unique in the program, below its instruction_count */
    const uint32_t *dying; /* temporaries that are read or written here and dead afterwards */
    uint32_t dying_count;
} ir_instruction;

typedef struct ir_block {
    ir_instruction *instructions;
    uint32_t instruction_count;

    /* analysis */
    const uint64_t *live; /* bit set: registers that may be read before they are next written */
    uint32_t predecessor_count;
    /* Every cycle passes a loop head, also in irreducible code. Blocks are in a weak topological
     * order: a loop's blocks are its head and those after it, up to and excluding loop_end. */
    bool is_loop_head;
    uint32_t loop_end;
    uint32_t loop; /* the head of the innermost loop around this block (or itself), or IR_NONE */
    /* If the block ends in a branch: the block where all its paths meet again before any of them
     * passes a loop head or returns, or IR_NONE. Paths that end in IR_UNREACHABLE do not count. */
    uint32_t meeting;
} ir_block;

/* A variable's register keeps its block from leaking until it is overwritten or forgotten, or the
 * function returns. A temporary does so only while it is live. */
typedef struct ir_register {
    const char *name; /* NULL for a temporary */
    const ir_type *type;
    uint8_t width; /* of a parameter or variable; temporaries are reused at any width */
    bool is_flag;  /* analysis: a temporary, or a variable that is set but never computed */
} ir_register;

/* An array parameter: the argument has `count` elements, or as many as another parameter says. */
typedef struct ir_extent {
    uint64_t count;
    uint32_t count_parameter; /* from 1; 0 for none */
    bool is_static;           /* C itself demands them, as in `a[static 4]` */
} ir_extent;

/* What a function's declarations say besides its types. Parameters count from 1, and 0 is none. A
 * function with a body has these only in a library, and there they count the source's parameters.
 */
typedef struct ir_promises {
    uint64_t nonnull_parameters;  /* bit i - 1 for parameter i */
    uint64_t restrict_parameters; /* likewise; only with a body */
    const ir_extent *extents;     /* one for each parameter, or NULL */
    uint32_t format_parameter;    /* a printf format for the variable arguments */
    uint32_t size_parameters[2];  /* their product is the size of the result's block */
    bool returns_new_block, never_returns_null;
    bool is_pure; /* it changes nothing, and calls nothing back */
} ir_promises;

typedef struct ir_function {
    const char *name;
    uint32_t index;
    ir_location location;
    /* May be NULL. Parameters are the source's, not the lowered ones. A user's function with a body
     * has a type of its own, which names them. */
    const ir_type *type;
    bool is_exported;        /* visible outside its file */
    bool is_hidden;          /* but not outside its shared library */
    bool is_public;          /* the program is a library, whose users may call it */
    bool is_interrupt;       /* declared as an interrupt handler */
    bool is_model;           /* built in: what happens inside is reported at the user's call */
    bool is_named;           /* the user asked for it as an entry */
    bool is_called_at_start; /* start-up code in assembly may call it before main */
    bool is_called_unseen;   /* a linked file in another language may call it */
    bool makes_inputs;       /* it calls nondet_int, __CPROVER_assume, klee_int or the like */
    uint32_t unit;           /* of a user's function with a body: the number of its file, from 0 */
    const char *header;      /* that users include to call it; may be NULL */
    const char *left_out_check; /* a macro that would check its arguments in another build */
    const struct ir_observed *observed; /* NULL unless it is public, and a call was seen */

    ir_block *blocks; /* blocks[0] is the entry; none if the function has no body */
    uint32_t block_count;
    ir_register
        *registers; /* parameters first, also without a body; the rest begin uninitialised */
    uint32_t register_count, parameter_count;
    uint32_t variadic_register; /* or IR_NONE */
    /* Without a body: bit i is set if parameter i is a pointer, and if it may be written through.
     */
    uint64_t pointer_parameters, writable_parameters;
    bool returns_pointer;
    bool never_returns;
    ir_promises promises;
    /* If it may be handed to code outside the program: the global that says with which arguments.
     * See ir/outside.h. */
    ir_operand hold;

    /* analysis; the first two follow direct calls only */
    bool is_recursive;
    bool reaches_loop;   /* it, or a function that it may call, has a loop or is recursive */
    uint32_t call_count; /* how many instructions call it directly */
    bool is_address_taken;
    const int64_t *compared_constants; /* sorted, distinct: what it compares with, sign-extended */
    uint32_t compared_constant_count;
} ir_function;

typedef struct ir_initialiser {
    uint64_t offset;
    ir_operand value; /* no register; the width is a multiple of 8 */
} ir_initialiser;

typedef struct ir_global {
    const char *name;    /* NULL for a literal */
    const char *section; /* NULL unless the program chose one */
    ir_location location;
    const ir_type *type;
    uint64_t size;
    uint32_t alignment;
    bool is_constant;
    bool is_exported;
    bool is_model;
    bool is_defined;              /* if not, its contents are on-demand memory */
    bool is_outside;              /* code outside the program may change it, so it holds guesses */
    ir_initialiser *initialisers; /* sorted and disjoint; the other bytes are 0 */
    uint32_t initialiser_count;
    ir_operand weak_stand_in; /* present if it is a stand-in; see IR_PRIMITIVE_STAND_IN */

    /* analysis: false only if no instruction can write to it */
    bool may_be_written;
} ir_global;

typedef struct observed_string {
    const char *bytes; /* a 0 follows them, and more may be among them */
    uint32_t length;   /* without that 0 */
} observed_string;

/* A second exported name of a function. */
typedef struct ir_alias {
    const char *name;
    uint32_t function;
} ir_alias;

/* Addresses from `first` to `last` at which a device has its registers. */
typedef struct ir_device {
    const char *name; /* may be NULL */
    uint64_t first, last;
} ir_device;

typedef struct ir_program {
    arena arena;
    uint8_t pointer_width; /* 32 or 64 */
    bool is_big_endian;
    /* Its supplier may keep an index in on-demand memory in range, so no overflow by one is
     * confirmed. */
    bool doubts_outside_indices;
    /* On-demand memory keeps a block from leaking only while the program can reach that memory. */
    bool outside_frees_nothing;
    bool has_harness_calls; /* it calls a function of CBMC or KLEE */
    VEC(ir_function *) functions;
    VEC(ir_global *) globals;
    VEC(uint32_t) constructors, destructors; /* functions, in the order of their calls */
    VEC(ir_alias) aliases;
    VEC(ir_device) devices;
    VEC(const char *) headers; /* that its files include, but for the system's; some repeatedly */
    VEC(ir_type *) records;    /* the structs and unions that are complete */
    bool is_library;           /* it has no main or fuzz target, or another entry was asked for */
    VEC(const char *) public_headers;
    VEC(const char *) observed_files; /* the tests and examples that were read; see ir/observed.h */
    VEC(observed_string) samples;     /* their texts, which may be inputs worth trying */
    bool has_unseen_constructors;     /* a linked file in another language may run before main */
    bool is_bare_metal;               /* its target has no operating system */
    /* Its models keep objects of their own, such as streams, which other code leaves alone. */
    bool has_c_library;
    VEC(uint32_t) outside_globals; /* those whose is_outside is set */
    /* If set, calls the functions that outside code holds. See ir/outside.h. */
    const ir_function *outside_turn;
    ir_operand outside_flags;
    bool
        is_closed; /* its entry plays the caller itself, so globals begin as they are initialised */
    const char *why_approximate; /* for reports: what approximate values stand for. May be NULL */

    uint32_t instruction_count; /* analysis */
} ir_program;

/* Drops unreachable blocks, orders the others, packs temporaries into few registers and fills in
 * the analysis members. It may be called again after functions were added; the finished ones keep
 * their instructions and ids. */
void ir_finish(ir_program *program);
/* The step of it that fills in is_address_taken, which needs no other. */
void ir_find_taken_addresses(ir_program *program);
/* For a finished function that may run within any loop, as a handler does: those loops take its
 * compared constants for likely bounds too. */
void ir_share_compared_constants(ir_program *program, const ir_function *from);
/* An exported function of this name, else any, else NULL. */
const ir_function *ir_find_function(const ir_program *program, const char *name);
void ir_free(ir_program *program);

/* The callee's name as this call has it. In a direct call, `text` gives it if it is an alias. */
static inline const char *ir_called_name(const ir_instruction *call, const ir_function *callee)
{
    bool is_direct = call->opcode == IR_CALL && call->operands[0].kind == IR_FUNCTION &&
                     call->operands[0].index == callee->index;
    return is_direct && call->text ? call->text : callee->name;
}

static inline bool ir_is_live(const ir_block *block, uint32_t reg)
{
    return block->live[reg / 64] >> (reg % 64) & 1;
}

#endif
