/* A function is borrowed only if it stands alone: with all that it calls, it is small, uses no
 * variable of its file, calls nothing through a pointer, and does not step back from a member to a
 * struct that the models may not have made. All else in its file becomes private. */
#include "front/llvm/borrowed.h"

#include "front/llvm/link.h"
#include "front/llvm/read.h"

enum { MOST_INSTRUCTIONS = 1000, DEEPEST_CALL = 8 };

static bool has_model(const linker *linker, LLVMValueRef function)
{
    return string_map_get(&linker->model_symbols, symbol_name(function)) != 0;
}

static bool is_wanted(const linker *linker, const char *name)
{
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the map holds numbers
    LLVMValueRef known = (LLVMValueRef)(uintptr_t)string_map_get(&linker->symbols, name);
    return known && LLVMIsAFunction(known) && LLVMIsDeclaration(known) && !has_model(linker, known);
}

static bool steps_back(LLVMValueRef instruction)
{
    LLVMValueRef index = LLVMIsAGetElementPtrInst(instruction)
                             ? LLVMIsAConstantInt(LLVMGetOperand(instruction, 1))
                             : NULL;
    return index && LLVMConstIntGetSExtValue(index) < -1;
}

static bool is_plain_operand(LLVMValueRef operand)
{
    while (LLVMIsAConstantExpr(operand))
        operand = LLVMGetOperand(operand, 0);
    return !LLVMIsAGlobalValue(operand) ||
           (LLVMIsAGlobalVariable(operand) && LLVMIsGlobalConstant(operand));
}

static bool stands_alone(const linker *linker, LLVMValueRef function, int depth, int *budget);

/* A variadic function is taken for one that prints. */
static bool is_plain_callee(const linker *linker, LLVMValueRef callee, int depth, int *budget)
{
    if (!LLVMIsAFunction(callee))
        return LLVMIsAInlineAsm(callee) != NULL;
    if (has_model(linker, callee) || LLVMGetIntrinsicID(callee))
        return true;
    if (LLVMIsDeclaration(callee))
        return LLVMIsFunctionVarArg(LLVMGlobalGetValueType(callee)) ||
               has_listed_prefix(symbol_name(callee), linker->platform->build_failures, strncmp);
    return depth < DEEPEST_CALL && stands_alone(linker, callee, depth + 1, budget);
}

static bool stands_alone(const linker *linker, LLVMValueRef function, int depth, int *budget)
{
    for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block;
         block = LLVMGetNextBasicBlock(block))
        for (LLVMValueRef at = LLVMGetFirstInstruction(block); at;
             at = LLVMGetNextInstruction(at)) {
            bool is_call = LLVMIsACallInst(at) || LLVMIsACallBrInst(at);
            if (--*budget < 0 || steps_back(at) ||
                (is_call && !is_plain_callee(linker, LLVMGetCalledValue(at), depth, budget)))
                return false;
            for (int i = 0; i < LLVMGetNumOperands(at) - is_call; i++)
                if (!is_plain_operand(LLVMGetOperand(at, (unsigned)i)))
                    return false;
        }
    return true;
}

static void make_private(LLVMValueRef global)
{
    if (!LLVMIsDeclaration(global) && is_exported(global))
        LLVMSetLinkage(global, LLVMInternalLinkage);
}

/* Returns whether any function stays visible. */
static bool keep_small_functions(linker *linker, LLVMModuleRef module)
{
    bool has_any = false;
    LLVMAttributeRef mark =
        LLVMCreateStringAttribute(linker->context, BORROWED_MARK, strlen(BORROWED_MARK), "", 0);
    for (LLVMValueRef at = LLVMGetFirstFunction(module); at; at = LLVMGetNextFunction(at)) {
        if (LLVMIsDeclaration(at))
            continue;
        int budget = MOST_INSTRUCTIONS;
        LLVMAddAttributeAtIndex(at, LLVMAttributeFunctionIndex, mark);
        if (is_exported(at) && is_wanted(linker, symbol_name(at)) &&
            stands_alone(linker, at, 0, &budget))
            has_any = true;
        else
            make_private(at);
    }
    for (LLVMValueRef at = LLVMGetFirstGlobal(module); at; at = LLVMGetNextGlobal(at))
        make_private(at);
    for (LLVMValueRef at = LLVMGetFirstGlobalAlias(module); at; at = LLVMGetNextGlobalAlias(at))
        make_private(at);
    LLVMSetModuleInlineAsm2(module, "", 0);
    return has_any;
}

static void borrow_from(linker *linker, source_unit unit)
{
    load_request request = *linker->request;
    request.units = &unit;
    request.unit_count = 1;
    LLVMModuleRef module = NULL;
    text headers = {0}, error = {0};
    if (read_modules(&request, linker->context, &module, &headers, &error) == LOAD_OK &&
        keep_small_functions(linker, module))
        link_module(linker, (linked_module){module, unit.path, unit.directory, false, NULL});
    vec_free(&headers);
    vec_free(&error);
}

void borrow_functions(linker *linker)
{
    const load_request *request = linker->request;
    if (!linker->platform->find_sources || request->is_only_read)
        return;
    word_list names = {0};
    for (uint32_t i = 0; i < request->unit_count; i++)
        for (LLVMValueRef at = LLVMGetFirstFunction(linker->modules.items[i].module); at;
             at = LLVMGetNextFunction(at))
            if (LLVMIsDeclaration(at) && is_wanted(linker, symbol_name(at)))
                vec_push(&names, symbol_name(at));
    word_list paths = linker->platform->find_sources(request->units, &names, &linker->arena);
    vec_each (path, &paths) {
        source_unit unit = request->units[0];
        unit.path = *path;
        borrow_from(linker, unit);
    }
    vec_free(&paths);
    vec_free(&names);
}
