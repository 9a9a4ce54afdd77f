/* Reads the files, links them, and lowers what the program's own functions lead to. */
#include "front/llvm/load.h"

#include "front/llvm/borrowed.h"
#include "front/llvm/compile.h"
#include "front/llvm/constants.h"
#include "front/llvm/jumps.h"
#include "front/llvm/models.h"
#include "front/llvm/read.h"
#include "ir/finding_kind.h"
#include "ir/members.h"

typedef struct ranked_function {
    uint64_t priority;
    uint32_t index;
} ranked_function;

typedef VEC(ranked_function) ranked_list;

/* LLVM would print its warnings, and exit on its errors. */
static void ignore_diagnostic(LLVMDiagnosticInfoRef diagnostic, void *context)
{
    (void)diagnostic;
    (void)context;
}

/* Nothing in the program needs to name a vector table, or a row of .init_array. */
static bool is_placed_for_others(const linker *linker, LLVMValueRef global)
{
    const char *section = LLVMGetSection(global);
    return linker->program->has_c_library && section && *section && !has_prefix(section, "llvm.");
}

static void require_definitions(linker *linker, LLVMModuleRef module)
{
    for (LLVMValueRef at = LLVMGetFirstFunction(module); at; at = LLVMGetNextFunction(at))
        if (!LLVMIsDeclaration(at) && LLVMGetLinkage(at) != LLVMAvailableExternallyLinkage &&
            !strstr(symbol_name(at), ".inline") &&
            !(linker->platform->headers_are_library && is_from_header(at)))
            symbol_address(linker, at);
    for (LLVMValueRef at = LLVMGetFirstGlobal(module); at; at = LLVMGetNextGlobal(at))
        if (!LLVMIsDeclaration(at) && (is_exported(at) || is_placed_for_others(linker, at)))
            symbol_address(linker, at);
    for (LLVMValueRef at = LLVMGetFirstGlobalAlias(module); at; at = LLVMGetNextGlobalAlias(at))
        if (is_exported(at) && LLVMIsAFunction(resolve_symbol(linker, at)))
            vec_push(&linker->program->aliases,
                     (ir_alias){arena_string(&linker->program->arena, symbol_name(at)),
                                symbol_address(linker, at).index});
}

/* Keeps the list sorted by priority, and within one priority in the order of the files. */
static void add_ranked(linker *linker, LLVMModuleRef module, const char *table, ranked_list *list)
{
    LLVMValueRef global = LLVMGetNamedGlobal(module, table);
    LLVMValueRef rows = global ? LLVMGetInitializer(global) : NULL;
    for (int i = 0; rows && i < LLVMGetNumOperands(rows); i++) {
        LLVMValueRef row = LLVMGetOperand(rows, (unsigned)i);
        ir_operand parts[MOST_PARTS];
        if (shape_of(linker, LLVMTypeOf(row))->count < 2 ||
            !evaluate_constant(linker, row, parts) || parts[1].kind != IR_FUNCTION)
            continue;
        uint32_t at = list->count;
        while (at && list->items[at - 1].priority > parts[0].value)
            at--;
        vec_insert(list, at, (ranked_function){parts[0].value, parts[1].index});
    }
}

/* A program may put the addresses into the loader's sections itself. */
static void add_placed(linker *linker, LLVMModuleRef module, const char *sections,
                       ranked_list *list)
{
    enum { LAST_PRIORITY = 65535 };
    for (LLVMValueRef at = LLVMGetFirstGlobal(module); at; at = LLVMGetNextGlobal(at)) {
        const char *section = LLVMGetSection(at);
        ir_operand parts[MOST_PARTS];
        if (!section || !*section || LLVMIsDeclaration(at) ||
            !is_listed(
                arena_format(&linker->arena, "%.*s", (int)strcspn(section + 1, ".") + 1, section),
                sections) ||
            !evaluate_constant(linker, LLVMGetInitializer(at), parts))
            continue;
        for (uint32_t i = 0; i < shape_of(linker, LLVMGlobalGetValueType(at))->count; i++)
            if (parts[i].kind == IR_FUNCTION)
                vec_push(list, (ranked_function){LAST_PRIORITY, parts[i].index});
    }
}

