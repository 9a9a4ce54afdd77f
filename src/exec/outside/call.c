/* The call forks wherever the function has a choice: whether it replaces the pointers that it
 * reaches, whether it frees an argument, and whether its allocation fails. */
#include "exec/outside/call.h"

#include "exec/outside/callbacks.h"
#include "exec/outside/overwrite.h"
#include "exec/outside/release.h"
#include "ir/build.h"
#include "ir/outside.h"

enum { BLOCK_ALIGNMENT = 16 };

/* The sentences are made once for each function. */
static const char *introduce(executor *e, const ir_function *callee)
{
    uint64_t key = callee ? callee->index + 1 : UINT32_MAX;
    const char *name = map_get_pointer(&e->noted, key);
    arena *arena = &e->world->arena;
    if (name)
        return name;
    name =
        callee ? arena_format(arena, "`%s`", callee->name) : "a function from outside the program";
    map_put_pointer(&e->noted, key, name);
    note_condition(e, arena_format(arena, "%s keeps to its prototype", name));
    note_assumption(
        e,
        arena_format(
            arena,
            "%s has no body: it stays within the objects that it is given, and may return anything",
            name));
    return name;
}

/* `arguments` is a constant that sums them up, or 0. */
static void give_results(state *s, const ir_function *callee, term arguments)
{
    const ir_instruction *at = vec_last(&s->frames).at;
    term_list results = {0};
    s->is_impossible |= callee && callee->never_returns;
    for (uint32_t i = 0; i < at->result_count; i++) {
        unsigned width = at->results[i].width;
        bool may_point = width == s->world->width &&
                         (!callee || callee->returns_pointer || at->result_count > 1);
        term result = state_symbol(s, width, TERM_GUESS | (may_point ? TERM_FOREIGN : 0));
        if (may_point && callee && callee->promises.never_returns_null)
            state_assume(s, term_not(s->terms, term_equals_constant(s->terms, result, 0)));
        if (s->is_exact)
            state_record(s, (event){.kind = EVENT_INPUT,
                                    .number = !may_point,
                                    .terms = {result, at->result_count == 1 ? arguments : 0},
                                    .text = callee ? callee->name : "a function pointer"});
        vec_push(&results, result);
    }
    exec_resume(s, results.items, results.count);
    vec_free(&results);
}

void finish_outside_call(state *s)
{
    give_results(s, ir_direct_callee(s->world->program, vec_last(&s->frames).at), 0);
}

/* The size that alloc_size gives the result, or 0 if there is none that could be allocated. */
static term promised_size(machine *m, const outside_call *call)
{
    state *s = m->state;
    const uint32_t *factors = call->callee ? call->callee->promises.size_parameters : NULL;
    if (!factors || !factors[0] || MAX(factors[0], factors[1]) > call->arguments.count)
        return 0;
    unsigned bits = factors[1] ? s->world->width / 2 - 1 : s->world->width - 1;
    term size = state_number(s, 1);
    for (int i = 0; i < 2 && factors[i]; i++) {
        term factor = term_resize(m->terms, call->arguments.items[factors[i] - 1].value,
                                  s->world->width, false);
        if (!state_choose(s, term_less_equal(m->terms, factor,
                                             state_number(s, (int64_t)bit_mask(bits)), false)))
            return 0;
        size = term_binary(m->terms, TERM_MULTIPLY, size, factor);
    }
    return size;
}

/* Whether the program has to release the block is not declared: it may come from an arena. */
static void return_block(state *s, const ir_function *callee, term size)
{
    span contents = {.kind = SPAN_UNKNOWN, .flags = TERM_FOREIGN | (s->is_exact ? TERM_GUESS : 0)};
    object_id id = add_region(s, STORAGE_HEAP, size, BLOCK_ALIGNMENT, contents);
    if (!callee->promises.returns_new_block || s->is_exact)
        state_writable(s, id)->flags =
            callee->promises.returns_new_block ? OBJECT_MAY_BE_KEPT : OBJECT_KEPT;
    term result = state_base(s, id, TARGET_FIRST);
    exec_resume(s, &result, 1);
}

