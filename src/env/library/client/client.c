/* Each move of the client is written once, and ends with a jump to the loop's head. The head sees
 * to it that the entry's objects are made first, since no other path gets anywhere. */
#include "env/library/client/client.h"

#include "env/client/moves.h"
#include "env/library/client/call.h"
#include "env/library/client/slots.h"
#include "env/library/evidence/names.h"
#include "env/outside/turn.h"
#include "env/types.h"

/* The search for errors takes only the smaller calls of a large cast. */
enum { MOST_MAKERS = 8, MOST_CHANGERS = 40 };

typedef enum move_kind { MOVE_CALLS, MOVE_BUILDS, MOVE_FREES } move_kind;

typedef struct move {
    move_kind kind;
    const contract *call;
    const slots *held;
    uint32_t block;
    ir_operand is_possible; /* at the loop's head */
} move;

typedef VEC(move) move_list;

static bool has_verb(const contract *call, const ir_type *type, object_verb verb)
{
    for (const clause *c = call->clauses; c < call->clauses + call->count; c++)
        if (c->object && (!type || c->object == type) && c->verb == verb)
            return true;
    return false;
}

/* Such as one that sets the allocator, which is the real one anyway. */
static bool only_sets_hooks(const contract *call)
{
    bool has_hook = false;
    for (const clause *c = call->clauses; c < call->clauses + call->count; c++) {
        if (c->object)
            return false;
        has_hook |= c->kind == CLAUSE_CALLBACK ? c->callback != CALLBACK_PLAIN
                                               : name_has(c->name, "hooks allocator");
    }
    return has_hook && !call->result;
}

static bool helps_search(const contract *call)
{
    return !call->why_unfit && !call->hidden_rules && !makes_view(call) && !ends_library(call) &&
           !only_sets_hooks(call) && !has_verb(call, NULL, VERB_SHARES) &&
           !has_verb(call, NULL, VERB_MAY_END);
}

static bool has_maker(const client_plan *plan, const ir_type *type)
{
    vec_each (call, &plan->cast.calls)
        if (!takes_object(*call) && makes_object(*call, type))
            return true;
    return false;
}

/* The subject's object may only come out of another, as the root of a document does. */
static bool is_getter(const client_plan *plan, const contract *call)
{
    return call->count == 1 && call->result && takes_object(call) &&
           call->clauses->verb == VERB_USES && count_needs(plan->subject, call->result) &&
           !has_maker(plan, call->result) && has_maker(plan, call->clauses->object);
}

static bool prepares_subject(const client_plan *plan, const contract *call)
{
    return is_getter(plan, call) ||
           (plan->stage.calls == CALLS_THAT_FEED && feeds_object_of(call, plan->subject));
}

static bool is_wanted(const client_plan *plan, const ir_type *type)
{
    vec_each (call, &plan->cast.calls)
        if (is_getter(plan, *call) && (*call)->clauses->object == type)
            return true;
    return count_needs(plan->subject, type);
}

/* As `json_new_array` is for the parameter `array`. Its manual is likely to ask for that kind. */
static bool is_named_for(const contract *maker, const contract *subject)
{
    for (const clause *c = subject->clauses; c < subject->clauses + subject->count; c++)
        if (needs_object(c) && maker->result == c->object)
            return !takes_object(maker) && c->name && name_has(maker->name, c->name);
    return false;
}

static bool has_better_maker(const client_plan *plan, const contract *maker)
{
    vec_each (other, &plan->cast.calls)
        if ((*other)->result == maker->result && is_named_for(*other, plan->subject) &&
            helps_search(*other))
            return !is_named_for(maker, plan->subject);
    return false;
}

static bool makes_or_ends_for(const client_plan *plan, const contract *call)
{
    bool makes = call->result && is_wanted(plan, call->result), ends = false;
    for (const clause *c = call->clauses; c < call->clauses + call->count; c++) {
        makes |= c->object && is_wanted(plan, c->object) && makes_object(call, c->object);
        ends |= c->object && is_wanted(plan, c->object) && c->verb == VERB_ENDS;
    }
    return takes_object(call) ? ends && plan->stage.fails_allocations
                              : makes && !has_better_maker(plan, call);
}

