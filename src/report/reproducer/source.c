/* The C of a reproducer: a table of the finding's inputs, the replay code (embedded/replay.txt),
 * and a stand-in for each function that takes an input or that the program leaves undefined. The
 * linker's --wrap sends only the program's own calls to the stand-ins. */
#include "report/reproducer/source.h"

#include "base/map.h"
#include "base/words.h"
#include "explain/transcribe.h"
#include "ir/build.h"
#include "report/encoding.h"
#include "report/reproducer/allocators.h"
#include "report/reproducer/calls.h"
#include "report/reproducer/client/client.h"
#include "report/reproducer/entry.h"
#include "report/reproducer/inputs.h"
#include "report/reproducer/other_tools.h"

#include <inttypes.h>

static const char replay_code[] = {
#include "replay.txt.inc"
    0};

static const char *const fixed_bodies[][2] = {
    {"__VERIFIER_assume", "(int holds)\n{\n    assume(holds);\n}"},
    {"__VERIFIER_assert", "(int holds)\n{\n    if (!holds)\n        fail(__func__);\n}"},
    {"__VERIFIER_error", "(void)\n{\n    fail(__func__);\n}"},
    {"___sl_error", "(void)\n{\n    fail(__func__);\n}"},
    {"reach_error", "(void)\n{\n    fail(__func__);\n}"},
};

/* The primitives that a harness is likely to call. */
static const char *const native_primitives[IR_PRIMITIVE_COUNT] = {
    [IR_PRIMITIVE_INPUT] = "long long memprove_input(void)\n{\n    return NEXT(__func__);\n}",
    [IR_PRIMITIVE_ASSUME] = "void memprove_assume(int holds)\n{\n    assume(holds);\n}",
    [IR_PRIMITIVE_FAIL] = "void memprove_fail(void)\n{\n    fail(__func__);\n}",
    [IR_PRIMITIVE_NOTE_ASSUMPTION] = "void memprove_note_assumption(void)\n{\n}",
    [IR_PRIMITIVE_NOTE_STEP] = "void memprove_note_step(void)\n{\n}",
    [IR_PRIMITIVE_PLOT] = "void memprove_plot(void)\n{\n}",
};

typedef struct source_writer {
    const reproduced_program *program;
    const finding *finding;
    reproducer *reproducer;
    string_list *wrapped;
    string_map supplied; /* the functions whose results come from the table */
    bool *is_outside;    /* by function: the program's own code names it but does not define it */
    VEC(ir_function) aliases; /* models that it calls by another name, under that name */
    bool uses_primitive[IR_PRIMITIVE_COUNT];
    map input_lines; /* where the program itself calls memprove_input */
    text stand_ins;
    arena *arena;
} source_writer;

static void wrap(source_writer *writer, const char *name)
{
    arena_push(writer->arena, writer->wrapped, name);
}

static void add_allocator(source_writer *writer, const char *name, bool is_used)
{
    if (list_has(writer->wrapped, name))
        return;
    write_allocator(&writer->stand_ins, name, is_used, true);
    wrap(writer, name);
}

/* On x86, an integer result of any width is read from the low end of a long long. */
static void add_supplier(source_writer *writer, const ir_function *function)
{
    const char *name = function->name, *real = float_result(function);
    const ir_type *result = function->type ? function->type->target : NULL;
    text *out = &writer->stand_ins;
    if (function->never_returns)
        text_format(out, "void __wrap_%s(void)\n{\n    assume(0);\n", name);
    else if (function->is_model && result && result->kind == IR_TYPE_POINTER &&
             !strstr(name, "nondet"))
        text_format(out, "long __wrap_%s(void)\n{\n    return memprove_on_demand();\n", name);
    else if (real)
        text_format(out, "%s __wrap_%s(void)\n{\n    return AS(%s, NEXT(\"%s\"));\n", real, name,
                    real, name);
    else
        text_format(out, "long long __wrap_%s(void)\n{\n    return NEXT(\"%s\");\n", name, name);
    text_add(out, "}\n\n");
    string_map_put(&writer->supplied, name, 1);
    wrap(writer, name);
}

