/* What a class shows to code in other assemblies: its constructors, subclasses and open fields. */
#include "front/cil/types/classes.h"

#include "front/cil/types/own_code.h"

/* A class with more descendants than this is treated like an interface. */
enum { MAX_SUBCLASSES = 16 };

static const cil_class *class_with_model(const cil_type *type)
{
    return type->class->model && cil_is_value_type(type) ? type->class->model : type->class;
}

bool cil_has_model_method(const cil_type *type, const char *name)
{
    const cil_class *class = class_with_model(type);
    return class->assembly->is_model && cil_class_method(class, name);
}

cil_method *cil_model_method(cil_world *world, cil_type *type, const char *name)
{
    const cil_class *class = class_with_model(type);
    return cil_method_of(world, type, class->assembly, cil_class_method(class, name),
                         (type_list){0});
}

static bool is_subclass(cil_world *world, const cil_class *class, cil_type *root, cil_type **found)
{
    if (class->flags & (TYPE_ABSTRACT | TYPE_INTERFACE) ||
        (class->parameters.count && class->parameters.count != root->arguments.count) ||
        (cil_has_flag(root, TYPE_INTERFACE) && !cil_is_public(class)))
        return false;
    *found =
        cil_class_type(world, class, class->parameters.count ? root->arguments : (type_list){0});
    return *found != root && cil_is_instance(world, *found, root) == RELATION_YES;
}

type_list cil_subclasses(cil_world *world, cil_type *root)
{
    if (root->knows_subclasses)
        return root->subclasses;
    type_vector all = {0};
    vec_each (input, &world->library->inputs) {
        uint32_t count = (*input)->image.metadata.tables[TABLE_TYPE_DEF].row_count;
        cil_type *found;
        for (uint32_t row = 1; row <= count && all.count <= MAX_SUBCLASSES; row++)
            if (is_subclass(world, &(*input)->classes[row], root, &found))
                vec_push(&all, found);
    }
    if (all.count <= MAX_SUBCLASSES)
        root->subclasses = (type_list){vec_to_arena(&all, world->arena), all.count};
    else if (!cil_has_flag(root, TYPE_INTERFACE))
        root->has_many_subclasses = true;
    root->knows_subclasses = true;
    vec_free(&all);
    return root->subclasses;
}

static bool is_listed_subclass(cil_world *world, cil_type *root, const cil_class *class)
{
    type_list listed = cil_subclasses(world, root);
    for (uint32_t i = 0; i < listed.count; i++)
        if (listed.items[i]->class == class)
            return true;
    return class == root->class;
}

/* A class may inherit the method by which it implements an interface. */
const cil_class *cil_unlisted_override(cil_world *world, cil_type *root, const char *name)
{
    cil_each_own_class (class, world) {
        if (class->flags & (TYPE_ABSTRACT | TYPE_INTERFACE) ||
            !cil_lies_below(world, class, root->class) || is_listed_subclass(world, root, class))
            continue;
        for (const cil_type *level = cil_class_type(world, class, (type_list){0});
             cil_is_own_type(level) && level->class != root->class; level = level->base)
            if (cil_declares_namesake(level->class, name))
                return class;
    }
    return NULL;
}

/* A property such as `public int X { get; set; }` is as open as a public field. */
static bool has_public_setter(const cil_field *field)
{
    const cil_class *class = field->owner->class;
    const char *end = strstr(field->name, ">k__BackingField");
    if (!end || field->name[0] != '<')
        return false;
    text setter = {0};
    text_format(&setter, "set_%.*s", (int)(end - field->name - 1), field->name + 1);
    uint32_t token = cil_class_method(class, text_string(&setter));
    vec_free(&setter);
    return (cil_cell(cil_metadata_of(class), token, METHOD_FLAGS) & MEMBER_ACCESS) == MEMBER_PUBLIC;
}

bool cil_is_private_state(const cil_field *field)
{
    if (field->owner->inline_length)
        return false;
    if (field->flags & FIELD_INIT_ONLY)
        return true;
    return (field->flags & MEMBER_ACCESS) != MEMBER_PUBLIC && !has_public_setter(field);
}

bool cil_is_own_state(const cil_world *world, const cil_field *field)
{
    return cil_is_private_state(field) ||
           (world->library->has_public_class && !cil_is_public(field->owner->class));
}

bool cil_is_visible(const cil_world *world, const cil_type *owner, uint32_t flags)
{
    return (flags & MEMBER_ACCESS) > MEMBER_INTERNAL &&
           (!world->library->has_public_class || cil_is_public(owner->class));
}
