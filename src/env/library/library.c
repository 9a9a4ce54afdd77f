/* An entry is first given to the cheapest client that can prove it: one call by its contract, one
 * call on any object, or its family's loop. If there is no proof, the time left goes into the hunt
 * for errors. */
#include "env/library/library.h"

#include "env/client/runs.h"
#include "env/library/contract/infer.h"
#include "env/library/hunt.h"
#include "env/library/listing.h"
#include "env/library/proof.h"
#include "env/types.h"

enum { ANY_OBJECT_WORK = 200000, ANY_STATE_WORK = 2000000, LARGE_CALL = 2000 };

static bool has_clause_of(const contract *call, clause_kind kind)
{
    for (uint32_t i = 0; i < call->count; i++)
        if (call->clauses[i].kind == kind)
            return true;
    return false;
}

static bool meets_state(const contract *entry, const cast *others)
{
    return takes_object(entry) || others->calls.count;
}

static const char *why_no_loop_proves(interface *known, const contract *entry, const cast *others,
                                      const search_options *options)
{
    const char *reason = why_unprovable(known, entry, options);
    vec_each (call, &others->calls)
        reason = reason ? reason : why_unprovable(known, *call, options);
    if (reason || !others->why_partial)
        return reason;
    return arena_format(&known->arena,
                        "no error was found, but the calls that were tried are no proof, since %s",
                        others->why_partial);
}

static family *family_with(const library *library, const cast *others)
{
    vec_each (known, &library->families)
        if (is_same_cast(&known->cast, others))
            return known;
    return NULL;
}

static cast cast_of(library *library, const contract *entry)
{
    uint64_t *place = map_slot(&library->cast_places, entry->function->index);
    if (!*place) {
        vec_push(&library->casts, cast_for(library->interface, entry));
        *place = library->casts.count;
    }
    return library->casts.items[*place - 1];
}

void library_add_entry(library *library, const ir_function *entry, const search_options *options)
{
    const contract *call = contract_of_function(library->interface, entry);
    cast others = cast_of(library, call);
    if (call->why_unfit || !meets_state(call, &others) ||
        why_no_loop_proves(library->interface, call, &others, options))
        return;
    if (!family_with(library, &others))
        vec_push(&library->families, (family){.cast = others});
    vec_push(&family_with(library, &others)->entries, call);
}

void library_drop_lone_entries(library *library)
{
    uint32_t kept = 0;
    vec_each (known, &library->families)
        if (known->entries.count > 1)
            library->families.items[kept++] = *known;
        else
            vec_free(&known->entries);
    library->families.count = kept;
}

void library_free(library *library)
{
    vec_each (known, &library->families)
        vec_free(&known->entries);
    vec_free(&library->families);
    vec_free(&library->casts);
    map_free(&library->cast_places);
    interface_free(library->interface);
}

static const ir_type *struct_built_by_caller(interface *known, const client_plan *plan)
{
    vec_each (entry, &plan->entries) {
        for (const clause *c = (*entry)->clauses; c < (*entry)->clauses + (*entry)->count; c++) {
            const object_type *of = c->object ? find_object_type(known, c->object) : NULL;
            if (of && of->is_built_by_caller && of->type->name &&
                has_clause_of(contract_of_record(known, of->type), CLAUSE_STATE))
                return of->type;
        }
    }
    return NULL;
}

/* A struct without an initialiser may be safe from any state. If not, the proof starts it at 0, as
 * the search for errors does, and has that as a condition. */
static entry_result prove_from_first_state(interface *known, client_plan plan)
{
    const ir_type *built = struct_built_by_caller(known, &plan);
    entry_result result = try_proof(known, plan, built ? ANY_STATE_WORK : 0);
    if (!built || result.verdict == VERDICT_SAFE)
        return result;
    entry_result_free(&result);
    plan.zeroed = built;
    result = try_proof(known, plan, 0);
    if (result.verdict == VERDICT_SAFE)
        vec_push(&result.conditions,
                 arena_format(&result.arena,
                              "callers start each `%s` at 0, and leave its state to the library",
                              built->name));
    return result;
}

/* What another call gets wrong is that entry's finding, and here only ends the proof. */
static entry_result prove_in_loop(interface *known, client_plan plan)
{
    entry_result result = prove_from_first_state(known, plan);
    const finding *first = result.findings.items;
    if (result.verdict != VERDICT_UNSAFE)
        return result;
    while (!first->confirmed)
        first++;
    result.verdict = VERDICT_UNKNOWN;
    result.reason = arena_format(
        &result.arena, "%s:%u: no sequence of calls is proved while this %s may end one",
        first->place.file, first->place.line, finding_kinds[first->kind].name);
    result.findings.count = 0;
    return result;
}

