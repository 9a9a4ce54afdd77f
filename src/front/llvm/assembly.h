/* The state of one inline assembly statement while its instructions are lowered. */
#ifndef FRONT_LLVM_ASSEMBLY_H
#define FRONT_LLVM_ASSEMBLY_H

#include "front/llvm/assembly_syntax.h"
#include "front/llvm/lower.h"

typedef struct assembly_operand {
    const char *constraint;
    bool is_output, is_memory;
    struct assembly_operand *tied; /* the output whose register this input fills */
    ir_operand value;              /* a register's contents, or an address */
    unsigned memory_width;
    unsigned successor; /* for a label, else 0 */
} assembly_operand;

typedef struct assembly {
    lowering *l;
    LLVMValueRef call;
    const char *template;
    VEC(assembly_operand) operands;
    ir_operand zero, carry, sign, overflow; /* flags; absent while unknown */
    unsigned successor;                     /* where it jumps to */
} assembly;

/* Emits one x86 instruction. False if it is not understood; then it has emitted nothing. */
bool lower_x86_instruction(assembly *a, const assembly_instruction *instruction);
/* A condition such as "nz" from the flags, or an absent operand. */
ir_operand x86_condition(assembly *a, const char *code);

/* assembly_arm64.c: emits one instruction of 64-bit ARM, or returns false with nothing emitted. */
bool lower_arm64_instruction(assembly *a, const assembly_instruction *instruction);

/* assembly_operands.c */

/* The operand that the argument names, or the output whose register it shares; or NULL. */
assembly_operand *operand_at(const assembly *a, assembly_argument argument);
/* What the instruction means to the platform. Notes the assumption, if that makes one. */
assembly_meaning ask_platform(assembly *a, const assembly_instruction *instruction, bool is_trap);
void lower_trap(assembly *a);

/* assembly_control.c: emits a barrier, a wait or a change of the interrupt mask of ARM or RISC-V.
 * False, with nothing emitted, for any other instruction. */
bool lower_control_instruction(assembly *a, const assembly_instruction *instruction);

/* assembly_memory.c */

/* Whether an instruction that is not understood may read or write memory. */
bool may_access_memory(const assembly *a, const assembly_instruction *instruction);
/* Whether it may jump, or run code that is not in the statement. */
bool may_leave(const assembly *a, const assembly_instruction *instruction);
/* Emits stos or movs. False, with nothing emitted, for any other instruction. */
bool lower_string_instruction(assembly *a, const assembly_instruction *instruction);

#endif
