/* The searches mark each instruction that they run. A function is examined if its first instruction
 * is marked, and a line if any of its instructions is. An entry other than main answers only for
 * the functions that it names, directly or through other functions and globals. */
#include "report/coverage.h"

#include "base/map.h"
#include "ir/build.h"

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

typedef struct reach {
    map seen;
    VEC(ir_operand) pending;
} reach;

static uint64_t key_of(ir_operand_kind kind, uint32_t index)
{
    return (uint64_t)kind << 32 | index;
}

static void visit(reach *r, ir_operand operand)
{
    if ((operand.kind == IR_FUNCTION || operand.kind == IR_GLOBAL) &&
        !(*map_slot(&r->seen, key_of(operand.kind, operand.index)))++)
        vec_push(&r->pending, operand);
}

static void visit_what_it_names(reach *r, const ir_program *program, ir_operand named)
{
    if (named.kind == IR_GLOBAL) {
        const ir_global *global = program->globals.items[named.index];
        for (uint32_t i = 0; i < global->initialiser_count; i++)
            visit(r, global->initialisers[i].value);
        return;
    }
    ir_each_instruction (at, program->functions.items[named.index])
        for (uint32_t i = 0; i < at->operand_count; i++)
            visit(r, at->operands[i]);
}

coverage add_entry_points(report *report, const ir_program *program, const ir_function *entry,
                          const instruction_marks *examined, bool with_lines)
{
    reach r = {0};
    visit(&r, ir_function_address(program, entry));
    while (r.pending.count)
        visit_what_it_names(&r, program, vec_pop(&r.pending));
    bool is_whole_program = strcmp(entry->name, "main") == 0;
    uint32_t first = report->points.count;
    vec_each (item, &program->functions) {
        const ir_function *function = *item;
        if (is_whole_program || map_get(&r.seen, key_of(IR_FUNCTION, function->index)) ||
            (function->block_count && is_marked(examined, function->blocks->instructions)))
            add_function(report, function, examined, with_lines);
    }
    map_free(&r.seen);
    vec_free(&r.pending);
    point_list added = {first < report->points.count ? report->points.items + first : NULL,
                        report->points.count - first, 0};
    return count_coverage(&added, &report->arena);
}
