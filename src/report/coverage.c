/* The searches mark each instruction that they run. A function is examined if its first instruction
 * is marked, and a line if any of its instructions is. An entry other than main answers only for
 * the functions that it names, directly or through other functions and globals. */
#include "report/coverage.h"

#include "base/map.h"
#include "ir/build.h"
#include "ir/reach.h"

static bool is_marked(const instruction_marks *examined, const ir_instruction *at)
{
    return at->id < examined->count && examined->items[at->id];
}

static void add_lines(report *report, const ir_function *function,
                      const instruction_marks *examined)
{
    map listed = {0};
    ir_each_instruction (at, function) {
        if (!at->location.file || !at->location.line || at->opcode == IR_UNREACHABLE)
            continue;
        uint64_t *position =
            map_slot(&listed, hash_mix(hash_string(at->location.file), at->location.line));
        if (!*position) {
            arena_push(&report->arena, &report->points,
                       (coverage_point){.file = at->location.file, .line = at->location.line});
            *position = report->points.count;
        }
        report->points.items[*position - 1].is_examined |= is_marked(examined, at);
    }
    map_free(&listed);
}

static void add_function(report *report, const ir_function *function,
                         const instruction_marks *examined, bool with_lines)
{
    if (!function->block_count || function->is_model)
        return;
    arena_push(&report->arena, &report->points,
               (coverage_point){function->location.file ? function->location.file : "",
                                function->location.line, function->name,
                                is_marked(examined, function->blocks->instructions)});
    if (with_lines)
        add_lines(report, function, examined);
}

void add_program_points(report *report, const ir_program *program, bool with_lines)
{
    vec_each (function, &program->functions)
        add_function(report, *function, &(instruction_marks){0}, with_lines);
}

coverage add_entry_points(report *report, const ir_program *program, const ir_function *entry,
                          const instruction_marks *examined, bool with_lines)
{
    ir_reach reach = {0};
    ir_reach_add_function(&reach, program, entry);
    bool is_whole_program = strcmp(entry->name, "main") == 0;
    uint32_t first = report->points.count;
    vec_each (item, &program->functions) {
        const ir_function *function = *item;
        if (is_whole_program || ir_reaches(&reach, function) ||
            (function->block_count && is_marked(examined, function->blocks->instructions)))
            add_function(report, function, examined, with_lines);
    }
    ir_reach_free(&reach);
    point_list added = {first < report->points.count ? report->points.items + first : NULL,
                        report->points.count - first, 0};
    return count_coverage(&added, &report->arena);
}