static void require_constructors(linker *linker, uint32_t module_count)
{
    ranked_list constructors = {0}, destructors = {0};
    for (uint32_t i = 0; i < module_count; i++) {
        add_ranked(linker, linker->modules.items[i].module, "llvm.global_ctors", &constructors);
        add_ranked(linker, linker->modules.items[i].module, "llvm.global_dtors", &destructors);
        add_placed(linker, linker->modules.items[i].module, ".preinit_array .init_array .ctors",
                   &constructors);
        add_placed(linker, linker->modules.items[i].module, ".fini_array .dtors", &destructors);
    }
    vec_each (constructor, &constructors)
        vec_push(&linker->program->constructors, constructor->index);
    while (destructors.count)
        vec_push(&linker->program->destructors, vec_pop(&destructors).index);
    vec_free(&constructors);
    vec_free(&destructors);
}

static void require_by_name(linker *linker, const char *name)
{
    LLVMValueRef definition = find_definition(linker, name);
    if (definition)
        symbol_address(linker, definition);
}

static void require_initialiser(linker *linker, LLVMValueRef global)
{
    LLVMValueRef model =
        find_definition(linker, arena_format(&linker->arena, "__memprove_%s_%s",
                                             LLVMIsDeclaration(global) ? "initialise" : "adopt",
                                             linked_name(linker, global)));
    if (model)
        vec_insert(&linker->program->constructors, 0, symbol_address(linker, model).index);
}

/* The C runtime gives a variable such as environ its value before any constructor runs. In the same
 * way, the models learn that the program names a function such as feof, or defines a variable that
 * the library then uses in place of its own. */
static void require_initialisers(linker *linker, LLVMModuleRef module)
{
    for (LLVMValueRef at = LLVMGetFirstGlobal(module); at; at = LLVMGetNextGlobal(at))
        if (is_exported(at) && resolve_symbol(linker, at) == at)
            require_initialiser(linker, at);
    for (LLVMValueRef at = LLVMGetFirstFunction(module); at; at = LLVMGetNextFunction(at))
        if (LLVMIsDeclaration(at))
            require_initialiser(linker, at);
}

