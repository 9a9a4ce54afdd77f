/* What can be done with a result after its searches are over. */
#include "explain/result.h"

void entry_result_refuse_conditions(entry_result *result)
{
    if (result->verdict != VERDICT_SAFE || !result->conditions.count)
        return;
    result->verdict = VERDICT_UNKNOWN;
    result->reason = arena_format(
        &result->arena, "the proof holds only if %s%s, and --strict accepts no condition",
        result->conditions.items[0], result->conditions.count > 1 ? " (among others)" : "");
}

void entry_result_free(entry_result *result)
{
    vec_free(&result->findings);
    vec_free(&result->assumptions);
    vec_free(&result->conditions);
    vec_free(&result->contract);
    vec_free(&result->object_invariants);
    vec_free(&result->invariants);
    vec_free(&result->plots);
    arena_free(&result->arena);
}
