/* Natively, nothing defines __CPROVER_assume or klee_int, and nobody calls a fuzz target. This
 * writes those parts: embedded/other_tools.txt has the functions, and two tables hold the numbers
 * and bytes that they hand out, in the order of the execution. */
#include "report/reproducer/other_tools.h"

#include "base/words.h"
#include "ir/build.h"
#include "report/reproducer/inputs.h"

#include <inttypes.h>

enum { LARGEST_FUZZ_INPUT = 1 << 26 };

static const char tools_code[] = {
#include "other_tools.txt.inc"
    0};

/* As models/harness/fuzzer.c names it. */
static const char fuzz_size[] = "the size of the fuzzer's input";

static bool returns_input_in_memory(const ir_function *function)
{
    if (!function->is_model || !has_prefix(function->name, "nondet_"))
        return false;
    const ir_instruction *first = function->blocks->instructions;
    return first->opcode == IR_PRIMITIVE && first->primitive == IR_PRIMITIVE_FILL_ARBITRARY;
}

bool is_tool_function(const ir_function *function)
{
    text definition = {0};
    text_format(&definition, " %s(", function->name);
    bool is_defined =
        (has_prefix(function->name, "klee_") || has_prefix(function->name, "__CPROVER_")) &&
        strstr(tools_code, text_string(&definition));
    vec_free(&definition);
    return is_defined || returns_input_in_memory(function);
}

static bool calls_klee_at(const ir_program *program, source_place place)
{
    const ir_function *function = ir_find_function(program, place.function);
    if (!function)
        return false;
    ir_each_instruction (at, function) {
        const ir_function *callee = ir_direct_callee(program, at);
        if (callee && at->location.line == place.line && at->location.column == place.column &&
            has_prefix(callee->name, "klee_"))
            return true;
    }
    return false;
}

static bool is_number(const ir_program *program, const finding_input *input)
{
    return input->kind == INPUT_VALUE && calls_klee_at(program, input->place);
}

static bool is_byte(const finding_input *input)
{
    return input->kind == INPUT_BYTE &&
           (has_prefix(input->name, "klee_") || has_prefix(input->name, "__CPROVER_") ||
            has_prefix(input->name, "nondet_"));
}

static bool is_fuzz_size(const finding_input *input)
{
    return input->kind == INPUT_VALUE && strcmp(input->name, fuzz_size) == 0;
}

bool is_tool_input(const ir_program *program, const finding_input *input)
{
    return is_fuzz_size(input) || is_byte(input) ||
           (program->has_harness_calls && is_number(program, input));
}

static void write_tables(text *out, const ir_program *program, const finding *finding)
{
    const finding_input *end = finding->inputs + finding->input_count;
    text_add(out, "static const uint64_t harness_numbers[] = {");
    for (const finding_input *input = finding->inputs; input < end; input++)
        if (is_number(program, input))
            text_format(out, "%#" PRIx64 ", ", input->value);
    text_add(out, "0};\n\nstatic const struct {\n    unsigned call;\n    uint64_t offset;\n"
                  "    unsigned char value;\n} harness_bytes[] = {\n");
    uint32_t call = 0;
    for (const finding_input *input = finding->inputs; input < end; input++) {
        if (!is_byte(input))
            continue;
        call += input == finding->inputs || input[-1].moment != input->moment;
        text_format(out, "    {%u, %" PRIu64 ", %" PRIu64 "},\n", call, input->offset,
                    input->value);
    }
    text_add(out, "    {0},\n};\n\n");
}

const char *write_tool_functions(text *out, const ir_program *program, const finding *finding)
{
    const char *caveat = NULL;
    if (!program->has_harness_calls && !ir_find_function(program, "__CPROVER_assert"))
        return NULL;
    write_tables(out, program, finding);
    text_add(out, tools_code);
    vec_each (item, &program->functions) {
        const ir_function *function = *item;
        if (has_prefix(function->name, "__CPROVER_uninterpreted_"))
            caveat = "it does not control the results of uninterpreted functions";
        if (returns_input_in_memory(function) && is_identifier(function->name))
            text_format(out, "RETURNS_BYTES(%s, %" PRIu64 ")\n\n", function->name,
                        function->blocks->instructions->operands[1].value);
    }
    return caveat;
}

bool read_fuzz_input(const finding *finding, uint32_t index, text *bytes)
{
    const finding_input *input = finding->inputs, *end = input + finding->input_count;
    while (input < end && (!is_fuzz_size(input) || index-- > 0))
        input++;
    if (input == end || input->value > LARGEST_FUZZ_INPUT)
        return false;
    uint32_t start = bytes->count, size = (uint32_t)input->value;
    for (uint32_t i = 0; i < size; i++)
        text_append(bytes, "", 1);
    for (input++; input < end && input->kind == INPUT_BYTE && !*input->place.function; input++)
        if (input->offset < size)
            bytes->items[start + input->offset] = (char)input->value;
    return true;
}

const char *write_fuzz_calls(text *out, const ir_program *program, const finding *finding)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < finding->input_count; i++)
        count += is_fuzz_size(&finding->inputs[i]);
    text_add(out, "int LLVMFuzzerInitialize(int *argc, char ***argv);\n"
                  "int LLVMFuzzerTestOneInput(const char *data, size_t size);\n"
                  "void *__real_calloc(size_t count, size_t size);\n\n"
                  "static void call_entry(int argc, char **argv, char **envp)\n{\n"
                  "    char *data;\n");
    const ir_function *set_up = ir_find_function(program, "LLVMFuzzerInitialize");
    if (set_up && set_up->block_count)
        text_add(out, "    LLVMFuzzerInitialize(&argc, &argv);\n");
    for (uint32_t i = 0; i < count; i++) {
        text bytes = {0};
        if (!read_fuzz_input(finding, i, &bytes))
            return "the fuzz target needs an input of more than 64 MiB";
        text_format(out, "    data = exactly(%u, __real_calloc(1, %u));\n", bytes.count,
                    bytes.count);
        write_bytes(out, "    ", "data", bytes.items, bytes.count);
        text_format(out, "    LLVMFuzzerTestOneInput(data, %u);\n    __real_free(data);\n",
                    bytes.count);
        vec_free(&bytes);
    }
    text_add(out, "}\n\n");
    return NULL;
}
