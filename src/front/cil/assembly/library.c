/* Opens assemblies and indexes their classes. Everything that can be damaged in a file's structure
 * is checked here, so that it is bad input and not an unknown verdict. */
#include "front/cil/assembly/library.h"

#include "front/cil/assembly/opcodes.h"

enum { MAX_NAME_LENGTH = 4096 };

static cil_class *class_at(const cil_assembly *assembly, uint32_t token)
{
    return &assembly->classes[cil_token_row(token)];
}

static bool name_class(cil_class *class, arena *arena, unsigned depth)
{
    if (class->name)
        return true;
    const char *name = cil_string_cell(cil_metadata_of(class), class->token, TYPE_NAME);
    const char *prefix = cil_string_cell(cil_metadata_of(class), class->token, TYPE_NAMESPACE);
    size_t namespace_length = *prefix ? strlen(prefix) + 1 : 0;
    if (class->outer) {
        if (depth == MAX_TYPE_DEPTH || !name_class(class->outer, arena, depth + 1))
            return false;
        prefix = class->outer->name;
        namespace_length = (size_t)(class->outer->local_name - prefix);
    }
    if (strlen(prefix) + strlen(name) > MAX_NAME_LENGTH)
        return false;
    class->name = arena_format(arena, "%s%s%s", prefix, *prefix ? "." : "", name);
    class->local_name = class->name + namespace_length;
    return true;
}

static void index_members(cil_assembly *assembly, uint32_t token)
{
    const cil_metadata *metadata = &assembly->image.metadata;
    cil_class *class = class_at(assembly, token);
    class->assembly = assembly;
    class->token = token;
    class->flags = cil_cell(metadata, token, TYPE_FLAGS);
    class->first_field = cil_cell(metadata, token, TYPE_FIELDS);
    class->field_end = cil_list_end(metadata, token, TYPE_FIELDS, TABLE_FIELD);
    class->first_method = cil_cell(metadata, token, TYPE_METHODS);
    class->method_end = cil_list_end(metadata, token, TYPE_METHODS, TABLE_METHOD);
    for (uint32_t field = class->first_field; field < class->field_end; field++)
        assembly->fields[cil_token_row(field)].owner = class;
    for (uint32_t method = class->first_method; method < class->method_end; method++)
        assembly->method_owners[cil_token_row(method)] = class;
}

/* A row that refers to nothing lands in the unused slot 0. */
static void index_side_tables(cil_assembly *assembly)
{
    const cil_metadata *metadata = &assembly->image.metadata;
    cil_each_row (row, metadata, TABLE_NESTED_CLASS) {
        uint32_t outer = cil_cell(metadata, row, NESTED_OUTER);
        class_at(assembly, cil_cell(metadata, row, NESTED_INNER))->outer =
            outer ? class_at(assembly, outer) : NULL;
    }
    cil_each_row (row, metadata, TABLE_INTERFACE_IMPL) {
        cil_class *class = class_at(assembly, cil_cell(metadata, row, INTERFACE_IMPL_CLASS));
        vec_push(&class->interfaces, cil_cell(metadata, row, INTERFACE_IMPL_INTERFACE));
    }
    cil_each_row (row, metadata, TABLE_METHOD_IMPL) {
        cil_class *class = class_at(assembly, cil_cell(metadata, row, METHOD_IMPL_CLASS));
        vec_push(&class->overrides, row);
    }
    cil_each_row (row, metadata, TABLE_GENERIC_PARAM) {
        uint32_t owner = cil_cell(metadata, row, GENERIC_PARAM_OWNER);
        if (cil_token_table(owner) == TABLE_TYPE_DEF)
            vec_push(&class_at(assembly, owner)->parameters, row);
    }
    cil_each_row (row, metadata, TABLE_CLASS_LAYOUT) {
        cil_class *class = class_at(assembly, cil_cell(metadata, row, CLASS_LAYOUT_CLASS));
        class->pack = cil_cell(metadata, row, CLASS_LAYOUT_PACK);
        class->declared_size = cil_cell(metadata, row, CLASS_LAYOUT_SIZE);
    }
    cil_each_row (row, metadata, TABLE_FIELD_LAYOUT) {
        uint32_t field = cil_token_row(cil_cell(metadata, row, FIELD_LAYOUT_FIELD));
        assembly->fields[field].explicit_offset = cil_cell(metadata, row, FIELD_LAYOUT_OFFSET);
    }
    cil_each_row (row, metadata, TABLE_FIELD_RVA) {
        uint32_t field = cil_token_row(cil_cell(metadata, row, FIELD_RVA_FIELD));
        assembly->fields[field].data_address = cil_cell(metadata, row, FIELD_RVA_ADDRESS);
    }
}

