/* Resolves names across the program's modules and the models, and gives each function and global
 * that is needed its place in the program. The modules themselves are never merged. */
#ifndef FRONT_LLVM_LINK_H
#define FRONT_LLVM_LINK_H

#include "base/limits.h"
#include "base/text.h"
#include "base/words.h"
#include "front/llvm/debug.h"
#include "front/llvm/platform.h"
#include "front/llvm/target.h"
#include "ir/build.h"

#include <llvm-c/Target.h>

typedef struct linked_module {
    LLVMModuleRef module;
    const char *path, *directory;
    bool is_model;
    const char *printed; /* its declarations, once they are needed; see prototypes.h */
} linked_module;

/* A function whose body, or a global whose initialiser, has yet to be lowered. */
typedef struct pending_symbol {
    LLVMValueRef value;
    uint32_t index;
} pending_symbol;

/* Maps with LLVM's objects as keys hold an index plus 1, unless they say otherwise. */
struct linker {
    ir_program *program;
    const struct load_request *request;
    LLVMContextRef context;
    LLVMTargetDataRef layout;
    const char *triple;
    target_machine target;
    debug_reader debug;
    arena arena;
    text *error;
    limits limits;
    const platform *platform; /* the request's if the program is for it, else one of zeros */
    assembly_meaning (*read_assembly)(const assembly_text *instruction); /* may be NULL */
    query_handler queries;

    VEC(linked_module) modules;
    string_map symbols;       /* the best definition of an exported name, else a declaration */
    string_map model_symbols; /* a row of embedded_models, plus 1 */
    map model_modules;        /* by that row */
    map resolved;             /* the value that stands for a declaration or a replaced definition */
    map indices;              /* in the program's functions or globals */
    map labels;               /* the number that stands for a block's address */
    map weak_getters;         /* by symbol, the function that gives its address */
    map shapes;               /* by type, a shape */
    map promises;             /* by declaration */
    VEC(pending_symbol) pending;
};

/* False, with the cause in the linker's error, if the module does not fit the others. */
bool link_module(linker *linker, linked_module module);
void index_models(linker *linker);
/* Lowers what is queued, and what that leads to. False if time runs out. */
bool lower_pending(linker *linker, bool with_models);
linked_module module_of(const linker *linker, LLVMValueRef global);

/* The function or variable that a global value or an alias stands for in the whole program. */
LLVMValueRef resolve_symbol(linker *linker, LLVMValueRef global);
/* Its address. The first request queues it for lowering. */
ir_operand symbol_address(linker *linker, LLVMValueRef global);
/* The definition of this name in the program or the models, or NULL. */
LLVMValueRef find_definition(linker *linker, const char *name);
/* The name without LLVM's marks; empty if it has none. */
const char *symbol_name(LLVMValueRef value);
bool is_exported(LLVMValueRef global);
/* Whether a header under a folder "include" defines it. */
bool is_from_header(LLVMValueRef function);
/* The first global in any of the listed sections, or NULL. */
LLVMValueRef global_in_sections(LLVMModuleRef module, const char *sections);

#endif
