/* One function makes all the caller's objects of a type, so it calls its inputs by that type, as in
 * `Int32[].Length`. Those that lie between the note for a parameter and the next note belong to
 * that parameter, and become `values.Length`. */
#include "env/dotnet/input_names.h"

#include "base/words.h"
#include "ir/client.h"

static const char *name_as_member(const char *name, const char *parameter, arena *arena)
{
    size_t length = strlen(parameter);
    if (strchr(name, ' ') ||
        (has_prefix(name, parameter) && (!name[length] || name[length] == '.')))
        return name;
    const char *type_end = name + strlen(name);
    while (type_end > name && !strchr(">]", type_end[-1]))
        type_end--;
    const char *dot = strchr(type_end, '.');
    return arena_format(arena, "%s.%s", parameter, dot ? dot + 1 : name);
}

static void rename_between(finding *found, const trace_step *note, uint32_t end, arena *arena)
{
    const char *parameter = note->text + strlen(ARGUMENT_STEP);
    for (finding_input *in = found->inputs; in < found->inputs + found->input_count; in++) {
        if (in->moment < note->moment || in->moment >= end || !in->name)
            continue;
        if (in->kind == INPUT_VALUE)
            in->name = name_as_member(in->name, parameter, arena);
        else if (in->kind == INPUT_BYTE)
            in->name = parameter;
    }
}

/* The trace shows what the client has chosen. */
static void drop_choices(finding *found)
{
    uint32_t kept = 0;
    for (const finding_input *in = found->inputs; in < found->inputs + found->input_count; in++)
        if (!in->name || strcmp(in->name, CLIENT_CHOICE) != 0)
            found->inputs[kept++] = *in;
    found->input_count = kept;
}

void dotnet_name_inputs(finding *found, arena *arena)
{
    drop_choices(found);
    const trace_step *end = found->trace + found->trace_count;
    uint32_t kept = 0;
    for (const trace_step *step = found->trace; step < end; step++) {
        if (step->kind != STEP_NOTE || !has_prefix(step->text, ARGUMENT_STEP)) {
            found->trace[kept++] = *step;
            continue;
        }
        const trace_step *next = step + 1;
        while (next < end && next->kind != STEP_NOTE)
            next++;
        if (step->text[strlen(ARGUMENT_STEP)])
            rename_between(found, step, next < end ? next->moment : UINT32_MAX, arena);
    }
    found->trace_count = kept;
}
