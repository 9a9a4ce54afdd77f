/* A finding lists its inputs in the order of the execution, each with a kind, a name and the place
 * that asked for it. An input without a function in its place was asked for by the code that calls
 * the entry, which is not part of the program. */
#include "report/reproducer/inputs.h"

#include <ctype.h>
#include <inttypes.h>

bool is_chosen_by_caller(const finding_input *input)
{
    return !*input->place.function && (input->kind == INPUT_VALUE || input->kind == INPUT_POINTER);
}

bool needs_zeroed_memory(const finding *finding)
{
    bool reads_any = false;
    for (uint32_t i = 0; i < finding->input_count; i++) {
        if (finding->inputs[i].kind == INPUT_UNINITIALISED && finding->inputs[i].value)
            return false;
        reads_any |= finding->inputs[i].kind == INPUT_UNINITIALISED;
    }
    return reads_any && finding->kind != FINDING_INVALID_FREE;
}

const char *spell_input(const finding_input *input, arena *arena)
{
    if ((input->is_signed || input->target) && input->value != 1ULL << 63)
        return arena_format(arena, "%" PRId64, (int64_t)input->value);
    return arena_format(arena, input->value > INT64_MAX ? "%#" PRIx64 : "%" PRIu64, input->value);
}

bool is_identifier(const char *name)
{
    for (const char *at = name; *at; at++)
        if (!isalnum((unsigned char)*at) && *at != '_')
            return false;
    return *name;
}
