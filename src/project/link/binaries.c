/* Debug information names each source of a binary by its path. Without it, the symbol table still
 * has the sources' bare names. Where a name fits several files or configurations, the symbols and
 * then the bytes of their objects decide, and what they leave open stays a choice.
 *
 * A binary tells of the link that made it. If one of its objects or a build script has changed
 * since, the next link may be another, and the binary is passed over. */
#include "project/link/binaries.h"

#include "base/map.h"
#include "project/link/elf.h"
#include "project/paths.h"
#include "project/words.h"
#include "report/source.h"

#include <ctype.h>
#include <fts.h>
#include <stdio.h>
#include <sys/stat.h>

enum { MOST_SEARCHED_FILES = 500000 };

static const char source_patterns[] = "*.c *.cc *.cpp *.cxx *.s *.S";
static const char script_patterns[] =
    "Makefile makefile GNUmakefile Makefile.* *.mk *.mak Kbuild SConstruct SConscript *.ninja";
static const char command_patterns[] = "*.sh *.bash *.zsh *.py *.pl";

typedef struct finder {
    const file_list *files;
    link_steps *steps;
    const char *path; /* of the binary in hand */
    binary binary;
    link_step found;
    bool has_listed_source;
    string_list binary_paths, source_paths, script_paths; /* that lie in the searched folders */
    string_list command_paths; /* likewise, of the files that may be shell scripts */
    file_list unlisted;
    arena *arena;
} finder;

static bool is_defined_in_binary(const finder *finder, const char *name)
{
    const file_symbol *symbol = find_symbol(&finder->binary.symbols, name);
    return symbol && symbol->traits & SYMBOL_DEFINED;
}

static uint32_t count_definitions(const finder *finder, const project_file *file, bool in_binary)
{
    uint32_t count = 0;
    vec_each (symbol, &file->summary.symbols)
        count += is_strong_definition(symbol->traits) &&
                 is_defined_in_binary(finder, symbol->name) == in_binary;
    return count;
}

static bool is_compiled_into_it(const finder *finder, const project_file *file)
{
    return list_has(&file->outputs, finder->path);
}

/* The linker may have dropped unused functions, but hardly all of a file that it names. */
static bool could_be_in_it(const finder *finder, const project_file *file)
{
    bool has_object = false;
    vec_each (output, &file->outputs)
        has_object |= is_object_path(*output);
    return is_compiled_into_it(finder, file) ||
           (has_object &&
            (count_definitions(finder, file, true) || !count_definitions(finder, file, false)));
}

/* A missing object rules nothing out. */
static bool has_its_bytes(const finder *finder, const project_file *file)
{
    vec_each (output, &file->outputs)
        if (is_object_path(*output) &&
            (!path_exists(*output) || binary_holds_object(finder->path, *output)))
            return true;
    return false;
}

static void prefer(const finder *finder, file_list *files,
                   bool (*is_better)(const struct finder *, const project_file *))
{
    file_list better = {0};
    vec_each (file, files)
        if (files->count > 1 && is_better(finder, *file))
            arena_push(finder->arena, &better, *file);
    if (better.count)
        *files = better;
}

static bool is_found(const finder *finder, const project_file *file)
{
    vec_each (input, &finder->found.inputs)
        if (input->files.count == 1 && input->files.items[0] == file)
            return true;
    return false;
}

/* Files of one name can be in one binary together, so those that are no rivals are an input each.
 */
static void add_candidates(finder *finder, file_list files)
{
    while (files.count) {
        file_list rivals = {0}, rest = {0};
        vec_each (file, &files) {
            bool is_rival = file == files.items || are_rivals(*file, files.items[0]);
            arena_push(finder->arena, is_rival ? &rivals : &rest, *file);
        }
        prefer(finder, &rivals, is_compiled_into_it);
        prefer(finder, &rivals, has_its_bytes);
        if (rivals.count > 1 || !is_found(finder, rivals.items[0]))
            arena_push(finder->arena, &finder->found.inputs, (link_input){.files = rivals});
        files = rest;
    }
}

static bool is_called(const char *path, const char *name)
{
    return strcmp(name, *name == '/' ? path : base_name(path)) == 0;
}

static project_file *unlisted_file(finder *finder, const char *path)
{
    arena *arena = finder->arena;
    vec_each (file, &finder->unlisted)
        if (strcmp((*file)->unit.path, path) == 0)
            return *file;
    const char *object = arena_format(arena, "%.*s.o", (int)(strrchr(path, '.') - path), path);
    arena_push(arena, &finder->unlisted, file_without_command(path, object, arena));
    return vec_last(&finder->unlisted);
}

/* Bear records only what Make found out of date, so a database may lack some of a binary's sources.
 * Those of the compiler's own start-up code and libraries are not among the project's files. */
