/* Which of the program's classes an object may have. Under one of the program's own types, that is
 * every class below it. Under a type of the framework, such as `object`, it is the loose ones:
 * those whose objects the analysed code has let pass as such a type, and those that a private
 * field which it reads may hold. */
#include "front/cil/modular/prover.h"

static bool has_super_class(const cil_type *type, const cil_class *class)
{
    for (uint32_t i = 0; i < type->supertypes.count; i++)
        if (type->supertypes.items[i]->class == class)
            return true;
    return false;
}

/* Whether the root's type arguments decide if the generic class lies below it. */
static bool depends_on_arguments(prover *p, const cil_class *class, const cil_type *root)
{
    cil_type *variables[MAX_TYPE_DEPTH];
    uint32_t count = MIN(class->parameters.count, COUNT_OF(variables));
    for (uint32_t i = 0; i < count; i++)
        variables[i] = cil_derived_type(p->world, ELEMENT_TYPE_VARIABLE, NULL, i);
    cil_type *open = cil_class_type(p->world, class, (type_list){variables, count});
    cil_find_supertypes(p->world, open);
    for (uint32_t i = 0; i < open->supertypes.count; i++) {
        const cil_type *super = open->supertypes.items[i];
        for (uint32_t k = 0; super->class == root->class && k < super->arguments.count; k++) {
            const cil_type *given = super->arguments.items[k], *wanted = root->arguments.items[k];
            if (given->element != ELEMENT_TYPE_VARIABLE &&
                (given->class != wanted->class || given->element != wanted->element))
                return false;
        }
    }
    return has_super_class(open, root->class);
}

/* Returns false if there may be an instance of the class below the root, and none is found. */
static bool add_if_below(prover *p, const cil_class *class, cil_type *root, type_vector *found)
{
    uint32_t count = class->parameters.count;
    bool takes_roots = count && count == root->arguments.count;
    cil_type *type =
        cil_class_type(p->world, class, takes_roots ? root->arguments : (type_list){0});
    if (count && (!takes_roots || !is_surely(p, type, root))) {
        return !depends_on_arguments(p, class, root);
    }
    if (is_surely(p, type, root))
        vec_push(found, type);
    return true;
}

static bool add_subclasses(prover *p, const assembly_list *assemblies, cil_type *root,
                           type_vector *found)
{
    bool is_complete = true;
    vec_each (assembly, assemblies) {
        uint32_t count = (*assembly)->image.metadata.tables[TABLE_TYPE_DEF].row_count;
        for (uint32_t row = 1; is_own_assembly(*assembly) && row <= count; row++)
            if (!((*assembly)->classes[row].flags & TYPE_INTERFACE))
                is_complete &= add_if_below(p, &(*assembly)->classes[row], root, found);
    }
    return is_complete;
}

static void add_once(type_vector *types, cil_type *type)
{
    vec_each (known, types)
        if (*known == type)
            return;
    vec_push(types, type);
}

void add_own_classes(prover *p, class_bound of, type_vector *found)
{
    if (of.is_exact || cil_has_flag(of.type, TYPE_SEALED)) {
        add_once(found, of.type);
        return;
    }
    type_list *below = map_get_pointer(&p->program->subclasses, of.type->id);
    if (!below) {
        type_vector all = {0};
        const cil_library *library = p->world->library;
        bool is_complete = add_subclasses(p, &library->inputs, of.type, &all) &&
                           add_subclasses(p, &library->references, of.type, &all);
        below = arena_new(p->world->arena, type_list);
        *below = (type_list){vec_to_arena(&all, p->world->arena), all.count};
        vec_free(&all);
        if (is_complete)
            map_put_pointer(&p->program->subclasses, of.type->id, below);
        else
            give_up(p, "the generic classes below %s are not known", of.type->name);
    }
    for (uint32_t i = 0; i < below->count; i++)
        add_once(found, below->items[i]);
}

/* A private field of the framework's type `held` may have any class of the program's below it. What
 * the compiler's classes keep is known only if they were made during the call. */
static void add_older_classes(prover *p, cil_type *held, cil_type *wanted, type_vector *found)
{
    bool is_narrower = is_surely(p, wanted, held), is_wider = is_surely(p, held, wanted);
    if (!is_narrower && !is_wider && !cil_has_flag(held, TYPE_INTERFACE) &&
        !cil_has_flag(wanted, TYPE_INTERFACE))
        return;
    type_vector below = {0};
    bool takes_wanted = is_narrower || (!is_wider && !cil_has_flag(wanted, TYPE_INTERFACE));
    add_own_classes(p, (class_bound){takes_wanted ? wanted : held, false}, &below);
    vec_each (type, &below) {
        if (!is_surely(p, *type, held) || !is_surely(p, *type, wanted))
            continue;
        if (strchr(class_name_of(*type), '<') && (*type)->interfaces.count)
            give_up(p, "a private field may hold an iterator from an earlier call");
        add_once(found, *type);
    }
    vec_free(&below);
}

void find_classes(prover *p, class_bound of, type_vector *found)
{
    if (is_own_type(of.type)) {
        add_own_classes(p, of, found);
        return;
    }
    if (!of.type || of.is_exact || cil_has_flag(of.type, TYPE_SEALED))
        return;
    type_vector loose = {0};
    vec_each (known, &p->loose)
        if (is_own_type(known->type))
            add_own_classes(p, *known, &loose);
        else
            add_older_classes(p, known->type, of.type, &loose);
    vec_each (type, &loose)
        if (cil_is_instance(p->world, *type, of.type) != RELATION_NO)
            add_once(found, *type);
    vec_free(&loose);
}

void widen_class(prover *p, class_bound from, const cil_type *to)
{
    cil_type *type = from.type;
    if (!type || type == to || is_own_type(to))
        return;
    if (cil_is_array(type))
        widen_class(p, (class_bound){type->target, false}, cil_is_array(to) ? to->target : to);
    /* A List<Node> that passes as an IEnumerable<Node> yields nodes that are known as such. */
    for (uint32_t i = 0; !is_own_type(type) && i < type->arguments.count; i++)
        widen_class(p, (class_bound){type->arguments.items[i], false},
                    i < to->arguments.count ? to->arguments.items[i] : to);
    if (!is_own_type(type))
        return;
    vec_each (known, &p->loose)
        if (known->type == type && known->is_exact <= from.is_exact)
            return;
    vec_push(&p->loose, from);
    p->has_changed = true;
}

cil_type *common_class(prover *p, cil_type *a, cil_type *b)
{
    if (!a || !b || is_surely(p, a, b))
        return b ? b : a;
    cil_find_supertypes(p->world, a);
    for (; a; a = a->base)
        if (is_surely(p, b, a))
            return a;
    return cil_primitive(p->world, ELEMENT_OBJECT);
}