static const char *index_classes(cil_assembly *assembly, arena *arena)
{
    const cil_metadata *metadata = &assembly->image.metadata;
    size_t class_count = metadata->tables[TABLE_TYPE_DEF].row_count;
    size_t method_count = metadata->tables[TABLE_METHOD].row_count;
    size_t field_count = metadata->tables[TABLE_FIELD].row_count;
    assembly->classes = arena_array(arena, cil_class, class_count + 1);
    assembly->method_owners = arena_array(arena, cil_class *, method_count + 1);
    assembly->fields = arena_array(arena, cil_field_facts, field_count + 1);
    cil_each_row (token, metadata, TABLE_TYPE_DEF)
        index_members(assembly, token);
    if (!class_count || (method_count && !assembly->method_owners[1]) ||
        (field_count && !assembly->fields[1].owner))
        return "a member belongs to no type";
    index_side_tables(assembly);
    cil_each_row (token, metadata, TABLE_TYPE_DEF) {
        cil_class *class = class_at(assembly, token);
        if (!name_class(class, arena, 0))
            return "a type is nested too deeply, or its name is too long";
        string_map_put(&assembly->classes_by_name, class->name, cil_token_row(token));
    }
    return NULL;
}

static void note_static_write(cil_assembly *assembly, uint32_t method, uint32_t field)
{
    const cil_metadata *metadata = &assembly->image.metadata;
    bool initialises = strcmp(cil_string_cell(metadata, method, METHOD_NAME), ".cctor") == 0;
    if (cil_token_table(field) == TABLE_FIELD && cil_row_exists(metadata, field)) {
        cil_field_facts *facts = &assembly->fields[cil_token_row(field)];
        if (!initialises || facts->owner != assembly->method_owners[cil_token_row(method)])
            facts->is_reassigned = true;
    } else if (cil_token_table(field) == TABLE_MEMBER_REF && !initialises) {
        const char *name = cil_string_cell(metadata, field, MEMBER_REF_NAME);
        string_map_put(&assembly->reassigned_names, name, 1);
    }
}

static const char *scan_body(cil_assembly *assembly, uint32_t method, arena *scratch)
{
    cil_body body;
    const char *problem = cil_read_body(&assembly->image, method, &body, scratch);
    for (uint32_t offset = 0; !problem && offset < body.code.left;) {
        cil_instruction instruction = cil_decode(body.code, offset);
        if (instruction.operation == OP_INVALID)
            return "a method holds an invalid instruction";
        if (instruction.operation == OP_STSFLD || instruction.operation == OP_LDSFLDA)
            note_static_write(assembly, method, (uint32_t)instruction.operand);
        offset = instruction.next;
    }
    return problem;
}

static const char *read_assembly(cil_library *library, cil_assembly *assembly, bytes file)
{
    const cil_metadata *metadata = &assembly->image.metadata;
    const char *problem = cil_read_image(&assembly->image, file, &library->arena);
    if (!problem)
        problem = index_classes(assembly, &library->arena);
    if (problem)
        return problem;
    assembly->name = cil_string_cell(metadata, cil_token(TABLE_ASSEMBLY, 1), ASSEMBLY_NAME);
    arena scratch = {0};
    cil_each_row (method, metadata, TABLE_METHOD) {
        if (!problem && cil_has_body(&assembly->image, method))
            problem = scan_body(assembly, method, &scratch);
        arena_reset(&scratch);
    }
    arena_free(&scratch);
    return problem;
}

static const char *attach_mdb(cil_library *library, cil_assembly *assembly, bytes file)
{
    const cil_metadata *metadata = &assembly->image.metadata;
    cil_mdb mdb = {0};
    const char *problem = cil_read_mdb(&mdb, file, &library->arena);
    if (problem)
        return arena_format(&library->arena, "in its MDB, %s", problem);
    uint64_t number = cil_cell(metadata, cil_token(TABLE_MODULE, 1), MODULE_ID) - 1;
    bytes wanted = bytes_slice(metadata->guids, number * PDB_ID_SIZE, PDB_ID_SIZE);
    if (wanted.left && mdb.module_id.left && memcmp(wanted.at, mdb.module_id.at, PDB_ID_SIZE) == 0)
        assembly->mdb = mdb;
    return NULL;
}

/* A Windows PDB, or symbols from another build, are no error: the places are then IL offsets. */
static const char *attach_symbols(cil_library *library, cil_assembly *assembly, bytes file)
{
    bytes embedded = assembly->image.embedded_pdb;
    if (embedded.left || embedded.failed) {
        file = cil_unpack_pdb(embedded, &library->arena);
        if (file.failed)
            return "its embedded PDB is damaged";
    }
    if (file.left < 4 || memcmp(file.at, "BSJB", 4) != 0)
        return attach_mdb(library, assembly, file);
    cil_pdb pdb = {0};
    const char *problem = cil_read_pdb(&pdb, file, &library->arena);
    if (problem)
        return arena_format(&library->arena, "in its PDB, %s", problem);
    bytes wanted = assembly->image.pdb_id, found = pdb.metadata.pdb_id;
    if (wanted.left && found.left && memcmp(wanted.at, found.at, PDB_ID_SIZE) == 0)
        assembly->pdb = pdb;
    return NULL;
}

