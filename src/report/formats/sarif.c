/* One run, with one rule for each kind of finding. The limits are those of GitHub code scanning,
 * which rejects or cuts what exceeds them; a notification says when results were left out. */
#include "report/formats/sarif.h"

#include "report/encoding.h"
#include "report/formats/line_hash.h"
#include "report/input_words.h"
#include "report/ranking.h"
#include "report/syntax/extents.h"

#include <ctype.h>

enum {
    MOST_RESULTS = 5000,
    MOST_FLOW_STEPS = 1000,
    MOST_FRAMES = 100,
    MOST_INPUTS = 40,
    MOST_FOLLOWERS = 90,
    /* Keeps the file under the upload limit of 10 MB after gzip. */
    MOST_FLOW_STEPS_IN_ALL = 200000,
};

static json_t *message(const char *words)
{
    return json_pack("{so}", "text", json_text(words));
}

static json_t *strings(const string_list *list)
{
    json_t *array = json_array();
    vec_each (string, list)
        json_array_append_new(array, json_text(*string));
    return array;
}

static json_t *uri_of(const char *path, const char *suffix)
{
    text uri = {0};
    text_add(&uri, path[0] == '/' ? "file://" : "");
    for (const unsigned char *at = (const unsigned char *)path; *at; at++)
        text_format(&uri, isalnum(*at) || strchr("/-._~", *at) ? "%c" : "%%%02X", *at);
    text_add(&uri, suffix);
    json_t *value = json_string(text_string(&uri));
    vec_free(&uri);
    return value;
}

typedef struct sarif_writer {
    sources *sources;
    token_cache tokens;
    VEC(line_hashes) hashes;
    string_map hashed_files; /* to their place among those, from 1 */
} sarif_writer;

/* From the place to the end of its operation; without a column, the line. The end is exclusive. */
static json_t *region_of(const source_place *place, sarif_writer *writer)
{
    uint32_t line = MAX(place->line, 1), column = MAX(source_column(writer->sources, place), 1);
    uint32_t end_line = line, end_column = column + 1;
    const char *code = source_line(writer->sources, place->file, line);
    const token *first =
        place->column ? token_at(tokens_of(&writer->tokens, place->file), line, column) : NULL;
    if (first) {
        const token *last = operation_end(first);
        end_line = last->line;
        end_column = last->column + last->length;
    } else if (code && strlen(code) >= column) {
        end_column = (uint32_t)strlen(code) + 1;
    }
    return json_pack(
        "{sI sI sI sI}", "startLine", (json_int_t)line, "startColumn",
        (json_int_t)character_column(writer->sources, place->file, line, column), "endLine",
        (json_int_t)end_line, "endColumn",
        (json_int_t)character_column(writer->sources, place->file, end_line, end_column));
}

static json_t *physical_location(const source_place *place, sarif_writer *writer)
{
    const char *path = repository_path(writer->sources, place->file);
    json_t *artifact = json_pack("{so ss*}", "uri", uri_of(path, ""), "uriBaseId",
                                 *path == '/' ? NULL : "SRCROOT");
    return json_pack("{so so}", "artifactLocation", artifact, "region", region_of(place, writer));
}

static json_t *location(const source_place *place, const char *words, sarif_writer *writer)
{
    return json_pack("{so* s[{so ss}] so*}", "physicalLocation",
                     *place->file ? physical_location(place, writer) : NULL, "logicalLocations",
                     "name", json_text(place->function), "kind", "function", "message",
                     words ? message(words) : NULL);
}

static json_t *rule(finding_kind kind)
{
    const finding_kind_info *info = &finding_kinds[kind];
    bool corrupts_memory = info->check & (CHECK_DEREF | CHECK_FREE) && kind != FINDING_NULL_DEREF;
    json_t *help = json_sprintf("%s An error is one exact execution, which the code flow shows. A "
                                "warning could be neither confirmed nor ruled out. To accept a "
                                "finding, put the comment `memprove: ignore %s` on its line.",
                                info->summary, info->name);
    json_t *properties =
        json_pack("{s[ss o] ss ss}", "tags", "security", "correctness",
                  json_sprintf("external/cwe/cwe-%03u", info->cwe), "precision", "very-high",
                  "security-severity", corrupts_memory ? "8.0" : "5.0");
    return json_pack("{ss ss so so s{so} s{ss} so}", "id", info->name, "name", info->name,
                     "shortDescription", message(info->summary), "fullDescription",
                     message(info->summary), "help", "text", help, "defaultConfiguration", "level",
                     "error", "properties", properties);
}

static json_t *inputs_message(const report_finding *item, sarif_writer *writer)
{
    arena *arena = &writer->sources->arena;
    string_list phrases = word_inputs(&item->finding, MOST_INPUTS, writer->sources, arena);
    text words = {0};
    vec_each (phrase, &phrases)
        text_format(&words, "%s%s", words.count ? "; " : "Inputs: ", *phrase);
    vec_each (clause, &item->contract)
        text_format(&words, "%s%s",
                    clause > item->contract.items ? "; "
                    : words.count                 ? ". Contract: "
                                                  : "Contract: ",
                    *clause);
    return words.count ? message(text_finish(&words, arena)) : NULL;
}

