/* Both Roslyn and mcs write `<origin>` and then a letter for the kind of thing: b or m for a
 * lambda, g__NAME| for a local function. The origin may itself be such a name. */
#include "front/cil/types/source_names.h"

#include "base/words.h"
#include "front/cil/assembly/library.h"

static const char *own_name(const cil_class *class)
{
    return class->outer ? class->name + strlen(class->outer->name) + 1 : class->local_name;
}

static bool is_generated(const cil_class *class)
{
    return class && class->outer && own_name(class)[0] == '<';
}

/* The > that closes the name's opening <, or NULL. */
static const char *end_of_origin(const char *name)
{
    unsigned depth = 0;
    for (const char *at = name; *name == '<' && *at; at++)
        if ((depth += (*at == '<') - (*at == '>')) == 0)
            return at;
    return NULL;
}

static const char *origin_of(arena *arena, const char *name)
{
    const char *end = end_of_origin(name);
    return end ? arena_format(arena, "%.*s", (int)(end - name - 1), name + 1) : name;
}

static const char *decode(arena *arena, const char *name)
{
    const char *suffix = "";
    for (const char *end; (end = end_of_origin(name)); name = origin_of(arena, name)) {
        if (has_prefix(end, ">g__"))
            suffix = arena_format(arena, ".%.*s%s", (int)strcspn(end + 4, "|"), end + 4, suffix);
        else if (has_prefix(end, ">b__") || has_prefix(end, ">m__"))
            suffix = arena_format(arena, " (lambda)%s", suffix);
    }
    return arena_format(arena, "%s%s", name, suffix);
}

const char *cil_source_method_name(arena *arena, const cil_type *owner, const char *name)
{
    const cil_class *class = owner->class;
    if (is_generated(class) && strcmp(name, "MoveNext") == 0)
        name = own_name(class);
    else if (is_generated(class) && has_prefix(name, "<>"))
        name = arena_format(arena, "<%s%s", origin_of(arena, own_name(class)), name + 1);
    if (name[0] != '<')
        return arena_format(arena, "%s.%s", class ? class->name : owner->name, name);
    while (is_generated(class))
        class = class->outer;
    return arena_format(arena, "%s.%s", class ? class->name : owner->name, decode(arena, name));
}

const char *cil_source_field_name(arena *arena, const char *name)
{
    if (is_listed(name, "<>4__this $this"))
        return "this";
    if (has_prefix(name, "<>3__"))
        return name + strlen("<>3__");
    return has_prefix(name, "<>") ? name : origin_of(arena, name);
}

bool cil_holds_variables(const cil_type *type)
{
    return is_generated(type->class) && !strstr(own_name(type->class), "FixedBuffer");
}

bool cil_is_plumbing(const cil_method *method)
{
    return is_generated(method->owner->class) && method->name[0] != '<' &&
           strcmp(method->name, "MoveNext") != 0;
}
