/* The page is the JSON report, the sources and the drawings, with a script (embedded/) that shows
 * them. Users' text is only ever inside JSON or escaped by Graphviz, and the page's policy forbids
 * every request. */
#include "report/formats/html.h"

#include "report/encoding.h"
#include "report/formats/dot.h"
#include "report/formats/json.h"
#include "report/input_words.h"
#include "report/ranking.h"

enum { MOST_DRAWINGS = 3000, WHOLE_FILE_LINES = 5000, CONTEXT_LINES = 30, MOST_INPUTS = 200 };

static const char style_sheet[] = {
#include "report.css.inc"
    0};
static const char script[] = {
#include "report.js.inc"
    0};

typedef struct page {
    sources *sources;
    json_t *files; /* path to line number to text */
    json_t *short_paths;
    text graphs;
    uint32_t graph_count;
    string_map graph_numbers; /* from 1 */
    arena arena;
} page;

static void quote_source(page *page, const source_place *place)
{
    source_file source = source_of(page->sources, place->file);
    json_t *name = json_text(place->file);
    json_t *lines = json_object_get(page->files, json_string_value(name));
    bool is_whole = source.line_count <= WHOLE_FILE_LINES, is_new = !lines;
    if (is_new) {
        json_object_set_new(page->files, json_string_value(name), lines = json_object());
        json_object_set_new(page->short_paths, json_string_value(name),
                            json_text(short_path(page->sources, place->file)));
    }
    json_decref(name);
    uint32_t first = is_whole ? 1 : MAX(place->line, CONTEXT_LINES + 1) - CONTEXT_LINES;
    uint32_t last = MIN(source.line_count, is_whole ? UINT32_MAX : place->line + CONTEXT_LINES);
    for (uint32_t line = first; (is_new || !is_whole) && line <= last; line++) {
        char key[12];
        snprintf(key, sizeof key, "%u", line);
        if (!json_object_get(lines, key))
            json_object_set_new(lines, key, json_text(source.lines[line - 1]));
    }
}

/* Replaces the picture in a JSON object by the number of its drawing. Equal pictures share one. */
static void number_picture(page *page, const picture *picture, json_t *holder)
{
    json_object_del(holder, "picture");
    if (!picture)
        return;
    text graph = {0};
    write_heap_diagram(&graph, picture);
    uint64_t number = string_map_get(&page->graph_numbers, text_string(&graph));
    if (!number && page->graph_count < MOST_DRAWINGS) {
        number = ++page->graph_count;
        text_append(&page->graphs, graph.items, graph.count);
        string_map_put(&page->graph_numbers, text_finish(&graph, &page->arena), number);
    }
    vec_free(&graph);
    if (number)
        json_object_set_new(holder, "drawing", json_integer((json_int_t)number - 1));
}

static json_t *item_of(const json_t *object, const char *key, uint32_t index)
{
    return json_array_get(json_object_get(object, key), index);
}

static void prepare_stack(page *page, const call_stack *stack)
{
    for (uint32_t i = 0; i < stack->count; i++)
        quote_source(page, &stack->frames[i]);
}

/* From the fault backward, so that the limit on drawings costs the least telling ones. */
static void prepare_finding(page *page, const report_finding *item, json_t *json)
{
    const finding *finding = &item->finding;
    json_object_set_new(json, "follows", json_boolean(item->follows));
    json_object_set_new(json, "needs", json_string(rank_in_words(finding->rank)));
    quote_source(page, &finding->place);
    prepare_stack(page, &finding->stack);
    prepare_stack(page, &finding->allocated);
    prepare_stack(page, &finding->freed);
    for (uint32_t i = finding->trace_count; i-- > 0;) {
        quote_source(page, &finding->trace[i].place);
        number_picture(page, finding->trace[i].picture, item_of(json, "trace", i));
    }
    json_object_del(json, "reproducer_source");
    json_t *inputs = json_array();
    string_list phrases = word_inputs(finding, MOST_INPUTS, page->sources, &page->arena);
    vec_each (phrase, &phrases)
        json_array_append_new(inputs, json_text(*phrase));
    json_object_set_new(json, "inputs", inputs);
}

static void prepare_pictures(page *page, const placed_picture *pictures, json_t *array)
{
    for (size_t i = 0; i < json_array_size(array); i++) {
        quote_source(page, &pictures[i].place);
        number_picture(page, &pictures[i].picture, json_array_get(array, i));
    }
}

static json_t *prepare_report(page *page, const report *report)
{
    json_t *json = report_to_json(report);
    for (uint32_t i = 0; i < report->findings.count; i++)
        prepare_finding(page, &report->findings.items[i], item_of(json, "findings", i));
    for (uint32_t i = 0; i < report->entries.count; i++) {
        const report_entry *entry = &report->entries.items[i];
        json_t *item = item_of(json, "entries", i);
        quote_source(page, &(source_place){.file = entry->file, .line = entry->line});
        prepare_pictures(page, entry->invariants.items, json_object_get(item, "invariants"));
        prepare_pictures(page, entry->plots.items, json_object_get(item, "plots"));
    }
    return json;
}

static json_t *split_drawings(const char *documents)
{
    static const char closing[] = "</svg>";
    json_t *drawings = json_array();
    for (const char *start, *end = documents;
         (start = strstr(end, "<svg")) && (end = strstr(start, closing));)
        json_array_append_new(drawings,
                              json_stringn(start, (size_t)(end - start) + strlen(closing)));
    return drawings;
}

/* Without a "<", nothing in the data can end its element or open a comment. */
static void add_data(text *out, json_t *data)
{
    text json = {0};
    text_add_json(&json, data, JSON_COMPACT);
    for (const char *at = text_string(&json); *at;) {
        size_t length = strcspn(at, "<");
        text_append(out, at, length);
        text_add(out, at[length] ? "\\u003c" : "");
        at += length + (at[length] != '\0');
    }
    vec_free(&json);
}

bool write_html(text *out, const report *report, sources *sources, graph_layout lay_out)
{
    page page = {.sources = sources, .files = json_object(), .short_paths = json_object()};
    json_t *json = prepare_report(&page, report);
    text documents = {0};
    bool is_laid_out = !page.graph_count || lay_out(&page.graphs, &documents);
    json_t *drawings = split_drawings(text_string(&documents));
    is_laid_out = is_laid_out && json_array_size(drawings) == page.graph_count;

    text_format(out,
                "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
                "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
                "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                "<title>memprove: %s</title>\n<style>\n%s</style>\n<body>\n"
                "<noscript>This report needs JavaScript. The verdict is %s.</noscript>\n"
                "<script id=\"data\" type=\"application/json\">",
                verdict_name(report->verdict), style_sheet, verdict_name(report->verdict));
    add_data(out,
             json_pack("{so so so so sb}", "report", json, "sources", page.files, "short_paths",
                       page.short_paths, "drawings", drawings, "is_laid_out", is_laid_out));
    text_format(out, "</script>\n<script>\n%s</script>\n</body>\n</html>\n", script);

    vec_free(&documents);
    vec_free(&page.graphs);
    string_map_free(&page.graph_numbers);
    arena_free(&page.arena);
    return is_laid_out;
}
