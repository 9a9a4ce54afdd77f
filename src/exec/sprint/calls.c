/* The frames and locals that a sprint makes itself. It never returns from the frame in which it
 * started, nor ends a local that is older than it. A dead local stays for as long as something
 * points to it, so that exec_step can report the access. */
#include "exec/machine.h"
#include "exec/sprint/runner.h"
#include "ir/build.h"

enum { MOST_RESULTS = 4, FEWEST_SWEPT = 64 };

static const ir_function *callee_of(const sprint *run, const op *call)
{
    const ir_program *program = run->state->world->program;
    cell target = operand_cell(run->registers, &call->a);
    if (!is_address(target) || target.bits || target.block->id < FIRST_FUNCTION)
        return NULL;
    const ir_function *callee = program->functions.items[target.block->id - FIRST_FUNCTION];
    bool is_plain = callee->block_count && callee->variadic_register == IR_NONE &&
                    callee != program->outside_turn &&
                    !(callee->is_model && run->rules.avoids_models);
    return is_plain ? callee : NULL;
}

/* Whether a register of this width can take the value without a new term. */
static bool fits(const sprint *run, cell value, unsigned width)
{
    return value.tag < TAG_TERM || has_width(run, value, width);
}

static void pass(sprint *run, const ir_function *function, ir_operand to, cell *registers,
                 cell value)
{
    const ir_type *type = is_address(value) ? struct_of_register(function, to.index) : NULL;
    if (type)
        learn_struct(run, value, type);
    assign(run, &registers[to.index], is_number(value) ? number_cell(value.bits, to.width) : value);
}

static bool may_pass_arguments(const sprint *run, const op *call, const ir_function *callee)
{
    for (uint32_t i = 1; i < call->at->operand_count; i++) {
        cell value = operand_cell(run->registers, &call->operands[i]);
        if (call->at->operands[i].kind == IR_UNINITIALISED)
            continue;
        if (!has_width(run, value, call->operands[i].width) ||
            (i <= callee->parameter_count && !fits(run, value, callee->registers[i - 1].width)))
            return false;
    }
    return true;
}

bool enter_call(sprint *run, op *call)
{
    const ir_function *callee = callee_of(run, call);
    if (!callee || run->state->frames.count + run->frames.count > CALL_DEPTH_LIMIT ||
        !may_pass_arguments(run, call, callee))
        return false;
    const ir_instruction *entry = callee->blocks->instructions;
    uint32_t first = run->cells.count;
    vec_resize(&run->cells, first + callee->register_count);
    run->registers = run->cells.items + vec_last(&run->frames).first_cell;
    for (uint32_t i = 0; i < MIN(call->at->operand_count - 1, callee->parameter_count); i++)
        if (callee->registers[i].name || ir_is_live(callee->blocks, i))
            pass(run, callee, ir_register_operand(i, callee->registers[i].width),
                 run->cells.items + first, operand_cell(run->registers, &call->operands[i + 1]));
    journal_add(run, (journal_entry){call->at, entry, EVENT_CALL, .is_event = !callee->is_model});
    clear_dying_cells(run, call->at);
    vec_push(&run->frames, (call_frame){call, NULL, first, run->locals.count});
    run->registers = run->cells.items + first;
    if (!call->targets[0] || call->targets[0]->at != entry)
        call->targets[0] = decode_from(run, entry);
    run->next = call->targets[0];
    return true;
}

static const call_path *current_path(sprint *run)
{
    return world_path(run->state->world, top_caller(run), run->next->at);
}

static void kill_local(sprint *run, block **local)
{
    block *b = *local;
    if (!b)
        return;
    for (uint64_t i = 0; b->pages && i < pages_of(b); i++) {
        const page *p = b->pages[i];
        for (uint32_t at = 0; p && p->targets && at < p->size; at += POINTER_ALIGNMENT)
            if (p->kinds[at] == BYTE_POINTER)
                drop_cell(run, (cell){0, {.block = p->targets[at / POINTER_ALIGNMENT]}});
    }
    free_pages(run, b);
    b->is_dead = true;
    b->readable = b->writable = 0;
    b->freed = current_path(run);
    run->dead_count++;
    *local = NULL;
}

bool leave_call(sprint *run, const op *o)
{
    call_frame top = vec_last(&run->frames);
    uint32_t count = o->at->operand_count;
    if (!top.call || count > MOST_RESULTS)
        return false;
    const ir_instruction *call = top.call->at;
    cell results[MOST_RESULTS];
    for (uint32_t i = 0; i < count; i++) {
        results[i] = operand_cell(run->registers, &o->operands[i]);
        if (i < call->result_count && !fits(run, results[i], call->results[i].width))
            return false;
    }
    for (uint32_t i = top.first_cell; i < run->cells.count; i++)
        assign(run, &run->cells.items[i], (cell){0});
    for (; run->locals.count > top.first_local; run->locals.count--)
        kill_local(run, &vec_last(&run->locals));
    journal_add(run,
                (journal_entry){o->at, call, EVENT_RETURN, .is_event = !o->at->function->is_model});
    run->cells.count = top.first_cell;
    run->frames.count--;
    run->registers = run->cells.items + vec_last(&run->frames).first_cell;
    run->next = top.call;
    for (uint32_t i = 0; i < MAX(count, call->result_count); i++) {
        cell value = i < count ? results[i] : (cell){0};
        if (i < call->result_count)
            pass(run, call->function, call->results[i], run->registers, value);
        else
            assign(run, &value, (cell){0});
    }
    clear_dying_cells(run, call);
    run->next++;
    return true;
}

static void mark_targets(const block *b)
{
    for (uint64_t i = 0; b->pages && i < pages_of(b); i++) {
        const page *p = b->pages[i];
        for (uint32_t at = 0; p && p->targets && at < p->size; at += POINTER_ALIGNMENT)
            if (p->kinds[at] == BYTE_POINTER)
                p->targets[at / POINTER_ALIGNMENT]->is_marked = true;
    }
}

void sweep_locals(sprint *run)
{
    vec_each (value, &run->cells)
        if (is_address(*value))
            value->block->is_marked = true;
    vec_each (b, &run->blocks)
        mark_targets(*b);
    uint32_t kept = 0;
    vec_each (b, &run->blocks) {
        if ((*b)->id || !(*b)->is_dead || (*b)->is_marked)
            run->blocks.items[kept++] = *b;
        else
            vec_push(&run->spare_blocks, *b);
        (*b)->is_marked = false;
    }
    run->blocks.count = kept;
    run->dead_count = 0;
}

bool make_local(sprint *run, cell size, cell *result)
{
    if (!is_number(size) || size.bits > LONGEST_RANGE)
        return false;
    if (2 * run->dead_count >
        FEWEST_SWEPT + run->blocks.count + run->page_count + run->cells.count / 8)
        sweep_locals(run);
    block *b = new_block(run);
    b->size = b->readable = b->writable = size.bits;
    b->allocated = current_path(run);
    vec_push(&run->locals, b);
    *result = (cell){0, {.block = b}};
    return true;
}

bool end_local(sprint *run, cell pointer)
{
    if (!is_address(pointer))
        return pointer.tag < TAG_TERM;
    if (pointer.block->id)
        return pointer.block->is_dead;
    uint32_t first = vec_last(&run->frames).first_local;
    for (uint32_t i = first; i < run->locals.count && !pointer.bits; i++)
        if (run->locals.items[i] == pointer.block)
            kill_local(run, &run->locals.items[i]);
    while (run->locals.count > first && !vec_last(&run->locals))
        run->locals.count--;
    return true;
}