static void add_unlisted_source(finder *finder, const char *name)
{
    const char *path = *name == '/' && !is_within(name, "/usr") && path_exists(name) ? name : NULL;
    vec_each (known, finder->files)
        if (strcmp((*known)->unit.path, name) == 0)
            return;
    vec_each (source, &finder->source_paths)
        path = !path && is_called(*source, name) ? *source : path;
    if (!path || !matches_any(path, source_patterns))
        return;
    link_input input = {0};
    arena_push(finder->arena, &input.files, unlisted_file(finder, path));
    arena_push(finder->arena, &finder->found.inputs, input);
}

static void add_source(finder *finder, const char *name)
{
    file_list files = {0};
    vec_each (file, finder->files)
        if (is_called((*file)->unit.path, name) && could_be_in_it(finder, *file))
            arena_push(finder->arena, &files, *file);
    finder->has_listed_source |= files.count;
    if (files.count)
        add_candidates(finder, files);
    else
        add_unlisted_source(finder, name);
}

/* The table names a file once for each time that it is linked, and so does debug information. */
static void add_sources(finder *finder)
{
    string_map counts = {0};
    const binary *binary = &finder->binary;
    vec_each (name, &binary->source_names)
        string_map_put(&counts, *name, string_map_get(&counts, *name) + 1);
    vec_each (path, &binary->sources) {
        uint64_t count = string_map_get(&counts, base_name(*path));
        add_source(finder, *path);
        if (count && path_exists(*path))
            string_map_put(&counts, base_name(*path), count - 1);
    }
    vec_each (name, &binary->source_names) {
        if (string_map_get(&counts, *name))
            add_source(finder, *name);
        string_map_put(&counts, *name, 0);
    }
    string_map_free(&counts);
}

static bool has_found_rival(const finder *finder, const project_file *file)
{
    vec_each (input, &finder->found.inputs)
        vec_each (other, &input->files)
            if (*other == file || are_rivals(*other, file))
                return true;
    return false;
}

static bool has_any_definition(const finder *finder, const project_file *file)
{
    vec_each (symbol, &file->summary.symbols)
        if (symbol->traits & SYMBOL_DEFINED && is_defined_in_binary(finder, symbol->name))
            return true;
    return false;
}

/* An assembler leaves no name of its source. */
static void add_nameless_sources(finder *finder)
{
    file_list files = {0};
    vec_each (file, finder->files)
        if ((is_compiled_into_it(finder, *file) ||
             ((*file)->status == FILE_ASSEMBLY && has_any_definition(finder, *file))) &&
            !has_found_rival(finder, *file))
            arena_push(finder->arena, &files, *file);
    add_candidates(finder, files);
}

static bool is_newer(const char *path, const char *other_path)
{
    struct stat one, other;
    if (stat(path, &one) != 0 || stat(other_path, &other) != 0)
        return false;
    return one.st_mtim.tv_sec != other.st_mtim.tv_sec ? one.st_mtim.tv_sec > other.st_mtim.tv_sec
                                                      : one.st_mtim.tv_nsec > other.st_mtim.tv_nsec;
}

/* A file may be compiled again for another program, so one older object is enough. */
static bool has_only_newer_objects(const finder *finder, const file_list *files)
{
    vec_each (file, files)
        vec_each (output, &(*file)->outputs)
            if (!is_newer(*output, finder->path))
                return false;
    return true;
}

static bool is_interpreted(const char *path)
{
    char start[2] = {0};
    FILE *file = fopen(path, "rb");
    bool has_mark = file && fread(start, 1, 2, file) == 2 && start[0] == '#' && start[1] == '!';
    if (file)
        fclose(file);
    return has_mark || matches_any(path, command_patterns);
}

/* A script that only runs the binary, as a test does, names no compiler and no object. */
static bool may_link(const char *script)
{
    static const char *const tools[] = {"cc", "gcc", "clang", "ld", "ar", "CC", "LD", "LDFLAGS"};
    if (!is_interpreted(script))
        return false;
    text contents = {0};
    read_text_file(script, &contents);
    const char *source = text_string(&contents);
    bool names_one = false;
    for (size_t i = 0; i < COUNT_OF(tools); i++)
        names_one |= mentions(source, tools[i]);
    for (const char *dot = source; (dot = strstr(dot, ".o")); dot++)
        names_one |= !isalnum((unsigned char)dot[2]);
    vec_free(&contents);
    return names_one;
}

/* It lies in a folder above the binary, is made to be included, or names the binary. */
static bool may_describe(const finder *finder, const char *makefile)
{
    if (is_within(finder->path, parent_folder(makefile, finder->arena)) ||
        matches_any(makefile, "*.mk *.mak"))
        return true;
    text contents = {0};
    read_text_file(makefile, &contents);
    bool names_it = mentions(text_string(&contents), base_name(finder->path));
    vec_free(&contents);
    return names_it;
}

