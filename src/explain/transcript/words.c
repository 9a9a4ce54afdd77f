/* A model draws its inputs in pieces that suit it: whether a read fails, a length, some bytes. The
 * user knows only the whole, so those pieces get one text, such as `fgets reads "hi\n"`, and the
 * inputs that made main's arguments give way to `argv[1] = "-x"`. */
#include "explain/transcript/words.h"

#include "base/words.h"
#include "explain/literal.h"
#include "explain/values.h"

#include <inttypes.h>

enum { LISTED_BYTES = 4096, LISTED_STRINGS = 1000 };

static bool reads_one_character(const recorded_call *call)
{
    return !call->is_faulty &&
           (strstr(call->function, "uflow") || strstr(call->function, "getchar") ||
            (strstr(call->function, "getc") && !call->returns_pointer &&
             call->result.number < 256));
}

/* glibc's headers turn scanf into __isoc99_scanf, and the like. */
static const char *name_in_source(const char *function)
{
    return has_prefix(function, "__isoc") && strchr(function + 2, '_')
               ? strchr(function + 2, '_') + 1
               : function;
}

static const char *subject_of(const recorded_call *call, arena *arena)
{
    const char *name = name_in_source(call->function);
    if (!call->argument)
        return name;
    return arena_format(arena, "%s(%s)", name,
                        short_literal(call->argument, strlen(call->argument), arena));
}

static uint64_t count_without_terminator(const block_write *write)
{
    return write->count - !write->bytes[write->count - 1];
}

/* The data that a reading call has put in a buffer: as many bytes as its result says, or a string.
 */
static const char *data_read(const recorded_call *call, arena *arena)
{
    for (uint32_t i = call->block_count; i-- > 0;) {
        const call_block *block = &call->blocks[i];
        const block_write *write = block->writes;
        if (!block->write_count || !write->bytes || !block->holds_text ||
            (block->origin == BLOCK_OF_LIBRARY && call->result.block != i + 1))
            continue;
        bool is_counted = !call->result.block && (uint64_t)call->result.number == write->count;
        return short_literal(write->bytes,
                             is_counted ? write->count : count_without_terminator(write), arena);
    }
    return NULL;
}

static const char *numbers_stored(const recorded_call *call, arena *arena)
{
    text numbers = {0};
    for (const call_block *block = call->blocks; block < call->blocks + call->block_count;
         block++) {
        const block_write *write = block->writes;
        uint64_t value = 0;
        if (block->origin != BLOCK_OF_ARGUMENT || block->write_count != 1 || !write->bytes ||
            write->count > sizeof value || write->offset != block->entered_at)
            continue;
        memcpy(&value, write->bytes, write->count);
        text_format(&numbers, "%s%" PRId64, numbers.count ? ", " : "",
                    signed_value(value, 8 * (unsigned)write->count));
    }
    return numbers.count ? text_finish(&numbers, arena) : NULL;
}

static const char *returned(const recorded_call *call, arena *arena)
{
    if (call->returns_pointer && !call->result.number)
        return "returns NULL";
    if (call->real_type)
        return arena_format(
            arena, "returns %g",
            real_from_bits((uint64_t)call->result.number, *call->real_type == 'f' ? 32 : 64));
    return arena_format(arena, "returns %" PRId64, call->result.number);
}

/* NULL if there is nothing to say. */
static const char *outcome_of(const recorded_call *call, arena *arena)
{
    if (call->is_faulty)
        return call->fault_is_write && call->fault_size && !call->is_routine
                   ? arena_format(arena, "delivers data up to byte %" PRIu64,
                                  (uint64_t)call->fault_address.number + call->fault_size)
                   : NULL;
    /* Whether EOF means an error is for ferror to say, and not errno. */
    if (reads_one_character(call))
        return call->result.number < 0
                   ? "reads EOF"
                   : arena_format(arena, "reads %s",
                                  short_literal(&(char){(char)call->result.number}, 1, arena));
    const char *error = call->sets_errno ? strerrorname_np(call->error) : NULL;
    bool is_failure = call->returns_pointer ? call->result.number <= 0 : call->result.number < 0;
    if (call->sets_errno && call->error && !call->result.block && is_failure)
        return error ? arena_format(arena, "fails with %s", error)
                     : arena_format(arena, "fails with errno %d", call->error);
    const char *data = data_read(call, arena), *numbers = numbers_stored(call, arena);
    const call_block *result = call->result.block ? &call->blocks[call->result.block - 1] : NULL;
    if (result && result->name_inside)
        return arena_format(arena, "finds %s",
                            short_literal(result->name_inside, strlen(result->name_inside), arena));
    if (data)
        return arena_format(arena, "%s %s",
                            result && result->origin == BLOCK_OF_LIBRARY ? "returns" : "reads",
                            data);
    if (result && result->origin == BLOCK_OF_ARGUMENT && result->write_count &&
        result->writes->bytes && !call->is_routine)
        return arena_format(arena, "stores %s",
                            short_literal(result->writes->bytes, result->writes->count, arena));
    if (result || (call->is_routine && !call->returns_pointer))
        return NULL;
    return numbers ? arena_format(arena, "stores %s and %s", numbers, returned(call, arena))
                   : returned(call, arena);
}

