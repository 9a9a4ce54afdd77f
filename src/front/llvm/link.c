/* A name means, in this order: the program's strong definition, its weak or tentative one, a model,
 * an inline body that promises a definition elsewhere, and last a declaration. */
#include "front/llvm/link.h"

#include "front/llvm/harness/file_local.h"
#include "front/llvm/models.h"
#include "front/llvm/read.h"

#include <llvm-c/DebugInfo.h>

enum { LONGEST_ALIAS_CHAIN = 32 };

typedef enum strength { DECLARED, INLINE_ONLY, WEAK, STRONG } strength;

/* A call of these is the error, whatever body a program gives them. */
static const char always_modelled[] = "reach_error __VERIFIER_error";

const char *symbol_name(LLVMValueRef value)
{
    size_t length = 0;
    const char *name = LLVMGetValueName2(value, &length);
    return length ? name + (name[0] == '\1') : "";
}

bool is_exported(LLVMValueRef global)
{
    LLVMLinkage linkage = LLVMGetLinkage(global);
    return linkage != LLVMInternalLinkage && linkage != LLVMPrivateLinkage &&
           linkage != LLVMAppendingLinkage;
}

static strength strength_of(LLVMValueRef global)
{
    if (LLVMIsDeclaration(global))
        return DECLARED;
    if (LLVMGetLinkage(global) == LLVMAvailableExternallyLinkage)
        return INLINE_ONLY;
    return LLVMGetLinkage(global) == LLVMExternalLinkage ? STRONG : WEAK;
}

static LLVMValueRef exported_symbol(const linker *linker, const char *name)
{
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the map holds numbers
    return (LLVMValueRef)(uintptr_t)string_map_get(&linker->symbols, name);
}

uint32_t module_index(const linker *linker, LLVMValueRef global)
{
    uint32_t i = 0;
    while (linker->modules.items[i].module != LLVMGetGlobalParent(global))
        i++;
    return i;
}

linked_module module_of(const linker *linker, LLVMValueRef global)
{
    return linker->modules.items[module_index(linker, global)];
}

static uint64_t variable_size(const linker *linker, LLVMValueRef global)
{
    LLVMTypeRef type = LLVMGlobalGetValueType(global);
    return LLVMTypeIsSized(type) ? LLVMABISizeOfType(linker->layout, type) : 0;
}

const char *linked_name(const linker *linker, LLVMValueRef global)
{
    /* glibc has several names for these variables, and reads them by the second. */
    static const char *const other_names[][2] = {
        {"environ", "__environ"},
        {"_environ", "__environ"},
        {"program_invocation_short_name", "__progname"},
        {"__progname_full", "program_invocation_name"},
        {"tzname", "__tzname"},
        {"timezone", "__timezone"},
        {"daylight", "__daylight"},
    };
    const char *name = symbol_name(global);
    if (!LLVMIsAGlobalVariable(global) || !is_exported(global))
        return name;
    LLVMValueRef own = exported_symbol(linker, name);
    for (size_t i = 0; i < COUNT_OF(other_names); i++)
        if (!strcmp(name, other_names[i][0]) && (!own || LLVMIsDeclaration(own)))
            return other_names[i][1];
    return name;
}

static bool add_symbol(linker *linker, LLVMValueRef global)
{
    const char *name = symbol_name(global);
    if (!is_exported(global))
        return true;
    LLVMValueRef known = exported_symbol(linker, name);
    if (known && strength_of(known) == STRONG && strength_of(global) == STRONG) {
        text_format(linker->error, "%s is defined in both %s and %s; all files form one program",
                    name, module_of(linker, known).path, module_of(linker, global).path);
        return false;
    }
    if (!known || strength_of(global) > strength_of(known) ||
        (strength_of(global) == strength_of(known) &&
         LLVMGetLinkage(global) != LLVMWeakAnyLinkage &&
         variable_size(linker, global) > variable_size(linker, known)))
        string_map_put(&linker->symbols, name, (uintptr_t)global);
    if (!exported_symbol(linker, linked_name(linker, global)))
        string_map_put(&linker->symbols, linked_name(linker, global), (uintptr_t)global);
    return true;
}