/* A result from outside is NULL only where the program tests it. Beside the block of the promised
 * size, it stands for a failed allocation. */
static void conclude(state *s, const outside_call *call, term size)
{
    const ir_function *callee = call->callee;
    if (state_is_over(s))
        return;
    if (size) {
        if (!callee->promises.never_returns_null)
            give_results(state_fork(s), callee, 0);
        return_block(s, callee, size);
    } else if (outside_holds_callbacks(s) && !(callee && callee->promises.is_pure)) {
        const frame *top = &vec_last(&s->frames);
        exec_enter(s, s->world->program->outside_turn, world_path(s->world, top->caller, top->at));
    } else {
        uint64_t hash = 0;
        vec_each (given, &call->arguments)
            hash = hash_mix(hash + 1, given->value);
        give_results(s, callee, s->is_exact && callee ? term_constant(s->terms, hash, 64) : 0);
    }
}

static void conclude_with_releases(const machine *m, state *s, const outside_call *call, term size)
{
    for (uint32_t i = 0; i < call->arguments.count; i++) {
        if (!may_release(s, call, &call->arguments.items[i]))
            continue;
        state *released = state_fork(s);
        release_argument(m, released, call, i);
        conclude(released, call, size);
    }
    conclude(s, call, size);
}

static void reach_from_call(reach *r, const outside_call *call)
{
    const ir_program *program = r->state->world->program;
    const argument *context = find_context(r->state, call);
    vec_each (given, &call->arguments)
        if (given != context)
            reach_from(r, given->value, ir_is_pointer(given->type) ? given->type->target : NULL,
                       given->is_writable);
    vec_each (index, &program->outside_globals)
        if (!program->globals.items[*index]->is_defined)
            reach_from(r, state_base(r->state, FIRST_GLOBAL + *index, TARGET_FIRST), NULL, true);
}

/* Those that a model defines, such as errno, hold one number. */
static void change_library_globals(state *s)
{
    const ir_program *program = s->world->program;
    vec_each (index, &program->outside_globals) {
        const ir_global *global = program->globals.items[*index];
        if (global->is_defined)
            memory_write(s, (place){FIRST_GLOBAL + *index, s->world->zero},
                         state_symbol(s, 8 * (unsigned)global->size, TERM_GUESS));
    }
}

static void take_effect(machine *m, const outside_call *call, const reach *r, term size)
{
    state *s = m->state;
    hand_over_reached(m, r, call);
    if (lend_blocks(r) && m->executor->checks & (CHECK_LEAK | CHECK_CLEANUP))
        note_condition(m->executor,
                       arena_format(&s->world->arena,
                                    "%s frees or keeps any block that is left to it", call->name));
    change_library_globals(s);
    if (holds_own_pointers(r)) {
        state *unchanged = state_fork(s);
        overwrite_reached(unchanged, r, true);
        if (s->is_exact && !s->inexact)
            unchanged->inexact = arena_format(
                &s->world->arena, "%s may replace the pointers that it can reach", call->name);
        conclude_with_releases(m, unchanged, call, size);
    }
    overwrite_reached(s, r, false);
    conclude_with_releases(m, s, call, size);
}

step_result run_outside_call(machine *m, const ir_function *callee)
{
    state *s = m->state;
    uint32_t depth = s->frames.count;
    outside_call call = {.callee = callee, .name = introduce(m->executor, callee)};
    reach r = {.state = s};
    if (read_arguments(m, &call) && check_arguments(m, &call)) {
        term size = promised_size(m, &call);
        bool is_pure = callee && callee->promises.is_pure;
        if (!is_pure)
            reach_from_call(&r, &call);
        vec_each (range, &r.ranges)
            if (range->is_writable && state_object(s, range->object)->flags & OBJECT_COPY)
                give_up_copies(s);
        if (callee && callee->never_returns && !r.functions.count && !outside_holds_callbacks(s))
            m->has_ended = true;
        else if (is_pure)
            conclude(s, &call, size);
        else if (!state_is_over(s))
            take_effect(m, &call, &r, size);
    }
    reach_free(&r);
    vec_free(&call.arguments);
    return s->frames.count > depth ? STEP_CALLED : STEP_GOES_ON;
}