static void add_stand_in(source_writer *writer, const ir_function *function, string_map *done)
{
    const char *name = function->name;
    if (!is_identifier(name) || string_map_get(done, name))
        return;
    string_map_put(done, name, 1);
    for (size_t i = 0; i < COUNT_OF(fixed_bodies); i++) {
        if (strcmp(fixed_bodies[i][0], name) == 0) {
            text_format(&writer->stand_ins, "void %s%s\n\n", name, fixed_bodies[i][1]);
            return;
        }
    }
    if (is_allocator(name))
        add_allocator(writer, name, true);
    else if (!is_in_c_library(name) && !is_tool_function(function))
        add_supplier(writer, function);
}

static uint64_t line_key(const char *file, uint32_t line)
{
    return hash_mix(hash_string(file ? file : ""), line);
}

static void survey_call(source_writer *writer, const ir_instruction *call)
{
    const ir_function *callee = writer->program->ir->functions.items[call->operands[0].index];
    if (!call->text) {
        writer->is_outside[callee->index] = true;
    } else if (callee->is_model) {
        arena_push(writer->arena, &writer->aliases, *callee);
        vec_last(&writer->aliases).name = call->text;
    }
}

static void survey_instruction(source_writer *writer, const ir_instruction *instruction)
{
    if (instruction->opcode == IR_CALL && instruction->operands[0].kind == IR_FUNCTION)
        survey_call(writer, instruction);
    if (instruction->opcode != IR_PRIMITIVE)
        return;
    writer->uses_primitive[instruction->primitive] = true;
    if (instruction->primitive == IR_PRIMITIVE_INPUT)
        map_put(&writer->input_lines,
                line_key(instruction->location.file, instruction->location.line), 1);
}

static void survey_program(source_writer *writer)
{
    const ir_program *ir = writer->program->ir;
    writer->is_outside = arena_array(writer->arena, bool, ir->functions.count);
    vec_each (item, &ir->functions) {
        const ir_function *function = *item;
        writer->is_outside[function->index] |= function->is_address_taken;
        if (!function->is_model)
            ir_each_instruction (at, function)
                survey_instruction(writer, at);
    }
    vec_each (item, &ir->functions)
        writer->is_outside[(*item)->index] &=
            (*item)->is_model ? (*item)->is_exported : !(*item)->block_count;
}

static bool is_absent(const ir_global *global)
{
    return !global->is_defined && global->name && is_identifier(global->name) &&
           !is_in_c_library(global->name);
}

static void add_stand_ins(source_writer *writer)
{
    const ir_program *ir = writer->program->ir;
    for (unsigned i = 0; i < IR_PRIMITIVE_COUNT; i++)
        if (writer->uses_primitive[i] && native_primitives[i])
            text_format(&writer->stand_ins, "%s\n\n", native_primitives[i]);
    string_map done = {0};
    vec_each (item, &ir->functions)
        if (writer->is_outside[(*item)->index])
            add_stand_in(writer, *item, &done);
    vec_each (alias, &writer->aliases)
        add_stand_in(writer, alias, &done);
    vec_each (allocation, &writer->finding->client.allocations)
        if (is_allocator(allocation->function))
            add_allocator(writer, allocation->function, true);
    add_allocator(writer, "malloc", false);
    add_allocator(writer, "calloc", false);
    string_map_free(&done);
    vec_each (item, &ir->globals) {
        const ir_global *global = *item;
        if (is_absent(global))
            text_format(&writer->stand_ins,
                        "_Alignas(16) char global_%u[%" PRIu64 "] __asm__(\"%s\");\n\n",
                        (unsigned)(item - ir->globals.items), global->size ? global->size : 4096,
                        global->name);
    }
}

enum { PLAUSIBLE_BLOCK_BITS = 34 };

