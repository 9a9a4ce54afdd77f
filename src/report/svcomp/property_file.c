/* A property file holds formulas such as "CHECK( init(main()), LTL(G valid-free) )". Each stands
 * for some of memprove's checks, and together they must form one of the competition's properties.
 */
#include "report/svcomp/property_file.h"

#include "base/words.h"
#include "search/options.h"

#include <ctype.h>
#include <stdio.h>

enum { NAME_BYTES = 128 };

static const char *without_spaces(const char *string, arena *arena)
{
    char *squeezed = arena_allocate(arena, strlen(string) + 1), *end = squeezed;
    for (; *string; string++)
        if (!isspace((unsigned char)*string))
            *end++ = *string;
    return squeezed;
}

/* Reads one "CHECK( init(main()), LTL(formula) )". Returns what follows, or NULL. */
static const char *read_formula(const char *at, property *property, unsigned *checks, arena *arena)
{
    static const struct {
        const char *rest;
        unsigned checks;
    } formulas[] = {{"Gvalid-deref))", CHECK_DEREF},
                    {"Gvalid-free))", CHECK_FREE},
                    {"Gvalid-memtrack))", CHECK_LEAK},
                    {"Gvalid-memcleanup))", CHECK_LEAK | CHECK_CLEANUP}};
    char name[NAME_BYTES];
    int length = 0;
    if (sscanf(at, "CHECK(init(%127[^(]()),LTL(%n", name, &length) != 1 || !length)
        return NULL;
    property->entry = arena_string(arena, name);
    at += length;
    for (size_t i = 0; i < COUNT_OF(formulas); i++) {
        if (has_prefix(at, formulas[i].rest)) {
            *checks |= formulas[i].checks;
            return at + strlen(formulas[i].rest);
        }
    }
    length = 0;
    if (sscanf(at, "G!call(%127[^(]())))%n", name, &length) != 1 || !length)
        return NULL;
    property->forbidden_function = arena_string(arena, name);
    *checks |= CHECK_ASSERTION;
    return at + length;
}

static property_kind kind_of(unsigned checks)
{
    if (checks == CHECK_ASSERTION)
        return PROPERTY_UNREACH_CALL;
    if (checks == (CHECK_LEAK | CHECK_CLEANUP))
        return PROPERTY_MEMCLEANUP;
    return checks && !(checks & (CHECK_ASSERTION | CHECK_CLEANUP)) ? PROPERTY_MEMSAFETY
                                                                   : PROPERTY_NONE;
}

const char *read_property_file(const char *path, property *property, unsigned *checks, arena *arena)
{
    text contents = {0};
    const char *failure = read_text_file(path, &contents);
    while (contents.count && isspace((unsigned char)vec_last(&contents)))
        contents.items[--contents.count] = '\0';
    *property = (struct property){.specification = text_finish(&contents, arena)};
    *checks = 0;
    const char *at = without_spaces(property->specification, arena);
    while (at && *at)
        at = read_formula(at, property, checks, arena);
    property->kind = at ? kind_of(*checks) : PROPERTY_NONE;
    if (!failure && property->kind == PROPERTY_NONE)
        failure = "not one of the properties valid-memsafety, valid-memcleanup and unreach-call";
    return failure;
}
