/* The state of loading one program: its modules, its target, and where each of their symbols has
 * gone in the IR. */
#ifndef FRONT_LLVM_LINKER_H
#define FRONT_LLVM_LINKER_H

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
    bool marks_members;       /* see ir/members.h */
    bool has_volatile_access; /* in the program's own code, so it may be firmware */

    VEC(linked_module) modules;
    string_map symbols;       /* the best definition of an exported name, else a declaration */
    string_map model_symbols; /* a row of embedded_models, plus 1 */
    map model_modules;        /* by that row */
    map failed_models;        /* likewise: 1 if it does not compile for the target */
    map resolved;             /* the value that stands for a declaration or a replaced definition */
    map indices;              /* in the program's functions or globals */
    map labels;               /* the number that stands for a block's address */
    map weak_getters;         /* by symbol, the function that gives its address */
    map shapes;               /* by type, a shape */
    map promises;             /* by declaration */
    VEC(pending_symbol) pending;
};

#endif