static call_list choose_calls(const client_plan *plan)
{
    call_list calls = {0};
    uint32_t counts[2] = {0};
    vec_each (entry, &plan->entries)
        if (*entry != plan->cast.set_up)
            vec_push(&calls, *entry);
    vec_each (call, &plan->cast.calls) {
        bool is_maker = !count_needs(*call, NULL);
        if (has_call(&calls, *call) ||
            (only_makes(plan) && !makes_or_ends_for(plan, *call) && !prepares_subject(plan, *call)))
            continue;
        if (plan->stage.reach == REACH_ALL ||
            (helps_search(*call) && counts[is_maker]++ < (is_maker ? MOST_MAKERS : MOST_CHANGERS)))
            vec_push(&calls, *call);
    }
    return calls;
}

static const contract *find_destructor(const call_list *calls, const ir_type *type)
{
    vec_each (call, calls)
        if (has_verb(*call, type, VERB_ENDS) && count_needs(*call, NULL) == 1)
            return *call;
    return NULL;
}

static bool is_given_away(const call_list *calls, const ir_type *type)
{
    vec_each (call, calls)
        if ((*call)->gives_result && (*call)->result == type)
            return true;
    return false;
}

static move_list list_moves(writer *w, const call_list *calls)
{
    move_list moves = {0};
    vec_each (call, calls)
        if (!only_makes(w->plan) || *call == w->plan->subject || !takes_object(*call) ||
            prepares_subject(w->plan, *call))
            vec_push(&moves, (move){MOVE_CALLS, *call, NULL, .block = ir_add_block(w->b)});
    vec_each (held, &w->slots) {
        if (held->of->is_built_by_caller)
            vec_push(&moves, (move){MOVE_BUILDS, NULL, held, .block = ir_add_block(w->b)});
        if (!find_destructor(calls, held->of->type) && is_given_away(calls, held->of->type))
            vec_push(&moves, (move){MOVE_FREES, NULL, held, .block = ir_add_block(w->b)});
    }
    return moves;
}

static bool makes_from_nothing(const move *m, const ir_type *type)
{
    return m->call ? makes_object(m->call, type) && !count_needs(m->call, NULL)
                   : m->kind == MOVE_BUILDS && m->held->of->type == type;
}

/* If a maker writes a global, it matters how many objects there are, also beyond those held. */
static ir_operand emit_is_possible(writer *w, const move *m)
{
    ir_builder *b = w->b;
    ir_operand is_possible = m->kind == MOVE_FREES
                                 ? ir_emit_binary(b, IR_NOT_EQUAL, m->held->owned[0], word(w, 0))
                                 : ir_constant(1, 1);
    for (uint32_t i = 0; m->call && i < m->call->count; i++)
        if (needs_object(&m->call->clauses[i]))
            is_possible = ir_emit_binary(b, IR_AND, is_possible, emit_could_take(w, m->call, i));
    if (m->call && only_makes(w->plan) && is_getter(w->plan, m->call))
        is_possible = ir_emit_binary(b, IR_UNSIGNED_LESS,
                                     emit_has_any(w, slots_of(w, m->call->result)), is_possible);
    vec_each (held, &w->slots)
        if (makes_from_nothing(m, held->of->type) &&
            !(m->call && writes_global(w->library, m->call, NULL)))
            is_possible = ir_emit_binary(b, IR_AND, is_possible, emit_has_room(w, held));
    return is_possible;
}

static void emit_any_of(ir_builder *b, const move_list *moves, uint32_t half)
{
    client_move *choices = arena_array(&b->program->arena, client_move, moves->count);
    for (uint32_t i = 0; i < moves->count; i++)
        choices[i] = (client_move){moves->items[i].block, moves->items[i].is_possible};
    emit_any_move(b, choices, moves->count, half);
}

static void emit_first_objects(writer *w, const move_list *moves)
{
    const contract *subject = w->plan->subject;
    vec_each (held, &w->slots) {
        move_list makers = {0};
        vec_each (m, moves)
            if (makes_from_nothing(m, held->of->type))
                vec_push(&makers, *m);
        if (makers.count && moves->count && is_wanted(w->plan, held->of->type)) {
            uint32_t has_one = ir_add_block(w->b), has_none = emit_if(w->b, emit_has_any(w, held));
            emit_jump_and_resume(w->b, has_one, has_none);
            /* An entry that admits NULL is tried with it. */
            uint32_t makes = ir_add_block(w->b);
            bool admits_null = false;
            for (uint32_t i = 0; i < subject->count; i++)
                admits_null |= subject->clauses[i].object && subject->clauses[i].may_be_null &&
                               (subject->clauses[i].object == held->of->type ||
                                !count_needs(subject, held->of->type));
            ir_emit_branch(w->b, admits_null ? emit_choice(w->b, CLIENT_CHOICE) : ir_constant(1, 0),
                           moves->items->block, makes);
            w->b->block = makes;
            emit_any_of(w->b, &makers, makers.count / 2);
            w->b->block = has_one;
        }
        vec_free(&makers);
    }
}

