/* A merger with a shard missing would call a project safe that was not wholly verified, so the
 * shards are counted. */
#include "run/saved_reports.h"

#include "report/formats/json.h"
#include "report/source.h"

bool load_report(const run_listener *listener, const char *path, report *report, arena *arena)
{
    text contents = {0};
    const char *failure = read_text_file(path, &contents);
    if (!failure)
        failure = report_from_json(text_string(&contents), contents.count, report, arena);
    if (failure)
        tell(listener, "%s: %s", path, failure);
    vec_free(&contents);
    return !failure;
}

/* Whether a shard has the implied check depends on its entries. */
static uint32_t count_chosen_checks(const report *report)
{
    uint32_t count = report->checks.count;
    return count - (count && strcmp(vec_last(&report->checks), IMPLIED_CHECK) == 0);
}

static bool have_same_checks(const report *a, const report *b)
{
    for (uint32_t i = 0; i < MIN(count_chosen_checks(a), count_chosen_checks(b)); i++)
        if (strcmp(a->checks.items[i], b->checks.items[i]) != 0)
            return false;
    return count_chosen_checks(a) == count_chosen_checks(b);
}

static bool fits_with_earlier(const run_listener *listener, const report *parts,
                              const string_list *paths, uint32_t index)
{
    const report *part = &parts[index];
    const char *path = paths->items[index];
    if (!part->shard || part->shard > part->shard_count) {
        tell(listener, "%s is not the report of a shard; make those with --shard K/N", path);
        return false;
    }
    if (part->shard_count != parts->shard_count || !have_same_checks(part, parts)) {
        tell(listener,
             "%s and %s come from different runs: their checks or numbers of shards differ",
             paths->items[0], path);
        return false;
    }
    for (uint32_t i = 0; i < index; i++) {
        if (parts[i].shard == part->shard) {
            tell(listener, "%s and %s are both shard %u", paths->items[i], path, part->shard);
            return false;
        }
    }
    return true;
}

static uint32_t first_missing_shard(const report *parts, uint32_t count)
{
    for (uint32_t shard = 1;; shard++) {
        uint32_t i = 0;
        while (i < count && parts[i].shard != shard)
            i++;
        if (i == count)
            return shard;
    }
}

bool merge_shards(const run_listener *listener, const string_list *paths, report *report)
{
    struct report *parts = arena_array(&report->arena, struct report, paths->count);
    for (uint32_t i = 0; i < paths->count; i++) {
        if (!load_report(listener, paths->items[i], &parts[i], &report->arena) ||
            !fits_with_earlier(listener, parts, paths, i))
            return false;
        report_merge(report, &parts[i]);
    }
    arena_push_all(&report->arena, &report->checks, &parts->checks);
    report_add_implied_check(report);
    if (paths->count < parts->shard_count)
        tell(listener, "shard %u of %u is missing", first_missing_shard(parts, paths->count),
             parts->shard_count);
    return paths->count == parts->shard_count;
}
