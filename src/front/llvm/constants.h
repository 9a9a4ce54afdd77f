/* How LLVM's types split into registers, and the values of its constants. */
#ifndef FRONT_LLVM_CONSTANTS_H
#define FRONT_LLVM_CONSTANTS_H

#include "front/llvm/link.h"

enum { MOST_PARTS = 256 };

typedef struct part {
    uint64_t offset; /* bytes */
    unsigned width;
} part;

/* The scalars of a type in the order of their addresses, with wide ones in pieces of 64 bits, the
 * lowest first. */
typedef struct shape {
    part *parts;
    uint32_t count;
    bool is_supported; /* false if there are more than MOST_PARTS, or the type is exotic */
} shape;

const shape *shape_of(linker *linker, LLVMTypeRef type);
/* Of any precision, but no vector. */
bool is_float_type(LLVMTypeRef type);
uint64_t size_of(const linker *linker, LLVMTypeRef type);

/* Writes an operand for each part. False if that takes instructions, as a product of addresses. */
bool evaluate_constant(linker *linker, LLVMValueRef constant, ir_operand *parts);
ir_operand label_address(linker *linker, LLVMBasicBlockRef block);
void lower_initialiser(linker *linker, LLVMValueRef variable, ir_global *global);

#endif
