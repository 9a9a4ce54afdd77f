/* What a platform may ask of the front end, put in terms of the IR. */
#include "front/llvm/platform.h"

#include "front/llvm/constants.h"
#include "front/llvm/load.h"

static ir_function *require_value(linker *linker, LLVMValueRef value)
{
    if (!value || !LLVMIsAGlobalValue(value) || !LLVMIsAFunction(resolve_symbol(linker, value)))
        return NULL;
    uint32_t index = symbol_address(linker, value).index;
    return linker->program->functions.items[index];
}

ir_function *require_function(linker *linker, const char *name)
{
    return require_value(linker, find_definition(linker, name));
}

ir_function *require_function_of_file(linker *linker, uint32_t file, const char *name)
{
    return require_value(linker, LLVMGetNamedFunction(linker->modules.items[file].module, name));
}

ir_function *require_function_in_section(linker *linker, uint32_t file, const char *section)
{
    LLVMValueRef global = global_in_sections(linker->modules.items[file].module, section);
    return global ? require_value(linker, LLVMGetInitializer(global)) : NULL;
}

void require_section(linker *linker, const char *section)
{
    for (uint32_t i = 0; i < linker->request->unit_count; i++)
        for (LLVMValueRef at = LLVMGetFirstGlobal(linker->modules.items[i].module); at;
             at = LLVMGetNextGlobal(at))
            if (LLVMGetSection(at) && is_listed(LLVMGetSection(at), section))
                symbol_address(linker, at);
}

/* The files are linked before any model is opened. */
uint32_t file_count(const linker *linker)
{
    uint32_t count = 0;
    while (count < linker->modules.count && !linker->modules.items[count].is_model)
        count++;
    return count;
}

const char *file_assembly(const linker *linker, uint32_t file)
{
    size_t length = 0;
    const char *code = LLVMGetModuleInlineAsm(linker->modules.items[file].module, &length);
    return length ? code : "";
}

const char *file_target(const linker *linker, uint32_t file)
{
    return LLVMGetTarget(linker->modules.items[file].module);
}

const ir_type *record_named(const linker *linker, const char *name)
{
    return debug_record(&linker->debug, name);
}

/* NULL if the program does not need it, or something else stands for it. */
static ir_function *lowered_function(const linker *linker, LLVMValueRef function)
{
    uint64_t index = map_get(&linker->indices, (uintptr_t)function);
    return index ? linker->program->functions.items[index - 1] : NULL;
}

static void mark_header_functions(const linker *linker, LLVMModuleRef module)
{
    for (LLVMValueRef at = LLVMGetFirstFunction(module); at; at = LLVMGetNextFunction(at)) {
        ir_function *function = lowered_function(linker, at);
        if (function && !LLVMIsDeclaration(at) && is_from_header(at))
            function->is_model = true;
    }
}

bool lower_own_code(linker *linker)
{
    if (!lower_pending(linker, false))
        return false;
    for (uint32_t i = 0; linker->platform->headers_are_library && i < file_count(linker); i++)
        mark_header_functions(linker, linker->modules.items[i].module);
    return true;
}

static declaration describe_declaration(linker *linker, LLVMValueRef source, ir_function *function)
{
    LLVMTypeRef type = LLVMGlobalGetValueType(source);
    const shape *result = shape_of(linker, LLVMGetReturnType(type));
    uint8_t *widths = arena_array(&linker->arena, uint8_t, result->count + 1);
    for (uint32_t i = 0; i < result->count; i++)
        widths[i] = (uint8_t)result->parts[i].width;
    return (declaration){function, LLVMIsFunctionVarArg(type), widths, result->count};
}

declaration_list list_declarations(linker *linker)
{
    declaration_list found = {0};
    for (uint32_t i = 0; i < file_count(linker); i++) {
        LLVMModuleRef module = linker->modules.items[i].module;
        for (LLVMValueRef at = LLVMGetFirstFunction(module); at; at = LLVMGetNextFunction(at)) {
            ir_function *function = lowered_function(linker, at);
            if (function && !function->block_count)
                vec_push(&found, describe_declaration(linker, at, function));
        }
    }
    return found;
}

bool lower_models(linker *linker, query_handler queries)
{
    linker->queries = queries;
    return lower_pending(linker, true);
}
