/* Sends the report to its formats. One output that fails does not hold back the others. */
#include "run/outputs.h"

#include "report/encoding.h"
#include "report/formats/json.h"
#include "report/formats/lcov.h"
#include "report/formats/plain.h"
#include "report/formats/sarif.h"
#include "run/competition.h"
#include "run/evidence.h"

static bool is_an_input(options *options, const char *path)
{
    const char *whole = absolute_path(NULL, path, &options->arena);
    vec_each (file, &options->files)
        if (strcmp(absolute_path(NULL, *file, &options->arena), whole) == 0)
            return true;
    return false;
}

bool check_outputs(options *options)
{
    const char *files[] = {options->output, options->html, options->witness, options->coverage};
    const char *folders[] = {options->dot, options->reproducer};
    const char *path = NULL, *failure = NULL;
    for (size_t i = 0; !failure && i < COUNT_OF(folders); i++)
        if ((path = folders[i]))
            failure = make_folder(path);
    for (size_t i = 0; !failure && i < COUNT_OF(files); i++)
        if ((path = files[i]))
            failure = is_an_input(options, path) ? "it is also an input" : check_can_save(path);
    if (failure)
        tell(options->listener, "cannot write %s: %s", path, failure);
    return !failure;
}

static bool wants_colour(const options *options)
{
    if (options->colour != COLOUR_AUTO)
        return options->colour == COLOUR_ALWAYS;
    return !options->output && options->listener->output_suits_colour;
}

static bool write_report(const options *options, const char *answer, const report *report,
                         sources *sources)
{
    text out = {0};
    if (options->format == FORMAT_SARIF) {
        write_sarif(&out, report, sources, options->baseline != NULL);
    } else if (options->format == FORMAT_JSON) {
        json_t *json = report_to_json(report);
        if (answer)
            json_object_set_new(json, "answer", json_string(answer));
        text_add_json(&out, json, JSON_INDENT(1));
        text_add(&out, "\n");
    } else {
        write_plain(&out, report, sources,
                    (plain_style){wants_colour(options), options->full_trace, options->invariants});
    }
    if (!save_and_free(options->listener, options->output, &out))
        return false;
    if (answer && (options->output || options->format == FORMAT_TEXT))
        text_format(&out, "%s\n", answer);
    return save_and_free(options->listener, NULL, &out);
}

static bool save_coverage(const options *options, const report *report)
{
    text out = {0};
    write_lcov(&out, report);
    return save_and_free(options->listener, options->coverage, &out);
}

bool write_outputs(options *options, const property *property, report *report, sources *sources)
{
    bool is_written = true;
    if (options->reproducer)
        is_written &= save_reproducers(options->listener, options->reproducer, report);
    if (options->dot)
        is_written &= save_graphs(options->listener, options->dot, report);
    if (options->html)
        is_written &= save_page(options->listener, options->html, report, sources);
    if (options->coverage)
        is_written &= save_coverage(options, report);
    if (options->witness)
        is_written &= save_witness(options, property, report, sources);
    const char *answer = property->kind ? competition_answer(report, property) : NULL;
    is_written &= write_report(options, answer, report, sources);
    return is_written;
}
