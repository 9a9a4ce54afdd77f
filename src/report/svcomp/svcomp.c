/* The answer line, and witnesses. A violation witness fixes the result of each __VERIFIER_nondet_*
 * call and names the fault. A correctness witness has no invariants, because those of the format
 * are C expressions, which cannot describe a list. */
#include "report/svcomp/svcomp.h"

#include "report/encoding.h"

#include <inttypes.h>
#include <yaml.h>

/* NULL if the finding does not break this property. */
static const char *answer_for(const finding *finding, const property *property)
{
    check check = finding_kinds[finding->kind].check;
    switch (property->kind) {
    case PROPERTY_MEMSAFETY:
        return check == CHECK_DEREF  ? "FALSE(valid-deref)"
               : check == CHECK_FREE ? "FALSE(valid-free)"
               : check == CHECK_LEAK ? "FALSE(valid-memtrack)"
                                     : NULL;
    case PROPERTY_MEMCLEANUP:
        return check & (CHECK_LEAK | CHECK_CLEANUP) ? "FALSE(valid-memcleanup)" : NULL;
    default:
        return check == CHECK_ASSERTION ? "FALSE(unreach-call)" : NULL;
    }
}

/* An execution goes on after a leak, so a longer trace may hold an earlier violation. */
const finding *find_violation(const report *report, const property *property)
{
    const finding *soonest = NULL;
    vec_each (item, &report->findings)
        if (item->finding.confirmed && answer_for(&item->finding, property) &&
            (!soonest || item->finding.trace_count < soonest->trace_count))
            soonest = &item->finding;
    return soonest;
}

const char *competition_answer(const report *report, const property *property)
{
    const finding *violation = find_violation(report, property);
    if (violation)
        return answer_for(violation, property);
    return report->verdict == VERDICT_SAFE ? "TRUE" : "UNKNOWN";
}

static json_t *metadata(const witness_task *task)
{
    json_t *files = json_array(), *hashes = json_object();
    for (uint32_t i = 0; i < task->files.count; i++) {
        json_t *file = json_text(task->files.items[i]);
        json_object_set_new(hashes, json_string_value(file), json_text(task->hashes.items[i]));
        json_array_append_new(files, file);
    }
    return json_pack("{ss ss ss s{ss ss} s{so so so ss ss}}", "format_version", "2.0", "uuid",
                     task->uuid, "creation_time", task->creation_time, "producer", "name",
                     "memprove", "version", MEMPROVE_VERSION, "task", "input_files", files,
                     "input_file_hashes", hashes, "specification",
                     json_text(task->property->specification), "data_model", task->data_model,
                     "language", "C");
}

/* A column of 0 is left out, which means the first fitting place on the line. */
static json_t *segment(const char *type, const source_place *place, uint32_t column,
                       json_t *constraint)
{
    json_t *location = json_pack(
        "{so sI so* so}", "file_name", json_text(place->file), "line", (json_int_t)place->line,
        "column", column ? json_integer(column) : NULL, "function", json_text(place->function));
    return json_pack("{s[{s{ss ss so* so}}]}", "segment", "waypoint", "type", type, "action",
                     "follow", "constraint", constraint, "location", location);
}

/* The format points at the closing parenthesis of a call. 0 if it is not in plain sight. */
static uint32_t closing_column(const finding_input *input, sources *sources)
{
    const char *line = source_line(sources, input->place.file, input->place.line);
    if (!line || !input->place.column || input->place.column > strlen(line))
        return 0;
    const char *call = line + input->place.column - 1, *end = strchr(call, ')');
    bool is_plain_call = end && strncmp(call, input->name, strlen(input->name)) == 0;
    return is_plain_call ? (uint32_t)(end - line) + 1 : 0;
}

static json_t *result_constraint(const finding_input *input)
{
    json_t *value = input->is_signed ? json_sprintf("\\result == %" PRId64, (int64_t)input->value)
                                     : json_sprintf("\\result == %" PRIu64 "%s", input->value,
                                                    input->value > INT64_MAX ? "U" : "");
    return json_pack("{so ss}", "value", value, "format", "acsl_expression");
}

static bool is_integer_input(const finding_input *input)
{
    return input->kind == INPUT_VALUE && strstr(input->name, "__VERIFIER_nondet_") &&
           !strstr(input->name, "float") && !strstr(input->name, "double");
}

static json_t *violation_sequence(const finding *violation, sources *sources)
{
    json_t *segments = json_array();
    for (uint32_t i = 0; i < violation->input_count; i++) {
        const finding_input *input = &violation->inputs[i];
        if (is_integer_input(input) && input->place.line)
            json_array_append_new(segments, segment("function_return", &input->place,
                                                    closing_column(input, sources),
                                                    result_constraint(input)));
    }
    json_array_append_new(segments, segment("target", &violation->place, 0, NULL));
    return segments;
}

static int add_scalar(yaml_document_t *document, const char *value, yaml_scalar_style_t style)
{
    return yaml_document_add_scalar(document, NULL, (yaml_char_t *)value, -1, style);
}

static int add_node(yaml_document_t *document, json_t *value)
{
    if (json_is_string(value))
        return add_scalar(document, json_string_value(value), YAML_DOUBLE_QUOTED_SCALAR_STYLE);
    if (json_is_integer(value)) {
        char digits[24];
        snprintf(digits, sizeof digits, "%lld", json_integer_value(value));
        return add_scalar(document, digits, YAML_PLAIN_SCALAR_STYLE);
    }
    if (json_is_array(value)) {
        int node = yaml_document_add_sequence(document, NULL, YAML_BLOCK_SEQUENCE_STYLE);
        for (size_t i = 0; i < json_array_size(value); i++)
            yaml_document_append_sequence_item(document, node,
                                               add_node(document, json_array_get(value, i)));
        return node;
    }
    int node = yaml_document_add_mapping(document, NULL, YAML_BLOCK_MAPPING_STYLE);
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at)) {
        int key = add_scalar(document, json_object_iter_key(at), YAML_ANY_SCALAR_STYLE);
        yaml_document_append_mapping_pair(document, node, key,
                                          add_node(document, json_object_iter_value(at)));
    }
    return node;
}

static int append_bytes(void *out, unsigned char *bytes, size_t count)
{
    text_append(out, (const char *)bytes, count);
    return 1;
}

void write_witness(text *out, const finding *violation, const witness_task *task, sources *sources)
{
    json_t *witness =
        json_pack("[{ss so so}]", "entry_type", violation ? "violation_sequence" : "invariant_set",
                  "metadata", metadata(task), "content",
                  violation ? violation_sequence(violation, sources) : json_array());
    yaml_document_t document;
    yaml_document_initialize(&document, NULL, NULL, NULL, 1, 1);
    add_node(&document, witness);
    json_decref(witness);
    yaml_emitter_t emitter;
    yaml_emitter_initialize(&emitter);
    yaml_emitter_set_output(&emitter, append_bytes, out);
    yaml_emitter_set_width(&emitter, -1);
    yaml_emitter_dump(&emitter, &document);
    yaml_emitter_close(&emitter);
    yaml_emitter_delete(&emitter);
}
