/* The entry is declared with the widths of its lowered parameters, which needs none of the
 * program's headers. */
#include "report/reproducer_entry.h"

#include <inttypes.h>

static bool is_main(const ir_function *entry)
{
    return strcmp(entry->name, "main") == 0;
}

static bool names_parameter(const ir_register *parameter, const finding_input *input)
{
    return input->kind == INPUT_VALUE && parameter->name && !strcmp(parameter->name, input->name);
}

bool is_given_to_entry(const reproduced_program *program, const finding_input *input)
{
    for (uint32_t i = 0; i < program->entry->parameter_count; i++)
        if (names_parameter(&program->entry->registers[i], input))
            return true;
    return false;
}

const char *spell_input(const finding_input *input, arena *arena)
{
    if (input->is_signed && input->value != 1ULL << 63)
        return arena_format(arena, "%" PRId64, (int64_t)input->value);
    return arena_format(arena, input->value > INT64_MAX ? "%#" PRIx64 : "%" PRIu64, input->value);
}

const char *write_entry_call(text *out, const reproduced_program *program, const finding *finding,
                             arena *arena)
{
    (void)finding;
    if (!is_main(program->entry))
        return arena_format(arena, "%s is not main", program->entry->name);
    text_add(out, "WRAP(int, main, (int argc, char **argv, char **envp))\n{\n"
                  "    __real_main(argc, argv, envp);\n    look_for_leaks();\n    return 0;\n}\n");
    return NULL;
}