/* The end of a trace says the most. */
static json_t *code_flows(const report_finding *item, uint32_t limit, sarif_writer *writer)
{
    const finding *finding = &item->finding;
    json_t *steps = json_array();
    for (uint32_t i = finding->trace_count - MIN(finding->trace_count, limit);
         i < finding->trace_count; i++) {
        const trace_step *step = &finding->trace[i];
        json_array_append_new(steps, json_pack("{so sI}", "location",
                                               location(&step->place, step->text, writer),
                                               "nestingLevel", (json_int_t)step->depth));
    }
    return json_pack("[{so* s[{so}]}]", "message", inputs_message(item, writer), "threadFlows",
                     "locations", steps);
}

static void add_stack(json_t *stacks, const call_stack *stack, const char *title,
                      sarif_writer *writer)
{
    if (!stack->count)
        return;
    json_t *frames = json_array();
    for (uint32_t i = 0; i < MIN(stack->count, MOST_FRAMES); i++)
        json_array_append_new(
            frames, json_pack("{so}", "location", location(&stack->frames[i], NULL, writer)));
    json_array_append_new(stacks,
                          json_pack("{so so}", "message", message(title), "frames", frames));
}

static void add_related(json_t *related, const call_stack *stack, const char *title,
                        sarif_writer *writer)
{
    if (stack->count)
        json_array_append_new(related, location(&stack->frames[0], title, writer));
}

static const line_hashes *lines_of(sarif_writer *writer, const char *file)
{
    if (!string_map_get(&writer->hashed_files, file)) {
        vec_push(&writer->hashes, hash_lines(file, &writer->sources->arena));
        string_map_put(&writer->hashed_files, file, writer->hashes.count);
    }
    return &writer->hashes.items[string_map_get(&writer->hashed_files, file) - 1];
}

static json_t *fingerprints(const report_finding *item, sarif_writer *writer)
{
    const source_place *place = &item->finding.place;
    const line_hashes *hashes = lines_of(writer, place->file);
    uint32_t index = MAX(place->line, 1) - 1;
    return json_pack("{ss ss*}", "memprove/v1", item->fingerprint, "primaryLocationLineHash",
                     index < hashes->count ? hashes->items[index] : NULL);
}

static void add_followers(json_t *related, const report_finding *leader, uint32_t count,
                          sarif_writer *writer)
{
    for (uint32_t i = 1; i <= MIN(count, MOST_FOLLOWERS); i++) {
        const finding *other = &leader[i].finding;
        const char *words = arena_format(&writer->sources->arena, "Same cause: %s", other->message);
        json_t *place = location(&other->place, words, writer);
        /* Related locations must differ, and two findings may have one place and one message. */
        json_object_set_new(place, "id", json_integer(i));
        json_array_append_new(related, place);
    }
}

/* SARIF's ranks run from 0 to 100, the most important. */
static double priority(finding_rank rank)
{
    return rank == RANK_NONE ? 0 : 100 - 30.0 * (rank - RANK_ORDINARY);
}

static json_t *result(const report_finding *item, uint32_t followers, uint32_t flow_limit,
                      sarif_writer *writer)
{
    const finding *finding = &item->finding;
    json_t *stacks = json_array(), *related = json_array();
    add_stack(stacks, &finding->stack, "The calls at the fault", writer);
    add_stack(stacks, &finding->allocated, "The calls at the allocation", writer);
    add_stack(stacks, &finding->freed, "The calls at the release", writer);
    add_related(related, &finding->allocated, "The block is allocated here.", writer);
    add_related(related, &finding->freed, "The block is freed here.", writer);
    add_followers(related, item, followers, writer);
    json_t *properties = json_pack("{sb so so s[o]}", "confirmed", finding->confirmed, "entry",
                                   json_text(item->entry), "group", json_text(finding->group),
                                   "tags", json_sprintf("external/cwe/cwe-%03u", finding->cwe));
    if (item->contract.count)
        json_object_set_new(properties, "contract", strings(&item->contract));
    json_t *result = json_pack(
        "{ss si ss so s[o] so so so so}", "ruleId", finding_kinds[finding->kind].name, "ruleIndex",
        (int)finding->kind, "level", finding->confirmed ? "error" : "warning", "message",
        message(finding->message), "locations", location(&finding->place, NULL, writer),
        "partialFingerprints", fingerprints(item, writer), "stacks", stacks, "relatedLocations",
        related, "properties", properties);
    json_object_set_new(result, "rank", json_real(priority(finding->rank)));
    if (finding->trace_count)
        json_object_set_new(result, "codeFlows", code_flows(item, flow_limit, writer));
    if (item->status == STATUS_SUPPRESSED)
        json_object_set_new(result, "suppressions", json_pack("[{ss}]", "kind", "inSource"));
    return result;
}