/* The calls that change the objects come first, since without their fixed point there is no use in
 * trying the others. */
family_proof prove_family(library *library, const family *of, const search_options *options)
{
    client_plan plan = {.cast = of->cast, .options = options};
    family_proof proof = {0};
    vec_each (entry, &of->entries)
        if (has_call(&of->cast.calls, *entry))
            vec_push(&proof.proved, *entry);
    plan.entries = proof.proved.count ? proof.proved : of->entries;
    proof.result = prove_in_loop(library->interface, plan);
    if (proof.result.verdict != VERDICT_SAFE || proof.proved.count == of->entries.count)
        return proof;
    if (proof.proved.count) {
        plan.entries = of->entries;
        entry_result all = prove_in_loop(library->interface, plan);
        bool is_better = all.verdict == VERDICT_SAFE;
        entry_result_free(is_better ? &proof.result : &all);
        if (!is_better)
            return proof;
        proof.result = all;
    }
    proof.proved.count = 0;
    vec_each (entry, &of->entries)
        vec_push(&proof.proved, *entry);
    return proof;
}

/* A function that changes nothing, and reads only the members of its objects, is safe whatever they
 * hold. */
static bool may_take_any_object(const interface *known, const contract *entry, const cast *others)
{
    const effects *does = &known->effects[entry->function->index];
    bool may = !has_call(&others->calls, entry);
    for (uint32_t i = 0; i < global_set_words(known->program); i++)
        may &= !does->read_globals[i];
    for (const clause *c = entry->clauses; c < entry->clauses + entry->count; c++)
        may &= !c->object || (is_record_type(c->object) && c->object->size && c->verb == VERB_USES);
    return may;
}

static entry_result prove_with_state(library *library, client_plan plan)
{
    interface *known = library->interface;
    const contract *entry = plan.entries.items[0];
    if (may_take_any_object(known, entry, &plan.cast)) {
        client_plan single = {
            .entries = plan.entries, .takes_any_object = true, .options = plan.options};
        entry_result result = try_proof(known, single, ANY_OBJECT_WORK);
        if (result.verdict == VERDICT_SAFE)
            return result;
        entry_result_free(&result);
    }
    const family *own = family_with(library, &plan.cast);
    const char *reason = why_no_loop_proves(known, entry, &plan.cast, plan.options);
    reason = reason ? reason : own ? own->why_unproved : NULL;
    return reason ? (entry_result){.verdict = VERDICT_UNKNOWN, .reason = reason}
                  : prove_in_loop(known, plan);
}

static entry_result prove_single_call(interface *known, client_plan plan, const interim *early)
{
    plan.subject = plan.entries.items[0];
    if (has_clause_of(plan.subject, CLAUSE_NEEDED) && !plan.options->unsized_arguments)
        return prove_with_needed_sizes(known, plan);
    plan.early = early;
    entry_result result = try_proof(known, plan, 0);
    const char *reason = why_unprovable(known, plan.subject, plan.options);
    result.reason = result.verdict == VERDICT_UNKNOWN && reason ? reason : result.reason;
    return result;
}

/* The attempt looks for errors too, but in a loop over much code it seldom gets far with either. */
static double share_for_proof(const interface *known, const contract *entry, const cast *others)
{
    uint64_t size = 0;
    vec_each (call, &others->calls)
        size = MAX(size, known->effects[(*call)->function->index].size);
    return !meets_state(entry, others) ? 0.5 : size < LARGE_CALL ? 0.4 : 0.1;
}

entry_result verify_library_function(library *library, const ir_function *function,
                                     const search_options *options, const interim *early)
{
    interface *known = library->interface;
    const contract *entry = contract_of_function(known, function);
    if (entry->why_unfit)
        return try_open_call(known, entry, options, early);
    client_plan plan = {.cast = cast_of(library, entry), .entries = {&entry, 1}};
    bool has_state = meets_state(entry, &plan.cast);
    search_options for_proof =
        with_share_of_time(options, share_for_proof(known, entry, &plan.cast));
    plan.options = &for_proof;
    entry_result result =
        has_state ? prove_with_state(library, plan) : prove_single_call(known, plan, early);
    plan.options = options;
    plan.subject = entry;
    result.name = entry->name;
    show_contract(&result, known, entry);
    if (result.verdict == VERDICT_UNKNOWN && entry->hidden_rules)
        result.reason = entry->hidden_rules;
    else if (result.verdict != VERDICT_SAFE && options->searches != SEARCH_ABSTRACT)
        hunt_errors(known, plan, &result, early);
    return result;
}
