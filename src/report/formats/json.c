/* The tables that define the JSON form. docs/reports.md describes each key. */
#include "report/formats/json.h"

#include "report/formats/record.h"

/* Each table is preceded by a definition of RECORD as the struct that it describes. */
#define AT(member) .offset = offsetof(RECORD, member), .size = sizeof(((RECORD *)0)->member)
#define ITEMS(pointer, count)                                                                      \
    .offset = offsetof(RECORD, pointer), .size = sizeof(*((RECORD *)0)->pointer),                  \
    .partner = offsetof(RECORD, count)
#define VECTOR(member) ITEMS(member.items, member.count)
#define OPTIONAL .is_optional = true
#define RECENT .is_recent = true

#define NAMES(function, ...)                                                                       \
    static const char *function(unsigned value)                                                    \
    {                                                                                              \
        static const char *const names[] = {__VA_ARGS__};                                          \
        return value < COUNT_OF(names) ? names[value] : NULL;                                      \
    }

NAMES(verdict_names, "safe", "unsafe", "unknown")
NAMES(status_names, "new", "baseline", "suppressed")
NAMES(rank_names, "none", "ordinary", "failed-allocation", "huge-size")
NAMES(step_names, "branch", "call", "return", "allocate", "free", "input", "note", "fault")
NAMES(input_names, "value", "allocation", "uninitialised", "byte", "pointer", "cell")
NAMES(target_names, "nothing", "region", "first", "last", "all")
NAMES(object_names, "frame", "variable", "region", "singly-linked", "doubly-linked", "tree",
      "optional", "array-range", "on-demand")

static const char *kind_names(unsigned value)
{
    return value < FINDING_KIND_COUNT ? finding_kinds[value].name : NULL;
}

#define RECORD source_place
static const field place_fields[] = {
    {FIELD_STRING, "file", AT(file)},
    {FIELD_UNSIGNED, "line", AT(line)},
    {FIELD_UNSIGNED, "column", AT(column)},
    {FIELD_STRING, "function", AT(function)},
    {0},
};
#undef RECORD

#define RECORD picture_field
static const field picture_field_fields[] = {
    {FIELD_STRING, "name", AT(name)},
    {FIELD_STRING, "value", AT(value)},
    {FIELD_ENUM, "target", AT(target), .name_of = target_names, OPTIONAL},
    {FIELD_UNSIGNED, "object", AT(object), OPTIONAL},
    {FIELD_BOOL, "link", AT(is_link), OPTIONAL},
    {FIELD_BOOL, "back_link", AT(is_back_link), OPTIONAL},
    {0},
};
#undef RECORD

#define RECORD picture_object
static const field picture_object_fields[] = {
    {FIELD_ENUM, "kind", AT(kind), .name_of = object_names},
    {FIELD_STRING, "name", AT(name)},
    {FIELD_STRING, "type", AT(type)},
    {FIELD_STRING, "size", AT(size)},
    {FIELD_UNSIGNED, "minimum_length", AT(minimum_length), OPTIONAL},
    {FIELD_UNSIGNED, "level", AT(level), OPTIONAL},
    {FIELD_BOOL, "dead", AT(is_dead), OPTIONAL},
    {FIELD_BOOL, "lost", AT(is_lost), OPTIONAL},
    {FIELD_ARRAY, "fields", ITEMS(fields, field_count), .fields = picture_field_fields},
    {0},
};
#undef RECORD

#define RECORD picture
static const field picture_fields[] = {
    {FIELD_ARRAY, "objects", ITEMS(objects, object_count), .fields = picture_object_fields},
    {FIELD_UNSIGNED, "omitted", AT(omitted_count), OPTIONAL},
    {0},
};
#undef RECORD

#define RECORD placed_picture
static const field placed_picture_fields[] = {
    {FIELD_STRUCT, NULL, AT(place), .fields = place_fields},
    {FIELD_STRING, "text", AT(caption)},
    {FIELD_STRUCT, "picture", AT(picture), .fields = picture_fields},
    {0},
};
#undef RECORD

#define RECORD trace_step
static const field step_fields[] = {
    {FIELD_STRUCT, NULL, AT(place), .fields = place_fields},
    {FIELD_ENUM, "kind", AT(kind), .name_of = step_names},
    {FIELD_UNSIGNED, "depth", AT(depth)},
    {FIELD_STRING, "text", AT(text)},
    {FIELD_BOOL, "taken", AT(value), OPTIONAL},
    {FIELD_POINTER, "picture", .offset = offsetof(RECORD, picture), .size = sizeof(picture),
     .fields = picture_fields, OPTIONAL},
    {0},
};
#undef RECORD

