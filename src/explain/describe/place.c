/* An instruction's place in the source. One without a line of its own takes its function's. */
#include "explain/describe.h"

source_place place_of(arena *arena, const ir_instruction *at)
{
    if (!at)
        return (source_place){.file = "", .function = ""};
    ir_location location = at->location.file ? at->location : at->function->location;
    return (source_place){arena_string(arena, location.file ? location.file : ""), location.line,
                          location.column, arena_string(arena, at->function->name)};
}