static bool leaves_work_for_exit(const linker *linker)
{
    static const char *const names[] = {"atexit", "on_exit", "__cxa_atexit",
                                        "setbuf", "setvbuf", "setbuffer"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (string_map_get(&linker->symbols, names[i]))
            return true;
    return linker->program->destructors.count > 0;
}

/* The models that the harness around main calls. */
static void require_start_up(linker *linker)
{
    LLVMValueRef start = find_definition(linker, "main");
    start = start ? resolve_symbol(linker, start) : NULL;
    if (start && LLVMIsAFunction(start) && LLVMCountParams(start))
        require_by_name(linker, "__memprove_arguments");
    if (find_definition(linker, "LLVMFuzzerTestOneInput")) {
        require_by_name(linker, "__memprove_fuzz");
        require_by_name(linker, "__memprove_fuzz_set_up");
    }
    if (leaves_work_for_exit(linker))
        require_by_name(linker, "exit");
}

/* What calls a library is made later, in env/, which can link nothing more. */
static void require_client(linker *linker)
{
    for (const embedded_model *model = embedded_models; model->name; model++)
        if (has_prefix(model->name, "client/") &&
            model->pointer_width == linker->program->pointer_width)
            for (const char *name = model->symbols; *name; name += strlen(name) + 1)
                require_by_name(linker, name);
}

static void prepare_library(linker *linker)
{
    const load_request *request = linker->request;
    linker->program->is_library =
        !request->is_only_read &&
        (request->has_library_entry ||
         (!find_definition(linker, "main") && !find_definition(linker, "LLVMFuzzerTestOneInput")));
    if (linker->program->is_library)
        require_client(linker);
}

static bool is_for_platform(const platform *platform, LLVMModuleRef module, const source_unit *unit)
{
    return platform &&
           LLVMPointerSize(LLVMGetModuleDataLayout(module)) * 8 == platform->pointer_width &&
           (global_in_sections(module, platform->sections) || defines_macro(unit, platform->macro));
}

/* Whether it is firmware is for env/ to say, which can link nothing more. */
static bool require_firmware_support(linker *linker)
{
    linker->program->is_bare_metal = linker->target.library == LIBRARY_EMBEDDED;
    if (linker->program->is_bare_metal || linker->has_volatile_access)
        require_by_name(linker, "__memprove_firmware");
    return lower_pending(linker, true);
}

static load_status link_and_lower(linker *linker, const load_request *request,
                                  const LLVMModuleRef *modules)
{
    for (uint32_t i = 0; i < request->unit_count; i++) {
        const source_unit *unit = &request->units[i];
        if (!link_module(linker,
                         (linked_module){modules[i], unit->path, unit->directory, false, NULL}))
            return LOAD_BAD_INPUT;
        if (is_for_platform(request->platform, modules[i], unit))
            linker->platform = request->platform;
    }
    linker->program->has_c_library = !linker->platform->finish;
    linker->marks_members = request->checks & CHECK_MEMBER ||
                            (linker->platform->guards_members && request->checks & CHECK_DEREF);
    index_models(linker);
    borrow_functions(linker);
    for (uint32_t i = 0; i < request->unit_count; i++)
        require_definitions(linker, modules[i]);
    if (linker->platform->finish)
        return linker->platform->finish(linker, linker->program) ? LOAD_OK : LOAD_TIMEOUT;
    require_constructors(linker, request->unit_count);
    for (uint32_t i = 0; i < request->unit_count; i++)
        require_initialisers(linker, modules[i]);
    prepare_library(linker);
    require_start_up(linker);
    return lower_pending(linker, true) && require_firmware_support(linker) &&
                   lower_non_local_jumps(linker)
               ? LOAD_OK
               : LOAD_TIMEOUT;
}

/* Frees the lines. */
static void add_headers(linker *linker, const char *directory, text *lines)
{
    ir_program *program = linker->program;
    for (char *rest = text_finish(lines, &program->arena), *path; (path = strsep(&rest, "\n"));)
        if (*path)
            vec_push(&program->headers, debug_path(&linker->debug, directory, path));
}

static void linker_free(linker *linker)
{
    debug_reader_free(&linker->debug);
    vec_free(&linker->modules);
    vec_free(&linker->pending);
    string_map_free(&linker->symbols);
    string_map_free(&linker->model_symbols);
    map_free(&linker->model_modules);
    map_free(&linker->failed_models);
    map_free(&linker->resolved);
    map_free(&linker->indices);
    map_free(&linker->labels);
    map_free(&linker->weak_getters);
    map_free(&linker->shapes);
    map_free(&linker->promises);
    arena_free(&linker->arena);
    LLVMContextDispose(linker->context);
}

load_status load_llvm_program(const load_request *request, ir_program *program, text *error)
{
    static const platform hosted = {0};
    LLVMContextRef context = LLVMContextCreate();
    LLVMContextSetDiagnosticHandler(context, ignore_diagnostic, NULL);
    linker linker = {.program = program,
                     .request = request,
                     .context = context,
                     .debug = {.context = context, .program = program},
                     .error = error,
                     .limits = request->limits,
                     .platform = &hosted,
                     .read_assembly = request->platform ? request->platform->read_assembly : NULL};
    LLVMModuleRef *modules = arena_array(&linker.arena, LLVMModuleRef, request->unit_count + 1);
    text *headers = arena_array(&linker.arena, text, request->unit_count + 1);
    load_status status = read_modules(request, context, modules, headers, error);
    for (uint32_t i = 0; i < request->unit_count; i++)
        add_headers(&linker, request->units[i].directory, &headers[i]);
    if (status == LOAD_OK && request->summary)
        summarise_module(modules[0], request->summary);
    for (uint32_t i = 0; status == LOAD_OK && i < request->change_count; i++)
        change_symbol(modules[request->changes[i].unit], &request->changes[i]);
    if (status == LOAD_OK)
        status = link_and_lower(&linker, request, modules);
    if (status == LOAD_OK && linker.marks_members)
        ir_check_members(program, request->checks & CHECK_MEMBER ? MEMBERS_WHEREVER_PASSED
                                                                 : MEMBERS_WHERE_NAMED);
    linker_free(&linker);
    if (status == LOAD_OK)
        ir_finish(program);
    return status;
}
