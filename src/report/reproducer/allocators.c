/* A stand-in fails where the execution's allocation did, and else calls the real function. */
#include "report/reproducer/allocators.h"

static const struct allocator {
    const char *name, *type, *parameters, *arguments, *failure;
    const char *size; /* if a block of size 0 needs a guard */
} allocators[] = {
    {"malloc", "void *", "size_t size", "size", "NULL", "size"},
    {"calloc", "void *", "size_t count, size_t size", "count, size", "NULL", "count * size"},
    {"realloc", "void *", "void *old, size_t size", "old, size", "NULL", "size"},
    {"reallocarray", "void *", "void *old, size_t count, size_t size", "old, count, size", "NULL",
     NULL},
    {"aligned_alloc", "void *", "size_t to, size_t size", "to, size", "NULL", NULL},
    {"memalign", "void *", "size_t to, size_t size", "to, size", "NULL", NULL},
    {"valloc", "void *", "size_t size", "size", "NULL", NULL},
    {"posix_memalign", "int ", "void **block, size_t to, size_t size", "block, to, size", "ENOMEM",
     NULL},
    {"strdup", "char *", "const char *old", "old", "NULL", NULL},
    {"strndup", "char *", "const char *old, size_t size", "old, size", "NULL", NULL},
    {"wcsdup", "void *", "const void *old", "old", "NULL", NULL},
};

static const struct allocator *allocator_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(allocators); i++)
        if (strcmp(allocators[i].name, name) == 0)
            return &allocators[i];
    return NULL;
}

bool is_allocator(const char *name)
{
    return allocator_named(name);
}

void write_allocator(text *out, const char *name, bool may_fail, bool is_exact)
{
    const struct allocator *a = allocator_named(name);
    text_format(out, "%s__real_%s(%s);\n%s__wrap_%s(%s)\n{\n    return ", a->type, name,
                a->parameters, a->type, name, a->parameters);
    if (may_fail)
        text_format(out, "%sallocation_fails() ? %s : ",
                    strcmp(name, "realloc") == 0 ? "(size || !old) && " : "", a->failure);
    if (is_exact && a->size)
        text_format(out, "exactly(%s, __real_%s(%s));\n}\n\n", a->size, name, a->arguments);
    else
        text_format(out, "__real_%s(%s);\n}\n\n", name, a->arguments);
}
