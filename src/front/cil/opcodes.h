/* CIL instructions (ECMA-335 III), decoded to one operation for each family: the short, long and
 * typed forms of an instruction differ only in `operand`, `element` and `flags`. */
#ifndef FRONT_CIL_OPCODES_H
#define FRONT_CIL_OPCODES_H

#include "front/cil/bytes.h"

/* The codes of types in signatures (II.23.1.16). */
typedef enum cil_element {
    ELEMENT_NONE = 0x00,
    ELEMENT_VOID = 0x01,
    ELEMENT_BOOLEAN = 0x02,
    ELEMENT_CHAR = 0x03,
    ELEMENT_I1 = 0x04,
    ELEMENT_U1 = 0x05,
    ELEMENT_I2 = 0x06,
    ELEMENT_U2 = 0x07,
    ELEMENT_I4 = 0x08,
    ELEMENT_U4 = 0x09,
    ELEMENT_I8 = 0x0a,
    ELEMENT_U8 = 0x0b,
    ELEMENT_R4 = 0x0c,
    ELEMENT_R8 = 0x0d,
    ELEMENT_STRING = 0x0e,
    ELEMENT_POINTER = 0x0f,
    ELEMENT_BYREF = 0x10,
    ELEMENT_STRUCT = 0x11,
    ELEMENT_CLASS = 0x12,
    ELEMENT_TYPE_VARIABLE = 0x13,
    ELEMENT_ARRAY = 0x14,
    ELEMENT_GENERIC = 0x15,
    ELEMENT_TYPED_REFERENCE = 0x16,
    ELEMENT_I = 0x18,
    ELEMENT_U = 0x19,
    ELEMENT_FUNCTION = 0x1b,
    ELEMENT_OBJECT = 0x1c,
    ELEMENT_VECTOR = 0x1d,
    ELEMENT_METHOD_VARIABLE = 0x1e,
    ELEMENT_REQUIRED_MODIFIER = 0x1f,
    ELEMENT_OPTIONAL_MODIFIER = 0x20,
    ELEMENT_PINNED = 0x45,
} cil_element;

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
