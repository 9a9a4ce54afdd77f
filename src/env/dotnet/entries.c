/* Says which methods are verified: those that a user names, or else those that others can call. */
#include "env/dotnet/dotnet.h"

bool dotnet_entry_is_default(const cil_library *library, uint32_t entry)
{
    cil_entry_facts facts = cil_describe_entry(library, entry);
    if (cil_has_main(library))
        return facts.is_main;
    /* The classes that a compiler makes have a < in their names. */
    return facts.is_public && (cil_has_public_class(library) ? facts.is_in_public_class
                                                             : !strchr(facts.class_name, '<'));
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

bool dotnet_entry_matches(cil_library *library, uint32_t entry, const char *name)
{
    cil_entry_facts facts = cil_describe_entry(library, entry);
    const char *own = facts.method_name;
    if (!strstr(name, own))
        return false;
    const char *full = cil_entry_name(library, entry);
    size_t class_length = strlen(facts.class_name);
    size_t length = strchr(name, '(') ? strlen(full) : class_length + 1 + strlen(own);
    for (size_t start = 0; start <= class_length + 1; start++)
        if ((!start || full[start - 1] == '.') && reads_as(full + start, length - start, name))
            return true;
    return false;
}