/* Bytes are no moment of their own, so they may stand at the one before the call. */
static bool is_taken_by(const finding_input *input, const recorded_call *call)
{
    if (input->kind == INPUT_BYTE)
        return input->moment >= call->first_moment && input->moment <= call->last_moment &&
               strcmp(input->name, call->function) == 0;
    return input->kind == INPUT_VALUE && input->moment > call->first_moment &&
           input->moment <= call->last_moment;
}

/* Characters that are read one after another make one string, at the first of their inputs. */
typedef struct character_run {
    finding_input *first;
    const char *function;
    text characters;
} character_run;

static void end_run(character_run *run, arena *arena)
{
    if (run->first)
        run->first->text =
            arena_format(arena, "%s reads %s", run->function,
                         short_literal(run->characters.items, run->characters.count, arena));
    vec_free(&run->characters);
    run->first = NULL;
}

static void word_call(character_run *run, const recorded_call *call, finding_input *first,
                      arena *arena)
{
    const char *outcome = outcome_of(call, arena);
    bool is_character = reads_one_character(call) && call->result.number >= 0;
    if (!outcome)
        return;
    if (run->first && (!is_character || strcmp(run->function, call->function) != 0))
        end_run(run, arena);
    if (!is_character) {
        first->text = arena_format(arena, "%s %s", subject_of(call, arena), outcome);
        return;
    }
    if (!run->first)
        *run = (character_run){first, .function = call->function};
    text_append(&run->characters, &(char){(char)call->result.number}, 1);
}

static void word_inputs(arena *arena, finding *finding)
{
    const transcript *t = &finding->transcript;
    finding_input *next = finding->inputs, *end = next + finding->input_count;
    character_run run = {0};
    for (const recorded_call *call = t->calls; call < t->calls + t->call_count; call++) {
        finding_input *first = NULL;
        while (next < end && next->moment < call->first_moment)
            next++;
        for (finding_input *input = next; input < end && input->moment <= call->last_moment;
             input++) {
            if (!input->text && is_taken_by(input, call)) {
                input->text = "";
                first = first ? first : input;
            }
        }
        if (first)
            word_call(&run, call, first, arena);
    }
    end_run(&run, arena);
}

/* A call keeps one of its steps, or none if it has nothing to say. */
static void word_steps(arena *arena, finding *finding)
{
    const transcript *t = &finding->transcript;
    const recorded_call *call = t->calls, *end = call + t->call_count, *told = NULL;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < finding->trace_count; i++) {
        trace_step step = finding->trace[i];
        while (call < end && call->last_moment < step.moment)
            call++;
        if (step.kind == STEP_INPUT && call < end && call->takes_input &&
            step.moment > call->first_moment) {
            const char *outcome = call == told ? NULL : outcome_of(call, arena);
            told = call;
            if (!outcome)
                continue;
            step.text = arena_format(arena, "`%s` %s", subject_of(call, arena), outcome);
        }
        finding->trace[kept++] = step;
    }
    finding->trace_count = kept;
}

static void list_strings(input_list *inputs, const char *vector_name, const string_vector *vector,
                         arena *arena)
{
    for (uint32_t i = 0; i < MIN(vector->count, LISTED_STRINGS); i++) {
        const char *string = vector->items[i];
        size_t length = strlen(string);
        finding_input input = {.kind = INPUT_BYTE,
                               .name = arena_format(arena, "%s[%u]", vector_name, i),
                               .place = place_of(arena, NULL),
                               .bits = 8};
        input.text =
            arena_format(arena, "%s = %s", input.name, short_literal(string, length, arena));
        size_t last = inputs->count < LISTED_BYTES ? MIN(length, LISTED_BYTES) : 0;
        for (; input.offset <= last; input.offset++) {
            input.value = (unsigned char)string[input.offset];
            vec_push(inputs, input);
            input.text = "";
        }
    }
}

static bool is_part_of_start(const finding_input *input)
{
    return !*input->place.function && (input->kind == INPUT_VALUE || input->kind == INPUT_BYTE);
}

static void word_start(arena *arena, finding *finding)
{
    const transcript *t = &finding->transcript;
    input_list inputs = {0};
    if (t->has_argument_count)
        vec_push(&inputs, (finding_input){INPUT_VALUE, "argc", place_of(arena, NULL),
                                          t->argument_count, .bits = 32, .is_signed = true});
    list_strings(&inputs, "argv", &t->arguments, arena);
    list_strings(&inputs, "environ", &t->environment, arena);
    for (uint32_t i = 0; i < finding->input_count; i++)
        if (!is_part_of_start(&finding->inputs[i]) || finding->inputs[i].moment > t->start_moment)
            vec_push(&inputs, finding->inputs[i]);
    finding->inputs = vec_to_arena(&inputs, arena);
    finding->input_count = inputs.count;
    vec_free(&inputs);
}

void describe_outside(arena *arena, finding *finding)
{
    word_inputs(arena, finding);
    word_steps(arena, finding);
    if (finding->transcript.has_started)
        word_start(arena, finding);
}