#define RECORD finding_input
static const field input_fields[] = {
    {FIELD_ENUM, "kind", AT(kind), .name_of = input_names},
    {FIELD_STRING, "name", AT(name)},
    {FIELD_INTEGER, "value", AT(value), .partner = offsetof(RECORD, is_signed)},
    {FIELD_UNSIGNED, "bits", AT(bits)},
    {FIELD_BOOL, "signed", AT(is_signed)},
    {FIELD_OFFSET, "offset", AT(offset), OPTIONAL},
    {FIELD_UNSIGNED, "block", AT(block), OPTIONAL},
    {FIELD_NULLABLE_STRING, "global", AT(global), OPTIONAL},
    {FIELD_UNSIGNED, "target", AT(target), OPTIONAL},
    {FIELD_NULLABLE_STRING, "text", AT(text), OPTIONAL},
    {FIELD_STRUCT, NULL, AT(place), .fields = place_fields},
    {0},
};
#undef RECORD

#define RECORD report_finding
#define STACK(member) ITEMS(finding.member.frames, finding.member.count), .fields = place_fields
static const field finding_fields[] = {
    {FIELD_ENUM, "kind", AT(finding.kind), .name_of = kind_names},
    {FIELD_UNSIGNED, "cwe", AT(finding.cwe)},
    {FIELD_BOOL, "confirmed", AT(finding.confirmed)},
    {FIELD_ENUM, "rank", AT(finding.rank), .name_of = rank_names, OPTIONAL},
    {FIELD_NULLABLE_STRING, "group", AT(finding.group), RECENT},
    {FIELD_ENUM, "status", AT(status), .name_of = status_names},
    {FIELD_STRING, "fingerprint", AT(fingerprint)},
    {FIELD_STRING, "message", AT(finding.message)},
    {FIELD_STRING, "entry", AT(entry)},
    {FIELD_NULLABLE_STRING, "program", AT(program), OPTIONAL},
    {FIELD_NULLABLE_STRING, "module", AT(module), OPTIONAL},
    {FIELD_STRINGS, "reached_from", VECTOR(reached_from)},
    {FIELD_STRINGS, "contract", VECTOR(contract), OPTIONAL},
    {FIELD_STRUCT, NULL, AT(finding.place), .fields = place_fields},
    {FIELD_ARRAY, "stack", STACK(stack)},
    {FIELD_ARRAY, "allocated", STACK(allocated)},
    {FIELD_ARRAY, "freed", STACK(freed)},
    {FIELD_ARRAY, "inputs", ITEMS(finding.inputs, finding.input_count), .fields = input_fields},
    {FIELD_ARRAY, "trace", ITEMS(finding.trace, finding.trace_count), .fields = step_fields},
    {FIELD_NULLABLE_STRING, "reproducer", AT(reproducer_path), OPTIONAL},
    {FIELD_NULLABLE_STRING, "reproducer_source", AT(reproducer.source), OPTIONAL},
    {FIELD_NULLABLE_STRING, "reproducer_commands", AT(reproducer.commands), OPTIONAL},
    {FIELD_NULLABLE_STRING, "reproducer_caveat", AT(reproducer.caveat), OPTIONAL},
    {FIELD_NULLABLE_STRING, "no_reproducer", AT(reproducer.refusal), OPTIONAL},
    {0},
};
#undef RECORD

#define RECORD entry_stats
static const field entry_stats_fields[] = {
    {FIELD_REAL, "analysis_seconds", AT(analysis_seconds)},
    {FIELD_UNSIGNED, "abstract_steps", AT(abstract_steps)},
    {FIELD_UNSIGNED, "exact_steps", AT(exact_steps)},
    {FIELD_UNSIGNED, "joins", AT(joins)},
    {FIELD_UNSIGNED, "refinements", AT(refinements)},
    {FIELD_UNSIGNED, "solver_queries", AT(solver_queries)},
    {FIELD_UNSIGNED, "instructions", AT(instructions), RECENT},
    {FIELD_BOOL, "cached", AT(is_cached), OPTIONAL},
    {0},
};
#undef RECORD

#define RECORD coverage
static const field coverage_fields[] = {
    {FIELD_UNSIGNED, "functions", AT(functions)},
    {FIELD_UNSIGNED, "examined", AT(examined)},
    {FIELD_STRINGS, "not_examined", VECTOR(not_examined)},
    {0},
};
#undef RECORD

#define RECORD coverage_point
static const field point_fields[] = {
    {FIELD_STRING, "file", AT(file)},
    {FIELD_UNSIGNED, "line", AT(line)},
    {FIELD_NULLABLE_STRING, "function", AT(function), OPTIONAL},
    {FIELD_BOOL, "examined", AT(is_examined), OPTIONAL},
    {0},
};
#undef RECORD

