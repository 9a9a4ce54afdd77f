/* A file as a linker sees it: the names that it defines and needs. Whoever plans a link reads them
 * here, and says where the real linker would bind a name otherwise than by strength and order. */
#ifndef FRONT_LLVM_SYMBOLS_H
#define FRONT_LLVM_SYMBOLS_H

#include "base/vec.h"

#include <llvm-c/Types.h>
#include <stdbool.h>

enum {
    SYMBOL_DEFINED = 1,
    SYMBOL_WEAK = 2,
    SYMBOL_TENTATIVE = 4, /* a variable without an initialiser, which is also weak */
    SYMBOL_HIDDEN = 8,    /* not seen outside its shared library or executable */
    SYMBOL_WRITABLE = 16, /* a variable that is not const */
};

typedef struct file_symbol {
    const char *name;
    unsigned traits;
} file_symbol;

/* Its strings live in the arena that it names. The caller frees the vector. */
typedef struct file_summary {
    arena *arena;
    VEC(file_symbol) symbols; /* static ones are left out */
    const char *digest;       /* equal for two compilations that gave the same code */
    const char *layout;       /* equal for files that can be linked */
    /* It has a constructor, or data for a section of its own, such as a table of vectors. */
    bool acts_unasked;
} file_summary;

typedef struct symbol_change {
    uint32_t unit;
    const char *name;
    const char *new_name; /* NULL: the unit's definition gives way to another file's */
} symbol_change;

void summarise_module(LLVMModuleRef module, file_summary *summary);
void change_symbol(LLVMModuleRef module, const symbol_change *change);

#endif
