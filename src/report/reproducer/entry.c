/* A main gets its arguments. Any other entry is called by the harness that the analysis ran, or by
 * its client, after the on-demand memory that it met has been built. */
#include "report/reproducer/entry.h"

#include "report/reproducer/client/client.h"
#include "report/reproducer/harness.h"
#include "report/reproducer/inputs.h"
#include "report/reproducer/other_tools.h"

#include <inttypes.h>

enum { SPARE_BYTES = 4096, FARTHEST_OFFSET = 1 << 26 };

typedef struct extent {
    int64_t low, high;
} extent;

static const ir_global *exported_global(const ir_program *ir, const char *name)
{
    vec_each (global, &ir->globals)
        if (name && (*global)->name && strcmp((*global)->name, name) == 0 &&
            ((*global)->is_exported || !(*global)->is_defined) && is_identifier(name))
            return *global;
    return NULL;
}

static bool is_near(uint64_t offset)
{
    return offset + FARTHEST_OFFSET < 2 * (uint64_t)FARTHEST_OFFSET;
}

bool is_given_memory(const reproduced_program *program, const finding_input *input)
{
    if (input->kind == INPUT_BYTE)
        return !*input->place.function;
    return input->kind == INPUT_CELL && is_near(input->offset) &&
           (input->block || exported_global(program->ir, input->global));
}

static void write_blocks(text *out, const finding *finding, arena *arena)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < finding->input_count; i++) {
        const finding_input *input = &finding->inputs[i];
        count =
            MAX(count, MAX(input->block, input->target == TARGET_IS_FUNCTION ? 0 : input->target));
    }
    extent *extents = arena_array(arena, extent, count + 1);
    for (uint32_t i = 0; i < finding->input_count; i++) {
        const finding_input *input = &finding->inputs[i];
        extent *e = &extents[is_near(input->offset) ? input->block : 0];
        *e = (extent){MIN(e->low, (int64_t)input->offset), MAX(e->high, (int64_t)input->offset)};
    }
    text_format(out, "    static char *blocks[%u];\n    given = blocks;\n", count + 1);
    for (uint32_t block = 1; block <= count; block++) {
        int64_t lead = (SPARE_BYTES - 1 - extents[block].low) / SPARE_BYTES * SPARE_BYTES;
        text_format(out, "    given[%u] = foreign_block(%" PRId64 ")", block,
                    lead + extents[block].high + SPARE_BYTES);
        text_format(out, lead ? " + %" PRId64 ";\n" : ";\n", lead);
    }
}

static void write_given_memory(text *out, const reproduced_program *program, const finding *finding,
                               arena *arena)
{
    text_add(out, "static void build_given_memory(void)\n{\n");
    write_blocks(out, finding, arena);
    for (uint32_t i = 0; i < finding->input_count; i++) {
        const finding_input *input = &finding->inputs[i];
        if (input->kind != INPUT_CELL || !is_given_memory(program, input))
            continue;
        const char *base = input->block ? arena_format(arena, "given[%u]", input->block)
                                        : arena_format(arena, "GLOBAL(%s)", input->global);
        text_format(out, "    store(%s + %" PRId64 ", %u, pointed(%d, %s)); // line %u\n", base,
                    (int64_t)input->offset, input->bits / 8, (int)input->target,
                    spell_input(input, arena), input->place.line);
    }
    text_add(out, "}\n\n");
}

static void write_strings(text *out, const char *name, const string_vector *strings, arena *arena)
{
    text_format(out, "    %s = (char **)foreign_block(%u * sizeof(char *));\n", name,
                strings->count + 1);
    for (uint32_t i = 0; i < strings->count; i++) {
        const char *item = arena_format(arena, "%s[%u]", name, i);
        size_t length = strlen(strings->items[i]);
        text_format(out, "    %s = foreign_block(%zu);\n", item, length + 1);
        write_bytes(out, "    ", item, strings->items[i], length);
    }
}

/* Each string is a block of its own, so that the sanitizer sees a read past its end. */
static void write_main_call(text *out, const transcript *transcript, arena *arena)
{
    text_add(out, "int __real_main(int argc, char **argv, char **envp);\n\n"
                  "static void call_entry(int argc, char **argv, char **envp)\n{\n");
    if (transcript->has_argument_count)
        text_format(out, "    argc = %u;\n", transcript->argument_count);
    if (transcript->arguments.is_known)
        write_strings(out, "argv", &transcript->arguments, arena);
    if (transcript->environment.is_known) {
        write_strings(out, "envp", &transcript->environment, arena);
        text_add(out, "    *(char ***)GLOBAL(environ) = envp;\n");
    }
    text_add(out, "    __real_main(argc, argv, envp);\n}\n\n");
}

const char *write_entry_call(text *out, const reproduced_program *program, const finding *finding,
                             arena *arena)
{
    bool is_main = strcmp(program->entry->name, "main") == 0;
    write_given_memory(out, program, finding, arena);
    if (is_main)
        write_main_call(out, &finding->transcript, arena);
    const ir_function *harness = program->ir->functions.items[finding->harness];
    bool is_fuzzed = strcmp(program->entry->name, "LLVMFuzzerTestOneInput") == 0;
    const char *refusal = is_main || has_client(finding) ? NULL
                          : is_fuzzed ? write_fuzz_calls(out, program->ir, finding)
                                      : write_harness(out, program->ir, harness, arena);
    text_format(out,
                "int __wrap_main(int argc, char **argv, char **envp)\n{\n"
                "    build_given_memory();\n    call_entry(%s);\n    look_for_leaks();\n"
                "    return 0;\n}\n",
                is_main || is_fuzzed ? "argc, argv, envp" : "");
    return refusal;
}