#define RECORD report_entry
static const field entry_fields[] = {
    {FIELD_STRING, "name", AT(name)},
    {FIELD_NULLABLE_STRING, "program", AT(program), OPTIONAL},
    {FIELD_NULLABLE_STRING, "module", AT(module), OPTIONAL},
    {FIELD_STRING, "file", AT(file)},
    {FIELD_UNSIGNED, "line", AT(line)},
    {FIELD_NEGATED, "public", AT(is_internal), RECENT},
    {FIELD_BOOL, "judged_by_callers", AT(is_judged_by_callers), OPTIONAL},
    {FIELD_STRINGS, "callers", VECTOR(callers), OPTIONAL},
    {FIELD_ENUM, "verdict", AT(verdict), .name_of = verdict_names},
    {FIELD_NULLABLE_STRING, "reason", AT(reason)},
    {FIELD_BOOL, "crashed", AT(crashed), OPTIONAL},
    {FIELD_STRINGS, "assumptions", VECTOR(assumptions)},
    {FIELD_STRINGS, "conditions", VECTOR(conditions), RECENT},
    {FIELD_STRUCT, "coverage", AT(coverage), .fields = coverage_fields, RECENT},
    {FIELD_STRINGS, "contract", VECTOR(contract), OPTIONAL},
    {FIELD_STRINGS, "object_invariants", VECTOR(object_invariants), OPTIONAL},
    {FIELD_ARRAY, "invariants", VECTOR(invariants), .fields = placed_picture_fields, OPTIONAL},
    {FIELD_ARRAY, "plots", VECTOR(plots), .fields = placed_picture_fields, OPTIONAL},
    {FIELD_STRUCT, "stats", AT(stats), .fields = entry_stats_fields},
    {0},
};
#undef RECORD

#define RECORD skipped_file
static const field skipped_fields[] = {
    {FIELD_STRING, "file", AT(file)},
    {FIELD_STRING, "reason", AT(reason)},
    {0},
};
#undef RECORD

#define RECORD report
static const field stats_fields[] = {
    {FIELD_REAL, "compile_seconds", AT(compile_seconds)},
    {FIELD_REAL, "analysis_seconds", AT(analysis_seconds)},
    {0},
};

static const field report_fields[] = {
    {FIELD_ENUM, "verdict", AT(verdict), .name_of = verdict_names},
    {FIELD_NULLABLE_STRING, "reason", AT(reason)},
    {FIELD_BOOL, "interrupted", AT(is_interrupted), OPTIONAL},
    {FIELD_STRINGS, "checks", VECTOR(checks)},
    {FIELD_STRINGS, "assumptions", VECTOR(assumptions)},
    {FIELD_STRINGS, "conditions", VECTOR(conditions), RECENT},
    {FIELD_STRUCT, "coverage", AT(coverage), .fields = coverage_fields, RECENT},
    {FIELD_STRINGS, "public_headers", VECTOR(public_headers), RECENT},
    {FIELD_STRINGS, "observed_files", VECTOR(observed_files), RECENT},
    {FIELD_UNSIGNED, "shard", AT(shard), OPTIONAL},
    {FIELD_UNSIGNED, "shard_count", AT(shard_count), OPTIONAL},
    {FIELD_ARRAY, "entries", VECTOR(entries), .fields = entry_fields},
    {FIELD_ARRAY, "findings", VECTOR(findings), .fields = finding_fields},
    {FIELD_ARRAY, "skipped", VECTOR(skipped), .fields = skipped_fields},
    {FIELD_ARRAY, "coverage_points", VECTOR(points), .fields = point_fields, OPTIONAL},
    {FIELD_STRUCT, "stats", .fields = stats_fields},
    {0},
};
#undef RECORD

json_t *report_to_json(const report *report)
{
    json_t *object = json_pack("{si ss}", "format_version", REPORT_FORMAT_VERSION,
                               "memprove_version", MEMPROVE_VERSION);
    struct report saved = *report;
    saved.points.count = report->is_whole ? 0 : report->points.count;
    json_object_update_new(object, record_to_json(report_fields, &saved));
    return object;
}

static const char *read_report(const json_t *object, report *report, arena *arena)
{
    const json_t *version = json_object_get(object, "format_version");
    if (!json_is_integer(version))
        return "not a report of memprove, since it has no format_version; save one with "
               "--format json";
    if (json_integer_value(version) != REPORT_FORMAT_VERSION)
        return arena_format(arena, "has format version %lld, but this memprove reads version %d",
                            json_integer_value(version), REPORT_FORMAT_VERSION);
    const char *bad_key = record_from_json(report_fields, object, report, arena);
    return bad_key ? arena_format(arena, "a \"%s\" is missing or malformed", bad_key) : NULL;
}

const char *report_from_json(const char *bytes, size_t count, report *report, arena *arena)
{
    json_error_t error;
    json_t *object = json_loadb(bytes, count, 0, &error);
    if (!object)
        return arena_format(arena, "not JSON: line %d: %s", error.line, error.text);
    const char *failure = read_report(object, report, arena);
    json_decref(object);
    return failure;
}
