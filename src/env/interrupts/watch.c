#include "env/interrupts/watch.h"

#include "base/map.h"
#include "base/words.h"
#include "env/emit.h"
#include "env/interrupts/rewrite.h"
#include "env/types.h"

typedef struct use {
    ir_operand pointer, size;
    unsigned access;
} use;

typedef VEC(use) use_list;

/* Handlers run only once these have returned, or the models run the handlers themselves. */
static const char atomic_calls[] =
    "read write pread pwrite recv send recvfrom sendto open stat fstat poll select nanosleep wait "
    "waitpid sigaction sigprocmask sigsuspend pthread_sigmask";
static const char allocating_calls[] =
    "malloc calloc realloc reallocarray free aligned_alloc posix_memalign memalign strdup strndup "
    "asprintf vasprintf getline getdelim fopen fdopen fclose opendir closedir setenv";
static const char stream_calls[] =
    "printf fprintf vprintf vfprintf puts fputs putchar putc fputc fwrite fflush perror scanf "
    "fscanf getchar getc fgetc fgets fread getline getdelim fclose syslog warn warnx err errx exit";
/* After these, a stream's insides are in part the program's memory. */
static const char lending_calls[] = "setvbuf setbuf setbuffer fmemopen open_memstream";

static const ir_function *library_callee(const ir_program *program, const ir_instruction *at)
{
    const ir_function *callee = ir_direct_callee(program, at);
    return callee && callee->is_model ? callee : NULL;
}

static bool loads_pointer(const ir_program *program, const ir_instruction *at)
{
    return at->opcode == IR_LOAD && at->results->width == program->pointer_width &&
           (!at->type || (ir_is_pointer(at->type) &&
                          !(at->type->target && at->type->target->kind == IR_TYPE_FUNCTION)));
}

/* Whether the model, or one that it calls, takes a pointer to data out of memory. */
static bool loads_pointers(const ir_program *program, const ir_function *model, map *seen)
{
    if ((*map_slot(seen, model->index))++)
        return false;
    ir_each_instruction (at, model) {
        const ir_function *callee = library_callee(program, at);
        if (loads_pointer(program, at) || (callee && loads_pointers(program, callee, seen)))
            return true;
    }
    return false;
}

static bool lends_to_streams(const ir_program *program)
{
    vec_each (function, &program->functions)
        if (is_listed((*function)->name, lending_calls))
            return true;
    return false;
}

/* A call may reach memory that no argument points to: through a pointer in an argument, or one that
 * an earlier call kept. Variable arguments have their own watches, and a stream's pointers lead to
 * the library's memory, so such calls follow only what their other parameters hold. */
static bool follows_pointers(const ir_program *program, const ir_function *model)
{
    bool has_stream = is_listed(model->name, stream_calls), has_nested = false;
    for (uint32_t i = 0; i < model->parameter_count; i++) {
        const ir_type *target = parameter_target(model, i);
        has_stream |= is_model_stream(target);
        has_nested |= !is_model_stream(target) && holds_pointers(target);
    }
    if (has_stream || model->variadic_register != IR_NONE)
        return has_nested || (has_stream && lends_to_streams(program));
    map seen = {0};
    bool follows = loads_pointers(program, model, &seen);
    map_free(&seen);
    return follows;
}

static unsigned hidden_use(const ir_program *program, const ir_instruction *at)
{
    const ir_function *callee = library_callee(program, at);
    if (!callee || has_prefix(callee->name, "__memprove") || is_listed(callee->name, atomic_calls))
        return 0;
    return (is_listed(callee->name, allocating_calls) ? ALLOCATES : 0) |
           (is_listed(callee->name, stream_calls) ? USES_STREAMS : 0) |
           (follows_pointers(program, callee) ? FOLLOWS_POINTERS | READS | WRITES : 0);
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

static use_list list_uses(const ir_program *program, const ir_instruction *at)
{
    unsigned width = program->pointer_width, hidden = hidden_use(program, at);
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
        return !has_prefix(callee->name, "__memprove") && !is_listed(callee->name, atomic_calls);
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
    use_list uses = list_uses(plan->points.handlers->program, at);
    bool has_any = false;
    vec_each (used, &uses)
        has_any |= needs_watch(plan, at, used);
    vec_free(&uses);
    return has_any;
}

watch_plan plan_watches(inner_points points)
{
    const ir_program *program = points.handlers->program;
    watch_plan plan = {.points = points};
    vec_each (function, &program->functions)
        if (!(*function)->is_model && may_run_in(points.handlers, *function))
            ir_each_instruction (at, *function)
                plan.library_use |= hidden_use(program, at);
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
    use_list uses = list_uses(handlers->program, at);
    vec_each (used, &uses) {
        if (may_run_in(handlers, at->function) && may_be_watched(handlers, at, used))
            emit_use(builder, "__memprove_touch", used);
        if (takes_many_steps(handlers, at) && needs_watch(plan, at, used))
            emit_side_path(builder, &plan->points, used);
    }
    vec_free(&uses);
}
