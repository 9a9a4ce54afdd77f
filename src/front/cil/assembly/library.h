/* The assemblies that were opened, indexed for look-up. Besides the inputs there is always the
 * model assembly, built from models/dotnet, which stands in for the framework. */
#ifndef FRONT_CIL_ASSEMBLY_LIBRARY_H
#define FRONT_CIL_ASSEMBLY_LIBRARY_H

#include "base/map.h"
#include "front/cil/assembly/image.h"
#include "front/cil/assembly/mdb.h"
#include "front/cil/load.h"

typedef VEC(uint32_t) token_list;

/* A type's definition, before any type arguments are applied. */
typedef struct cil_class {
    struct cil_assembly *assembly;
    uint32_t token, flags;
    const char *name;       /* "System.Collections.Generic.List`1.Enumerator" */
    const char *local_name; /* the end of `name`, after the namespace */
    struct cil_class *outer;
    uint32_t first_field, field_end, first_method, method_end; /* tokens */
    uint32_t pack, declared_size;
    token_list interfaces, overrides; /* types, and rows of MethodImpl */
    token_list parameters;            /* rows of GenericParam */
    /* When an input defines the framework itself, its classes take the place of the models. */
    const struct cil_class *replacement, *model;
    /* When the runtime is only referred to, it is the other way round: the model is the replacement
     * of the real class, which supplies the interfaces and the methods that the model lacks. */
    const struct cil_class *real;
} cil_class;

typedef struct cil_field_facts {
    cil_class *owner;
    uint32_t explicit_offset, data_address;
    bool is_reassigned; /* a static field that code outside its class's initialiser may write */
} cil_field_facts;

typedef struct cil_assembly {
    const char *file_name, *name;
    bool is_model;
    bool is_runtime; /* a reference that is a part of .NET itself */
    bytes file, symbols;
    cil_image image;
    cil_pdb pdb; /* at most one of these two is not empty */
    cil_mdb mdb;
    cil_class *classes; /* these three by row */
    cil_class **method_owners;
    cil_field_facts *fields;
    string_map classes_by_name;
    string_map reassigned_names; /* of static fields written through a MemberRef */
} cil_assembly;

typedef struct cil_entry {
    const cil_class *owner;
    uint32_t method;
    const char *name; /* made on first use */
} cil_entry;

typedef VEC(cil_assembly *) assembly_list;

struct cil_library {
    arena arena;
    assembly_list inputs;
    assembly_list references; /* their code runs, but they have no entries */
    cil_assembly *models;
    cil_assembly *framework; /* the input that defines System.Object, if any */
    VEC(cil_entry) entries;
    bool has_main, has_public_class;
};

/* Bounds the nesting of classes and of type arguments, and with it every recursion over them. */
enum { MAX_TYPE_DEPTH = 24 };

/* cil_open in steps, for files that are in memory and outlive the library. The symbols, a PDB or an
 * MDB, may be empty. The first two return NULL, or what is wrong. */
const char *cil_add_models(cil_library *library);
const char *cil_add_assembly(cil_library *library, const char *file_name, bytes file,
                             bytes symbols);
void cil_link(cil_library *library);

/* NULL if neither an input nor a model defines it. The assembly's name is only a preference, and
 * may be NULL: the framework's types move between mscorlib, netstandard and System.Runtime. */
const cil_class *cil_find_class(const cil_library *library, const char *assembly, const char *name);
/* The token of the class's first method of this name, or 0. */
uint32_t cil_class_method(const cil_class *class, const char *name);

/* Whether other assemblies can name it. */
bool cil_is_public(const cil_class *class);

/* The model assembly's file; empty if memprove was built without a C# compiler. */
bytes cil_model_assembly(void);

static inline const cil_metadata *cil_metadata_of(const cil_class *class)
{
    return &class->assembly->image.metadata;
}

#endif
