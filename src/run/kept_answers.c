/* What is kept is the ticket, in JSON, with the outcome added. The time that the worker had is not
 * in the key, since a result also serves a run with less time, and a plain proof serves any. Nor
 * are the slice's hints, which a plain proof does not depend on either. */
#include "run/kept_answers.h"

#include "env/client/runs.h"
#include "env/library/contract/infer.h"
#include "project/cache/client.h"
#include "project/cache/lines.h"
#include "report/encoding.h"
#include "run/workers.h"

static void note_list(text *notes, const string_list *list)
{
    note_strings(notes, list->items, list->count);
}

static void note_search_options(text *notes, search_options copy)
{
    copy.limits.deadline = copy.timeout = 0;
    copy.examined = NULL;
    copy.cores = NULL;
    copy.log = NULL;
    copy.log_context = NULL;
    note_struct(notes, &copy);
}

/* The rest of memprove.yml, and of the plan, has gone into the program and the contracts. */
static void note_settings(text *notes, const question *q)
{
    const options *options = q->run->options;
    const program_plan *plan = q->run->plan;
    const config *config = &options->config;
    note_search_options(notes, *q->search);
    const bool flags[] = {options->strict, options->full_trace, needs_lines(options),
                          options->reproducer != NULL};
    note_block(notes, flags, sizeof flags);
    note_string(notes, plan->label);
    note_list(notes, &plan->assumptions);
    note_list(notes, &plan->conditions);
    note_list(notes, &plan->trusted_names);
    note_list(notes, &config->trusted.names);
    note_list(notes, &config->trusted.files);
    if (config->trusted.names.count || plan->trusted_names.count || config->trusted.files.count)
        note_string(notes, config->path);
    if (config->trusted.files.count)
        note_strings(notes,
                     (const char *[]){config->folder, absolute_path(NULL, ".", &q->run->arena)}, 2);
}

/* A reproducer is written for the whole program, and has its lines and its compile commands. */
static digest digest_for_reproducers(program_run *run)
{
    slice all = {.program = &run->program.ir};
    slice_add_everything(&all);
    text notes = {0};
    note_string(&notes, slice_finish(&all).digits);
    vec_each (place, &all.lines)
        note_number(&notes, place->line);
    vec_each (function, &all.program->functions)
        note_number(&notes, (*function)->unit);
    vec_each (unit, &run->plan->units) {
        note_string(&notes, absolute_path(unit->directory, unit->path, &run->arena));
        note_string(&notes, unit->directory);
        note_strings(&notes, unit->flags, unit->flag_count);
    }
    note_string(&notes, absolute_path(NULL, ".", &run->arena));
    note_string(&notes, clang_of(run->options));
    note_number(&notes, run->plan->has_special_link);
    slice_free(&all);
    return digest_of_notes(&notes);
}

static json_t *entry_of(const json_t *answer)
{
    return json_array_get(json_object_get(answer, "entries"), 0);
}

static bool is_plain_proof(const json_t *answer)
{
    const char *verdict = json_string_value(json_object_get(entry_of(answer), "verdict"));
    return verdict && strcmp(verdict, "safe") == 0 &&
           !json_array_size(json_object_get(entry_of(answer), "conditions"));
}

static digest digest_of_hints(const question *q)
{
    return digest_of(text_string(&q->slice.hints), q->slice.hints.count);
}

static bool has_had_the_same_chances(const question *q, const json_t *kept)
{
    const char *hints = json_string_value(json_object_get(kept, "hints"));
    return json_number_value(json_object_get(kept, "seconds")) >= q->seconds && hints &&
           strcmp(hints, digest_of_hints(q).digits) == 0;
}

static bool still_serves(const question *q, const json_t *kept)
{
    const json_t *answers = json_object_get(json_object_get(kept, "outcome"), "answers");
    bool is_for_any_run = true, has_findings = false;
    for (size_t i = 0; i < json_array_size(answers); i++) {
        is_for_any_run &= is_plain_proof(json_array_get(answers, i));
        has_findings |=
            json_array_size(json_object_get(json_array_get(answers, i), "findings")) > 0;
    }
    /* Whoever turns the log on after a result wants to see how that came about. */
    bool lacks_log = q->search->log && !json_is_true(json_object_get(kept, "logged"));
    if (lacks_log || json_array_size(answers) != q->tasks.count ||
        (!is_for_any_run && !has_had_the_same_chances(q, kept)))
        return false;
    const char *whole = json_string_value(json_object_get(kept, "whole"));
    return !has_findings || !whole || strcmp(whole, digest_for_reproducers(q->run).digits) == 0;
}

static void send_json(int channel, int tag, json_t *value)
{
    text json = {0};
    text_add_json(&json, value, JSON_COMPACT);
    worker_send(channel, tag, text_string(&json));
    vec_free(&json);
}

static void send_outcome(const question *q, const json_t *outcome)
{
    const char *why_unproved = json_string_value(json_object_get(outcome, "reason"));
    if (why_unproved)
        worker_send(q->channel, TAG_UNPROVED, why_unproved);
    for (uint32_t i = 0; i < q->tasks.count; i++) {
        json_t *answer = json_array_get(json_object_get(outcome, "answers"), i);
        if (!entry_of(answer))
            continue;
        if (!json_object_get(entry_of(answer), "reason"))
            json_object_set_new(entry_of(answer), "reason", json_text(q->family_reason));
        json_object_set_new(json_object_get(entry_of(answer), "stats"), "cached", json_true());
        json_object_set_new(json_object_get(answer, "stats"), "analysis_seconds", json_real(0));
        send_json(q->channel, TAG_ANSWER + (int)q->tasks.items[i], json_incref(answer));
    }
}

