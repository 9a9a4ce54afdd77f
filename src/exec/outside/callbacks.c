/* A callback is recorded with the pointers that it is likely to be called with: the context that
 * is passed beside it, or else an argument or a holder of the right type. */
#include "exec/outside/callbacks.h"

#include "ir/outside.h"
#include "smg/memory/spans.h"

static place word_of(const state *s, ir_operand global, uint32_t word)
{
    return (place){FIRST_GLOBAL + global.index,
                   state_number(s, (int64_t)word * (s->world->width / 8))};
}

/* 0 if it is not known. */
static term peek_word(const state *s, ir_operand global, uint32_t word)
{
    place at = word_of(s, global, word);
    return object_peek(s->terms, state_object(s, at.object), term_signed(s->terms, at.offset),
                       s->world->width / 8);
}

static bool may_be_set(const state *s, uint32_t flag)
{
    const ir_program *program = s->world->program;
    return program->outside_turn && peek_word(s, program->outside_flags, flag) != s->world->zero;
}

bool outside_holds_callbacks(const state *s)
{
    return may_be_set(s, OUTSIDE_HOLDS_ANY);
}

void check_callbacks_ran(state *s)
{
    if (may_be_set(s, OUTSIDE_HAS_NEWS))
        s->abandoned = "a function is handed to code outside the program, and has not run when the "
                       "program ends";
}

static const ir_function *function_at(const state *s, address a)
{
    return a.object >= FIRST_FUNCTION
               ? s->world->program->functions.items[a.object - FIRST_FUNCTION]
               : NULL;
}

const argument *find_context(const state *s, const outside_call *call)
{
    const argument *callback = NULL, *context = NULL;
    vec_each (given, &call->arguments) {
        const ir_function *function = function_at(s, given->target);
        if (function && function->hold.kind && ir_context_parameter(function) != IR_NONE)
            callback = given;
    }
    /* It follows the callback, or else it is the last `void *` before it. */
    vec_each (given, &call->arguments)
        if (callback && is_untyped_pointer(given->type) && given->is_writable &&
            (!context || context < callback))
            context = given;
    return context;
}

/* Beside a callback in a struct, there is usually a member for its context. */
static term pointer_beside(const state *s, object_id holder)
{
    address a;
    const object *o = holder ? state_object(s, holder) : NULL;
    for (uint32_t i = 0; o && o->kind == OBJECT_REGION && !o->owner && i < o->spans.count; i++) {
        const span *part = &o->spans.items[i];
        if (part->kind == SPAN_VALUE && term_address(s->terms, part->value, &a) &&
            !(state_object(s, a.object)->flags & OBJECT_CONSTANT))
            return part->value;
    }
    return s->world->zero;
}

static term fitting_pointer(const state *s, const outside_call *call, reached_function handed,
                            uint32_t parameter)
{
    const ir_type *type = ir_parameter_type(handed.function, parameter);
    if (!ir_is_pointer(type))
        return s->world->zero;
    const argument *context = find_context(s, call);
    if (context && !handed.holder && parameter == ir_context_parameter(handed.function))
        return context->target.object ? context->value : s->world->zero;
    if (!type->target && pointer_beside(s, handed.holder) != s->world->zero)
        return pointer_beside(s, handed.holder);
    term found = s->world->zero;
    vec_each (given, &call->arguments)
        if (given->target.object && ir_is_pointer(given->type) &&
            given->type->target == type->target && (given != context || found == s->world->zero))
            found = given->value;
    const object *holder = handed.holder ? state_object(s, handed.holder) : NULL;
    if (found == s->world->zero && holder && holder->kind == OBJECT_REGION && !holder->owner &&
        type->target && holder->type == type->target)
        return state_base(s, handed.holder, TARGET_FIRST);
    return found;
}

static bool is_record(const state *s, ir_operand hold, uint32_t first, const term *words)
{
    for (uint32_t i = 0; i < HOLD_RECORD_WORDS; i++)
        if (peek_word(s, hold, first + i) != words[i])
            return false;
    return true;
}

static void hold(state *s, const outside_call *call, reached_function handed)
{
    const ir_function *function = handed.function;
    ir_operand flags = s->world->program->outside_flags;
    term words[HOLD_RECORD_WORDS] = {state_base(s, FIRST_FUNCTION + function->index, TARGET_FIRST)};
    for (uint32_t i = 0; i < HOLD_PARAMETERS; i++)
        words[1 + i] =
            i < function->parameter_count ? fitting_pointer(s, call, handed, i) : s->world->zero;
    for (uint32_t first = 0; first < HOLD_RECORDS * HOLD_RECORD_WORDS; first += HOLD_RECORD_WORDS) {
        if (is_record(s, function->hold, first, words))
            return;
        if (peek_word(s, function->hold, first) != s->world->zero)
            continue;
        for (uint32_t i = 0; i < HOLD_RECORD_WORDS; i++)
            memory_write(s, word_of(s, function->hold, first + i), words[i]);
        memory_write(s, word_of(s, flags, OUTSIDE_HOLDS_ANY), state_number(s, 1));
        memory_write(s, word_of(s, flags, OUTSIDE_HAS_NEWS), state_number(s, 1));
        return;
    }
    s->abandoned =
        arena_format(&s->world->arena,
                     "`%s` is handed to code outside the program with too many different arguments",
                     function->name);
}

/* A client with a subject only looks for errors, and no error in a callback is confirmed. */
void hand_over_reached(machine *m, const reach *r, const outside_call *call)
{
    vec_each (handed, &r->functions)
        if (handed->function->hold.kind && !m->executor->subject)
            hold(m->state, call, *handed);
}

static bool is_seen_outside(const state *s, object_id id)
{
    if (is_static(id))
        return s->world->program->globals.items[id - FIRST_GLOBAL]->is_outside;
    return !id || state_object(s, id)->storage == STORAGE_ON_DEMAND ||
           state_object(s, id)->flags & OBJECT_KEPT;
}

void hand_over_stored(machine *m, object_id holder, term value)
{
    state *s = m->state;
    if (!s->world->program->outside_turn || machine_stops(m) ||
        !term_has(m->terms, value, TERM_HAS_BASE) || !is_seen_outside(s, holder))
        return;
    reach r = {.state = s};
    reach_from(&r, value, NULL, false);
    /* What a library offers is an entry of its own. */
    uint32_t kept = 0;
    vec_each (handed, &r.functions)
        if (!m->executor->has_preconditions || !handed->function->is_public)
            r.functions.items[kept++] = *handed;
    r.functions.count = kept;
    hand_over_reached(m, &r, &(outside_call){0});
    reach_free(&r);
}