/* The first move is the subject's. */
static void emit_dispatch(writer *w, move_list *moves, uint32_t end)
{
    if (is_for_proof(w)) {
        uint32_t goes_on = emit_maybe(w->b, CLIENT_CHOICE);
        emit_jump_and_resume(w->b, end, goes_on);
    }
    vec_each (m, moves)
        m->is_possible = emit_is_possible(w, m);
    if (!is_for_proof(w))
        emit_first_objects(w, moves);
    emit_any_of(w->b, moves, is_for_proof(w) ? moves->count / 2 : 1);
}

static void emit_destructors(writer *w, const call_list *calls)
{
    vec_each (held, &w->slots) {
        const contract *destructor = find_destructor(calls, held->of->type);
        if (!destructor)
            continue;
        uint32_t is_empty = emit_if_set(w->b, held->owned[0]);
        emit_step_of_client(w, destructor);
        emit_end_if(w->b, is_empty);
    }
}

static void emit_move(writer *w, const move *m)
{
    w->b->block = m->block;
    w->b->location = m->call ? m->call->function->location : (ir_location){0};

    if (m->call)
        emit_step_of_client(w, m->call);
    else
        (m->kind == MOVE_BUILDS ? emit_build_object : emit_free_object)(w, m->held);
}

/* A random input seldom takes it, and the simplest one, 0, does. */
static ir_operand emit_rare_choice(ir_builder *b)
{
    ir_operand first = ir_emit_input(b, CLIENT_CHOICE, 4, false);
    ir_operand both = ir_emit_binary(b, IR_OR, first, ir_emit_input(b, CLIENT_CHOICE, 4, false));
    return ir_emit_binary(b, IR_EQUAL, both, ir_constant(4, 0));
}

static void emit_loop(writer *w, const call_list *calls)
{
    ir_builder *b = w->b;
    const client_plan *plan = w->plan;
    add_slots(w, calls);
    move_list moves = list_moves(w, calls);
    uint32_t head = emit_loop_head(b), end = ir_add_block(b);
    if (plan->stage.most_steps)
        ir_emit_primitive(b, IR_PRIMITIVE_VISIT, (ir_operand[]){word(w, plan->stage.most_steps)},
                          0);
    emit_dispatch(w, &moves, end);
    vec_each (m, &moves) {
        emit_move(w, m);
        bool is_last = m->call && ends_library(m->call);
        if (m->call && m->call == plan->subject && !is_for_proof(w)) {
            is_last |= only_makes(plan) && !has_call(&plan->cast.calls, m->call);
            uint32_t goes_on = emit_if(b, is_last ? ir_constant(1, 1) : emit_rare_choice(b));
            if (plan->stage.fails_allocations)
                emit_destructors(w, calls);
            emit_jump_and_resume(b, end, goes_on);
        }
        ir_emit_jump(b, is_last ? end : head);
    }
    b->block = end;
    b->location = (ir_location){0};
    emit_keep_all(w);
    vec_free(&moves);
}

static void emit_set_up(writer *w, const contract *call)
{
    w->b->location = call->function->location;
    if (call != w->plan->subject)
        emit_assumption(w->b, arena_format(&w->library->arena, "`%s` is called first", call->name));
    emit_set_up_step(w, call);
}

static void emit_loader(writer *w)
{
    const ir_program *program = w->b->program;
    vec_each (index, &program->constructors)
        ir_emit_call(w->b, ir_function_address(program, program->functions.items[*index]), NULL, 0,
                     0);
}

const ir_function *write_client(interface *library, const client_plan *plan)
{
    ir_builder b;
    const ir_function *harness = begin_harness(&b, library->program, CLIENT_HARNESS);
    writer w = {&b, library, plan, .width = library->program->pointer_width};
    call_list calls = choose_calls(plan);
    emit_loader(&w);
    if (plan->cast.set_up)
        emit_set_up(&w, plan->cast.set_up);
    if (calls.count == 1 && !plan->cast.calls.count &&
        (plan->takes_any_object || !count_needs(calls.items[0], NULL))) {
        b.location = calls.items[0]->function->location;
        emit_step_of_client(&w, calls.items[0]);
    } else if (calls.count) {
        emit_loop(&w, &calls);
    }
    emit_last_outside_turn(&b);
    end_harness(&b);
    ir_finish(library->program);
    vec_free(&calls);
    vec_free(&w.slots);
    map_free(&w.generated);
    return harness;
}