static void send_ticket(const question *q, digest key)
{
    json_t *tasks = json_array();
    vec_each (task, &q->tasks)
        json_array_append_new(tasks, json_integer(*task));
    json_t *ticket = json_pack("{ss so so sf so}", "key", key.digits, "tasks", tasks, "lines",
                               lines_to_json(&q->slice.lines), "seconds", q->seconds,
                               "family_reason", json_text(q->family_reason));
    json_object_set_new(ticket, "logged", json_boolean(q->search->log));
    json_object_set_new(ticket, "hints", json_string(digest_of_hints(q).digits));
    if (q->run->options->reproducer)
        json_object_set_new(ticket, "whole", json_string(digest_for_reproducers(q->run).digits));
    send_json(q->channel, TAG_TICKET, ticket);
}

static bool recall(question *q)
{
    note_settings(&q->slice.notes, q);
    digest key = slice_finish(&q->slice);
    q->function_count = q->slice.program->functions.count;
    text value = {0};
    json_t *kept = store_get(q->run->options->cache, key, &value)
                       ? json_loadb(value.items, value.count, 0, NULL)
                       : NULL;
    json_t *outcome = json_object_get(kept, "outcome");
    bool is_answered = outcome && still_serves(q, kept) &&
                       (q->run->program.assemblies ||
                        move_lines(outcome, json_object_get(kept, "lines"), &q->slice.lines));
    if (is_answered)
        send_outcome(q, outcome);
    else
        send_ticket(q, key);
    if (is_answered && q->search->log)
        q->search->log(q->search->log_context, "the result is from the cache; see --no-cache");
    json_decref(kept);
    vec_free(&value);
    return is_answered;
}

/* Once its family's proof has failed, an entry does not try that again, whatever the reason was. */
static void add_library_entry(question *q, const ir_function *function)
{
    library *library = &q->run->library;
    const contract *entry = contract_of_function(library->interface, function);
    cast others = entry->why_unfit ? (cast){0} : cast_for(library->interface, entry);
    slice_add_client(&q->slice, library->interface, &(call_list){&entry, 1, 1}, &others);
    vec_each (known, &library->families)
        if (is_same_cast(&known->cast, &others))
            q->family_reason = known->why_unproved;
    note_number(&q->slice.notes, q->family_reason != NULL);
}

/* The coverage of main counts all functions, and a driver's proof asks which of them never ran. */
static void add_harness(slice *s, const ir_function *entry, const ir_function *harness)
{
    slice_add_function(s, harness);
    slice_add_function(s, entry);
    if (!s->program->has_c_library)
        slice_add_everything(s);
    vec_each (function, &s->program->functions)
        if (is_users_function(*function) && strcmp(entry->name, "main") == 0)
            slice_add_heading(s, *function);
}

bool recall_entry(question *q, uint32_t task, const ir_function *harness)
{
    const loaded_program *program = &q->run->program;
    const program_entry *entry = &program->entries.items[q->run->tasks.items[task].entry];
    if (!q->run->options->cache)
        return false;
    q->slice.program = &program->ir;
    vec_push(&q->tasks, task);
    note_string(&q->slice.notes, entry->name);
    note_number(&q->slice.notes, entry->method);
    note_block(&q->slice.notes, program->assembly_notes.items, program->assembly_notes.count);
    if (harness)
        add_harness(&q->slice, entry->function, harness);
    else if (!program->assemblies)
        add_library_entry(q, entry->function);
    return recall(q);
}

bool recall_family(question *q, const family *of)
{
    const program_run *run = q->run;
    if (!run->options->cache)
        return false;
    q->slice.program = &run->program.ir;
    vec_each (call, &of->entries)
        for (uint32_t task = 0; task < run->tasks.count; task++)
            if (run->program.entries.items[run->tasks.items[task].entry].function ==
                (*call)->function)
                vec_push(&q->tasks, task);
    note_string(&q->slice.notes, NULL);
    slice_add_client(&q->slice, run->library.interface, &of->entries, &of->cast);
    return recall(q);
}

void close_question(question *q)
{
    for (uint32_t i = 0; i < q->function_count; i++) {
        const ir_function *function = q->slice.program->functions.items[i];
        if (has_run(q->search->examined, function) && !slice_has_function(&q->slice, function))
            worker_send(q->channel, TAG_TICKET, "");
    }
    slice_free(&q->slice);
    vec_free(&q->tasks);
}

/* The reason of its family is left out, since that may change while the entry's key does not. */
static json_t *answer_to_keep(const char *answer, const json_t *family_reason)
{
    json_t *report = answer ? json_loads(answer, 0, NULL) : NULL;
    if (json_is_string(family_reason) &&
        json_equal(json_object_get(entry_of(report), "reason"), family_reason))
        json_object_del(entry_of(report), "reason");
    return report ? report : json_null();
}

void keep_answers(const program_run *run, const char *ticket, const char *why_unproved)
{
    json_t *kept = ticket ? json_loads(ticket, 0, NULL) : NULL;
    if (!kept)
        return;
    const json_t *tasks = json_object_get(kept, "tasks");
    json_t *answers = json_array();
    for (size_t i = 0; i < json_array_size(tasks); i++)
        json_array_append_new(
            answers,
            answer_to_keep(run->tasks.items[json_integer_value(json_array_get(tasks, i))].answer,
                           json_object_get(kept, "family_reason")));
    json_object_set_new(
        kept, "outcome",
        json_pack("{so so}", "answers", answers, "reason", json_text(why_unproved)));
    digest key;
    memcpy(key.digits, json_string_value(json_object_get(kept, "key")), sizeof key.digits);
    text value = {0};
    text_add_json(&value, kept, JSON_COMPACT);
    store_put(run->options->cache, key, &value);
    vec_free(&value);
}