static void note_caveat(source_writer *writer, const finding_input *input)
{
    if (writer->reproducer->caveat)
        return;
    writer->reproducer->caveat =
        arena_format(writer->arena, "it does not control %s%s at %s:%u",
                     input->kind == INPUT_UNINITIALISED ? "the uninitialised " : "", input->name,
                     input->place.file, input->place.line);
}

/* The source in the table that supplies this input, or NULL. */
static const char *source_of_input(source_writer *writer, const finding_input *input)
{
    if (input->kind == INPUT_ALLOCATION)
        return is_allocator(input->name) && !has_client(writer->finding) ? "allocation fails"
                                                                         : NULL;
    if (input->text || is_tool_input(writer->program->ir, input))
        return NULL;
    if (is_chosen_by_caller(input))
        return strcmp(writer->program->entry->name, "main") != 0 && !has_client(writer->finding)
                   ? CALLER_SOURCE
                   : NULL;
    if (strstr(input->name, "callback") && has_client(writer->finding))
        return NULL;
    if (input->kind == INPUT_POINTER)
        return "memprove_on_demand";
    if (input->kind == INPUT_VALUE && strcmp(input->name, "a function pointer") == 0)
        return input->name;
    if (input->kind == INPUT_VALUE && string_map_get(&writer->supplied, input->name))
        return input->name;
    if (input->kind == INPUT_VALUE &&
        map_get(&writer->input_lines, line_key(input->place.file, input->place.line)))
        return "memprove_input";
    if (input->kind == INPUT_UNINITIALISED ? !needs_zeroed_memory(writer->finding)
                                           : !is_given_memory(writer->program, input))
        note_caveat(writer, input);
    return NULL;
}

static void add_input_table(source_writer *writer, text *out)
{
    text_add(out, "/* In the order of the execution. */\nstatic const struct {\n"
                  "    const char *source;\n    long long value;\n"
                  "    int target; /* the block of given memory in which the value is an offset "
                  "*/\n} inputs[] = {\n");
    for (uint32_t i = 0; i < writer->finding->input_count; i++) {
        const finding_input *input = &writer->finding->inputs[i];
        const char *source = source_of_input(writer, input);
        if (source)
            text_format(out, "    {\"%s\", %s, %d},%s\n", source, spell_input(input, writer->arena),
                        (int)input->target,
                        input->place.line
                            ? arena_format(writer->arena, " // line %u", input->place.line)
                            : "");
    }
    vec_each (allocation, &writer->finding->client.allocations)
        if (is_allocator(allocation->function))
            text_format(out, "    {\"allocation fails\", %d, 0},\n", allocation->fails);
    text_add(out, "    {NULL, 0, 0},\n};\n\n");
}

static void add_settings(const finding *finding, text *out)
{
    text_format(out,
                "#include <errno.h>\n#include <sanitizer/asan_interface.h>\n"
                "#include <sanitizer/lsan_interface.h>\n#include <stdint.h>\n#include "
                "<stdio.h>\n#include <unistd.h>\n\n"
                "#define SHOWS_LEAK %d\n\nconst char *__asan_default_options(void)\n{\n"
                "    return \"detect_leaks=%d:detect_stack_use_after_return=1:redzone=256:\"\n"
                "           \"allocator_may_return_null=1:max_malloc_fill_size=1048576%s\";\n}\n\n",
                finding->kind == FINDING_LEAK, is_leak(finding),
                needs_zeroed_memory(finding) ? ":malloc_fill_byte=0" : "");
    if (finding->kind == FINDING_NOT_FREED)
        text_add(out, "/* A block counts even if a variable still points to it. */\n"
                      "const char *__lsan_default_options(void)\n{\n"
                      "    return \"use_globals=0:use_stacks=0:use_registers=0\";\n}\n\n");
}

