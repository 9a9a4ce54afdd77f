/* Which of the program's classes an object may have. Under one of the program's own types, that is
 * every class below it. Under a type of the framework, such as `object`, it is the loose ones:
 * those whose objects the analysed code has let pass as such a type, and those that a private
 * field which it reads may hold. */
#include "front/cil/modular/prover.h"

#include "front/cil/types/classes.h"

/* Where the part of a general type is one of its parameters, that gets the root's part. */
static void bind_parameters(type_list general, const cil_type *part, cil_type *wanted,
                            cil_type **arguments)
{
    for (uint32_t i = 0; i < general.count; i++)
        if (general.items[i] == part)
            arguments[i] = wanted;
    if (cil_is_array(part) && cil_is_array(wanted))
        bind_parameters(general, part->target, wanted->target, arguments);
    for (uint32_t i = 0; part->class == wanted->class && i < part->arguments.count; i++)
        if (i < wanted->arguments.count)
            bind_parameters(general, part->arguments.items[i], wanted->arguments.items[i],
                            arguments);
}

static bool is_variant(const cil_type *type)
{
    bool is = false;
    for (uint32_t i = 0; type->class && i < type->arguments.count; i++)
        is |= cil_is_reference(type->arguments.items[i]) &&
              cil_cell(cil_metadata_of(type->class), type->class->parameters.items[i],
                       GENERIC_PARAM_FLAGS) &
                  (GENERIC_COVARIANT | GENERIC_CONTRAVARIANT);
    return is;
}

/* The type arguments that do not follow from the root's stay unbound. */
static cil_type *instance_below(prover *p, const cil_class *class, cil_type *root)
{
    cil_type *general = cil_general_type(p->world, class), *found = general;
    type_list parameters = general->arguments;
    uint32_t ways = 0;
    cil_find_supertypes(p->world, general);
    for (uint32_t i = 0; parameters.count && i < general->supertypes.count; i++) {
        if (general->supertypes.items[i]->class != root->class)
            continue;
        cil_type **arguments =
            arena_copy(p->world->arena, parameters.items, parameters.count * sizeof(cil_type *));
        bind_parameters(parameters, general->supertypes.items[i], root, arguments);
        found = cil_class_type(p->world, class, (type_list){arguments, parameters.count});
        ways++;
    }
    return ways == 1 && !is_variant(root) ? found : general;
}

static type_list find_subclasses(prover *p, cil_type *root)
{
    type_vector all = {0};
    cil_each_own_class (class, p->world) {
        if (class->flags & TYPE_INTERFACE || !cil_lies_below(p->world, class, root->class))
            continue;
        cil_type *type = instance_below(p, class, root);
        if (is_perhaps(p, type, root))
            vec_push(&all, type);
    }
    type_list found = {vec_to_arena(&all, p->world->arena), all.count};
    vec_free(&all);
    return found;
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
        below = arena_new(p->world->arena, type_list);
        *below = find_subclasses(p, of.type);
        map_put_pointer(&p->program->subclasses, of.type->id, below);
    }
    for (uint32_t i = 0; i < below->count; i++)
        add_once(found, below->items[i]);
}

/* A private field of the framework's type `held` may have any class of the program's below it. What
 * the compiler's classes keep is known only if they were made during the call. */
static void add_older_classes(prover *p, cil_type *held, cil_type *wanted, type_vector *found)
{
    bool is_narrower = is_perhaps(p, wanted, held), is_wider = is_perhaps(p, held, wanted);
    if (!is_narrower && !is_wider && !cil_has_flag(held, TYPE_INTERFACE) &&
        !cil_has_flag(wanted, TYPE_INTERFACE))
        return;
    type_vector below = {0};
    bool takes_wanted = is_narrower || (!is_wider && !cil_has_flag(wanted, TYPE_INTERFACE));
    add_own_classes(p, (class_bound){takes_wanted ? wanted : held, false}, &below);
    vec_each (type, &below) {
        if (!is_perhaps(p, *type, held) || !is_perhaps(p, *type, wanted))
            continue;
        if (strchr(class_name_of(*type), '<') && (*type)->interfaces.count)
            give_up(p, "a private field may hold an iterator from an earlier call");
        add_once(found, *type);
    }
    vec_free(&below);
}

void find_classes(prover *p, class_bound of, type_vector *found)
{
    if (cil_is_own_type(of.type)) {
        add_own_classes(p, of, found);
        return;
    }
    if (!of.type || of.is_exact || cil_has_flag(of.type, TYPE_SEALED))
        return;
    type_vector loose = {0};
    vec_each (known, &p->loose)
        if (cil_is_own_type(known->type))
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
    if (!type || type == to || cil_is_own_type(to))
        return;
    if (cil_is_array(type))
        widen_class(p, (class_bound){type->target, false}, cil_is_array(to) ? to->target : to);
    /* A List<Node> that passes as an IEnumerable<Node> yields nodes that are known as such. */
    for (uint32_t i = 0; !cil_is_own_type(type) && i < type->arguments.count; i++)
        widen_class(p, (class_bound){type->arguments.items[i], false},
                    i < to->arguments.count ? to->arguments.items[i] : to);
    if (!cil_is_own_type(type))
        return;
    vec_each (known, &p->loose)
        if (known->type == type && known->is_exact <= from.is_exact)
            return;
    vec_push(&p->loose, from);
    p->has_changed = true;
}

cil_method *declaration_for(prover *p, cil_type *class, cil_method *declared)
{
    cil_type *owner = NULL;
    if (!declared->token || is_surely(p, class, declared->owner))
        return declared;
    cil_find_supertypes(p->world, class);
    for (uint32_t i = 0; i < class->supertypes.count; i++) {
        cil_type *super = class->supertypes.items[i];
        if (super->class != declared->owner->class)
            continue;
        if (owner)
            give_up(p, "%s has %s more than once", class->name, declared->owner->name);
        owner = super;
    }
    return owner ? cil_method_of(p->world, owner, declared->scope.assembly, declared->token,
                                 declared->scope.method_arguments)
                 : declared;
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
