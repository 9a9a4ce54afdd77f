/* CIL instructions (ECMA-335 III), decoded to one operation for each family: the short, long and
 * typed forms of an instruction differ only in `operand`, `element` and `flags`. */
#ifndef FRONT_CIL_ASSEMBLY_OPCODES_H
#define FRONT_CIL_ASSEMBLY_OPCODES_H

#include "front/cil/assembly/bytes.h"
#include "front/cil/assembly/codes.h"

typedef enum cil_operation {
    OP_INVALID,
    OP_UNSUPPORTED,
    OP_NOP,
    OP_LDARG,
    OP_LDARGA,
    OP_STARG,
    OP_LDLOC,
    OP_LDLOCA,
    OP_STLOC,
    OP_LDNULL,
    OP_LDC,
    OP_LDSTR,
    OP_LDTOKEN,
    OP_DUP,
    OP_POP,

    OP_ADD,
    OP_SUB,
    OP_MUL,
    OP_DIV,
    OP_REM,
    OP_AND,
    OP_OR,
    OP_XOR,
    OP_SHL,
    OP_SHR,
    OP_NEG,
    OP_NOT,
    OP_CONV,
    OP_CKFINITE,
    OP_COMPARE,

    OP_BR,
    OP_BRFALSE,
    OP_BRTRUE,
    OP_BRANCH_COMPARE,
    OP_SWITCH,
    OP_RET,
    OP_THROW,
    OP_RETHROW,
    OP_LEAVE,
    OP_ENDFINALLY,
    OP_ENDFILTER,

    OP_CALL,
    OP_CALLVIRT,
    OP_CALLI,
    OP_NEWOBJ,
    OP_LDFTN,
    OP_LDVIRTFTN,
    OP_CONSTRAINED,
    OP_READONLY,

    OP_LDOBJ,
    OP_STOBJ,
    OP_CPOBJ,
    OP_INITOBJ,
    OP_CPBLK,
    OP_INITBLK,
    OP_LOCALLOC,
    OP_SIZEOF,
    OP_LDFLD,
    OP_LDFLDA,
    OP_STFLD,
    OP_LDSFLD,
    OP_LDSFLDA,
    OP_STSFLD,
    OP_BOX,
    OP_UNBOX,
    OP_UNBOX_ANY,
    OP_CASTCLASS,
    OP_ISINST,

    OP_NEWARR,
    OP_LDLEN,
    OP_LDELEM,
    OP_LDELEMA,
    OP_STELEM,
} cil_operation;

enum {
    OP_UNSIGNED = 1, /* for floats: unordered */
    OP_CHECKED = 2,
    /* A comparison holds for these outcomes. */
    OP_LESS = 4,
    OP_EQUAL = 8,
    OP_GREATER = 16,
};

typedef struct cil_instruction {
    const char *name;
    cil_operation operation;
    cil_element element; /* ELEMENT_NONE if the operand is the token of the type */
    unsigned flags;
    uint32_t offset, next;
    uint64_t operand; /* a token, an index, a constant's bits, a target or a count of cases */
    bool has_target;
    bytes cases;
} cil_instruction;

/* OP_INVALID if there is no such instruction, or it is cut off. */
cil_instruction cil_decode(bytes code, uint32_t offset);
uint32_t cil_case_target(const cil_instruction *instruction, uint32_t index);

#endif
