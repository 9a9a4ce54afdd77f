#include "search/result.h"

void entry_result_free(entry_result *result)
{
    vec_free(&result->findings);
    vec_free(&result->assumptions);
    vec_free(&result->invariants);
    vec_free(&result->plots);
    arena_free(&result->arena);
}
