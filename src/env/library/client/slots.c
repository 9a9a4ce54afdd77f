/* Each rule is a few branches of the client, on questions that the executor answers from the graph
 * without a fork. */
#include "env/library/client/slots.h"

#include "env/library/evidence/names.h"
#include "env/types.h"

slots *slots_of(writer *w, const ir_type *type)
{
    vec_each (held, &w->slots)
        if (held->of->type == type)
            return held;
    return NULL;
}

static ir_operand add_variable(writer *w, const char *name, const ir_type *type)
{
    ir_operand variable = ir_add_variable(w->b, name, type, w->width);
    ir_emit_move(w->b, variable, word(w, 0));
    return variable;
}

/* The variables take the library's own name for such an object, which invariants then show. */
static void add_slots_for(writer *w, const contract *call, const clause *c)
{
    if (!slots_of(w, c->object))
        vec_push(&w->slots, (slots){.of = find_object_type(w->library, c->object)});
    slots *held = slots_of(w, c->object);
    uint32_t count =
        !is_for_proof(w) && c->verb == VERB_ADOPTS && c->object == call->clauses->object;
    for (uint32_t i = 0; i < call->count; i++)
        count += call->clauses[i].object == c->object;
    for (; held->count < MIN(count, MOST_OWNED); held->count++) {
        const char *name = arena_format(&w->b->program->arena, "%s%.0u", c->name,
                                        held->count ? held->count + 1 : 0);
        held->owned[held->count] = add_variable(w, name, ir_is_pointer(c->type) ? c->type : NULL);
    }
}

static bool may_lend(const writer *w, const contract *call, const ir_type *type)
{
    bool takes_object = false, lends = false;
    for (const clause *c = call->clauses; c < call->clauses + call->count; c++) {
        takes_object |= needs_object(c) && c->verb != VERB_REPLACES;
        lends |= c->object == type && c->verb == VERB_ADOPTS;
    }
    return lends || (makes_object(call, type) && is_record_type(type) &&
                     (takes_object || (call->result == type &&
                                       !w->library->effects[call->function->index].allocates)));
}

void add_slots(writer *w, const call_list *calls)
{
    for (int pass = 0; pass < 2; pass++)
        vec_each (call, calls)
            for (const clause *c = (*call)->clauses; c < (*call)->clauses + (*call)->count; c++)
                if (pass ? c->object && slots_of(w, c->object) : needs_object(c))
                    add_slots_for(w, *call, c);
    vec_each (held, &w->slots) {
        vec_each (call, calls) {
            if (held->borrowed.kind || !may_lend(w, *call, held->of->type))
                continue;
            held->borrowed =
                add_variable(w, "borrowed", w->b->registers.items[held->owned->index].type);
            held->container = add_variable(w, CLIENT_CONTAINER, NULL);
        }
    }
}

static ir_operand is_set(writer *w, ir_operand pointer)
{
    return ir_emit_binary(w->b, IR_NOT_EQUAL, pointer, word(w, 0));
}

static ir_operand either(writer *w, ir_operand first, ir_operand second)
{
    return ir_emit_binary(w->b, IR_OR, first, second);
}

static ir_operand both(writer *w, ir_operand first, ir_operand second)
{
    return ir_emit_binary(w->b, IR_AND, first, second);
}

static ir_operand negation(writer *w, ir_operand bit)
{
    return ir_emit_binary(w->b, IR_EQUAL, bit, ir_constant(1, 0));
}

ir_operand emit_has_any(writer *w, const slots *held)
{
    ir_operand has = held->borrowed.kind ? is_set(w, held->borrowed) : ir_constant(1, 0);
    for (uint32_t i = 0; i < held->count; i++)
        has = either(w, has, is_set(w, held->owned[i]));
    return has;
}

ir_operand emit_has_room(writer *w, const slots *held)
{
    ir_operand has = ir_constant(1, 0);
    for (uint32_t i = 0; i < held->count; i++)
        has = either(w, has, negation(w, is_set(w, held->owned[i])));
    return has;
}

ir_operand emit_is(writer *w, ir_operand pointer, unsigned kind)
{
    ir_operand question[] = {pointer, ir_constant(32, IR_ASK_KIND)};
    ir_operand answer = ir_emit_primitive(w->b, IR_PRIMITIVE_INSPECT, question, w->width);
    return is_set(w, ir_emit_binary(w->b, IR_AND, answer, word(w, kind)));
}

