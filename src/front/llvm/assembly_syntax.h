/* Splits the template of an inline assembly statement, in the GNU assembler's syntax, into
 * instructions. */
#ifndef FRONT_LLVM_ASSEMBLY_SYNTAX_H
#define FRONT_LLVM_ASSEMBLY_SYNTAX_H

#include "base/vec.h"

#include <stdbool.h>

enum { MOST_ARGUMENTS = 3 };

typedef enum argument_kind {
    ARGUMENT_OTHER,     /* a named register, a symbol, a computed address */
    ARGUMENT_OPERAND,   /* the statement's operand `number` */
    ARGUMENT_INDIRECT,  /* the memory that this operand points to */
    ARGUMENT_IMMEDIATE, /* `number` itself */
} argument_kind;

typedef struct assembly_argument {
    argument_kind kind;
    uint64_t number;
} assembly_argument;

typedef struct assembly_instruction {
    const char *mnemonic; /* without the prefixes lock and rep */
    bool is_repeated;
    const char *rest; /* the text after it */
    assembly_argument arguments[MOST_ARGUMENTS];
    uint32_t argument_count; /* may exceed MOST_ARGUMENTS */
} assembly_instruction;

typedef VEC(assembly_instruction) assembly_listing;

/* Leaves out comments, labels, other sections and directives that emit no code. Texts live in the
 * arena; the caller frees the vector. */
assembly_listing parse_assembly(const char *template, char comment_sign, arena *arena);

#endif
