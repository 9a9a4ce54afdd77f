/* The library's headers are listed twice: all of them, to choose the public ones, and then those
 * alone, as a user includes them. What that user sees is public, unless a mark on it says
 * otherwise. A file that no header speaks for offers what the rest of the library does not use. */
#include "project/interface/interface.h"

#include "front/llvm/prototypes.h"
#include "ir/reach.h"
#include "project/describe.h"
#include "project/interface/clients.h"
#include "project/interface/headers.h"
#include "project/interface/observe.h"
#include "project/paths.h"
#include "project/words.h"

typedef struct views {
    listing all, user;
    string_list public_headers;
    string_list marking_headers; /* those with export macros */
    string_list open_files;      /* units that have a public function without a header */
    const char **printed;        /* for each unit, its declarations once they are needed */
} views;

static bool is_own_function(const ir_function *function)
{
    return function->block_count && !function->is_model;
}

/* A static library may be built with all its names hidden. So visibility counts only in a file that
 * has a visible function, or that such a function leads to. */
static void list_visible_functions(library *library)
{
    const ir_program *program = library->program;
    ir_reach reach = {0};
    map uses_visibility = {0};
    vec_each (function, &program->functions)
        if (is_own_function(*function) && (*function)->is_exported && !(*function)->is_hidden)
            ir_reach_add_function(&reach, program, *function);
    vec_each (function, &program->functions)
        if (ir_reaches(&reach, *function) && is_own_function(*function) &&
            !library->config->api.count)
            map_put(&uses_visibility, (*function)->unit + 1, 1);
    vec_each (function, &program->functions)
        if (is_own_function(*function) && (*function)->is_exported &&
            !((*function)->is_hidden && map_get(&uses_visibility, (*function)->unit + 1)) &&
            !matches_any((*function)->name, "main LLVMFuzzer*"))
            arena_push(library->arena, &library->visible, *function);
    map_free(&uses_visibility);
    ir_reach_free(&reach);
}

/* A file need not include the header that bears its name. */
static void list_files(library *library)
{
    arena *arena = library->arena;
    vec_each (header, &library->program->headers)
        if (has_suffix(*header, ".h") && path_exists(*header))
            add_once(&library->headers, settled_path(NULL, *header, arena), arena);
    vec_each (unit, &library->plan->units) {
        const char *path = settled_path(unit->directory, unit->path, arena);
        const char *header = arena_format(arena, "%.*sh", (int)strlen(path) - 1, path);
        arena_push(arena, &library->files, path);
        if (has_suffix(path, ".c") && path_exists(header))
            add_once(&library->headers, settled_path(NULL, header, arena), arena);
    }
    vec_each (header, &library->config->api)
        add_once(&library->headers, *header, arena);
}

static bool holds_own_includes(const library *library, const char *folder)
{
    vec_each (header, &library->headers)
        if (is_within(*header, folder) && !matches_any(folder, "/ /usr /usr/local") &&
            matches_any(*header + strlen(folder), "/include/* /inc/*"))
            return true;
    return false;
}

/* The folder that the sources share, or one above it that has their src/ or include/. */
static const char *find_root(const library *library, const char *source_root)
{
    arena *arena = library->arena;
    const char *root = NULL;
    vec_each (file, &library->files)
        root = common_folder(root ? root : *file, parent_folder(*file, arena), arena);
    root = root ? root : "/";
    const char *named = source_root ? settled_path(NULL, source_root, arena) : NULL;
    if (named && is_within(root, named))
        return named;
    const char *at = root;
    for (int i = 0; i < 3 && at[1] && !path_exists(arena_format(arena, "%s/.git", at)); i++) {
        bool holds_sources = matches_any(base_name(at), "src source sources lib library");
        at = parent_folder(at, arena);
        root = holds_sources || holds_own_includes(library, at) ? at : root;
    }
    return root;
}