ir_operand emit_reaches(writer *w, ir_operand from, ir_operand to, ir_link how)
{
    return ir_emit_primitive(w->b, IR_PRIMITIVE_REACHES, (ir_operand[]){from, to, word(w, how)}, 1);
}

static const ir_operand *first_object(const contract *call, uint32_t before,
                                      const ir_operand *values)
{
    for (uint32_t i = 0; i < before; i++)
        if (needs_object(&call->clauses[i]))
            return &values[i];
    return NULL;
}

/* Whether an object of the first type may be made from one of the second, and point into it. */
static bool is_made_from(const writer *w, const ir_type *type, const ir_type *other)
{
    vec_each (call, &w->library->functions) {
        for (uint32_t i = 0; makes_object(*call, type) && i < (*call)->count; i++) {
            const clause *c = &(*call)->clauses[i];
            if (c->object == other && needs_object(c) && c->verb == VERB_USES &&
                (is_iterator(type) || c->is_kept))
                return true;
        }
    }
    return false;
}

static bool iterates_over(const writer *w, const ir_type *type, const ir_type *other)
{
    return type != other && is_iterator(type) && is_made_from(w, type, other);
}

static ir_operand emit_fits_others(writer *w, const contract *call, uint32_t index,
                                   ir_operand object, const ir_operand *values)
{
    const clause *c = &call->clauses[index];
    ir_operand fits = is_set(w, object);
    for (uint32_t i = 0; i < index && c->verb != VERB_IS_MEMBER; i++) {
        const clause *other = &call->clauses[i];
        if (!needs_object(other))
            continue;
        if (iterates_over(w, c->object, other->object) ||
            iterates_over(w, other->object, c->object))
            fits = both(w, fits, emit_reaches(w, object, values[i], IR_LINK_SHARED));
        else if (c->verb == VERB_ADOPTS ||
                 (c->object == other->object && (c->is_changed || other->is_changed)))
            fits = both(w, fits, negation(w, emit_reaches(w, object, values[i], IR_LINK_SHARED)));
    }
    /* A destructor is for what the library allocated, and a finaliser for the caller's memory. */
    if (c->verb == VERB_ENDS && c->frees_object)
        fits = both(w, fits, emit_is(w, object, IR_IS_FREEABLE));
    return fits;
}

static bool leaves_slot(const clause *c)
{
    return c->verb == VERB_UPDATES || c->verb == VERB_REPLACES || c->verb == VERB_ENDS;
}

static bool accepts_null(writer *w, const clause *c)
{
    bool is_empty_list = slots_of(w, c->object)->of->starts_as_null &&
                         (c->is_indirect || c->may_be_null || !(c->members_read | c->members_set));
    return is_empty_list || (c->may_be_null && !c->is_indirect && is_under_test(w));
}

static bool may_be_borrowed(const slots *held, const clause *c)
{
    return held->borrowed.kind && (c->verb == VERB_USES || c->verb == VERB_IS_MEMBER);
}

ir_operand emit_could_take(writer *w, const contract *call, uint32_t index)
{
    const clause *c = &call->clauses[index];
    const slots *held = slots_of(w, c->object);
    uint32_t wanted = 0;
    w->call = call;
    if (accepts_null(w, c) && (is_for_proof(w) || held->of->starts_as_null))
        return ir_constant(1, 1);
    if (c->verb == VERB_IS_MEMBER)
        return held->borrowed.kind ? is_set(w, held->container) : ir_constant(1, 0);
    for (const clause *other = call->clauses; other <= c; other++)
        wanted += other->object == c->object && needs_object(other) &&
                  other->verb != VERB_IS_MEMBER && (other == c || other->is_changed);
    ir_operand count = ir_constant(8, 0);
    for (uint32_t i = 0; i < held->count + may_be_borrowed(held, c); i++) {
        ir_operand is_there = is_set(w, i < held->count ? held->owned[i] : held->borrowed);
        count = ir_emit_binary(w->b, IR_ADD, count, ir_emit_resize(w->b, is_there, 8, false));
    }
    return ir_emit_binary(w->b, IR_UNSIGNED_LESS_EQUAL,
                          ir_constant(8, is_for_proof(w) ? 1 : wanted), count);
}

