/* Builds and merges reports. Every choice between two items follows a total order on their
 * contents, never the order of their arrival. */
#include "report/report.h"

const char *verdict_name(verdict verdict)
{
    return verdict == VERDICT_SAFE ? "safe" : verdict == VERDICT_UNSAFE ? "unsafe" : "unknown";
}

const char *entry_label(const report_entry *entry, arena *arena)
{
    const char *name = entry->module ? entry->module : entry->name;
    return entry->program ? arena_format(arena, "%s (%s)", name, entry->program) : name;
}

uint32_t count_entries(const report *report, verdict verdict)
{
    uint32_t count = 0;
    vec_each (entry, &report->entries)
        count += entry->verdict == verdict && !entry->is_judged_by_callers;
    return count;
}

uint32_t count_all_entries(const report *report)
{
    uint32_t count = 0;
    vec_each (entry, &report->entries)
        count += !entry->is_judged_by_callers;
    return count;
}

uint32_t count_confirmed(const report *report, finding_status status)
{
    uint32_t count = 0;
    vec_each (item, &report->findings)
        count += item->finding.confirmed && item->status == status;
    return count;
}

static void cut_middle_of_trace(finding *finding, uint32_t limit, arena *arena)
{
    uint32_t head = limit / 5, tail = limit - head - 1;
    trace_step *steps = arena_array(arena, trace_step, limit);
    memcpy(steps, finding->trace, head * sizeof *steps);
    steps[head] = (trace_step){
        .kind = STEP_NOTE,
        .place = finding->trace[head].place,
        .depth = finding->trace[head].depth,
        .text = arena_format(arena, "%u steps are left out; --full-trace keeps them",
                             finding->trace_count - head - tail),
    };
    memcpy(steps + head + 1, finding->trace + finding->trace_count - tail, tail * sizeof *steps);
    finding->trace = steps;
    finding->trace_count = limit;
}

void report_add_result(report *report, report_entry entry, const entry_result *result,
                       uint32_t trace_limit)
{
    arena *arena = &report->arena;
    entry.verdict = result->verdict;
    entry.reason = result->reason;
    entry.stats = result->stats;
    arena_push_all(arena, &entry.assumptions, &result->assumptions);
    arena_push_all(arena, &report->assumptions, &result->assumptions);
    arena_push_all(arena, &entry.conditions, &result->conditions);
    arena_push_all(arena, &report->conditions, &result->conditions);
    arena_push_all(arena, &entry.contract, &result->contract);
    if (result->verdict == VERDICT_SAFE)
        arena_push_all(arena, &entry.object_invariants, &result->object_invariants);
    arena_push_all(arena, &entry.invariants, &result->invariants);
    arena_push_all(arena, &entry.plots, &result->plots);
    arena_push(arena, &report->entries, entry);
    report->analysis_seconds += result->stats.analysis_seconds;

    vec_each (found, &result->findings) {
        report_finding item = {.finding = *found, .entry = entry.name, .program = entry.program};
        item.module = entry.module;
        item.contract = entry.contract;
        if (!item.finding.cwe)
            item.finding.cwe = finding_kinds[found->kind].cwe;
        if (found->trace_count > trace_limit)
            cut_middle_of_trace(&item.finding, trace_limit, arena);
        arena_push(arena, &item.reached_from, entry_label(&entry, arena));
        arena_push(arena, &report->findings, item);
    }
}

static bool has_check(const report *report, const char *name)
{
    vec_each (check, &report->checks)
        if (strcmp(*check, name) == 0)
            return true;
    return false;
}

void report_add_implied_check(report *report)
{
    bool has_module = false;
    vec_each (entry, &report->entries)
        has_module |= entry->module != NULL;
    if (has_module && has_check(report, "deref") && !has_check(report, "member") &&
        !has_check(report, IMPLIED_CHECK))
        arena_push(&report->arena, &report->checks, IMPLIED_CHECK);
}

