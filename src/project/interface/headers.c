/* Each header that declares a visible function is public, unless its name says otherwise. Further
 * evidence is always by comparison: some headers lie under include/, or have export macros, or are
 * what the tests include, and the others do not. One of those others is dropped only if the library
 * itself uses it. So a module that is built on a bundled library keeps its own header, and no code
 * goes unverified on weak evidence. */
#include "project/interface/headers.h"

#include "ir/reach.h"

typedef struct candidate {
    const char *path;
    VEC(const ir_function *) functions;
    bool has_export_macros;
    bool is_favoured; /* by the evidence at hand */
} candidate;

typedef VEC(candidate) candidate_list;

export_mark mark_of_declaration(library *library, const name_place *place, const char *name)
{
    return read_export_mark(tokens_of(&library->tokens, place->file), place->line, name);
}

static candidate read_candidate(library *library, const listing *listing, const char *path)
{
    candidate header = {.path = path};
    string_list only = {&path, 1, 0};
    vec_each (function, &library->visible) {
        const name_place *place = find_declaration_in(listing, (*function)->name, &only);
        export_mark mark =
            place ? mark_of_declaration(library, place, (*function)->name) : MARK_INTERNAL;
        header.has_export_macros |= mark == MARK_EXPORTED;
        if (mark != MARK_INTERNAL)
            arena_push(library->arena, &header.functions, *function);
    }
    return header;
}

bool uses_export_macros(library *library, const listing *listing, const char *path)
{
    return read_candidate(library, listing, path).has_export_macros;
}

static void add_reach(const library *library, const candidate *header, ir_reach *reach)
{
    vec_each (function, &header->functions)
        ir_reach_add_function(reach, library->program, *function);
}

static bool is_reached(const candidate *header, const ir_reach *reach)
{
    vec_each (function, &header->functions)
        if (ir_reaches(reach, *function))
            return true;
    return false;
}

/* Drops the headers that the favoured ones use. Returns whether any is favoured. */
static bool keep_favoured(const library *library, candidate_list *headers)
{
    ir_reach reach = {0};
    bool has_evidence = false;
    vec_each (header, headers) {
        has_evidence |= header->is_favoured;
        if (header->is_favoured)
            add_reach(library, header, &reach);
    }
    uint32_t kept = 0;
    vec_each (header, headers)
        if (header->is_favoured || !is_reached(header, &reach))
            headers->items[kept++] = *header;
    headers->count = kept;
    ir_reach_free(&reach);
    return has_evidence;
}

static bool is_included_by_client(library *library, const char *header)
{
    vec_each (client, &library->clients)
        if (names_header(source_of(&library->sources, client->path), header))
            return true;
    return false;
}

/* A header that builds on another, whose functions call its own, is a part of their implementation.
 */
static bool implements_another(library *library, const candidate_list *headers,
                               const candidate *header)
{
    source_file text = source_of(&library->sources, header->path);
    ir_reach reach = {0};
    vec_each (other, headers)
        if (other != header && names_header(text, other->path))
            add_reach(library, other, &reach);
    bool is_used = is_reached(header, &reach);
    ir_reach_free(&reach);
    return is_used;
}

static void weigh_evidence(library *library, candidate_list *headers)
{
    vec_each (header, headers)
        header->is_favoured = !warns_users_off(source_of(&library->sources, header->path));
    keep_favoured(library, headers);
    vec_each (header, headers)
        header->is_favoured = lies_in_public_folder(path_in_library(library, header->path));
    bool is_decided = keep_favoured(library, headers);
    vec_each (header, headers)
        header->is_favoured = header->has_export_macros;
    if (keep_favoured(library, headers) || is_decided)
        return;
    vec_each (header, headers)
        header->is_favoured = is_included_by_client(library, header->path);
    keep_favoured(library, headers);
    vec_each (header, headers)
        header->is_favoured = !implements_another(library, headers, header);
    keep_favoured(library, headers);
}

string_list choose_public_headers(library *library, const listing *all)
{
    candidate_list headers = {0};
    vec_each (path, &library->headers) {
        candidate header = read_candidate(library, all, *path);
        if (header.functions.count && !is_called_private(path_in_library(library, *path)))
            arena_push(library->arena, &headers, header);
    }
    if (headers.count > 1)
        weigh_evidence(library, &headers);
    string_list chosen = {0};
    vec_each (header, &headers)
        arena_push(library->arena, &chosen, header->path);
    return chosen;
}
