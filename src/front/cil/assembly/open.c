/* Reads the files that a user names, and then those that they refer to. A reference names a type
 * and an assembly, which may only forward to the next: System.Runtime sends most types on to the
 * core library. Only assemblies on such a trail are read, so a facade costs no more than its use.
 */
#include "base/digest.h"
#include "base/words.h"
#include "front/cil/assembly/attributes.h"
#include "front/cil/assembly/locate.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>

enum { TABLE_EXPORTED_TYPE = 0x27, ASSEMBLY_REF_MAJOR = 0, MAX_FORWARDS = 8 };
enum { EXPORTED_NAME = 2, EXPORTED_NAMESPACE, EXPORTED_HOME };

typedef struct opener {
    cil_library *library;
    cil_locator locator;
    string_map is_sought; /* by the assembly's name */
    text *error;
    bool has_failed;
} opener;

/* On failure, errno has the cause. */
static bytes read_file(const char *path, arena *arena)
{
    bytes contents = {.failed = true};
    FILE *file = fopen(path, "rb");
    if (!file)
        return contents;
    struct stat status;
    int cause = EINVAL;
    if (fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode)) {
        cause = EFBIG;
        if (status.st_size <= INT32_MAX) {
            uint8_t *buffer = arena_allocate(arena, (size_t)status.st_size + 1);
            contents = (bytes){buffer, fread(buffer, 1, (size_t)status.st_size, file), false};
        }
    }
    (void)fclose(file);
    errno = cause;
    return contents;
}

static const char *add_file(cil_library *library, const char *path)
{
    bytes file = read_file(path, &library->arena);
    if (file.failed)
        return strerror(errno);
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    int stem = (int)(dot ? (size_t)(dot - path) : strlen(path));
    const char *pdb_path = arena_format(&library->arena, "%.*s.pdb", stem, path);
    bytes symbols = read_file(arena_format(&library->arena, "%s.mdb", path), &library->arena);
    if (symbols.failed)
        symbols = read_file(pdb_path, &library->arena);
    return cil_add_assembly(library, name, file, symbols);
}

static void fail(opener *o, const char *path, const char *problem)
{
    if (problem && !o->has_failed)
        text_format(o->error, "cannot read %s: %s", path, problem);
    o->has_failed |= problem != NULL;
}

static cil_assembly *assembly_named(const assembly_list *all, const char *name)
{
    vec_each (assembly, all)
        if (strcmp((*assembly)->name, name) == 0)
            return *assembly;
    return NULL;
}

static void turn_into_reference(cil_library *library, uint32_t input)
{
    cil_assembly *assembly = library->inputs.items[input];
    vec_remove(&library->inputs, input, 1);
    vec_push(&library->references, assembly);
    assembly->is_runtime = has_prefix(assembly->name, "System.") ||
                           has_prefix(assembly->name, "Microsoft.Win32.") ||
                           is_listed(assembly->name, "System netstandard");
    /* Such a file is only for compilers, and each of its methods is `throw null`. */
    if (!cil_compiler_attribute(assembly, cil_token(TABLE_ASSEMBLY, 1),
                                "ReferenceAssemblyAttribute")
             .failed)
        string_map_free(&assembly->classes_by_name);
}

static const cil_assembly *open_reference(opener *o, const char *name)
{
    cil_library *library = o->library;
    const cil_assembly *known = assembly_named(&library->inputs, name);
    if (!known)
        known = assembly_named(&library->references, name);
    if (known || o->has_failed || string_map_get(&o->is_sought, name))
        return known;
    string_map_put(&o->is_sought, name, 1);
    const char *path = cil_locate(&o->locator, name);
    if (path)
        fail(o, path, add_file(library, path));
    if (path && !o->has_failed)
        turn_into_reference(library, library->inputs.count - 1);
    return assembly_named(&library->references, name);
}

/* The name of the assembly to which this one sends the type on, or NULL. */
static const char *forwarded_to(const cil_assembly *assembly, const char *space, const char *name)
{
    const cil_metadata *metadata = &assembly->image.metadata;
    cil_each_row (row, metadata, (cil_table)TABLE_EXPORTED_TYPE) {
        uint32_t home = cil_cell(metadata, row, EXPORTED_HOME);
        if (cil_token_table(home) == TABLE_ASSEMBLY_REF &&
            strcmp(cil_string_cell(metadata, row, EXPORTED_NAME), name) == 0 &&
            strcmp(cil_string_cell(metadata, row, EXPORTED_NAMESPACE), space) == 0)
            return cil_string_cell(metadata, home, ASSEMBLY_REF_NAME);
    }
    return NULL;
}

