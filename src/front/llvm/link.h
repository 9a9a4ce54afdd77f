/* Resolves names across the program's modules and the models, and gives each function and global
 * that is needed its place in the program. The modules themselves are never merged. */
#ifndef FRONT_LLVM_LINK_H
#define FRONT_LLVM_LINK_H

#include "front/llvm/linker.h"

/* False, with the cause in the linker's error, if the module does not fit the others. */
bool link_module(linker *linker, linked_module module);
/* Lowers what is queued, and what that leads to. False if time runs out. */
bool lower_pending(linker *linker, bool with_models);
/* The request's units are the first modules. */
uint32_t module_index(const linker *linker, LLVMValueRef global);
linked_module module_of(const linker *linker, LLVMValueRef global);

/* The function or variable that a global value or an alias stands for in the whole program. */
LLVMValueRef resolve_symbol(linker *linker, LLVMValueRef global);
/* Its address. The first request queues it for lowering. */
ir_operand symbol_address(linker *linker, LLVMValueRef global);
/* The definition of this name in the program or the models, or NULL. */
LLVMValueRef find_definition(linker *linker, const char *name);
/* The name without LLVM's marks; empty if it has none. */
const char *symbol_name(LLVMValueRef value);
/* The name by which it is linked: another only for a variable of the C library with several. */
const char *linked_name(const linker *linker, LLVMValueRef global);
bool is_exported(LLVMValueRef global);
/* The attribute of the functions that borrowed.h adds. */
#define BORROWED_MARK "memprove.borrowed"
/* Whether a header under a folder "include" defines it, or it has that mark. */
bool is_from_header(LLVMValueRef function);
/* The first global in any of the listed sections, or NULL. */
LLVMValueRef global_in_sections(LLVMModuleRef module, const char *sections);

#endif
