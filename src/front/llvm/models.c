/* The build compiles the models for Linux on x86, and embeds both that bitcode and their text. For
 * any other target, a model's file is compiled when the first of its names is needed. Clang then
 * gets right all that the calling convention decides, such as va_list, long double and how structs
 * are returned. What the C library decides is the business of portability.c. */
#include "front/llvm/models.h"

#include "base/words.h"
#include "front/llvm/compile.h"
#include "front/llvm/portability.h"
#include "front/llvm/read.h"

#include <llvm-c/DebugInfo.h>

/* A platform's own model of a name takes the place of the one that it would borrow. */
static bool serves_program(const linker *linker, const embedded_model *model, const char *name)
{
    const platform *platform = linker->platform;
    if (model->platform)
        return platform->models && strcmp(model->platform, platform->models) == 0;
    if (is_for_embedded_libraries(model->name))
        return !platform->models && linker->target.library == LIBRARY_EMBEDDED;
    return !platform->models || (has_listed_prefix(name, platform->borrowed_models, strncmp) &&
                                 !string_map_get(&linker->model_symbols, name));
}

void index_models(linker *linker)
{
    for (const embedded_model *model = embedded_models; model->name; model++) {
        if (model->pointer_width != linker->program->pointer_width)
            continue;
        for (const char *name = model->symbols; *name; name += strlen(name) + 1)
            if (serves_program(linker, model, name))
                string_map_put(&linker->model_symbols, name,
                               (uint64_t)(model - embedded_models) + 1);
    }
}

/* RISC-V's triple does not say which registers carry the arguments; this flag of a module does. */
static const char *abi_of(linker *linker, LLVMModuleRef module)
{
    LLVMMetadataRef flag = LLVMGetModuleFlag(module, "target-abi", strlen("target-abi"));
    unsigned length = 0;
    const char *name =
        flag ? LLVMGetMDString(LLVMMetadataAsValue(linker->context, flag), &length) : NULL;
    return name ? arena_format(&linker->arena, "%.*s", (int)length, name) : NULL;
}

/* A platform's models use no C library, so on a like target only va_list can differ from x86's. */
static LLVMModuleRef open_if_portable(linker *linker, const embedded_model *model)
{
    if (!linker->platform->models || linker->program->is_big_endian)
        return NULL;
    LLVMModuleRef module = open_model(linker->context, model);
    for (LLVMValueRef at = module ? LLVMGetFirstFunction(module) : NULL; at;
         at = LLVMGetNextFunction(at))
        if (has_prefix(LLVMGetValueName2(at, &(size_t){0}), "llvm.va_"))
            return NULL;
    return module;
}

/* NULL if it does not compile for the target. */
static LLVMModuleRef open_row(linker *linker, uint64_t row)
{
    if (map_get(&linker->failed_models, row))
        return NULL;
    LLVMModuleRef module = map_get_pointer(&linker->model_modules, row);
    if (module)
        return module;
    const embedded_model *model = &embedded_models[row - 1];
    module = linker->target.library == LIBRARY_GLIBC_X86 ? open_model(linker->context, model)
                                                         : open_if_portable(linker, model);
    if (!module && linker->target.library != LIBRARY_GLIBC_X86) {
        model_request request = {.clang = clang_program(linker->request),
                                 .cache = linker->request->cache,
                                 .name = model->name,
                                 .triple = linker->triple,
                                 .abi = abi_of(linker, linker->modules.items->module),
                                 .library = linker->target.library};
        module = compile_model(linker->context, &request, linker->limits.deadline);
    }
    map_put(&linker->failed_models, row, !module);
    map_put_pointer(&linker->model_modules, row, module);
    if (module)
        vec_push(&linker->modules, (linked_module){module, model->name, NULL, true, NULL});
    return module;
}

LLVMValueRef find_model(linker *linker, const char *name)
{
    name = modelled_name(linker->target.library, name);
    uint64_t row = string_map_get(&linker->model_symbols, name);
    LLVMModuleRef module = row ? open_row(linker, row) : NULL;
    if (!module)
        return NULL;
    LLVMValueRef found = LLVMGetNamedFunction(module, name);
    found = found ? found : LLVMGetNamedGlobal(module, name);
    return found ? found : LLVMGetNamedGlobalAlias(module, name, strlen(name));
}

const char *why_model_is_withheld(linker *linker, const char *name)
{
    uint64_t row = string_map_get(&linker->model_symbols, name);
    if (!row || linker->target.library == LIBRARY_GLIBC_X86)
        return NULL;
    const embedded_model *model = &embedded_models[row - 1];
    if (!model->platform && !model_holds_for(linker->target.library, model->name, name))
        return arena_format(&linker->program->arena,
                            "%s is called, whose types and constants are not known for the C "
                            "library of %s",
                            name, linker->triple);
    if (open_row(linker, row))
        return NULL;
    return arena_format(&linker->program->arena,
                        "%s is called, and clang could not compile its model for %s", name,
                        linker->triple);
}
