/* The table of opcodes, and the decoder. Opcodes that begin with 0xfe are at 0x100 and above. */
#include "front/cil/assembly/opcodes.h"

#include "base/memory.h"

typedef enum operand_form { NONE, U8, I8, U16, U32, U64, NEAR, FAR, CASES } operand_form;

static const struct opcode {
    const char *name;
    uint8_t operation, form, element, flags;
    int16_t implied;
} opcodes[] = {
    [0x00] = {"nop", OP_NOP, .form = NONE},
    [0x01] = {"break", OP_NOP, .form = NONE},
    [0x02] = {"ldarg.0", OP_LDARG, .implied = 0},
    [0x03] = {"ldarg.1", OP_LDARG, .implied = 1},
    [0x04] = {"ldarg.2", OP_LDARG, .implied = 2},
    [0x05] = {"ldarg.3", OP_LDARG, .implied = 3},
    [0x06] = {"ldloc.0", OP_LDLOC, .implied = 0},
    [0x07] = {"ldloc.1", OP_LDLOC, .implied = 1},
    [0x08] = {"ldloc.2", OP_LDLOC, .implied = 2},
    [0x09] = {"ldloc.3", OP_LDLOC, .implied = 3},
    [0x0a] = {"stloc.0", OP_STLOC, .implied = 0},
    [0x0b] = {"stloc.1", OP_STLOC, .implied = 1},
    [0x0c] = {"stloc.2", OP_STLOC, .implied = 2},
    [0x0d] = {"stloc.3", OP_STLOC, .implied = 3},
    [0x0e] = {"ldarg.s", OP_LDARG, .form = U8},
    [0x0f] = {"ldarga.s", OP_LDARGA, .form = U8},
    [0x10] = {"starg.s", OP_STARG, .form = U8},
    [0x11] = {"ldloc.s", OP_LDLOC, .form = U8},
    [0x12] = {"ldloca.s", OP_LDLOCA, .form = U8},
    [0x13] = {"stloc.s", OP_STLOC, .form = U8},
    [0x14] = {"ldnull", OP_LDNULL, .form = NONE},
    [0x15] = {"ldc.i4.m1", OP_LDC, .element = ELEMENT_I4, .implied = -1},
    [0x16] = {"ldc.i4.0", OP_LDC, .element = ELEMENT_I4, .implied = 0},
    [0x17] = {"ldc.i4.1", OP_LDC, .element = ELEMENT_I4, .implied = 1},
    [0x18] = {"ldc.i4.2", OP_LDC, .element = ELEMENT_I4, .implied = 2},
    [0x19] = {"ldc.i4.3", OP_LDC, .element = ELEMENT_I4, .implied = 3},
    [0x1a] = {"ldc.i4.4", OP_LDC, .element = ELEMENT_I4, .implied = 4},
    [0x1b] = {"ldc.i4.5", OP_LDC, .element = ELEMENT_I4, .implied = 5},
    [0x1c] = {"ldc.i4.6", OP_LDC, .element = ELEMENT_I4, .implied = 6},
    [0x1d] = {"ldc.i4.7", OP_LDC, .element = ELEMENT_I4, .implied = 7},
    [0x1e] = {"ldc.i4.8", OP_LDC, .element = ELEMENT_I4, .implied = 8},
    [0x1f] = {"ldc.i4.s", OP_LDC, .form = I8, .element = ELEMENT_I4},
    [0x20] = {"ldc.i4", OP_LDC, .form = U32, .element = ELEMENT_I4},
    [0x21] = {"ldc.i8", OP_LDC, .form = U64, .element = ELEMENT_I8},
    [0x22] = {"ldc.r4", OP_LDC, .form = U32, .element = ELEMENT_R4},
    [0x23] = {"ldc.r8", OP_LDC, .form = U64, .element = ELEMENT_R8},
    [0x25] = {"dup", OP_DUP, .form = NONE},
    [0x26] = {"pop", OP_POP, .form = NONE},
    [0x27] = {"jmp", OP_UNSUPPORTED, .form = U32},
    [0x28] = {"call", OP_CALL, .form = U32},
    [0x29] = {"calli", OP_CALLI, .form = U32},
    [0x2a] = {"ret", OP_RET, .form = NONE},
    [0x2b] = {"br.s", OP_BR, .form = NEAR},
    [0x2c] = {"brfalse.s", OP_BRFALSE, .form = NEAR},
    [0x2d] = {"brtrue.s", OP_BRTRUE, .form = NEAR},
    [0x2e] = {"beq.s", OP_BRANCH_COMPARE, .form = NEAR, .flags = OP_EQUAL},
    [0x2f] = {"bge.s", OP_BRANCH_COMPARE, .form = NEAR, .flags = OP_GREATER | OP_EQUAL},
    [0x30] = {"bgt.s", OP_BRANCH_COMPARE, .form = NEAR, .flags = OP_GREATER},
    [0x31] = {"ble.s", OP_BRANCH_COMPARE, .form = NEAR, .flags = OP_LESS | OP_EQUAL},
    [0x32] = {"blt.s", OP_BRANCH_COMPARE, .form = NEAR, .flags = OP_LESS},
    [0x33] = {"bne.un.s", OP_BRANCH_COMPARE, .form = NEAR,
              .flags = OP_LESS | OP_GREATER | OP_UNSIGNED},
    [0x34] = {"bge.un.s", OP_BRANCH_COMPARE, .form = NEAR,
              .flags = OP_GREATER | OP_EQUAL | OP_UNSIGNED},
    [0x35] = {"bgt.un.s", OP_BRANCH_COMPARE, .form = NEAR, .flags = OP_GREATER | OP_UNSIGNED},
    [0x36] = {"ble.un.s", OP_BRANCH_COMPARE, .form = NEAR,
              .flags = OP_LESS | OP_EQUAL | OP_UNSIGNED},
    [0x37] = {"blt.un.s", OP_BRANCH_COMPARE, .form = NEAR, .flags = OP_LESS | OP_UNSIGNED},
    [0x38] = {"br", OP_BR, .form = FAR},
    [0x39] = {"brfalse", OP_BRFALSE, .form = FAR},
    [0x3a] = {"brtrue", OP_BRTRUE, .form = FAR},
    [0x3b] = {"beq", OP_BRANCH_COMPARE, .form = FAR, .flags = OP_EQUAL},
    [0x3c] = {"bge", OP_BRANCH_COMPARE, .form = FAR, .flags = OP_GREATER | OP_EQUAL},
    [0x3d] = {"bgt", OP_BRANCH_COMPARE, .form = FAR, .flags = OP_GREATER},
    [0x3e] = {"ble", OP_BRANCH_COMPARE, .form = FAR, .flags = OP_LESS | OP_EQUAL},
    [0x3f] = {"blt", OP_BRANCH_COMPARE, .form = FAR, .flags = OP_LESS},
    [0x40] = {"bne.un", OP_BRANCH_COMPARE, .form = FAR,
              .flags = OP_LESS | OP_GREATER | OP_UNSIGNED},
    [0x41] = {"bge.un", OP_BRANCH_COMPARE, .form = FAR,
              .flags = OP_GREATER | OP_EQUAL | OP_UNSIGNED},
    [0x42] = {"bgt.un", OP_BRANCH_COMPARE, .form = FAR, .flags = OP_GREATER | OP_UNSIGNED},
    [0x43] = {"ble.un", OP_BRANCH_COMPARE, .form = FAR, .flags = OP_LESS | OP_EQUAL | OP_UNSIGNED},
    [0x44] = {"blt.un", OP_BRANCH_COMPARE, .form = FAR, .flags = OP_LESS | OP_UNSIGNED},
    [0x45] = {"switch", OP_SWITCH, .form = CASES},
    [0x46] = {"ldind.i1", OP_LDOBJ, .element = ELEMENT_I1},
    [0x47] = {"ldind.u1", OP_LDOBJ, .element = ELEMENT_U1},
    [0x48] = {"ldind.i2", OP_LDOBJ, .element = ELEMENT_I2},
    [0x49] = {"ldind.u2", OP_LDOBJ, .element = ELEMENT_U2},
    [0x4a] = {"ldind.i4", OP_LDOBJ, .element = ELEMENT_I4},
    [0x4b] = {"ldind.u4", OP_LDOBJ, .element = ELEMENT_U4},
    [0x4c] = {"ldind.i8", OP_LDOBJ, .element = ELEMENT_I8},
    [0x4d] = {"ldind.i", OP_LDOBJ, .element = ELEMENT_I},
    [0x4e] = {"ldind.r4", OP_LDOBJ, .element = ELEMENT_R4},
    [0x4f] = {"ldind.r8", OP_LDOBJ, .element = ELEMENT_R8},
    [0x50] = {"ldind.ref", OP_LDOBJ, .element = ELEMENT_OBJECT},
    [0x51] = {"stind.ref", OP_STOBJ, .element = ELEMENT_OBJECT},
    [0x52] = {"stind.i1", OP_STOBJ, .element = ELEMENT_I1},
    [0x53] = {"stind.i2", OP_STOBJ, .element = ELEMENT_I2},
    [0x54] = {"stind.i4", OP_STOBJ, .element = ELEMENT_I4},
    [0x55] = {"stind.i8", OP_STOBJ, .element = ELEMENT_I8},
    [0x56] = {"stind.r4", OP_STOBJ, .element = ELEMENT_R4},
    [0x57] = {"stind.r8", OP_STOBJ, .element = ELEMENT_R8},
    [0x58] = {"add", OP_ADD, .form = NONE},
    [0x59] = {"sub", OP_SUB, .form = NONE},
    [0x5a] = {"mul", OP_MUL, .form = NONE},
    [0x5b] = {"div", OP_DIV, .form = NONE},
    [0x5c] = {"div.un", OP_DIV, .flags = OP_UNSIGNED},
    [0x5d] = {"rem", OP_REM, .form = NONE},
    [0x5e] = {"rem.un", OP_REM, .flags = OP_UNSIGNED},
    [0x5f] = {"and", OP_AND, .form = NONE},
    [0x60] = {"or", OP_OR, .form = NONE},
    [0x61] = {"xor", OP_XOR, .form = NONE},
    [0x62] = {"shl", OP_SHL, .form = NONE},
    [0x63] = {"shr", OP_SHR, .form = NONE},
    [0x64] = {"shr.un", OP_SHR, .flags = OP_UNSIGNED},
    [0x65] = {"neg", OP_NEG, .form = NONE},
    [0x66] = {"not", OP_NOT, .form = NONE},
    [0x67] = {"conv.i1", OP_CONV, .element = ELEMENT_I1},
    [0x68] = {"conv.i2", OP_CONV, .element = ELEMENT_I2},
    [0x69] = {"conv.i4", OP_CONV, .element = ELEMENT_I4},
    [0x6a] = {"conv.i8", OP_CONV, .element = ELEMENT_I8},
    [0x6b] = {"conv.r4", OP_CONV, .element = ELEMENT_R4},
    [0x6c] = {"conv.r8", OP_CONV, .element = ELEMENT_R8},
    [0x6d] = {"conv.u4", OP_CONV, .element = ELEMENT_U4},
    [0x6e] = {"conv.u8", OP_CONV, .element = ELEMENT_U8},
    [0x6f] = {"callvirt", OP_CALLVIRT, .form = U32},
    [0x70] = {"cpobj", OP_CPOBJ, .form = U32},
    [0x71] = {"ldobj", OP_LDOBJ, .form = U32},
    [0x72] = {"ldstr", OP_LDSTR, .form = U32},
    [0x73] = {"newobj", OP_NEWOBJ, .form = U32},
    [0x74] = {"castclass", OP_CASTCLASS, .form = U32},
    [0x75] = {"isinst", OP_ISINST, .form = U32},
    [0x76] = {"conv.r.un", OP_CONV, .element = ELEMENT_R8, .flags = OP_UNSIGNED},
    [0x79] = {"unbox", OP_UNBOX, .form = U32},
    [0x7a] = {"throw", OP_THROW, .form = NONE},
    [0x7b] = {"ldfld", OP_LDFLD, .form = U32},
    [0x7c] = {"ldflda", OP_LDFLDA, .form = U32},
    [0x7d] = {"stfld", OP_STFLD, .form = U32},
    [0x7e] = {"ldsfld", OP_LDSFLD, .form = U32},
    [0x7f] = {"ldsflda", OP_LDSFLDA, .form = U32},
    [0x80] = {"stsfld", OP_STSFLD, .form = U32},
    [0x81] = {"stobj", OP_STOBJ, .form = U32},
    [0x82] = {"conv.ovf.i1.un", OP_CONV, .element = ELEMENT_I1, .flags = OP_CHECKED | OP_UNSIGNED},
    [0x83] = {"conv.ovf.i2.un", OP_CONV, .element = ELEMENT_I2, .flags = OP_CHECKED | OP_UNSIGNED},
    [0x84] = {"conv.ovf.i4.un", OP_CONV, .element = ELEMENT_I4, .flags = OP_CHECKED | OP_UNSIGNED},
    [0x85] = {"conv.ovf.i8.un", OP_CONV, .element = ELEMENT_I8, .flags = OP_CHECKED | OP_UNSIGNED},
    [0x86] = {"conv.ovf.u1.un", OP_CONV, .element = ELEMENT_U1, .flags = OP_CHECKED | OP_UNSIGNED},
    [0x87] = {"conv.ovf.u2.un", OP_CONV, .element = ELEMENT_U2, .flags = OP_CHECKED | OP_UNSIGNED},
    [0x88] = {"conv.ovf.u4.un", OP_CONV, .element = ELEMENT_U4, .flags = OP_CHECKED | OP_UNSIGNED},
    [0x89] = {"conv.ovf.u8.un", OP_CONV, .element = ELEMENT_U8, .flags = OP_CHECKED | OP_UNSIGNED},
    [0x8a] = {"conv.ovf.i.un", OP_CONV, .element = ELEMENT_I, .flags = OP_CHECKED | OP_UNSIGNED},
    [0x8b] = {"conv.ovf.u.un", OP_CONV, .element = ELEMENT_U, .flags = OP_CHECKED | OP_UNSIGNED},
    [0x8c] = {"box", OP_BOX, .form = U32},
    [0x8d] = {"newarr", OP_NEWARR, .form = U32},
    [0x8e] = {"ldlen", OP_LDLEN, .form = NONE},
    [0x8f] = {"ldelema", OP_LDELEMA, .form = U32},
    [0x90] = {"ldelem.i1", OP_LDELEM, .element = ELEMENT_I1},
    [0x91] = {"ldelem.u1", OP_LDELEM, .element = ELEMENT_U1},
    [0x92] = {"ldelem.i2", OP_LDELEM, .element = ELEMENT_I2},
    [0x93] = {"ldelem.u2", OP_LDELEM, .element = ELEMENT_U2},
    [0x94] = {"ldelem.i4", OP_LDELEM, .element = ELEMENT_I4},
    [0x95] = {"ldelem.u4", OP_LDELEM, .element = ELEMENT_U4},
    [0x96] = {"ldelem.i8", OP_LDELEM, .element = ELEMENT_I8},
    [0x97] = {"ldelem.i", OP_LDELEM, .element = ELEMENT_I},
    [0x98] = {"ldelem.r4", OP_LDELEM, .element = ELEMENT_R4},
    [0x99] = {"ldelem.r8", OP_LDELEM, .element = ELEMENT_R8},
    [0x9a] = {"ldelem.ref", OP_LDELEM, .element = ELEMENT_OBJECT},
    [0x9b] = {"stelem.i", OP_STELEM, .element = ELEMENT_I},
    [0x9c] = {"stelem.i1", OP_STELEM, .element = ELEMENT_I1},
    [0x9d] = {"stelem.i2", OP_STELEM, .element = ELEMENT_I2},
    [0x9e] = {"stelem.i4", OP_STELEM, .element = ELEMENT_I4},
    [0x9f] = {"stelem.i8", OP_STELEM, .element = ELEMENT_I8},
    [0xa0] = {"stelem.r4", OP_STELEM, .element = ELEMENT_R4},
    [0xa1] = {"stelem.r8", OP_STELEM, .element = ELEMENT_R8},
    [0xa2] = {"stelem.ref", OP_STELEM, .element = ELEMENT_OBJECT},
    [0xa3] = {"ldelem", OP_LDELEM, .form = U32},
    [0xa4] = {"stelem", OP_STELEM, .form = U32},
    [0xa5] = {"unbox.any", OP_UNBOX_ANY, .form = U32},
    [0xb3] = {"conv.ovf.i1", OP_CONV, .element = ELEMENT_I1, .flags = OP_CHECKED},
    [0xb4] = {"conv.ovf.u1", OP_CONV, .element = ELEMENT_U1, .flags = OP_CHECKED},
    [0xb5] = {"conv.ovf.i2", OP_CONV, .element = ELEMENT_I2, .flags = OP_CHECKED},
    [0xb6] = {"conv.ovf.u2", OP_CONV, .element = ELEMENT_U2, .flags = OP_CHECKED},
    [0xb7] = {"conv.ovf.i4", OP_CONV, .element = ELEMENT_I4, .flags = OP_CHECKED},
    [0xb8] = {"conv.ovf.u4", OP_CONV, .element = ELEMENT_U4, .flags = OP_CHECKED},
    [0xb9] = {"conv.ovf.i8", OP_CONV, .element = ELEMENT_I8, .flags = OP_CHECKED},
    [0xba] = {"conv.ovf.u8", OP_CONV, .element = ELEMENT_U8, .flags = OP_CHECKED},
    [0xc2] = {"refanyval", OP_UNSUPPORTED, .form = U32},
    [0xc3] = {"ckfinite", OP_CKFINITE, .form = NONE},
    [0xc6] = {"mkrefany", OP_UNSUPPORTED, .form = U32},
    [0xd0] = {"ldtoken", OP_LDTOKEN, .form = U32},
    [0xd1] = {"conv.u2", OP_CONV, .element = ELEMENT_U2},
    [0xd2] = {"conv.u1", OP_CONV, .element = ELEMENT_U1},
    [0xd3] = {"conv.i", OP_CONV, .element = ELEMENT_I},
    [0xd4] = {"conv.ovf.i", OP_CONV, .element = ELEMENT_I, .flags = OP_CHECKED},
    [0xd5] = {"conv.ovf.u", OP_CONV, .element = ELEMENT_U, .flags = OP_CHECKED},
    [0xd6] = {"add.ovf", OP_ADD, .flags = OP_CHECKED},
    [0xd7] = {"add.ovf.un", OP_ADD, .flags = OP_CHECKED | OP_UNSIGNED},
    [0xd8] = {"mul.ovf", OP_MUL, .flags = OP_CHECKED},
    [0xd9] = {"mul.ovf.un", OP_MUL, .flags = OP_CHECKED | OP_UNSIGNED},
    [0xda] = {"sub.ovf", OP_SUB, .flags = OP_CHECKED},
    [0xdb] = {"sub.ovf.un", OP_SUB, .flags = OP_CHECKED | OP_UNSIGNED},
    [0xdc] = {"endfinally", OP_ENDFINALLY, .form = NONE},
    [0xdd] = {"leave", OP_LEAVE, .form = FAR},
    [0xde] = {"leave.s", OP_LEAVE, .form = NEAR},
    [0xdf] = {"stind.i", OP_STOBJ, .element = ELEMENT_I},
    [0xe0] = {"conv.u", OP_CONV, .element = ELEMENT_U},
    [0x100] = {"arglist", OP_UNSUPPORTED, .form = NONE},
    [0x101] = {"ceq", OP_COMPARE, .flags = OP_EQUAL},
    [0x102] = {"cgt", OP_COMPARE, .flags = OP_GREATER},
    [0x103] = {"cgt.un", OP_COMPARE, .flags = OP_GREATER | OP_UNSIGNED},
    [0x104] = {"clt", OP_COMPARE, .flags = OP_LESS},
    [0x105] = {"clt.un", OP_COMPARE, .flags = OP_LESS | OP_UNSIGNED},
    [0x106] = {"ldftn", OP_LDFTN, .form = U32},
    [0x107] = {"ldvirtftn", OP_LDVIRTFTN, .form = U32},
    [0x109] = {"ldarg", OP_LDARG, .form = U16},
    [0x10a] = {"ldarga", OP_LDARGA, .form = U16},
    [0x10b] = {"starg", OP_STARG, .form = U16},
    [0x10c] = {"ldloc", OP_LDLOC, .form = U16},
    [0x10d] = {"ldloca", OP_LDLOCA, .form = U16},
    [0x10e] = {"stloc", OP_STLOC, .form = U16},
    [0x10f] = {"localloc", OP_LOCALLOC, .form = NONE},
    [0x111] = {"endfilter", OP_ENDFILTER, .form = NONE},
    [0x112] = {"unaligned.", OP_NOP, .form = U8},
    [0x113] = {"volatile.", OP_NOP, .form = NONE},
    [0x114] = {"tail.", OP_NOP, .form = NONE},
    [0x115] = {"initobj", OP_INITOBJ, .form = U32},
    [0x116] = {"constrained.", OP_CONSTRAINED, .form = U32},
    [0x117] = {"cpblk", OP_CPBLK, .form = NONE},
    [0x118] = {"initblk", OP_INITBLK, .form = NONE},
    [0x119] = {"no.", OP_UNSUPPORTED, .form = U8},
    [0x11a] = {"rethrow", OP_RETHROW, .form = NONE},
    [0x11c] = {"sizeof", OP_SIZEOF, .form = U32},
    [0x11d] = {"refanytype", OP_UNSUPPORTED, .form = NONE},
    [0x11e] = {"readonly.", OP_READONLY, .form = NONE},
};

