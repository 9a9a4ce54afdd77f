/* Says which methods are verified: those that a user names, or else those that others can call. */
#include "env/dotnet/dotnet.h"

bool dotnet_entry_is_default(const cil_library *library, uint32_t entry)
{
    cil_entry_facts facts = cil_describe_entry(library, entry);
    /* The collector calls it, whatever its class is. */
    if (facts.is_finaliser)
        return true;
    if (cil_has_main(library))
        return facts.is_main;
    bool is_compilers = strchr(facts.class_name, '<');
    /* The runtime calls it, and the proofs of other entries may rest on its verdict. */
    if (strcmp(facts.method_name, ".cctor") == 0)
        return !is_compilers;
    return facts.is_public &&
           (cil_has_public_class(library) ? facts.is_in_public_class : !is_compilers);
}

/* Compares the wanted name with `length` characters of the full one, whose `N may be left out.
 * Returns what is left of the wanted name, or NULL. */
static const char *read_as(const char *full, size_t length, const char *wanted)
{
    const char *end = full + length;
    while (full < end) {
        if (*full == '`' && *wanted != '`')
            full += 1 + strspn(full + 1, "0123456789");
        else if (*full++ != *wanted++)
            return NULL;
    }
    return wanted;
}

static const char *skip_type_arguments(const char *at)
{
    for (unsigned depth = 0; *at; at++)
        if ((depth += (*at == '<') - (*at == '>')) == 0)
            return at + 1;
    return at;
}

/* A type that nothing defines is spelled `System.Memory`1`, and one that is found `Memory<Byte>`.
 * That depends on the installed runtime, so the first spelling also names the second. */
static bool has_parameters(const char *full, const char *wanted)
{
    while (*full || *wanted) {
        size_t length = strcspn(full, "(),<>`:"), wanted_length = strcspn(wanted, "(),<>`:");
        if (wanted_length > length && wanted[wanted_length - length - 1] == '.')
            wanted += wanted_length - length;
        if (strncmp(full, wanted, length) != 0)
            return false;
        full += length, wanted += length;
        if (*full == '`' && *wanted != '`')
            full += 1 + strspn(full + 1, "0123456789");
        if (*full == '<' && *wanted == '`') {
            full = skip_type_arguments(full);
            wanted += 1 + strspn(wanted + 1, "0123456789");
        }
        if (*full != *wanted)
            return false;
        if (*full)
            full++, wanted++;
    }
    return true;
}

bool dotnet_entry_matches(cil_library *library, uint32_t entry, const char *name)
{
    cil_entry_facts facts = cil_describe_entry(library, entry);
    const char *own = facts.method_name;
    if (!strstr(name, own))
        return false;
    const char *full = cil_entry_name(library, entry);
    size_t class_length = strlen(facts.class_name);
    size_t length = class_length + 1 + strlen(own);
    for (size_t start = 0; start <= class_length + 1; start++) {
        bool is_word = !start || full[start - 1] == '.';
        const char *rest = is_word ? read_as(full + start, length - start, name) : NULL;
        if (rest && (!*rest || has_parameters(full + length, rest)))
            return true;
    }
    return false;
}
