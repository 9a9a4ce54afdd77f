#include "search/result.h"

void entry_result_free(entry_result *result)
{
    vec_free(&result->findings);
    vec_free(&result->assumptions);
    arena_free(&result->arena);
}
