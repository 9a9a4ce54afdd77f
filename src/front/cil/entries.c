/* Names the methods that can be entries, and says which ones a user means. */
#include "front/cil/types.h"

static const char *method_name(const cil_class *owner, uint32_t method)
{
    return cil_string_cell(cil_metadata_of(owner), method, METHOD_NAME);
}

static bool is_overloaded(const cil_entry *entry)
{
    const cil_class *owner = entry->owner;
    const char *name = method_name(owner, entry->method);
    for (uint32_t other = owner->first_method; other < owner->method_end; other++)
        if (other != entry->method && strcmp(method_name(owner, other), name) == 0)
            return true;
    return false;
}

static void add_parameters(text *name, const cil_library *library, const cil_entry *entry)
{
    arena scratch = {0};
    cil_world world = {.library = library, .arena = &scratch};
    bytes blob = cil_blob_cell(cil_metadata_of(entry->owner), entry->method, METHOD_SIGNATURE);
    cil_signature signature =
        cil_read_signature(&world, &(cil_scope){.assembly = entry->owner->assembly}, blob);
    if (signature.generic_count)
        text_format(name, "`%u", signature.generic_count);
    text_add(name, "(");
    for (uint32_t i = 0; i < signature.parameters.count; i++)
        text_format(name, "%s%s", i ? "," : "", signature.parameters.items[i]->name);
    text_add(name, ")");
    const char *own = method_name(entry->owner, entry->method);
    if (strcmp(own, "op_Explicit") == 0 || strcmp(own, "op_Implicit") == 0)
        text_format(name, ":%s", signature.result->name);
    cil_world_free(&world);
    arena_free(&scratch);
}

uint32_t cil_entry_count(const cil_library *library)
{
    return library->entries.count;
}

const char *cil_entry_name(cil_library *library, uint32_t entry)
{
    cil_entry *chosen = &library->entries.items[entry];
    if (!chosen->name) {
        text name = {0};
        text_format(&name, "%s.%s", chosen->owner->name,
                    method_name(chosen->owner, chosen->method));
        if (is_overloaded(chosen))
            add_parameters(&name, library, chosen);
        chosen->name = text_finish(&name, &library->arena);
    }
    return chosen->name;
}

bool cil_entry_is_default(const cil_library *library, uint32_t entry)
{
    const cil_entry *chosen = &library->entries.items[entry];
    const cil_class *owner = chosen->owner;
    if (library->has_main)
        return chosen->method == owner->assembly->image.entry_point;
    uint32_t flags = cil_cell(cil_metadata_of(owner), chosen->method, METHOD_FLAGS);
    return (flags & MEMBER_ACCESS) == MEMBER_PUBLIC &&
           (library->has_public_class ? cil_is_public(owner) : !strchr(owner->name, '<'));
}

/* Compares the wanted name with `length` characters of the full one, whose `N may be left out. */
static bool reads_as(const char *full, size_t length, const char *wanted)
{
    const char *end = full + length;
    while (full < end) {
        if (*full == '`' && *wanted != '`')
            full += 1 + strspn(full + 1, "0123456789");
        else if (*full++ != *wanted++)
            return false;
    }
    return !*wanted;
}

bool cil_entry_matches(cil_library *library, uint32_t entry, const char *name)
{
    const cil_entry *chosen = &library->entries.items[entry];
    const char *own = method_name(chosen->owner, chosen->method);
    if (!strstr(name, own))
        return false;
    const char *full = cil_entry_name(library, entry);
    size_t class_length = strlen(chosen->owner->name);
    size_t length = strchr(name, '(') ? strlen(full) : class_length + 1 + strlen(own);
    for (size_t start = 0; start <= class_length + 1; start++)
        if ((!start || full[start - 1] == '.') && reads_as(full + start, length - start, name))
            return true;
    return false;
}