static uint64_t read_operand(bytes *from, const struct opcode *opcode)
{
    switch ((operand_form)opcode->form) {
    case NONE:
        return (uint64_t)opcode->implied;
    case U8:
        return bytes_u8(from);
    case I8:
    case NEAR:
        return (uint64_t)(int8_t)bytes_u8(from);
    case U16:
        return bytes_u16(from);
    case U64:
        return bytes_number(from, 8);
    default:
        return bytes_u32(from);
    }
}

cil_instruction cil_decode(bytes code, uint32_t offset)
{
    const cil_instruction invalid = {.name = "an invalid opcode", .offset = offset};
    bytes from = bytes_from(code, offset);
    uint32_t index = bytes_u8(&from);
    if (index == 0xfe)
        index = 0x100 + bytes_u8(&from);
    if (index >= COUNT_OF(opcodes) || !opcodes[index].name)
        return invalid;
    const struct opcode *opcode = &opcodes[index];
    cil_instruction instruction = {.name = opcode->name,
                                   .operation = opcode->operation,
                                   .element = opcode->element,
                                   .flags = opcode->flags,
                                   .offset = offset,
                                   .operand = read_operand(&from, opcode),
                                   .has_target = opcode->form == NEAR || opcode->form == FAR};
    if (opcode->form == CASES)
        instruction.cases = bytes_take(&from, 4 * instruction.operand);
    instruction.next = (uint32_t)(code.left - from.left);
    if (instruction.has_target)
        instruction.operand = (uint32_t)(instruction.next + instruction.operand);
    return from.failed ? invalid : instruction;
}

uint32_t cil_case_target(const cil_instruction *instruction, uint32_t index)
{
    bytes entry = bytes_from(instruction->cases, (uint64_t)4 * index);
    return instruction->next + bytes_u32(&entry);
}
