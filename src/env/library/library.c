/* A library function is run in two ways. The open call gives it on-demand memory, which covers all
 * callers and so can prove it. Call sequences give it objects that the library built, whose sizes
 * are known, and can only find errors. */
#include "env/library/library.h"

#include "base/text.h"
#include "env/arguments.h"
#include "env/library/ownership.h"
#include "env/library/sequence.h"
#include "env/library/usage.h"
#include "env/outside/turn.h"
#include "explain/verify.h"

enum { SEQUENCE_LIMIT = 8, SEQUENCE_WORK = 400000 };
/* With a timeout this long, as for a single entry, the sequences get several times the work. So
 * they do if the open call suspects an error. */
enum { LONG_TIMEOUT_SECONDS = 20, LONG_TIMEOUT_FACTOR = 8 };

/* The entry is the last thing that a sequence calls. */
static const ir_instruction *last_call(const ir_function *harness)
{
    const ir_instruction *last = NULL;
    for (uint32_t b = 0; b < harness->block_count; b++) {
        const ir_block *block = &harness->blocks[b];
        bool is_last = block->instructions[block->instruction_count - 1].opcode == IR_RETURN;
        for (uint32_t i = 0; is_last && i < block->instruction_count; i++)
            last = block->instructions[i].opcode == IR_CALL ? &block->instructions[i] : last;
    }
    return last;
}

static void add_call(text *calls, const char *name, uint32_t count)
{
    text_format(calls, "%s%s", calls->count > 0 ? ", " : "", name);
    if (count > 1)
        text_format(calls, " (%u times)", count);
}

static void mention_sequence(finding *found, arena *arena)
{
    text calls = {0};
    const char *name = NULL;
    uint32_t count = 0;
    for (uint32_t i = 0; i < found->trace_count; i++) {
        const char *note = found->trace[i].kind == STEP_NOTE ? found->trace[i].text : "";
        if (strncmp(note, SEQUENCE_STEP, strlen(SEQUENCE_STEP)) != 0)
            continue;
        note += strlen(SEQUENCE_STEP);
        if (name && strcmp(name, note) != 0) {
            add_call(&calls, name, count);
            count = 0;
        }
        name = note;
        count++;
    }
    if (name) {
        add_call(&calls, name, count);
        found->message =
            arena_format(arena, "%s, in the call sequence %s", found->message, text_string(&calls));
    }
    vec_free(&calls);
}

static bool is_same_place(source_place a, source_place b)
{
    return a.line == b.line && strcmp(a.file, b.file) == 0;
}

static bool has_finding(const entry_result *result, const finding *wanted)
{
    vec_each (known, &result->findings)
        if (known->kind == wanted->kind && is_same_place(known->place, wanted->place))
            return true;
    return false;
}

/* Moves the new confirmed findings and the costs over, and frees the rest. */
static void absorb(entry_result *result, entry_result *part)
{
    vec_each (found, &part->findings)
        if (found->confirmed && !has_finding(result, found))
            vec_push(&result->findings, *found);
    result->stats.analysis_seconds += part->stats.analysis_seconds;
    result->stats.exact_steps += part->stats.exact_steps;
    result->stats.solver_queries += part->stats.solver_queries;
    arena_adopt(&result->arena, &part->arena);
    entry_result_free(part);
}

static entry_result run_sequences(verify_request request, const harness_list *harnesses,
                                  uint64_t work, const search_options *options)
{
    entry_result all = {0};
    request.only_confirms = true;
    for (uint32_t i = 0; i < harnesses->count && !limits_reached(&options->limits); i++) {
        request.harness = harnesses->items[i];
        request.subject = last_call(request.harness);
        /* The later mutators are the less likely to build anything new. */
        request.work_limit = work / (i == 0 ? 4 : i * (i + 1) / 2);
        entry_result part = verify_harness(&request, options);
        vec_each (found, &part.findings)
            mention_sequence(found, &part.arena);
        absorb(&all, &part);
    }
    return all;
}

