/* Finds recursion and reachable loops, from the strongly connected components of the direct calls.
 * The search keeps its own stack, as call chains may be as long as the program. */
#include "ir/analysis.h"

typedef struct visit {
    uint32_t number, lowest; /* number is 0 before the visit */
    uint32_t block, instruction;
    bool is_open; /* its component is not complete yet */
} visit;

typedef struct call_search {
    ir_function **functions;
    visit *visits;
    uint32_t *path, *open;
    uint32_t path_count, open_count, visited;
} call_search;

static void enter(call_search *search, uint32_t index)
{
    ir_function *function = search->functions[index];
    search->visited++;
    search->visits[index] = (visit){search->visited, search->visited, 0, 0, true};
    search->path[search->path_count++] = search->open[search->open_count++] = index;
    function->is_recursive = function->reaches_loop = false;
    function->call_count = 0;
    for (uint32_t b = 0; b < function->block_count; b++)
        function->reaches_loop |= function->blocks[b].is_loop_head;
}

/* Moves the cursor to the next direct call, and returns its callee or IR_NONE. */
static uint32_t callee_at_cursor(const ir_function *function, visit *at)
{
    for (; at->block < function->block_count; at->block++, at->instruction = 0) {
        const ir_block *block = &function->blocks[at->block];
        for (; at->instruction < block->instruction_count; at->instruction++) {
            const ir_instruction *call = &block->instructions[at->instruction];
            if (call->opcode == IR_CALL && call->operands[0].kind == IR_FUNCTION)
                return call->operands[0].index;
        }
    }
    return IR_NONE;
}

static void leave(call_search *search, uint32_t index)
{
    search->path_count--;
    if (search->visits[index].lowest != search->visits[index].number)
        return;
    while (search->visits[index].is_open)
        search->visits[search->open[--search->open_count]].is_open = false;
}

static void step(call_search *search)
{
    uint32_t index = search->path[search->path_count - 1];
    ir_function *function = search->functions[index];
    visit *at = &search->visits[index];
    uint32_t callee = callee_at_cursor(function, at);
    if (callee == IR_NONE) {
        leave(search, index);
    } else if (!search->visits[callee].number) {
        enter(search, callee);
    } else {
        /* A callee whose component is still open can reach this caller. */
        if (search->visits[callee].is_open) {
            at->lowest = MIN(at->lowest, search->visits[callee].lowest);
            function->is_recursive = true;
        }
        function->reaches_loop |= function->is_recursive || search->functions[callee]->reaches_loop;
        search->functions[callee]->call_count++;
        at->instruction++;
    }
}

void ir_analyse_calls(ir_program *program, arena *scratch)
{
    uint32_t count = program->functions.count;
    call_search search = {
        .functions = program->functions.items,
        .visits = arena_array(scratch, visit, count),
        .path = arena_array(scratch, uint32_t, count),
        .open = arena_array(scratch, uint32_t, count),
    };
    for (uint32_t index = 0; index < count; index++) {
        if (!search.visits[index].number)
            enter(&search, index);
        while (search.path_count)
            step(&search);
    }
}