ir_operand emit_take(writer *w, const contract *call, uint32_t index, const ir_operand *values)
{
    ir_builder *b = w->b;
    const clause *c = &call->clauses[index];
    slots *held = slots_of(w, c->object);
    ir_operand variables[MOST_OWNED + 1], fits[MOST_OWNED + 1];
    uint32_t count = 0, done = ir_add_block(b);
    for (uint32_t i = 0; i < held->count && c->verb != VERB_IS_MEMBER; i++)
        variables[count++] = held->owned[i];
    if (may_be_borrowed(held, c))
        variables[count++] = held->borrowed;
    for (uint32_t i = 0; i < count; i++)
        fits[i] = emit_fits_others(w, call, index, variables[i], values);
    if (count && c->verb == VERB_IS_MEMBER && first_object(call, index, values))
        fits[0] =
            both(w, fits[0],
                 ir_emit_binary(b, IR_EQUAL, held->container, *first_object(call, index, values)));
    ir_operand object = ir_add_temporary(b, w->width);
    for (uint32_t i = 0; i < count; i++) {
        ir_operand has_other = ir_constant(1, accepts_null(w, c) && (is_for_proof(w) || index > 0));
        for (uint32_t later = i + 1; later < count; later++)
            has_other = either(w, has_other, fits[later]);
        uint32_t next = emit_if(b, fits[i]), taken = emit_if(b, has_other);
        ir_emit_branch(b, emit_choice(b, CLIENT_CHOICE), taken, next);
        b->block = taken;
        ir_emit_move(b, object, variables[i]);
        if (leaves_slot(c))
            ir_emit_move(b, variables[i], word(w, 0));
        emit_jump_and_resume(b, done, next);
    }
    emit_assume(b, ir_constant(1, accepts_null(w, c)));
    if (accepts_null(w, c) && !held->of->starts_as_null)
        emit_step(b, arena_format(&w->library->arena, "%s == NULL", c->name));
    ir_emit_move(b, object, word(w, 0));
    emit_end_if(b, done);
    return object;
}

static void give_up(writer *w, ir_operand variable)
{
    emit_escape(w->b, variable);
    ir_emit_move(w->b, variable, word(w, 0));
}

/* A proof cannot know that the manual forbids it, unless the holder is an iterator or the object
 * ends. */
void emit_give_up_holders(writer *w, const contract *call, uint32_t index, const ir_operand *values)
{
    const clause *c = &call->clauses[index];
    vec_each (held, &w->slots) {
        const ir_type *type = held->of->type;
        bool may_hold = type == c->object || is_iterator(type) || is_made_from(w, type, c->object);
        if (!may_hold || (is_for_proof(w) && !leaves_slot(c) && !is_iterator(type)))
            continue;
        for (uint32_t i = 0; i < held->count && (held->count > 1 || type != c->object); i++) {
            ir_operand holder = held->owned[i];
            ir_operand holds = emit_reaches(w, holder, values[index], IR_LINK_SHARED);
            for (uint32_t other = 0; other < call->count; other++)
                if (needs_object(&call->clauses[other]))
                    holds = both(w, holds,
                                 negation(w, emit_reaches(w, values[other], holder, IR_LINK_PATH)));
            uint32_t otherwise = emit_if(w->b, holds);
            give_up(w, holder);
            emit_end_if(w->b, otherwise);
        }
    }
}

/* With no variable left, the client goes on with either object. */
void emit_own(writer *w, const ir_type *type, ir_operand object)
{
    ir_builder *b = w->b;
    const slots *held = slots_of(w, type);
    uint32_t done = ir_add_block(b);
    for (uint32_t i = 0; held && i < held->count; i++) {
        uint32_t apart = emit_if(b, emit_reaches(w, object, held->owned[i], IR_LINK_PATH));
        if (!held->of->starts_as_null)
            emit_escape(b, held->owned[i]);
        ir_emit_move(b, held->owned[i], word(w, 0));
        emit_end_if(b, apart);
    }
    for (uint32_t i = 0; held && i < held->count; i++) {
        uint32_t next = emit_if(b, negation(w, is_set(w, held->owned[i])));
        ir_emit_move(b, held->owned[i], object);
        emit_jump_and_resume(b, done, next);
    }
    if (held) {
        uint32_t next = emit_maybe(b, CLIENT_CHOICE);
        emit_escape(b, held->owned[0]);
        ir_emit_move(b, held->owned[0], object);
        emit_jump_and_resume(b, done, next);
    }
    emit_escape(b, object);
    emit_end_if(b, done);
}