static bool takes_header(const ir_program *program, const ir_function *entry)
{
    for (uint32_t i = 0; i < entry->parameter_count; i++)
        if (usage_of_parameter(program, entry, i).has_header)
            return true;
    return false;
}

/* On-demand memory also holds objects that the library never builds, such as an array with more
 * items than room. An error that is computed from such contents may not be reachable by any caller,
 * so it stands only if a sequence finds it too. True if the verdict waits for that. */
static bool doubt_outside_contents(entry_result *result)
{
    const finding *doubted = NULL;
    bool has_confirmed = false;
    vec_each (found, &result->findings) {
        if (found->confirmed && found->rests_on_outside) {
            found->confirmed = false;
            doubted = doubted ? doubted : found;
        }
        has_confirmed |= found->confirmed;
    }
    if (!doubted || has_confirmed)
        return false;
    result->verdict = VERDICT_UNKNOWN;
    result->reason = arena_format(
        &result->arena,
        "%s:%u: a possible %s needs an object in a state that no generated call sequence reached; "
        "write a harness that builds the object",
        doubted->place.file, doubted->place.line, finding_kinds[doubted->kind].name);
    return true;
}

static void add_findings(entry_result *result, entry_result *sequences)
{
    if (sequences->findings.count > 0 && result->verdict != VERDICT_UNSAFE) {
        result->verdict = VERDICT_UNSAFE;
        result->reason = NULL;
    }
    /* Of two reports of one error, the sequence's shows how a caller gets there. */
    uint32_t kept = 0;
    vec_each (known, &result->findings)
        if ((known->confirmed || result->verdict != VERDICT_UNSAFE) &&
            !has_finding(sequences, known))
            result->findings.items[kept++] = *known;
    result->findings.count = kept;
    absorb(result, sequences);
}

entry_result verify_library_function(ir_program *program, const ir_function *entry,
                                     const search_options *options)
{
    ir_builder b;
    const ir_function *open_call = begin_harness(&b, program, "__memprove_start");
    b.location = entry->location;
    emit_open_call(&b, entry, options->null_arguments, options->aliased_arguments);
    emit_last_outside_turn(&b);
    end_harness(&b);
    harness_list harnesses = add_sequences(program, entry, SEQUENCE_LIMIT);
    ir_finish(program);

    double seconds = options->limits.deadline - clock_seconds();
    bool has_long = options->limits.deadline == 0 || seconds > LONG_TIMEOUT_SECONDS;
    search_options shortened = *options;
    if (harnesses.count > 0 && options->limits.deadline != 0)
        shortened.limits.deadline -= seconds / 4;

    map owning_stores = find_owning_stores(program);
    verify_request request = {.program = program, .name = entry->name, .has_preconditions = true};
    verify_request open_request = request;
    open_request.harness = open_call;
    open_request.is_open = true;
    open_request.doubts_outside = harnesses.count > 0 || takes_header(program, entry);
    open_request.owning_stores = &owning_stores;
    entry_result result = verify_harness(&open_request, &shortened);
    bool waits = open_request.doubts_outside && doubt_outside_contents(&result);
    has_long |= waits;
    /* The solver may overrun a deadline, and then the open call's answer would be lost too. */
    if (options->limits.deadline != 0)
        shortened.limits.deadline = options->limits.deadline - seconds / 12;
    entry_result sequences = run_sequences(
        request, &harnesses, SEQUENCE_WORK * (has_long ? LONG_TIMEOUT_FACTOR : 1), &shortened);
    if (waits && harnesses.count > 0 && limits_reached(&shortened.limits) == LIMIT_TIME)
        result.reason =
            arena_format(&result.arena, "%.*s within the timeout; raise --timeout",
                         (int)(strrchr(result.reason, ';') - result.reason), result.reason);
    add_findings(&result, &sequences);
    map_free(&owning_stores);
    vec_free(&harnesses);
    return result;
}