static void open_references_of(opener *o, const cil_assembly *assembly)
{
    const cil_metadata *metadata = &assembly->image.metadata;
    cil_each_row (type, metadata, TABLE_TYPE_REF) {
        uint32_t scope = cil_cell(metadata, type, TYPE_REF_SCOPE);
        if (cil_token_table(scope) != TABLE_ASSEMBLY_REF)
            continue;
        const char *home = cil_string_cell(metadata, scope, ASSEMBLY_REF_NAME);
        for (unsigned step = 0; home && step < MAX_FORWARDS; step++) {
            const cil_assembly *next = open_reference(o, home);
            home = next ? forwarded_to(next, cil_string_cell(metadata, type, TYPE_REF_NAMESPACE),
                                       cil_string_cell(metadata, type, TYPE_REF_NAME))
                        : NULL;
        }
    }
}

/* Whether it is built for .NET and not for Mono or .NET Framework, which have no deps.json and
 * whose core library is mscorlib. Raises *major to the version that it needs. */
static bool is_for_dotnet(const cil_assembly *assembly, unsigned *major)
{
    const cil_metadata *metadata = &assembly->image.metadata;
    bool is = false;
    cil_each_row (row, metadata, TABLE_ASSEMBLY_REF) {
        if (is_listed(cil_string_cell(metadata, row, ASSEMBLY_REF_NAME),
                      "System.Runtime netstandard " CIL_CORE_LIBRARY)) {
            is = true;
            *major = MAX(*major, cil_cell(metadata, row, ASSEMBLY_REF_MAJOR));
        }
    }
    return is;
}

/* The core library is the subject only when it is given alone. */
static void set_core_library_aside(cil_library *library)
{
    for (uint32_t i = 0; i < library->inputs.count && library->inputs.count > 1; i++)
        if (strcmp(library->inputs.items[i]->name, CIL_CORE_LIBRARY) == 0)
            turn_into_reference(library, i);
}

static void open_references(opener *o, const char *const *paths, uint32_t path_count)
{
    cil_library *library = o->library;
    set_core_library_aside(library);
    unsigned major = 0;
    bool has_references = false;
    vec_each (input, &library->inputs) {
        if (string_map_get(&(*input)->classes_by_name, "System.Object"))
            return;
        has_references |= is_for_dotnet(*input, &major);
    }
    if (!has_references)
        return;
    for (uint32_t i = 0; i < path_count; i++)
        fail(o, paths[i], cil_locate_beside(&o->locator, paths[i]));
    cil_locate_runtime(&o->locator, major);
    for (uint32_t i = 0; i < library->inputs.count && !o->has_failed; i++)
        open_references_of(o, library->inputs.items[i]);
    for (uint32_t i = 0; i < library->references.count && !o->has_failed; i++)
        open_references_of(o, library->references.items[i]);
}

static void note_files(text *notes, const assembly_list *assemblies)
{
    note_number(notes, assemblies->count);
    vec_each (item, assemblies) {
        const cil_assembly *read = *item;
        note_string(notes, read->file_name);
        note_string(notes, digest_of((const char *)read->file.at, read->file.left).digits);
        note_string(notes, digest_of((const char *)read->symbols.at, read->symbols.left).digits);
    }
}

void cil_note_files(const cil_library *library, text *notes)
{
    note_files(notes, &library->inputs);
    note_files(notes, &library->references);
}

cil_library *cil_open(const char *const *paths, uint32_t path_count, text *error)
{
    cil_library *library = allocate_zeroed(1, sizeof *library);
    opener o = {library, .locator = {.arena = &library->arena}, .error = error};
    const char *problem = cil_add_models(library);
    if (problem)
        text_add(error, problem);
    o.has_failed = problem != NULL;
    for (uint32_t i = 0; i < path_count && !o.has_failed; i++)
        fail(&o, paths[i], add_file(library, paths[i]));
    if (!o.has_failed)
        open_references(&o, paths, path_count);
    cil_locator_free(&o.locator);
    string_map_free(&o.is_sought);
    if (o.has_failed) {
        cil_close(library);
        return NULL;
    }
    cil_link(library);
    return library;
}