static void note_limits(const finding *finding, reproducer *reproducer, arena *arena)
{
    if (!reproducer->caveat && finding->largest_block >> PLAUSIBLE_BLOCK_BITS)
        reproducer->caveat =
            arena_format(arena, "it needs an allocation of %" PRIu64 " bytes to succeed",
                         finding->largest_block);
    if (!reproducer->caveat)
        reproducer->caveat = find_unwatched_fault(finding, arena);
}

static void write_replay(source_writer *writer, text *out, link_needs *needs)
{
    const finding *finding = writer->finding;
    reproducer *reproducer = writer->reproducer;
    wrap(writer, "main");
    wrap(writer, "free");
    wrap(writer, "abort");
    add_stand_ins(writer);
    add_settings(finding, out);
    add_input_table(writer, out);
    note_limits(finding, reproducer, writer->arena);
    text_add(out, replay_code);
    text_add(out, text_string(&writer->stand_ins));
    const char *tool_caveat = write_tool_functions(out, writer->program->ir, finding);
    reproducer->caveat = reproducer->caveat ? reproducer->caveat : tool_caveat;
    write_outside_calls(out, &finding->transcript, writer->wrapped, writer->arena);
    if (has_client(finding))
        write_replayed_client(out, writer->program, finding, needs, writer->arena);
    reproducer->refusal = write_entry_call(out, writer->program, finding, writer->arena);
}

static bool needs_replay(const source_writer *writer)
{
    const bool *uses = writer->uses_primitive;
    return !has_client(writer->finding) || !is_self_contained(writer->finding) ||
           uses[IR_PRIMITIVE_INPUT] || uses[IR_PRIMITIVE_ASSUME] ||
           (uses[IR_PRIMITIVE_FAIL] && writer->finding->kind == FINDING_ASSERTION);
}

/* A few functions of the C library are linked into each program, and so are not found in it. */
static void add_if_absent(const source_writer *writer, const char *name, link_needs *needs)
{
    if (is_identifier(name) && !is_in_c_library(name) &&
        !is_listed(name, "atexit at_quick_exit pthread_atfork __dso_handle"))
        add_once(&needs->absent, name, writer->arena);
}

static void list_absent(const source_writer *writer, link_needs *needs)
{
    const ir_program *ir = writer->program->ir;
    vec_each (item, &ir->functions)
        if (writer->is_outside[(*item)->index])
            add_if_absent(writer, (*item)->name, needs);
    vec_each (alias, &writer->aliases)
        add_if_absent(writer, alias->name, needs);
    vec_each (item, &ir->globals)
        if (is_absent(*item))
            add_if_absent(writer, (*item)->name, needs);
    for (ir_primitive i = 0; i < IR_PRIMITIVE_COUNT; i++)
        if (writer->uses_primitive[i] && native_primitives[i])
            add_once(&needs->ignored,
                     arena_format(writer->arena, "memprove_%s", ir_primitive_name(i)),
                     writer->arena);
}

static void write_without_replay(source_writer *writer, text *out, link_needs *needs)
{
    const finding *finding = writer->finding;
    for (uint32_t i = 0; i < finding->input_count; i++)
        source_of_input(writer, &finding->inputs[i]);
    note_limits(finding, writer->reproducer, writer->arena);
    list_absent(writer, needs);
    write_plain_client(out, writer->program, finding, needs, writer->arena);
}

void write_reproducer_source(const reproduced_program *program, const finding *finding,
                             reproducer *reproducer, link_needs *needs, arena *arena)
{
    source_writer writer = {program, finding, reproducer, &needs->wrapped, .arena = arena};
    text out = {0};
    survey_program(&writer);
    reproducer->caveat = finding->client.gap ? finding->client.gap : finding->transcript.gap;
    (needs_replay(&writer) ? write_replay : write_without_replay)(&writer, &out, needs);
    const char *source = text_finish(&out, arena);
    reproducer->source = reproducer->refusal ? NULL : source;
    vec_free(&writer.stand_ins);
    string_map_free(&writer.supplied);
    map_free(&writer.input_lines);
}
