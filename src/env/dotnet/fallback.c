/* The proof comes before the searches, which may use up all the time. */
#include "env/dotnet/fallback.h"

#include "ir/build.h"

modular_proof dotnet_try_fallback(cil_library *library, uint32_t entry,
                                  const search_options *options)
{
    if (options->searches == SEARCH_EXACT)
        return (modular_proof){.obstacle = "only the exact search is asked for"};
    modular_proof proof = modular_prove(
        library, entry, (modular_options){options->null_arguments, options->aliased_arguments});
    if (options->log)
        options->log(options->log_context,
                     arena_format(&proof.arena, "the modular proof, with %u methods: %s",
                                  proof.method_count, proof.obstacle ? proof.obstacle : "holds"));
    return proof;
}

static void replace_sentences(sentence_list *to, const modular_sentences *from, arena *arena)
{
    to->count = 0;
    vec_each (sentence, from)
        vec_push(to, arena_string(arena, *sentence));
}

void dotnet_apply_fallback(const modular_proof *proof, entry_result *result)
{
    if (result->verdict != VERDICT_UNKNOWN || proof->obstacle)
        return;
    result->verdict = VERDICT_SAFE;
    result->reason = NULL;
    result->findings.count = 0;
    replace_sentences(&result->assumptions, &proof->assumptions, &result->arena);
    replace_sentences(&result->conditions, &proof->conditions, &result->arena);
}

void dotnet_add_fallback_coverage(const modular_proof *proof, const ir_program *program,
                                  instruction_marks *examined)
{
    while (!proof->obstacle && examined->count < program->instruction_count)
        vec_push(examined, 0);
    vec_each (item, &program->functions) {
        const ir_function *function = *item;
        if (function->is_model || !modular_has_examined(proof, function->name, 0))
            continue;
        ir_each_instruction (at, function)
            examined->items[at->id] |=
                modular_has_examined(proof, function->name, at->location.line);
    }
}