const char *cil_add_models(cil_library *library)
{
    library->models = arena_new(&library->arena, cil_assembly);
    library->models->file_name = "the .NET models";
    library->models->is_model = true;
    if (!cil_model_assembly().left)
        return "this memprove was built without mcs, and so without its .NET models";
    return read_assembly(library, library->models, cil_model_assembly());
}

const char *cil_add_assembly(cil_library *library, const char *file_name, bytes file, bytes symbols)
{
    cil_assembly *assembly = arena_new(&library->arena, cil_assembly);
    assembly->file_name = arena_string(&library->arena, file_name);
    assembly->file = file;
    assembly->symbols = symbols;
    vec_push(&library->inputs, assembly);
    const char *problem = read_assembly(library, assembly, file);
    return problem ? problem : attach_symbols(library, assembly, symbols);
}

static cil_class *class_named(const cil_assembly *assembly, const char *name)
{
    uint64_t row = assembly ? string_map_get(&assembly->classes_by_name, name) : 0;
    return row ? &assembly->classes[row] : NULL;
}

/* Outside the core library, a class that is not public only happens to have a model's name. */
static void pair_with_runtime(cil_library *library, cil_class *model)
{
    vec_each (reference, &library->references) {
        cil_class *real = (*reference)->is_runtime ? class_named(*reference, model->name) : NULL;
        if (real && !strchr(model->name, '<') &&
            (cil_is_public(real) || class_named(*reference, "System.Object"))) {
            real->replacement = model;
            model->real = real;
        }
    }
}

void cil_link(cil_library *library)
{
    vec_each (input, &library->inputs) {
        cil_assembly *assembly = *input;
        if (!library->framework && class_named(assembly, "System.Object"))
            library->framework = assembly;
        cil_each_row (method, &assembly->image.metadata, TABLE_METHOD) {
            if (!cil_has_body(&assembly->image, method))
                continue;
            const cil_class *owner = assembly->method_owners[cil_token_row(method)];
            vec_push(&library->entries, (cil_entry){owner, method, NULL});
            library->has_public_class |= cil_is_public(owner);
            library->has_main |= method == assembly->image.entry_point;
        }
    }
    cil_each_row (token, &library->models->image.metadata, TABLE_TYPE_DEF) {
        cil_class *model = class_at(library->models, token);
        cil_class *own = class_named(library->framework, model->name);
        /* Names in angle brackets are the compiler's, and mean nothing across assemblies. */
        if (own && !strchr(model->name, '<')) {
            model->replacement = own;
            own->model = model;
        }
        pair_with_runtime(library, model);
    }
}

static const cil_class *class_at_home(const assembly_list *all, const char *home, const char *name)
{
    vec_each (assembly, all)
        if (home && strcmp((*assembly)->name, home) == 0 && class_named(*assembly, name))
            return class_named(*assembly, name);
    return NULL;
}

static const cil_class *public_class(const assembly_list *all, const char *name)
{
    vec_each (assembly, all) {
        const cil_class *class = class_named(*assembly, name);
        if (class && cil_is_public(class))
            return class;
    }
    return NULL;
}

const cil_class *cil_find_class(const cil_library *library, const char *assembly, const char *name)
{
    const cil_class *found = class_at_home(&library->inputs, assembly, name);
    if (!found)
        found = class_at_home(&library->references, assembly, name);
    if (!found)
        found = class_named(library->framework, name);
    if (!found)
        found = class_named(library->models, name);
    if (!found)
        found = public_class(&library->inputs, name);
    return found ? found : public_class(&library->references, name);
}

uint32_t cil_class_method(const cil_class *class, const char *name)
{
    for (uint32_t method = class->first_method; method < class->method_end; method++)
        if (strcmp(cil_string_cell(cil_metadata_of(class), method, METHOD_NAME), name) == 0)
            return method;
    return 0;
}

bool cil_is_public(const cil_class *class)
{
    while (class->outer && (class->flags & TYPE_VISIBILITY) == TYPE_NESTED_PUBLIC)
        class = class->outer;
    return (class->flags & TYPE_VISIBILITY) == TYPE_PUBLIC;
}

static void free_assembly(cil_assembly *assembly)
{
    size_t count = assembly->image.metadata.tables[TABLE_TYPE_DEF].row_count;
    for (size_t row = 0; assembly->classes && row <= count; row++) {
        vec_free(&assembly->classes[row].interfaces);
        vec_free(&assembly->classes[row].overrides);
        vec_free(&assembly->classes[row].parameters);
    }
    string_map_free(&assembly->classes_by_name);
    string_map_free(&assembly->reassigned_names);
}

void cil_close(cil_library *library)
{
    vec_each (input, &library->inputs)
        free_assembly(*input);
    vec_each (reference, &library->references)
        free_assembly(*reference);
    vec_free(&library->references);
    if (library->models)
        free_assembly(library->models);
    vec_free(&library->inputs);
    vec_free(&library->entries);
    arena_free(&library->arena);
    free(library);
}
