/* A stand-in counts its calls, and has one case for each that the transcript lists:
 *
 *     case 2: { // line 7
 *         char *block1 = ARGUMENT(0);
 *         put(block1 + 0, "hi\n\000", 4);
 *         return (intptr_t)block1 + 0;
 *     }
 *
 * All other calls go to the real function. embedded/calls.txt has the code that the cases use. */
#include "report/reproducer/calls.h"

#include "base/words.h"
#include "report/reproducer/inputs.h"

#include <inttypes.h>

static const char calls_code[] = {
#include "calls.txt.inc"
    0};

static const char *spell_value(call_value value, arena *arena)
{
    if (value.block)
        return arena_format(arena, "(intptr_t)block%u + %" PRId64, value.block, value.number);
    return arena_format(arena, value.number == INT64_MIN ? "%#" PRIx64 : "%" PRId64, value.number);
}

static void write_block(text *out, const call_block *block, uint32_t number, arena *arena)
{
    text_format(out, "        char *block%u = ", number);
    if (block->origin == BLOCK_OF_ARGUMENT)
        text_format(out, "ARGUMENT(%u)", block->index);
    else if (block->origin == BLOCK_BEHIND_POINTER)
        text_format(out, "pointer_at(%s)", spell_value(block->holder, arena));
    else if (block->origin == BLOCK_OF_GLOBAL)
        text_format(out, "GLOBAL(%s)", block->name);
    else if (block->origin == BLOCK_ALLOCATED)
        text_format(out, "new_block(%" PRIu64 ")", block->size);
    else if (block->is_stream)
        text_format(out, "library_stream(%u)", block->index);
    else
        text_format(out, "library_block(%u, %" PRIu64 ")", block->index, block->size);
    text_format(out, block->entered_at ? " - %" PRId64 ";\n" : ";\n", block->entered_at);
}

static void write_changes(text *out, const call_block *block, uint32_t number, arena *arena)
{
    for (const block_write *w = block->writes; w < block->writes + block->write_count; w++) {
        const char *to = arena_format(arena, "block%u + %" PRId64, number, w->offset);
        if (w->bytes)
            write_bytes(out, "        ", to, w->bytes, w->count);
        else
            text_format(out, "        store(%s, sizeof(void *), %s);\n", to,
                        spell_value(w->pointer, arena));
    }
    if (block->is_released)
        text_format(out, "        release(block%u, %s);\n", number,
                    block->is_stream ? "A_STREAM" : "A_BLOCK");
}

/* The real function has the first chance to show the fault, unless that needs data from the world.
 */
static void write_fault(text *out, const recorded_call *call, arena *arena)
{
    if (!call->takes_input)
        text_format(out, "        REAL(%s);\n", call->function);
    text_format(out, "        access_range(%s, %" PRIu64 "U, %s);\n        return -1;\n",
                spell_value(call->fault_address, arena), call->fault_size,
                call->fault_is_write ? "WRITES" : "READS");
}

static void write_case(text *out, const recorded_call *call, const char *real_type, arena *arena)
{
    text_format(out, "    case %u: { // line %u\n", call->ordinal, call->line);
    for (uint32_t i = 0; i < call->block_count; i++)
        write_block(out, &call->blocks[i], i + 1, arena);
    for (uint32_t i = 0; i < call->block_count; i++)
        write_changes(out, &call->blocks[i], i + 1, arena);
    if (call->sets_errno)
        text_format(out, "        errno = %d;\n", call->error);
    if (call->is_faulty)
        write_fault(out, call, arena);
    else if (real_type)
        text_format(out, "        return AS(%s, %s);\n", real_type,
                    spell_value(call->result, arena));
    else
        text_format(out, "        return %s;\n", spell_value(call->result, arena));
    text_add(out, "    }\n");
}

static void write_stand_in(text *out, const char *name, const char *real_type,
                           const transcript *transcript, arena *arena)
{
    text_format(out, "STAND_IN(%s, %s)\n{\n    switch (COUNT_CALL()) {\n",
                real_type ? real_type : "long long", name);
    for (uint32_t i = 0; i < transcript->call_count; i++)
        if (strcmp(transcript->calls[i].function, name) == 0)
            write_case(out, &transcript->calls[i], real_type, arena);
    text_format(out, "    }\n    return REAL(%s);\n}\n\n", name);
}

static uint32_t count_library_blocks(const transcript *transcript)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < transcript->call_count; i++)
        for (uint32_t b = 0; b < transcript->calls[i].block_count; b++)
            if (transcript->calls[i].blocks[b].origin == BLOCK_OF_LIBRARY)
                count = MAX(count, transcript->calls[i].blocks[b].index);
    return count;
}

void write_outside_calls(text *out, const transcript *transcript, string_list *wrapped,
                         arena *arena)
{
    bool has_begun = false;
    for (uint32_t i = 0; i < transcript->call_count; i++) {
        const char *name = transcript->calls[i].function;
        if (list_has(wrapped, name) || !is_identifier(name))
            continue;
        if (!has_begun)
            text_format(out, "#define LIBRARY_BLOCKS %u\n\n%s", count_library_blocks(transcript),
                        calls_code);
        has_begun = true;
        write_stand_in(out, name, transcript->calls[i].real_type, transcript, arena);
        arena_push(arena, wrapped, name);
    }
}

/* The C library is not instrumented. The sanitizer checks the arguments of many of its functions
 * instead, and of these it checks each access. */
static bool is_watched(const char *function)
{
    return is_listed(function, "memcpy memmove memset memcmp memchr strlen strnlen strcpy strncpy "
                               "strcat strncat strcmp strncmp strchr strrchr strstr strdup strndup "
                               "sprintf snprintf wcslen");
}

const char *find_unwatched_fault(const finding *finding, arena *arena)
{
    const transcript *t = &finding->transcript;
    const recorded_call *last = t->call_count ? &t->calls[t->call_count - 1] : NULL;
    if (!t->last_function || is_watched(t->last_function) ||
        finding_kinds[finding->kind].check != CHECK_DEREF || finding->kind == FINDING_NULL_DEREF ||
        (last && last->is_faulty && last->fault_size))
        return NULL;
    return arena_format(arena, "the access is inside %s, where the sanitizer may not see it",
                        t->last_function);
}
