/* Recognises kernel code, and orders the steps. The module's own code is lowered first, because the
 * models ask about its types and about which members it uses. */
#include "front/llvm/linux/linux.h"

#include "front/llvm/compile.h"

#include <assert.h>

static const char *section_of(LLVMValueRef global)
{
    const char *section = LLVMGetSection(global);
    return section ? section : "";
}

bool is_kernel_code(LLVMModuleRef module, const source_unit *unit)
{
    if (LLVMPointerSize(LLVMGetModuleDataLayout(module)) != sizeof(uint64_t))
        return false;
    for (LLVMValueRef at = LLVMGetFirstGlobal(module); at; at = LLVMGetNextGlobal(at))
        if (is_listed(section_of(at), ".modinfo .discard.addressable .exitcall.exit .init.data"))
            return true;
    return is_compiled_for_linux(unit);
}

ir_operand model_address(linker *linker, const char *name)
{
    LLVMValueRef model = find_definition(linker, name);
    assert(model);
    ir_operand callee = symbol_address(linker, model);
    /* Traces name the model that does a step. */
    linker->program->functions.items[callee.index]->name = name + strlen("__memprove_");
    return callee;
}

ir_operand call_model(linker *linker, ir_builder *builder, const char *name,
                      const ir_operand *arguments, uint32_t count, unsigned result_width)
{
    return ir_emit_call(builder, model_address(linker, name), arguments, count, result_width);
}

static const ir_function *function_of(linker *linker, LLVMValueRef value)
{
    if (!value || !LLVMIsAGlobalValue(value) || !LLVMIsAFunction(resolve_symbol(linker, value)))
        return NULL;
    uint32_t index = symbol_address(linker, value).index;
    return linker->program->functions.items[index];
}

/* Built into the kernel, a driver names its init function in assembly, in a section .initcallN. */
static LLVMValueRef built_in_init(linker *linker, LLVMModuleRef module)
{
    size_t length = 0;
    const char *code = LLVMGetModuleInlineAsm(module, &length);
    const char *name = length ? strstr(code, "\".initcall") : NULL;
    name = name ? strstr(name, ".long") : NULL;
    if (!name)
        return NULL;
    name += strlen(".long");
    name += strspn(name, " \t");
    name = arena_format(&linker->arena, "%.*s", (int)strcspn(name, " \t-\n"), name);
    return LLVMGetNamedFunction(module, name);
}

static LLVMValueRef built_in_exit(LLVMModuleRef module)
{
    for (LLVMValueRef at = LLVMGetFirstGlobal(module); at; at = LLVMGetNextGlobal(at))
        if (strcmp(section_of(at), ".exitcall.exit") == 0)
            return LLVMGetInitializer(at);
    return NULL;
}

/* Steps inside the kernel's headers are folded away like those inside a model. */
static void mark_header_functions(linker *linker, LLVMModuleRef module)
{
    for (LLVMValueRef at = LLVMGetFirstFunction(module); at; at = LLVMGetNextFunction(at)) {
        uint64_t index = map_get(&linker->indices, (uintptr_t)at);
        if (index && !LLVMIsDeclaration(at) && is_from_header(at))
            linker->program->functions.items[index - 1]->is_model = true;
    }
}

bool lower_linux_module(linker *linker)
{
    LLVMValueRef init = find_definition(linker, "init_module");
    LLVMValueRef exit = find_definition(linker, "cleanup_module");
    for (uint32_t i = 0; !init && i < linker->modules.count; i++) {
        init = built_in_init(linker, linker->modules.items[i].module);
        exit = init ? built_in_exit(linker->modules.items[i].module) : NULL;
    }
    const ir_function *start = function_of(linker, init), *end = function_of(linker, exit);
    if (!lower_pending(linker, false))
        return false;
    survey_members(linker);
    vec_each (module, &linker->modules)
        if (!module->is_model)
            mark_header_functions(linker, module->module);
    driver_list drivers = find_drivers(linker);
    add_readiness(linker, start, &drivers);
    add_default_bodies(linker);
    linker->program->doubts_outside_indices = true;
    linker->program->outside_frees_nothing = start != NULL;
    if (start && !find_definition(linker, "main"))
        add_life_cycle(linker, &drivers, start, end);
    free_drivers(&drivers);
    return lower_pending(linker, true);
}