static bool is_included_directly(library *library, const char *header)
{
    vec_each (file, &library->files)
        if (names_header(source_of(&library->sources, *file), header))
            return true;
    return list_has(&library->config->api, header);
}

static const char *shown_in_program(const library *library, const char *path)
{
    return arena_string(&library->program->arena, shown_path(path, library->arena));
}

/* A part of a larger header may refuse to be included alone. */
static void publish(library *library, ir_function *function, const name_place *place)
{
    ir_program *program = library->program;
    function->is_public = true;
    if (!place)
        return;
    const char *shown = shown_in_program(
        library, is_included_directly(library, place->file) ? place->file : place->root);
    vec_each (known, &program->public_headers)
        function->header = strcmp(*known, shown) == 0 ? *known : function->header;
    if (!function->header)
        vec_push(&program->public_headers, function->header = shown);
}

static const name_place *declaration_for_users(const library *library, const views *views,
                                               const char *name)
{
    const name_place *place = find_declaration_in(&views->user, name, &views->public_headers);
    return place || library->config->api.count ? place : find_declaration(&views->user, name);
}

/* Leaves out what lacks the export macro of its neighbours, or lies in a private part. */
static void publish_clear_cases(library *library, const views *views)
{
    vec_each (item, &library->visible) {
        const name_place *place = declaration_for_users(library, views, (*item)->name);
        export_mark mark =
            place ? mark_of_declaration(library, place, (*item)->name) : MARK_INTERNAL;
        if (place && (library->config->api.count || mark == MARK_EXPORTED ||
                      (mark == MARK_NONE && !list_has(&views->marking_headers, place->file) &&
                       !is_called_private(path_in_library(library, place->file)))))
            publish(library, *item, place);
    }
}

static bool has_header(const library *library, const views *views, uint32_t unit)
{
    vec_each (function, &library->visible)
        if ((*function)->unit == unit && find_declaration(&views->all, (*function)->name))
            return true;
    return false;
}

static export_mark mark_of_definition(library *library, const ir_function *function)
{
    return read_export_mark(tokens_of(&library->tokens, function->location.file),
                            function->location.line, function->name);
}

/* Whether it is public if the library does not use it itself. */
static bool may_be_offered(library *library, const views *views, const ir_function *function)
{
    const name_place *place = declaration_for_users(library, views, function->name);
    if (place)
        return mark_of_declaration(library, place, function->name) != MARK_INTERNAL;
    if (find_declaration(&views->all, function->name))
        return false;
    export_mark mark = mark_of_definition(library, function);
    return mark == MARK_EXPORTED ||
           (mark == MARK_NONE &&
            (!views->public_headers.count || !has_header(library, views, function->unit)));
}

static void publish_unused(library *library, views *views)
{
    ir_reach used = {0};
    vec_each (function, &library->visible)
        if ((*function)->is_public)
            ir_reach_add_function(&used, library->program, *function);
    vec_each (item, &library->visible) {
        ir_function *function = *item;
        if (ir_reaches(&used, function) || !may_be_offered(library, views, function))
            continue;
        publish(library, function, declaration_for_users(library, views, function->name));
        if (!function->header)
            add_once(&views->open_files, library->files.items[function->unit], library->arena);
    }
    ir_reach_free(&used);
}

/* If every function is marked as internal, the marks do not tell whom the files serve. */
static void publish_all_if_none(library *library, views *views)
{
    vec_each (function, &library->visible)
        if ((*function)->is_public)
            return;
    vec_each (function, &library->visible)
        publish(library, *function, NULL);
    views->open_files = library->files;
}

static bool can_be_named(const library *library, const views *views, const char *name)
{
    return !views->public_headers.count || declaration_for_users(library, views, name);
}

static void publish_by_index(const library *library, uint32_t index)
{
    ir_function *function = library->program->functions.items[index];
    function->is_public |= is_own_function(function) && function->is_exported;
}

