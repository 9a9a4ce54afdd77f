/* Starts the modular proof of an entry, with any type arguments, and any arguments of their types.
 */
#include "front/cil/modular/prover.h"

#include "front/cil/types/classes.h"

static symbol any_argument(prover *p, scene *s, const cil_method *method, uint32_t index,
                           modular_options options)
{
    cil_type *type = cil_argument_type(p->world, method, index);
    bool is_this = !index && method->signature.has_this;
    bool is_blank = is_this && method->name[0] == '.';
    uint32_t origin = origin_for(p, arena_new(p->world->arena, char), FROM_CALLER);
    if (type->element == ELEMENT_BYREF && options.aliased_arguments)
        return any_value(p, s, type, origin);
    if (type->element == ELEMENT_BYREF)
        return new_cell(s, type->target, is_blank ? 0 : any_value(p, s, type->target, origin));
    if (cil_is_reference(type) && (is_this || options.null_arguments))
        origin = is_this ? NEVER_NULL : MADE_NULL;
    symbol argument = any_value(p, s, type, origin);
    value_of(s, argument)->is_fresh = is_blank;
    return argument;
}

modular_proof modular_prove(cil_library *library, uint32_t entry, modular_options options)
{
    modular_proof proof = {0};
    arena types = {0};
    program_facts program = {.world = {.library = library, .arena = &types}};
    prover p = {&program, &program.world, &proof, .run = run_method};
    cil_method *method = cil_general_entry(p.world, entry);
    program.is_finaliser = cil_describe_entry(library, entry).is_finaliser;
    /* All state is the program's own from Main, and an iterator's code runs after its entry. */
    if (library->framework || cil_describe_entry(library, entry).is_main ||
        cil_is_iterator(p.world, method))
        give_up(&p, "it is Main, an iterator or a part of the core library");
    if (strcmp(method->name, ".cctor") == 0)
        p.initialised = method->owner;
    scene start = scene_new();
    for (uint32_t i = 0; i < cil_argument_count(method); i++) {
        symbol argument = any_argument(&p, &start, method, i, options);
        vec_push(&start.slots, argument);
    }
    prove_from(&p, method, &start);
    scene_free(&start);
    map_free(&p.initial_values);
    if (!proof.obstacle)
        list_examined_lines(&p);
    vec_free(&program.trails);
    map_free(&program.trails_by_method);
    map_free(&program.subclasses);
    map_free(&program.null_claims);
    map_free(&program.initialisers);
    cil_world_free(p.world);
    arena_free(&types);
    return proof;
}