void emit_borrow(writer *w, const ir_type *type, ir_operand object, ir_operand container)
{
    const slots *held = slots_of(w, type);
    if (!held || !held->borrowed.kind)
        return;
    for (uint32_t i = 0; i < held->count; i++) {
        uint32_t otherwise = emit_if(w->b, ir_emit_binary(w->b, IR_EQUAL, held->owned[i], object));
        ir_emit_move(w->b, held->owned[i], word(w, 0));
        emit_end_if(w->b, otherwise);
    }
    uint32_t earlier_stays = ir_add_block(w->b), is_free = emit_if_set(w->b, held->borrowed);
    ir_emit_branch(w->b, emit_choice(w->b, CLIENT_CHOICE), is_free, earlier_stays);
    w->b->block = is_free;
    ir_emit_move(w->b, held->borrowed, object);
    ir_emit_move(w->b, held->container, container);
    emit_end_if(w->b, earlier_stays);
}

static ir_operand emit_is_within_owned(writer *w, ir_operand pointer)
{
    ir_operand is_within = ir_constant(1, 0);
    vec_each (held, &w->slots)
        for (uint32_t i = 0; i < held->count; i++)
            is_within =
                either(w, is_within, emit_reaches(w, held->owned[i], pointer, IR_LINK_PATH));
    return is_within;
}

ir_operand emit_is_held(writer *w, ir_operand pointer)
{
    return either(w, emit_is_within_owned(w, pointer),
                  emit_reaches(w, word(w, 0), pointer, IR_LINK_FROM_GLOBALS));
}

void emit_receive(writer *w, const ir_type *type, ir_operand object, ir_operand container,
                  bool is_given)
{
    ir_builder *b = w->b;
    const slots *held = slots_of(w, type);
    ir_operand is_new = emit_is(w, object, IR_IS_LIVE);
    for (uint32_t i = 0; held && i < held->count; i++)
        is_new = both(w, is_new, ir_emit_binary(b, IR_NOT_EQUAL, held->owned[i], object));
    uint32_t done = emit_if(b, is_new);
    ir_operand is_own = emit_is(w, object, IR_IS_HEAP);
    uint32_t is_lent =
        emit_if(b, is_given ? is_own : both(w, is_own, negation(w, emit_is_held(w, object))));
    if (!is_record_type(type)) {
        /* Some functions of this type return plain text, which has no header. */
        ir_operand question[] = {object, ir_constant(32, IR_ASK_OFFSET)};
        uint32_t is_object = emit_if(
            b,
            negation(w, is_set(w, ir_emit_primitive(b, IR_PRIMITIVE_INSPECT, question, w->width))));
        emit_escape(b, object);
        emit_jump_and_resume(b, done, is_object);
    }
    emit_own(w, type, object);
    emit_jump_and_resume(b, done, is_lent);
    emit_borrow(w, type, object, container);
    emit_end_if(b, done);
}

static void forget_unless(writer *w, ir_operand is_valid, const ir_operand *variables,
                          uint32_t count)
{
    uint32_t otherwise = emit_if(w->b, negation(w, is_valid));
    for (uint32_t i = 0; i < count; i++)
        ir_emit_move(w->b, variables[i], word(w, 0));
    emit_end_if(w->b, otherwise);
}

void emit_review(writer *w)
{
    vec_each (held, &w->slots)
        for (uint32_t i = 0; i < held->count; i++)
            forget_unless(w, emit_is(w, held->owned[i], IR_IS_LIVE), &held->owned[i], 1);
    vec_each (held, &w->slots) {
        if (!held->borrowed.kind)
            continue;
        uint32_t is_unset = emit_if_set(w->b, held->borrowed);
        ir_operand is_there = either(w, emit_is_held(w, held->borrowed),
                                     negation(w, emit_is(w, held->borrowed, IR_IS_HEAP)));
        forget_unless(w, both(w, is_there, emit_is(w, held->borrowed, IR_IS_LIVE)),
                      (ir_operand[]){held->borrowed, held->container}, 2);
        forget_unless(w, emit_reaches(w, held->container, held->borrowed, IR_LINK_PATH),
                      &held->container, 1);
        emit_end_if(w->b, is_unset);
    }
}

void emit_keep_all(writer *w)
{
    vec_each (held, &w->slots)
        for (uint32_t i = 0; i < held->count; i++)
            emit_escape(w->b, held->owned[i]);
}