static bool is_stale(const finder *finder)
{
    vec_each (input, &finder->found.inputs)
        if (has_only_newer_objects(finder, &input->files))
            return true;
    vec_each (script, &finder->script_paths)
        if (is_newer(*script, finder->path) && may_describe(finder, *script))
            return true;
    vec_each (script, &finder->command_paths)
        if (is_newer(*script, finder->path) && may_link(*script))
            return true;
    return false;
}

static void read_one_binary(finder *finder, const char *path)
{
    arena *arena = finder->arena;
    binary *binary = &finder->binary;
    finder->path = settled_path(NULL, path, arena);
    finder->found = (link_step){0};
    finder->has_listed_source = false;
    *binary = (struct binary){0};
    const link_step *known = find_step(finder->steps, finder->path);
    if ((known && known->evidence >= FROM_BINARY) || !read_binary(path, binary, arena))
        return;
    add_sources(finder);
    if (!finder->has_listed_source)
        return;
    add_nameless_sources(finder);
    if (is_stale(finder))
        return;
    link_step *step =
        open_step(finder->steps, finder->path, binary->is_shared ? LINK_SHARED : LINK_EXECUTABLE,
                  FROM_BINARY, arena);
    step->inputs = finder->found.inputs;
    step->soname = binary->soname;
    step->binary = binary->symbols;
    vec_each (library, &binary->libraries)
        arena_push(arena, &step->inputs,
                   (link_input){.library = arena_format(arena, ":%s", *library)});
}

static int compare_names(const FTSENT **a, const FTSENT **b)
{
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

static void add_path(finder *finder, string_list *paths, const FTSENT *file)
{
    arena_push(finder->arena, paths, arena_string(finder->arena, file->fts_path));
}

static void note_script(finder *finder, const FTSENT *file)
{
    const char *name = file->fts_name;
    if (matches_any(name, script_patterns))
        add_path(finder, &finder->script_paths, file);
    if (file->fts_statp->st_mode & S_IXUSR || matches_any(name, command_patterns))
        add_path(finder, &finder->command_paths, file);
}

static void note_product(finder *finder, const FTSENT *file)
{
    const char *name = file->fts_name;
    if (file->fts_statp->st_mode & S_IXUSR || is_shared_library_path(name) ||
        matches_any(name, "*.elf *.axf"))
        add_path(finder, &finder->binary_paths, file);
    if (matches_any(name, source_patterns))
        add_path(finder, &finder->source_paths, file);
}

/* Of the hidden folders, libtool keeps the real binaries in .libs, and .ci may hold scripts. False
 * if there were too many files to see all. */
static bool search_folders(finder *finder, const string_list *folders,
                           void (*note)(struct finder *, const FTSENT *))
{
    uint32_t budget = MOST_SEARCHED_FILES;
    vec_each (folder, folders) {
        char *roots[] = {arena_string(finder->arena, *folder), NULL};
        FTS *walk = fts_open(roots, FTS_PHYSICAL | FTS_NOCHDIR | FTS_XDEV, compare_names);
        for (FTSENT *entry; walk && budget && (entry = fts_read(walk)); budget--) {
            if (entry->fts_info == FTS_D && entry->fts_level && *entry->fts_name == '.' &&
                !matches_any(entry->fts_name, ".libs .ci"))
                fts_set(walk, entry, FTS_SKIP);
            else if (entry->fts_info == FTS_F)
                note(finder, entry);
        }
        if (walk)
            fts_close(walk);
    }
    return budget != 0;
}

static void add_search_root(string_list *roots, const char *folder, arena *arena)
{
    uint32_t kept = 0;
    if (matches_any(folder, "/ /tmp /dev"))
        return;
    vec_each (root, roots)
        if (is_within(folder, *root))
            return;
    vec_each (root, roots)
        if (!is_within(*root, folder))
            roots->items[kept++] = *root;
    roots->count = kept;
    arena_push(arena, roots, folder);
}

void read_built_binaries(const file_list *files, const string_list *trees, link_steps *steps,
                         arena *arena)
{
    string_list roots = {0};
    vec_each (file, files) {
        add_search_root(&roots, (*file)->unit.directory, arena);
        add_search_root(&roots, parent_folder((*file)->outputs.items[0], arena), arena);
    }
    finder finder = {.files = files, .steps = steps, .arena = arena};
    search_folders(&finder, &roots, note_product);
    vec_each (tree, trees)
        add_search_root(&roots, *tree, arena);
    if (!finder.binary_paths.count || !search_folders(&finder, &roots, note_script))
        return;
    vec_each (path, &finder.binary_paths)
        read_one_binary(&finder, *path);
}
