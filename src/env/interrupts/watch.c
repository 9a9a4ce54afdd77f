#include "env/interrupts/watch.h"

#include "env/emit.h"
#include "env/interrupts/hidden.h"
#include "env/interrupts/rewrite.h"

typedef struct use {
    ir_operand pointer, size;
    unsigned access;
} use;

typedef VEC(use) use_list;

static unsigned hidden_use(const watch_plan *plan, const ir_instruction *at)
{
    const ir_function *callee = library_callee(plan->points.handlers->program, at);
    return callee ? plan->hidden_uses[callee->index] : 0;
}

/* The library call that gets what this store puts among variable arguments, or NULL. */
static const ir_instruction *call_that_gets(const ir_program *program, const ir_instruction *store)
{
    const ir_instruction *pack = store->opcode == IR_STORE ? new_object_of(store) : NULL;
    for (const ir_instruction *at = store; pack && !ir_is_terminator(at->opcode); at++)
        if (at->is_variadic && library_callee(program, at) &&
            definition_of(at, at->operands[at->operand_count - 1]) == pack)
            return at;
    return NULL;
}

static ir_operand size_accessed(const ir_program *program, const ir_instruction *at)
{
    unsigned width = program->pointer_width;
    if (at->opcode == IR_LOAD || at->opcode == IR_STORE)
        return ir_constant(
            width, ((at->opcode == IR_LOAD ? *at->results : at->operands[1]).width + 7) / 8);
    transfer t;
    return read_transfer(program, at, &t) ? t.size : ir_constant(width, UINT64_MAX >> (64 - width));
}

static use_list list_uses(const watch_plan *plan, const ir_instruction *at)
{
    const ir_program *program = plan->points.handlers->program;
    unsigned width = program->pointer_width, hidden = hidden_use(plan, at);
    ir_operand rest = ir_constant(width, UINT64_MAX >> (64 - width));
    use_list uses = {0};
    transfer t;
    const ir_instruction *call = call_that_gets(program, at);
    if (call && at->operands[1].width == width)
        vec_push(&uses,
                 (use){at->operands[1], rest, access_by(program, call, call->operand_count - 1)});
    if (hidden)
        vec_push(&uses, (use){ir_constant(width, 0), rest, hidden});
    bool is_transfer = read_transfer(program, at, &t);
    uint32_t first = at->opcode == IR_CALL;
    uint32_t end = is_transfer ? first + (t.is_fill ? 1 : 2) : at->operand_count - at->is_variadic;
    for (uint32_t i = first; !call && i < end; i++) {
        unsigned access = !is_transfer ? access_by(program, at, i) : i == first ? WRITES : READS;
        if (access && (at->operands[i].kind == IR_REGISTER || at->operands[i].kind == IR_GLOBAL))
            vec_push(&uses, (use){at->operands[i], size_accessed(program, at), access});
    }
    return uses;
}

static bool takes_many_steps(const footprint *handlers, const ir_instruction *at)
{
    const ir_program *program = handlers->program;
    const ir_function *callee = library_callee(program, at);
    if (is_torn(handlers, at))
        return false;
    if (callee)
        return may_be_interrupted(callee);
    return at->opcode == IR_PRIMITIVE
               ? at->primitive == IR_PRIMITIVE_COPY || at->primitive == IR_PRIMITIVE_MOVE ||
                     at->primitive == IR_PRIMITIVE_FILL
               : call_that_gets(program, at) != NULL;
}

static bool needs_watch(const watch_plan *plan, const ir_instruction *at, const use *used)
{
    ir_operand origin = used->access & FOLLOWS_POINTERS ? (ir_operand){.kind = IR_REGISTER}
                                                        : origin_of(at, used->pointer);
    return used->access & plan->library_use & (ALLOCATES | USES_STREAMS) ||
           (plan->library_use & FOLLOWS_POINTERS && used->access & (READS | WRITES)) ||
           may_clash(plan->points.handlers, origin, used->access & (READS | WRITES));
}

/* What a library call gets is exposed. */
static bool may_be_watched(const footprint *handlers, const ir_instruction *at, const use *used)
{
    ir_operand origin = origin_of(at, used->pointer);
    return origin.kind != IR_GLOBAL ||
           (handlers->is_exposed[origin.index] &&
            !handlers->program->globals.items[origin.index]->is_constant);
}

static bool has_watch(const watch_plan *plan, const ir_instruction *at)
{
    if (!takes_many_steps(plan->points.handlers, at))
        return false;
    use_list uses = list_uses(plan, at);
    bool has_any = false;
    vec_each (used, &uses)
        has_any |= needs_watch(plan, at, used);
    vec_free(&uses);
    return has_any;
}

watch_plan plan_watches(arena *arena, inner_points points)
{
    const ir_program *program = points.handlers->program;
    watch_plan plan = {.points = points, .hidden_uses = list_hidden_uses(arena, program)};
    vec_each (function, &program->functions)
        if (!(*function)->is_model && may_run_in(points.handlers, *function))
            ir_each_instruction (at, *function)
                plan.library_use |= hidden_use(&plan, at);
    vec_each (function, &program->functions)
        ir_each_instruction (at, *function)
            plan.has_watches = plan.has_watches || (!(*function)->is_model && has_watch(&plan, at));
    return plan;
}

static void emit_use(ir_builder *b, const char *model, const use *used)
{
    emit_model_call(b, model,
                    (ir_operand[]){used->pointer, used->size, ir_constant(32, used->access)}, 3, 0);
}

/* It ends at the assumption. The jump after that keeps the temporaries, and so their blocks, alive.
 */
static void emit_side_path(ir_builder *b, const inner_points *points, const use *used)
{
    uint32_t goes_on = emit_maybe(b, "a library call is interrupted");
    ir_emit_note(b, IR_PRIMITIVE_DOUBT, "it needs a handler to interrupt a library call");
    emit_use(b, "__memprove_watch", used);
    points->emit(b, points->context);
    emit_assume(b, ir_constant(1, 0));
    emit_end_if(b, goes_on);
}

void emit_watches(ir_builder *builder, const watch_plan *plan, const ir_instruction *at)
{
    const footprint *handlers = plan->points.handlers;
    if (!plan->has_watches)
        return;
    use_list uses = list_uses(plan, at);
    vec_each (used, &uses) {
        if (may_run_in(handlers, at->function) && may_be_watched(handlers, at, used))
            emit_use(builder, "__memprove_touch", used);
        if (takes_many_steps(handlers, at) && needs_watch(plan, at, used))
            emit_side_path(builder, &plan->points, used);
    }
    vec_free(&uses);
}