void report_merge(report *report, const struct report *part)
{
    arena *arena = &report->arena;
    arena_push_all(arena, &report->assumptions, &part->assumptions);
    arena_push_all(arena, &report->conditions, &part->conditions);
    arena_push_all(arena, &report->public_headers, &part->public_headers);
    arena_push_all(arena, &report->observed_files, &part->observed_files);
    arena_push_all(arena, &report->points, &part->points);
    arena_push_all(arena, &report->entries, &part->entries);
    arena_push_all(arena, &report->findings, &part->findings);
    arena_push_all(arena, &report->skipped, &part->skipped);
    report->is_interrupted |= part->is_interrupted;
    report->compile_seconds += part->compile_seconds;
    report->analysis_seconds += part->analysis_seconds;
}

static int compare_optional(const char *a, const char *b)
{
    return strcmp(a ? a : "", b ? b : "");
}

static int compare_strings(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static int compare_skipped(const void *a, const void *b)
{
    return strcmp(((const skipped_file *)a)->file, ((const skipped_file *)b)->file);
}

static int compare_entries(const void *first, const void *second)
{
    const report_entry *a = first, *b = second;
    int order = strcmp(a->file, b->file);
    order = order ? order : COMPARE(a->line, b->line);
    order = order ? order : strcmp(a->name, b->name);
    return order ? order : compare_optional(a->program, b->program);
}

static int compare_places(const source_place *a, const source_place *b)
{
    int order = strcmp(a->file, b->file);
    order = order ? order : COMPARE(a->line, b->line);
    return order ? order : COMPARE(a->column, b->column);
}

static int compare_stacks(const call_stack *a, const call_stack *b, uint32_t depth)
{
    int order = COMPARE(MIN(a->count, depth), MIN(b->count, depth));
    for (uint32_t i = 0; !order && i < MIN(a->count, depth); i++)
        order = compare_places(&a->frames[i], &b->frames[i]);
    return order;
}

/* A bug is a kind of fault at a place. Blocks from different places that are lost at one place are
 * different bugs. */
static int compare_bugs(const finding *a, const finding *b)
{
    int order = compare_places(&a->place, &b->place);
    order = order ? order : COMPARE(a->kind, b->kind);
    bool is_about_block = a->kind == FINDING_LEAK || a->kind == FINDING_NOT_FREED;
    return order || !is_about_block ? order : compare_stacks(&a->allocated, &b->allocated, 1);
}

static int compare_origins(const report_finding *a, const report_finding *b)
{
    int order = strcmp(a->entry, b->entry);
    return order ? order : compare_optional(a->program, b->program);
}

/* Within one bug, the best evidence comes first: confirmed, of a high rank, and short. */
static int compare_findings(const void *first, const void *second)
{
    const report_finding *a = first, *b = second;
    int order = compare_bugs(&a->finding, &b->finding);
    order = order ? order : COMPARE(b->finding.confirmed, a->finding.confirmed);
    order = order ? order : COMPARE(a->finding.rank, b->finding.rank);
    order = order ? order : COMPARE(a->finding.trace_count, b->finding.trace_count);
    order = order ? order : compare_origins(a, b);
    order = order ? order : compare_stacks(&a->finding.stack, &b->finding.stack, UINT32_MAX);
    order =
        order ? order : compare_stacks(&a->finding.allocated, &b->finding.allocated, UINT32_MAX);
    return order ? order : strcmp(a->finding.message, b->finding.message);
}

/* Returns the count of distinct items, which it leaves at the front. */
static uint32_t sort_distinct(void *items, uint32_t count, size_t size,
                              int (*compare)(const void *, const void *))
{
    if (count < 2)
        return count;
    qsort(items, count, size, compare);
    char *bytes = items;
    uint32_t kept = 1;
    for (uint32_t i = 1; i < count; i++)
        if (compare(bytes + (kept - 1) * size, bytes + i * size) != 0)
            memmove(bytes + kept++ * size, bytes + i * size, size);
    return kept;
}

#define SORT_DISTINCT(v, compare)                                                                  \
    ((v)->count = sort_distinct((v)->items, (v)->count, vec_item_size(v), compare))

/* Each bug keeps the findings of its best entry, which the analysis holds to be distinct. */
static void fold_repeated_bugs(report *report)
{
    report_finding *items = report->findings.items;
    uint32_t kept = 0, best = 0;
    for (uint32_t i = 0; i < report->findings.count; i++) {
        if (!kept || compare_bugs(&items[best].finding, &items[i].finding) != 0)
            best = kept;
        if (best == kept || compare_origins(&items[best], &items[i]) == 0) {
            items[kept++] = items[i];
            continue;
        }
        arena_push_all(&report->arena, &items[best].reached_from, &items[i].reached_from);
    }
    report->findings.count = kept;
    vec_each (item, &report->findings)
        SORT_DISTINCT(&item->reached_from, compare_strings);
}

static int compare_points(const void *first, const void *second)
{
    const coverage_point *a = first, *b = second;
    int order = strcmp(a->file, b->file);
    order = order ? order : COMPARE(a->line, b->line);
    return order ? order : compare_optional(a->function, b->function);
}

static int compare_points_examined_first(const void *first, const void *second)
{
    const coverage_point *a = first, *b = second;
    int order = compare_points(a, b);
    return order ? order : COMPARE(b->is_examined, a->is_examined);
}

/* A point is examined if any entry examined it. */
static void fold_points(point_list *points)
{
    SORT_DISTINCT(points, compare_points_examined_first);
    uint32_t kept = 0;
    vec_each (point, points)
        if (!kept || compare_points(&points->items[kept - 1], point) != 0)
            points->items[kept++] = *point;
    points->count = kept;
}

coverage count_coverage(const point_list *points, arena *arena)
{
    coverage counted = {0};
    vec_each (point, points) {
        counted.functions += point->function != NULL;
        counted.examined += point->function && point->is_examined;
        if (point->function && !point->is_examined)
            arena_push(arena, &counted.not_examined, point->function);
    }
    return counted;
}

static const char *explain_unknown(report *report)
{
    vec_each (entry, &report->entries) {
        if (entry->verdict != VERDICT_UNKNOWN || entry->is_judged_by_callers)
            continue;
        const char *reason = entry->reason ? entry->reason : "the analysis gave no reason";
        if (count_all_entries(report) == 1)
            return reason;
        return arena_format(&report->arena, "%u of %u entries are undecided, such as %s: %s",
                            count_entries(report, VERDICT_UNKNOWN), count_all_entries(report),
                            entry_label(entry, &report->arena), reason);
    }
    if (!report->skipped.count)
        return NULL;
    return arena_format(&report->arena, "%s%s could not be analysed", report->skipped.items[0].file,
                        report->skipped.count > 1 ? " and other files" : "");
}

void report_finish(report *report)
{
    SORT_DISTINCT(&report->assumptions, compare_strings);
    SORT_DISTINCT(&report->conditions, compare_strings);
    SORT_DISTINCT(&report->public_headers, compare_strings);
    SORT_DISTINCT(&report->observed_files, compare_strings);
    fold_points(&report->points);
    report->coverage = count_coverage(&report->points, &report->arena);
    report->is_whole = !report->shard_count;
    SORT_DISTINCT(&report->skipped, compare_skipped);
    if (report->entries.count)
        qsort(report->entries.items, report->entries.count, sizeof(report_entry), compare_entries);
    if (report->findings.count)
        qsort(report->findings.items, report->findings.count, sizeof(report_finding),
              compare_findings);
    fold_repeated_bugs(report);

    bool is_unsafe = count_entries(report, VERDICT_UNSAFE) > 0;
    report->reason = is_unsafe ? NULL : explain_unknown(report);
    report->verdict = is_unsafe ? VERDICT_UNSAFE : report->reason ? VERDICT_UNKNOWN : VERDICT_SAFE;
}
