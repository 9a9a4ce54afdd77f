/* Both jobs work on a module as clang wrote it, before any name is resolved. A definition is never
 * edited: it is swapped for a declaration, which the link then resolves like any other. */
#include "front/llvm/symbols.h"

#include "base/text.h"
#include "front/llvm/link.h"

#include <llvm-c/Core.h>
#include <llvm-c/blake3.h>

enum { DIGEST_BYTES = 16 };

static unsigned traits_of(LLVMValueRef global)
{
    LLVMLinkage linkage = LLVMGetLinkage(global);
    if (LLVMIsDeclaration(global) || linkage == LLVMAvailableExternallyLinkage)
        return linkage == LLVMExternalWeakLinkage ? SYMBOL_WEAK : 0;
    return SYMBOL_DEFINED | (linkage == LLVMExternalLinkage ? 0 : SYMBOL_WEAK) |
           (linkage == LLVMCommonLinkage ? SYMBOL_TENTATIVE : 0) |
           (LLVMIsAGlobalVariable(global) && !LLVMIsGlobalConstant(global) ? SYMBOL_WRITABLE : 0) |
           (LLVMGetVisibility(global) == LLVMHiddenVisibility ? SYMBOL_HIDDEN : 0);
}

static void add_symbol(file_summary *summary, LLVMValueRef global)
{
    if (is_exported(global) && !has_prefix(symbol_name(global), "llvm."))
        vec_push(&summary->symbols, (file_symbol){arena_string(summary->arena, symbol_name(global)),
                                                  traits_of(global)});
}

static bool acts_unasked(LLVMValueRef variable)
{
    const char *name = symbol_name(variable), *section = LLVMGetSection(variable);
    return is_listed(name, "llvm.global_ctors llvm.global_dtors") ||
           (section && *section && !has_prefix(name, "llvm.") && !LLVMIsDeclaration(variable));
}

static const char *digest_of(LLVMModuleRef module, arena *arena)
{
    char *listing = LLVMPrintModuleToString(module);
    llvm_blake3_hasher hasher;
    uint8_t bytes[DIGEST_BYTES];
    llvm_blake3_hasher_init(&hasher);
    llvm_blake3_hasher_update(&hasher, listing, strlen(listing));
    llvm_blake3_hasher_finalize(&hasher, bytes, sizeof bytes);
    LLVMDisposeMessage(listing);
    text digits = {0};
    for (size_t i = 0; i < sizeof bytes; i++)
        text_format(&digits, "%02x", bytes[i]);
    return text_finish(&digits, arena);
}

void summarise_module(LLVMModuleRef module, file_summary *summary)
{
    for (LLVMValueRef at = LLVMGetFirstFunction(module); at; at = LLVMGetNextFunction(at))
        add_symbol(summary, at);
    for (LLVMValueRef at = LLVMGetFirstGlobalAlias(module); at; at = LLVMGetNextGlobalAlias(at))
        add_symbol(summary, at);
    for (LLVMValueRef at = LLVMGetFirstGlobal(module); at; at = LLVMGetNextGlobal(at)) {
        add_symbol(summary, at);
        summary->acts_unasked |= acts_unasked(at);
    }
    summary->digest = digest_of(module, summary->arena);
    summary->layout = arena_string(summary->arena, LLVMGetDataLayoutStr(module));
}

static LLVMValueRef find_global(LLVMModuleRef module, const char *name)
{
    LLVMValueRef found = LLVMGetNamedFunction(module, name);
    found = found ? found : LLVMGetNamedGlobal(module, name);
    return found ? found : LLVMGetNamedGlobalAlias(module, name, strlen(name));
}

/* An alias names the body and not the symbol, so a body that has one stays, under another name. */
static void withdraw_definition(LLVMModuleRef module, LLVMValueRef global, const char *name)
{
    text other_name = {0};
    text_format(&other_name, "%s.replaced", name);
    LLVMSetValueName2(global, other_name.items, other_name.count);
    vec_free(&other_name);
    LLVMSetLinkage(global, LLVMInternalLinkage);
    LLVMTypeRef type = LLVMGlobalGetValueType(global);
    LLVMValueRef declaration = LLVMGetTypeKind(type) == LLVMFunctionTypeKind
                                   ? LLVMAddFunction(module, name, type)
                                   : LLVMAddGlobal(module, type, name);
    VEC(LLVMValueRef) aliases = {0};
    for (LLVMValueRef at = LLVMGetFirstGlobalAlias(module); at; at = LLVMGetNextGlobalAlias(at))
        if (LLVMAliasGetAliasee(at) == global)
            vec_push(&aliases, at);
    LLVMReplaceAllUsesWith(global, declaration);
    vec_each (alias, &aliases)
        LLVMAliasSetAliasee(*alias, global);
    if (!aliases.count && LLVMIsAFunction(global))
        LLVMDeleteFunction(global);
    vec_free(&aliases);
}

void change_symbol(LLVMModuleRef module, const symbol_change *change)
{
    LLVMValueRef global = find_global(module, change->name);
    LLVMValueRef namesake = change->new_name ? find_global(module, change->new_name) : NULL;
    if (!global)
        return;
    if (!change->new_name) {
        if (!LLVMIsDeclaration(global))
            withdraw_definition(module, global, change->name);
    } else if (namesake) {
        LLVMReplaceAllUsesWith(global, namesake);
        LLVMSetValueName2(global, "", 0);
    } else {
        LLVMSetValueName2(global, change->new_name, strlen(change->new_name));
    }
}