static bool check_target(linker *linker, linked_module module)
{
    ir_program *program = linker->program;
    LLVMTargetDataRef layout = LLVMGetModuleDataLayout(module.module);
    const char *triple = LLVMGetTarget(module.module);
    unsigned width = LLVMPointerSize(layout) * 8;
    bool is_big_endian = LLVMByteOrder(layout) == LLVMBigEndian;
    if (width != 32 && width != 64) {
        text_format(linker->error, "%s is for %s; memprove needs a target of 32 or 64 bits",
                    module.path, triple);
        return false;
    }
    target_machine target = target_of_triple(triple, width);
    if (!linker->layout) {
        linker->layout = layout;
        linker->triple = triple;
        linker->target = target;
        program->pointer_width = (uint8_t)width;
        program->is_big_endian = is_big_endian;
    }
    if (width != program->pointer_width)
        text_format(linker->error, "%s has pointers of %u bits, but %s of %u", module.path, width,
                    linker->modules.items[0].path, program->pointer_width);
    else if (is_big_endian != program->is_big_endian || target.family != linker->target.family)
        text_format(linker->error, "%s is for %s, but %s for %s", module.path, triple,
                    linker->modules.items[0].path, linker->triple);
    else
        return true;
    return false;
}

bool link_module(linker *linker, linked_module module)
{
    bool fits = check_target(linker, module);
    LLVMModuleRef from = module.module;
    vec_push(&linker->modules, module);
    for (LLVMValueRef at = LLVMGetFirstFunction(from); at && fits; at = LLVMGetNextFunction(at))
        fits = add_symbol(linker, at);
    for (LLVMValueRef at = LLVMGetFirstGlobal(from); at && fits; at = LLVMGetNextGlobal(at))
        fits = add_symbol(linker, at);
    for (LLVMValueRef at = LLVMGetFirstGlobalAlias(from); at && fits;
         at = LLVMGetNextGlobalAlias(at))
        fits = add_symbol(linker, at);
    return fits;
}

LLVMValueRef find_definition(linker *linker, const char *name)
{
    LLVMValueRef own = exported_symbol(linker, name);
    if (own && strength_of(own) >= WEAK && !is_listed(name, always_modelled))
        return own;
    LLVMValueRef model = find_model(linker, name);
    return model || !own || LLVMIsDeclaration(own) ? model : own;
}

bool is_from_header(LLVMValueRef function)
{
    if (LLVMGetStringAttributeAtIndex(function, LLVMAttributeFunctionIndex, BORROWED_MARK,
                                      strlen(BORROWED_MARK)))
        return true;
    unsigned length = 0;
    const char *file = LLVMGetDebugLocFilename(function, &length);
    return length && file[length - 1] == 'h' &&
           memmem(file, length, "include/", strlen("include/"));
}

LLVMValueRef global_in_sections(LLVMModuleRef module, const char *sections)
{
    for (LLVMValueRef at = LLVMGetFirstGlobal(module); at; at = LLVMGetNextGlobal(at))
        if (LLVMGetSection(at) && is_listed(LLVMGetSection(at), sections))
            return at;
    return NULL;
}

/* Clang renames an inline wrapper of a library function to NAME.inline. */
static LLVMValueRef find_replacement(linker *linker, LLVMValueRef function)
{
    const char *name = symbol_name(function);
    const char *suffix = strstr(name, ".inline");
    if (suffix) {
        name = arena_format(&linker->arena, "%.*s", (int)(suffix - name), name);
        LLVMValueRef model = find_model(linker, name);
        return model || !linker->platform->headers_are_library ? model
                                                               : exported_symbol(linker, name);
    }
    if (!linker->platform->headers_are_library || module_of(linker, function).is_model)
        return NULL;
    return is_from_header(function) ? find_model(linker, name) : NULL;
}

static LLVMValueRef resolve_name(linker *linker, LLVMValueRef global)
{
    const char *name = linked_name(linker, global);
    if (!is_exported(global)) {
        LLVMValueRef model = LLVMIsAFunction(global) ? find_replacement(linker, global) : NULL;
        return model ? model : global;
    }
    LLVMValueRef own = exported_symbol(linker, name);
    if (own && LLVMIsDeclaration(own) && !module_of(linker, global).is_model &&
        why_model_is_withheld(linker, name))
        return own;
    LLVMValueRef found = find_definition(linker, name);
    for (uint32_t i = 0; !found && i < linker->modules.count; i++)
        found = find_file_local(linker->modules.items[i].module, name);
    if (!found && !exported_symbol(linker, name))
        string_map_put(&linker->symbols, name, (uintptr_t)global);
    return found ? found : exported_symbol(linker, name);
}