/* Users can also call a function by an alias, or through a table that holds it. */
static void publish_other_names(const library *library, const views *views)
{
    vec_each (alias, &library->program->aliases)
        if (can_be_named(library, views, alias->name))
            publish_by_index(library, alias->function);
    vec_each (item, &library->program->globals) {
        const ir_global *table = *item;
        if (!table->is_exported || table->is_model || !table->name ||
            !can_be_named(library, views, table->name))
            continue;
        for (uint32_t i = 0; i < table->initialiser_count; i++)
            if (table->initialisers[i].value.kind == IR_FUNCTION)
                publish_by_index(library, table->initialisers[i].value.index);
    }
}

/* A definition in a file that is not the library's is the system's, which anyone may include. */
static void read_record(library *library, const views *views, ir_type *record)
{
    const char *file = settled_path(NULL, record->location.file, library->arena);
    bool is_header = list_has(&library->headers, file);
    bool is_own = is_header || list_has(&library->files, file) || has_suffix(file, ".c");
    record->is_public = !is_own || !views->public_headers.count ||
                        shows_line(&views->user, file, record->location.line) ||
                        list_has(&views->open_files, file) ||
                        (is_header && views->open_files.count);
    if (is_own)
        read_member_counts(tokens_of(&library->tokens, file), record);
}

/* Clang's second reading of a file is slow, so it needs a cause in one of the declarations. */
static void read_declarations(library *library, const views *views, ir_function *function)
{
    name_place definition = {.file = function->location.file,
                             .line = function->location.line,
                             .next = find_declaration(&views->all, function->name)};
    bool says_more = false;
    for (const name_place *place = &definition; place; place = place->next) {
        token_list tokens = tokens_of(&library->tokens, place->file);
        read_parameter_counts(tokens, place->line, function);
        says_more |= may_promise_more(tokens, place->line, function->name);
    }
    if (function->is_public)
        function->left_out_check =
            find_left_out_check(tokens_of(&library->tokens, function->location.file), function,
                                &library->program->arena);
    const char **printed = &views->printed[function->unit];
    if (says_more && !*printed)
        *printed = print_declarations(library->request, function->unit, library->arena);
    if (says_more)
        read_own_promises(*printed, function, &library->program->arena);
}

static views read_headers(library *library)
{
    views views = {.all = list_headers(&library->headers, library->request, library->arena)};
    views.printed = arena_array(library->arena, const char *, library->files.count);
    views.public_headers = library->config->api.count ? library->config->api
                                                      : choose_public_headers(library, &views.all);
    views.user = views.public_headers.count == library->headers.count
                     ? views.all
                     : list_headers(&views.public_headers, library->request, library->arena);
    vec_each (header, &views.public_headers)
        if (uses_export_macros(library, &views.user, *header))
            arena_push(library->arena, &views.marking_headers, *header);
    return views;
}

static void mark_interface(library *library)
{
    views views = read_headers(library);
    publish_clear_cases(library, &views);
    if (!library->config->api.count) {
        publish_unused(library, &views);
        publish_all_if_none(library, &views);
    }
    publish_other_names(library, &views);
    vec_each (record, &library->program->records)
        if ((*record)->location.file)
            read_record(library, &views, *record);
        else
            (*record)->is_public = true;
    vec_each (function, &library->program->functions)
        if (is_own_function(*function) && (*function)->unit < library->files.count)
            read_declarations(library, &views, *function);
    if (views.user.lines.slots != views.all.lines.slots)
        listing_free(&views.user);
    listing_free(&views.all);
}

void find_interface(ir_program *program, const program_plan *plan, const load_request *request,
                    const config *config, const char *source_root)
{
    library library = {.program = program, .plan = plan, .request = request, .config = config};
    library.arena = &library.sources.arena;
    library.tokens.sources = &library.sources;
    list_visible_functions(&library);
    list_files(&library);
    library.root = find_root(&library, source_root);
    if (library.headers.count)
        find_clients(&library);
    mark_interface(&library);
    observe_calls(&library);
    token_cache_free(&library.tokens);
    sources_free(&library.sources);
}
