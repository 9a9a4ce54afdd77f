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

static modular_proof attempt(program_facts *program, cil_method *method, modular_options options)
{
    modular_proof proof = {0};
    prover p = {program, &program->world, &proof, run_method, .find_invariant = find_invariant};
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
    return proof;
}

static void program_facts_free(program_facts *program)
{
    vec_free(&program->trails);
    map_free(&program->trails_by_method);
    map_free(&program->subclasses);
    map_free(&program->null_claims);
    map_free(&program->invariants);
    map_free(&program->suspects);
    map_free(&program->initialisers);
    cil_world_free(&program->world);
}

/* An invariant costs more than most proofs, so it is sought only after a failure in its class. */
modular_proof modular_prove(cil_library *library, uint32_t entry, modular_options options)
{
    cil_entry_facts facts = cil_describe_entry(library, entry);
    /* All state is the program's own from Main. */
    if (library->framework || facts.is_main)
        return (modular_proof){.obstacle = "it is Main, or a part of the core library"};
    arena types = {0};
    program_facts program = {.world = {.library = library, .arena = &types},
                             .is_finaliser = facts.is_finaliser};
    cil_method *method = cil_general_entry(&program.world, entry);
    if (cil_is_iterator(&program.world, method) ||
        cil_may_return_own_delegate(&program.world, method))
        program.lender = method;
    modular_proof proof = {0};
    uint32_t known;
    do {
        known = program.suspects.count;
        modular_proof_free(&proof);
        proof = attempt(&program, method, options);
    } while (proof.obstacle && program.suspects.count > known);
    program_facts_free(&program);
    arena_free(&types);
    return proof;
}
