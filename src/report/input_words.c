/* A report lists inputs one number at a time. Here the values of one source become a series, the
 * bytes of one buffer a string, and an input that brings its own text uses that. Allocations that
 * succeed are the normal case, and go unsaid. */
#include "report/input_words.h"

#include "base/words.h"
#include "explain/literal.h"

#include <inttypes.h>

/* No count or size that a reader would want in decimal is as large. */
#define SMALLEST_HEXADECIMAL (UINT64_C(1) << 32)

static const char *spell_number(const finding_input *input, arena *arena)
{
    if (input->target == TARGET_IS_FUNCTION)
        return "a function";
    if (input->target)
        return arena_format(arena, input->value ? "&block%u %+" PRId64 : "&block%u", input->target,
                            (int64_t)input->value);
    if (input->is_signed)
        return arena_format(arena, "%" PRId64, (int64_t)input->value);
    bool is_address = input->kind == INPUT_POINTER || input->value >= SMALLEST_HEXADECIMAL;
    return arena_format(arena, is_address ? "%#" PRIx64 : "%" PRIu64, input->value);
}

static bool is_like(const finding_input *input, const finding_input *first)
{
    return input->kind == first->kind && !input->text && !input->target &&
           strcmp(input->name, first->name) == 0;
}

/* How many inputs from this one on are the bytes of one buffer, from its start and without a gap.
 * They may come in any order. */
static uint32_t gather_bytes(const finding_input *first, const finding_input *end, text *bytes)
{
    uint32_t count = 0;
    map seen = {0};
    uint64_t last = 0;
    for (const finding_input *input = first;
         input < end && is_like(input, first) && !(*map_slot(&seen, input->offset + 1))++;
         input++) {
        last = MAX(last, input->offset);
        count++;
    }
    map_free(&seen);
    if (last + 1 != count)
        return 0;
    vec_resize(bytes, count);
    for (uint32_t i = 0; i < count; i++)
        bytes->items[first[i].offset] = (char)first[i].value;
    return count;
}

/* Words the inputs that belong with the first, up to `room` values. Returns their count. */
static uint32_t word_group(const finding_input *first, const finding_input *end, uint32_t room,
                           text *out, arena *arena)
{
    text bytes = {0};
    uint32_t count = first->kind == INPUT_BYTE ? gather_bytes(first, end, &bytes) : 0;
    text_format(out, "%s%s", first->kind == INPUT_UNINITIALISED ? "uninitialised " : "",
                first->name);
    if (count)
        text_format(out, " = %s", short_literal(bytes.items, count, arena));
    vec_free(&bytes);
    if (count)
        return count;
    if (first->kind == INPUT_BYTE)
        text_format(out, "[%" PRIu64 "]", first->offset);
    text_format(out, " = %s", spell_number(first, arena));
    for (count = 1; first->kind == INPUT_VALUE && count < room && first + count < end &&
                    is_like(first + count, first);
         count++)
        text_format(out, ", %s", spell_number(first + count, arena));
    return count;
}

static bool is_silent(const finding_input *input)
{
    return input->text ? !*input->text : input->kind == INPUT_ALLOCATION && !input->value;
}

/* The inputs that have something to say, each allocation with its number. Returns their count. */
static uint32_t select_inputs(const finding *finding, finding_input *selected, sources *sources,
                              arena *arena)
{
    uint32_t count = 0, allocations = 0;
    for (uint32_t i = 0; i < finding->input_count; i++) {
        const finding_input *input = &finding->inputs[i];
        allocations += input->kind == INPUT_ALLOCATION;
        if (is_silent(input))
            continue;
        selected[count++] = *input;
        if (input->kind == INPUT_ALLOCATION)
            selected[count - 1].text = arena_format(arena, "allocation %u fails (%s)", allocations,
                                                    short_place(sources, &input->place, arena));
    }
    return count;
}

static uint32_t word_repeats(const finding_input *first, const finding_input *end, text *out)
{
    uint32_t count = 1;
    while (first + count < end && first[count].text && strcmp(first[count].text, first->text) == 0)
        count++;
    text_add(out, first->text);
    if (count > 1)
        text_format(out, " (%u times)", count);
    return count;
}

/* Each has a limit of its own, so that many arguments do not hide what the program reads. */
typedef enum input_group { ARGUMENTS, ENVIRONMENT, OTHERS, GROUP_COUNT } input_group;

static input_group group_of(const finding_input *input)
{
    if (input->kind != INPUT_BYTE || !input->text || *input->place.function)
        return OTHERS;
    return has_prefix(input->name, "argv") ? ARGUMENTS : ENVIRONMENT;
}

string_list word_inputs(const finding *finding, uint32_t limit, sources *sources, arena *arena)
{
    string_list phrases = {0};
    uint32_t room[GROUP_COUNT] = {limit, limit / 3, limit}, hidden = 0;
    finding_input *next = arena_array(arena, finding_input, finding->input_count);
    const finding_input *end = next + select_inputs(finding, next, sources, arena);
    for (uint32_t count; next < end; next += count) {
        uint32_t *left = &room[group_of(next)];
        count = 1;
        if (!*left && next->kind != INPUT_ALLOCATION) {
            hidden++;
            continue;
        }
        text phrase = {0};
        count = next->text ? word_repeats(next, end, &phrase)
                           : word_group(next, end, *left, &phrase, arena);
        *left -= MIN(*left, next->kind == INPUT_VALUE && !next->text ? count : 1);
        arena_push(arena, &phrases, text_finish(&phrase, arena));
    }
    if (hidden)
        arena_push(arena, &phrases, arena_format(arena, "and %u more", hidden));
    return phrases;
}
