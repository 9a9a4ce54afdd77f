/* The answer line, and witnesses. A correctness witness has no invariants, because those of the
 * format are C expressions, which cannot describe a list. */
#include "report/svcomp/svcomp.h"

#include "report/encoding.h"
#include "report/svcomp/waypoints.h"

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
                  violation ? violation_sequence(violation, &task->files, sources) : json_array());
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