static uint32_t count_groups(const report *report)
{
    uint32_t count = 0;
    vec_each (item, &report->findings)
        count += !item->follows;
    return count;
}

/* One for each group. The limit drops those of the lowest rank. */
static json_t *results(const report *report, sarif_writer *writer, bool has_baseline)
{
    uint32_t count = MIN(count_groups(report), MOST_RESULTS);
    uint32_t flow_limit = MIN(MOST_FLOW_STEPS_IN_ALL / MAX(count, 1), MOST_FLOW_STEPS);
    json_t *array = json_array();
    vec_each (item, &report->findings) {
        if (item->follows || json_array_size(array) == count)
            continue;
        json_t *value = result(item, count_followers(report, item), flow_limit, writer);
        if (has_baseline)
            json_object_set_new(value, "baselineState",
                                json_string(item->status == STATUS_NEW ? "new" : "unchanged"));
        json_array_append_new(array, value);
    }
    return array;
}

static void notify(json_t *notifications, const char *level, const char *words)
{
    json_array_append_new(notifications,
                          json_pack("{ss so}", "level", level, "message", message(words)));
}

static json_t *invocation(const report *report, arena *arena)
{
    json_t *notes = json_array();
    vec_each (entry, &report->entries)
        if (entry->verdict == VERDICT_UNKNOWN && !entry->is_judged_by_callers)
            notify(notes, entry->crashed ? "error" : "warning",
                   arena_format(arena, "%s is undecided: %s", entry_label(entry, arena),
                                entry->reason ? entry->reason : ""));
    vec_each (file, &report->skipped)
        notify(notes, "error", arena_format(arena, "%s is skipped: %s", file->file, file->reason));
    vec_each (condition, &report->conditions)
        notify(notes, "warning", arena_format(arena, "A proof holds only if %s", *condition));
    vec_each (assumption, &report->assumptions)
        if (!list_has(&report->conditions, *assumption))
            notify(notes, "note", arena_format(arena, "Assumption: %s", *assumption));
    if (report->coverage.functions)
        notify(notes, "note",
               arena_format(arena, "Coverage: %u of %u functions examined",
                            report->coverage.examined, report->coverage.functions));
    if (count_groups(report) > MOST_RESULTS)
        notify(notes, "warning",
               arena_format(arena, "%u findings are left out; --format json has them all",
                            count_groups(report) - MOST_RESULTS));
    if (report->is_interrupted)
        notify(notes, "error", "The run was interrupted");
    return json_pack("{sb so}", "executionSuccessful", !report->is_interrupted,
                     "toolExecutionNotifications", notes);
}

/* NULL if there are none. */
static json_t *contracts_of_proofs(const report *report)
{
    json_t *array = json_array();
    vec_each (entry, &report->entries)
        if (entry->verdict == VERDICT_SAFE && entry->contract.count)
            json_array_append_new(array, json_pack("{so so}", "name", json_text(entry->name),
                                                   "contract", strings(&entry->contract)));
    if (json_array_size(array))
        return array;
    json_decref(array);
    return NULL;
}

/* Under the keys of the JSON form. */
static json_t *run_properties(const report *report)
{
    const coverage *coverage = &report->coverage;
    return json_pack("{ss so s{sI sI so} so*}", "verdict", verdict_name(report->verdict),
                     "conditions", strings(&report->conditions), "coverage", "functions",
                     (json_int_t)coverage->functions, "examined", (json_int_t)coverage->examined,
                     "not_examined", strings(&coverage->not_examined), "proved",
                     contracts_of_proofs(report));
}

void write_sarif(text *out, const report *report, sources *sources, bool has_baseline)
{
    json_t *rules = json_array();
    for (finding_kind kind = 0; kind < FINDING_KIND_COUNT; kind++)
        json_array_append_new(rules, rule(kind));
    sarif_writer writer = {sources, .tokens = {sources}};
    const char *root = repository_root(sources);
    json_t *run = json_pack(
        "{s{s{ss ss so}} s{s{so}} ss s[o] so so}", "tool", "driver", "name", "memprove",
        "semanticVersion", MEMPROVE_VERSION, "rules", rules, "originalUriBaseIds", "SRCROOT", "uri",
        uri_of(root, strcmp(root, "/") == 0 ? "" : "/"), "columnKind", "unicodeCodePoints",
        "invocations", invocation(report, &sources->arena), "results",
        results(report, &writer, has_baseline), "properties", run_properties(report));
    token_cache_free(&writer.tokens);
    vec_free(&writer.hashes);
    string_map_free(&writer.hashed_files);
    const char *schema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/"
                         "sarif-schema-2.1.0.json";
    text_add_json(out,
                  json_pack("{ss ss s[o]}", "$schema", schema, "version", "2.1.0", "runs", run),
                  JSON_INDENT(1));
    text_add(out, "\n");
}
