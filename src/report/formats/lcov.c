/* One record for each source file. The format counts executions, so what was examined counts 1. */
#include "report/formats/lcov.h"

#include "report/encoding.h"

static void add_record(text *out, const char *start, const char *words)
{
    text_add(out, start);
    text_add_printable(out, words);
    text_add(out, "\n");
}

static void write_source_file(text *out, const coverage_point *first, const coverage_point *end)
{
    uint32_t found[2] = {0}, hit[2] = {0}; /* of lines, and of functions */
    add_record(out, "TN:\nSF:", first->file);
    for (const coverage_point *point = first; point < end; point++) {
        found[point->function != NULL]++;
        hit[point->function != NULL] += point->is_examined;
        if (!point->function)
            continue;
        text_format(out, "FN:%u", point->line);
        add_record(out, ",", point->function);
        add_record(out, point->is_examined ? "FNDA:1," : "FNDA:0,", point->function);
    }
    text_format(out, "FNF:%u\nFNH:%u\n", found[1], hit[1]);
    for (const coverage_point *point = first; point < end; point++)
        if (!point->function)
            text_format(out, "DA:%u,%d\n", point->line, point->is_examined);
    text_format(out, "LF:%u\nLH:%u\nend_of_record\n", found[0], hit[0]);
}

void write_lcov(text *out, const report *report)
{
    const coverage_point *points = report->points.items;
    for (uint32_t first = 0, end = 0; first < report->points.count; first = end) {
        while (end < report->points.count && strcmp(points[end].file, points[first].file) == 0)
            end++;
        if (*points[first].file)
            write_source_file(out, points + first, points + end);
    }
}
