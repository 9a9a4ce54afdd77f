/* The callers of a function are the public ones that lead to it. Once its address is taken, any of
 * them may find that address in memory, so all count. */
#include "run/internal_functions.h"

#include "ir/reach.h"

enum { MOST_NAMED = 5 };

static bool is_called_from_outside(const loaded_program *program, const ir_function *function)
{
    vec_each (entry, &program->entries)
        if (entry->function == function)
            return true;
    return function->is_public;
}

static void reach_from_outside(const loaded_program *program, ir_reach *reach)
{
    vec_each (function, &program->ir.functions)
        if (is_called_from_outside(program, *function))
            ir_reach_add_function(reach, &program->ir, *function);
}

static void add_callers(const loaded_program *program, report_entry *described, arena *arena)
{
    const ir_program *ir = &program->ir;
    ir_reach live = {0}, indirect = {0};
    reach_from_outside(program, &live);
    vec_each (function, &ir->functions)
        if ((*function)->is_address_taken && ir_reaches(&live, *function))
            ir_reach_add_function(&indirect, ir, *function);
    vec_each (caller, &ir->functions) {
        if (!is_called_from_outside(program, *caller))
            continue;
        ir_reach reach = {0};
        ir_reach_add_function(&reach, ir, *caller);
        for (uint32_t i = 0; i < program->internal.count; i++)
            if (ir_reaches(&reach, program->internal.items[i]) ||
                ir_reaches(&indirect, program->internal.items[i]))
                arena_push(arena, &described[i].callers, (*caller)->name);
        ir_reach_free(&reach);
    }
    ir_reach_free(&live);
    ir_reach_free(&indirect);
}

static void note_unreached(report *report, const report_entry *described, uint32_t count)
{
    text names = {0};
    uint32_t found = 0;
    for (uint32_t i = 0; i < count; i++)
        if (!described[i].callers.count && found++ < MOST_NAMED)
            text_format(&names, "%s`%s`", found > 1 ? ", " : "", described[i].name);
    if (found > MOST_NAMED)
        text_format(&names, " and %u more", found - MOST_NAMED);
    if (found)
        arena_push(&report->arena, &report->assumptions,
                   arena_format(&report->arena,
                                "no user calls %s, which %s neither public nor reached from a "
                                "public function; see --all-entries",
                                text_string(&names), found > 1 ? "are" : "is"));
    vec_free(&names);
}

static void add_internal_functions(report *report, const loaded_program *program, const char *label)
{
    arena *arena = &report->arena;
    uint32_t first = report->entries.count;
    vec_each (item, &program->internal)
        arena_push(arena, &report->entries,
                   (report_entry){.name = (*item)->name,
                                  .program = label,
                                  .file = (*item)->location.file,
                                  .line = (*item)->location.line,
                                  .verdict = VERDICT_UNKNOWN,
                                  .is_internal = true,
                                  .is_judged_by_callers = true,
                                  .reason = "it is not public, and no entry calls it"});
    add_callers(program, report->entries.items + first, arena);
    note_unreached(report, report->entries.items + first, program->internal.count);
}

void describe_interface(report *report, const loaded_program *program, const char *label)
{
    vec_each (header, &program->ir.public_headers)
        arena_push(&report->arena, &report->public_headers, *header);
    vec_each (file, &program->ir.observed_files)
        arena_push(&report->arena, &report->observed_files, *file);
    if (program->internal.count)
        add_internal_functions(report, program, label);
}