LLVMValueRef resolve_symbol(linker *linker, LLVMValueRef global)
{
    LLVMValueRef found = map_get_pointer(&linker->resolved, (uintptr_t)global);
    if (found)
        return found;
    found = resolve_name(linker, global);
    for (int i = 0; i < LONGEST_ALIAS_CHAIN && LLVMIsAGlobalAlias(found) &&
                    LLVMIsAGlobalValue(LLVMAliasGetAliasee(found));
         i++)
        found = resolve_name(linker, LLVMAliasGetAliasee(found));
    map_put_pointer(&linker->resolved, (uintptr_t)global, found);
    return found;
}

/* The functions of <immintrin.h> and the like have no lines, so their callers' must serve. */
static bool is_compilers_own(LLVMValueRef function)
{
    unsigned kind = LLVMGetEnumAttributeKindForName("alwaysinline", strlen("alwaysinline"));
    return !is_exported(function) && !LLVMGetSubprogram(function) &&
           LLVMGetEnumAttributeAtIndex(function, LLVMAttributeFunctionIndex, kind) &&
           LLVMGetNamedMetadataNumOperands(LLVMGetGlobalParent(function), "llvm.dbg.cu");
}

static uint32_t add_function(linker *linker, LLVMValueRef value)
{
    linked_module module = module_of(linker, value);
    ir_function *function = ir_add_function(linker->program, symbol_name(value));
    function->is_model = module.is_model;
    function->is_exported = is_exported(value) && strength_of(value) != INLINE_ONLY;
    function->is_hidden = LLVMGetVisibility(value) == LLVMHiddenVisibility;
    function->unit = module_index(linker, value);
    if (LLVMIsAFunction(value)) {
        if (module.is_model && !LLVMIsDeclaration(value))
            read_body(value);
        debug_variable source = debug_function(&linker->debug, module.directory, value);
        function->is_interrupt = LLVMGetStringAttributeAtIndex(value, LLVMAttributeFunctionIndex,
                                                               "interrupt", strlen("interrupt"));
        function->type = source.type;
        function->location = source.location;
        function->is_model |= is_compilers_own(value);
    }
    if (!function->location.file && !LLVMIsDeclaration(value))
        function->location.file = arena_string(&linker->program->arena, module.path);
    return function->index;
}

static uint32_t add_global(linker *linker, LLVMValueRef value)
{
    linked_module module = module_of(linker, value);
    debug_variable source = debug_global(&linker->debug, module.directory, value);
    const char *name = LLVMGetLinkage(value) == LLVMPrivateLinkage ? NULL : symbol_name(value);
    uint32_t index;
    ir_global *global = ir_add_global(linker->program, source.name ? source.name : name,
                                      variable_size(linker, value), &index);
    global->type = source.type;
    global->location = source.location;
    global->alignment = MAX(LLVMGetAlignment(value), 1);
    global->is_constant = LLVMIsGlobalConstant(value);
    global->is_exported = is_exported(value);
    global->is_model = module.is_model;
    global->is_defined = !LLVMIsDeclaration(value);
    if (LLVMGetSection(value) && *LLVMGetSection(value))
        global->section = arena_string(&linker->program->arena, LLVMGetSection(value));
    return index;
}

ir_operand symbol_address(linker *linker, LLVMValueRef global)
{
    LLVMValueRef value = resolve_symbol(linker, global);
    bool is_variable = LLVMIsAGlobalVariable(value);
    uint32_t index = (uint32_t)map_get(&linker->indices, (uintptr_t)value) - 1;
    if (index == IR_NONE) {
        index = is_variable ? add_global(linker, value) : add_function(linker, value);
        map_put(&linker->indices, (uintptr_t)value, (uint64_t)index + 1);
        vec_push(&linker->pending, (pending_symbol){value, index});
    }
    return is_variable
               ? ir_global_address(linker->program, index, 0)
               : ir_function_address(linker->program, linker->program->functions.items[index]);
}
