/* A finding lists its inputs in the order of the execution, each with a kind, a name and the place
 * that asked for it. An input without a function in its place was asked for by the code that calls
 * the entry, which is not part of the program. */
#include "report/reproducer/inputs.h"

#include "explain/literal.h"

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

const char *float_result(const ir_function *function)
{
    const ir_type *result = function->type ? function->type->target : NULL;
    if (result && result->kind == IR_TYPE_FLOAT)
        return result->size == 4 ? "float" : "double";
    return NULL;
}

static uint64_t count_alike(const uint8_t *bytes, uint64_t count)
{
    uint64_t alike = 1;
    while (alike < count && bytes[alike] == bytes[0])
        alike++;
    return alike;
}

void write_bytes(text *out, const char *indent, const char *to, const void *data, uint64_t count)
{
    enum { LINE_BYTES = 48 };
    const uint8_t *bytes = data;
    for (uint64_t done = 0, step; done < count; done += step) {
        step = count_alike(bytes + done, count - done);
        bool is_fill = step > LINE_BYTES;
        step = is_fill ? step : MIN(count - done, LINE_BYTES);
        text_format(out, "%s%s(%s", indent, is_fill ? "fill" : "put", to);
        text_format(out, done ? " + %" PRIu64 ", " : ", ", done);
        if (is_fill)
            text_format(out, "%u", bytes[done]);
        else
            text_add_literal(out, bytes + done, step);
        text_format(out, ", %" PRIu64 ");\n", step);
    }
}
