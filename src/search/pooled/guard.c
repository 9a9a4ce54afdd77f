/* What each instruction touches. One that is not known to be harmless abandons the state. */
#include "search/pooled/guard.h"

#include "smg/access.h"
#include "smg/pool/frames.h"
#include "smg/pool/owners.h"
#include "smg/pool/tallies.h"

typedef enum bulk_use { BULK_READS, BULK_DESTROYS } bulk_use;

static const char unguarded[] = "an operation may touch pointers that are in the pool";

static term operand(const state *s, uint32_t index)
{
    const frame *top = &vec_last(&s->frames);
    const ir_operand *o = &top->at->operands[index];
    if (o->kind == IR_REGISTER)
        return s->values.items[top->first_value + o->index];
    return o->kind == IR_UNINITIALISED || o->kind == IR_ABSENT ? 0 : world_operand(s->world, o);
}

/* False if the pointer leads to no object with references. The executor checks the others. */
static bool find_place(state *s, term pointer, place *at)
{
    address a;
    if (state_is_over(s) || !term_has(s->terms, pointer, TERM_HAS_BASE))
        return false;
    if (!term_address(s->terms, pointer, &a)) {
        s->abandoned = unguarded;
        return false;
    }
    *at = (place){a.object, a.offset};
    return holds_references(s, state_object(s, a.object));
}

/* If the links in this field have been forgotten, the search must start again and keep them. */
static void note_read(pool *p, state *s, term pointer)
{
    address a;
    if (!term_address(s->terms, pointer, &a) || !term_is_constant(s->terms, a.offset))
        return;
    uint64_t role = role_of(state_object(s, a.object), term_signed(s->terms, a.offset));
    map_put(&p->ownership->read, role, 1);
    if (map_get(&p->forgotten, role)) {
        p->has_learnt = true;
        s->abandoned = "a link is read that was forgotten";
    }
}

/* The executor reports an access that is not. */
static bool is_inside(state *s, place at, unsigned size)
{
    const object *o = state_object(s, at.object);
    term room = term_add_constant(s->terms, o->size, -(int64_t)size);
    return !(o->flags & OBJECT_DEAD) &&
           state_choose(s, term_less_equal(s->terms, s->world->zero, at.offset, true)) &&
           state_choose(s, term_less_equal(s->terms, at.offset, room, true)) && !state_is_over(s);
}

static void guard_cell(pool *p, state *s, term pointer, unsigned size)
{
    place at;
    if (!find_place(s, pointer, &at) || !is_inside(s, at, size))
        return;
    term value = memory_read(s, at, size);
    if (state_is_over(s) || !mentions_reference(s->terms, value))
        return;
    uint32_t index = is_reference(s->terms, value) ? span_locate(s, at) : 0;
    if (state_is_over(s))
        return;
    const span *part = &state_object(s, at.object)->spans.items[index];
    if (is_reference(s->terms, value) && part->kind == SPAN_VALUE && part->value == value)
        pool_open(p, s, at.object, index);
    else
        s->abandoned = unguarded;
}

static bool is_counted(const pool *p, uint32_t set)
{
    lead_set leads = leads_at(&p->references, set);
    vec_each (l, &leads)
        if (l->kind == LEAD_LINK && label_at(&p->references, l->which)->is_counted)
            return true;
    return false;
}

/* A link that is destroyed unseen leaves its target expecting one too many. A bond or an owner
 * cannot bear that, nor can a count in a loop or of 32 bits, where it would outgrow the memory. */
static bool may_vanish(const pool *p, const state *s, uint32_t set)
{
    lead_set leads = leads_at(&p->references, set);
    vec_each (l, &leads) {
        const label *link = l->kind >= LEAD_LINK ? label_at(&p->references, l->which) : NULL;
        if (link && (link->back != NO_LINK || (link->owns && p->proves_no_leak)))
            return false;
    }
    const frame *top = &vec_last(&s->frames);
    return !is_counted(p, set) ||
           (s->world->width == 64 && !is_repeated(world_path(s->world, top->caller, top->at)));
}

/* An array that ends while it still points to nodes, as an index does, cannot own them. */
static void learn_to_borrow(pool *p, uint32_t set)
{
    lead_set leads = leads_at(&p->references, set);
    vec_each (l, &leads)
        if (l->kind == LEAD_LINK && label_at(&p->references, l->which)->owns)
            pool_learn_to_borrow(p, label_at(&p->references, l->which)->role);
}

static void guard_span(pool *p, state *s, object_id id, uint32_t index, bulk_use use)
{
    const span *part = &state_object(s, id)->spans.items[index];
    set_list sets = {0};
    bool is_borne = collect_references(s, part, &sets);
    vec_each (set, &sets)
        is_borne = is_borne && use == BULK_DESTROYS && may_vanish(p, s, *set);
    if (part->kind == SPAN_VALUE && sets.count && (!is_borne || is_counted(p, *sets.items)))
        pool_open(p, s, id, index);
    else if (!is_borne)
        s->abandoned = unguarded;
    vec_each (set, &sets)
        if (s->abandoned && use == BULK_DESTROYS)
            learn_to_borrow(p, *set);
    vec_free(&sets);
}

/* Without a size, all of the object is meant. */
static void guard_range(pool *p, state *s, term pointer, term size, bulk_use use)
{
    place at = {0};
    bool has_references = find_place(s, pointer, &at);
    if (use == BULK_DESTROYS && at.object)
        forget_tallies(s, at.object);
    if (!has_references)
        return;
    size = size ? term_resize(s->terms, size, s->world->width, false) : 0;
    for (uint32_t i = 0; !state_is_over(s) && i < state_object(s, at.object)->spans.count; i++) {
        const object *o = state_object(s, at.object);
        term start = o->spans.items[i].start, end = span_end(o, i);
        if (o->spans.items[i].kind == SPAN_UNKNOWN ||
            !term_has(s->terms, o->spans.items[i].value, TERM_HAS_BASE) ||
            state_knows_at_most(s, end, start) ||
            (size && (state_knows_at_most(s, end, at.offset) ||
                      state_knows_at_most(s, term_add(s->terms, at.offset, size), start))))
            continue;
        guard_span(p, s, at.object, i, use);
    }
}

static term size_of_elements(const state *s, uint32_t count, uint32_t element_size)
{
    term factors[] = {operand(s, count), operand(s, element_size)};
    if (!factors[0] || !term_is_constant(s->terms, factors[1]))
        return 0;
    return term_scale(s->terms, term_resize(s->terms, factors[0], s->world->width, false),
                      term_at(s->terms, factors[1])->value);
}

static term size_to_end(const state *s, term pointer)
{
    address a;
    if (!term_address(s->terms, pointer, &a))
        return 0;
    const object *o = state_object(s, a.object);
    return term_subtract(s->terms, o->size, a.offset);
}

static void guard_primitive(pool *p, state *s, const ir_instruction *at)
{
    switch (at->primitive) {
    case IR_PRIMITIVE_FREE:
        guard_range(p, s, operand(s, 0), 0, BULK_DESTROYS);
        break;
    case IR_PRIMITIVE_COPY:
    case IR_PRIMITIVE_MOVE:
        guard_range(p, s, operand(s, 1), operand(s, 2), BULK_READS);
        guard_range(p, s, operand(s, 0), operand(s, 2), BULK_DESTROYS);
        break;
    case IR_PRIMITIVE_FILL:
        guard_range(p, s, operand(s, 0), size_of_elements(s, 2, 3), BULK_DESTROYS);
        break;
    case IR_PRIMITIVE_FILL_ARBITRARY:
        guard_range(p, s, operand(s, 0), operand(s, 1), BULK_DESTROYS);
        break;
    case IR_PRIMITIVE_FILL_NONZERO:
    case IR_PRIMITIVE_FILL_APPROXIMATE:
    case IR_PRIMITIVE_LIMIT:
        guard_range(p, s, operand(s, 0), size_of_elements(s, 1, 2), BULK_DESTROYS);
        break;
    case IR_PRIMITIVE_SKIP_NONZERO:
        guard_range(p, s, operand(s, 0), size_to_end(s, operand(s, 0)), BULK_READS);
        break;
    case IR_PRIMITIVE_ESCAPE:
    case IR_PRIMITIVE_RESTRICT:
        guard_range(p, s, operand(s, 0), 0, BULK_READS);
        break;
    case IR_PRIMITIVE_ALLOCATE:
    case IR_PRIMITIVE_ALLOCATION_FAILS:
    case IR_PRIMITIVE_BLOCK_SIZE:
    case IR_PRIMITIVE_TARGET:
    case IR_PRIMITIVE_CHECK_READ:
    case IR_PRIMITIVE_CHECK_WRITE:
    case IR_PRIMITIVE_CHECK_DISJOINT:
    case IR_PRIMITIVE_CHECK_INITIALISED:
    case IR_PRIMITIVE_CHECK_MEMBER:
    case IR_PRIMITIVE_INPUT:
    case IR_PRIMITIVE_APPROXIMATE:
    case IR_PRIMITIVE_GUESS:
    case IR_PRIMITIVE_IS_CONSTANT:
    case IR_PRIMITIVE_IS_KNOWN:
    case IR_PRIMITIVE_IS_PROOF:
    case IR_PRIMITIVE_MAY_COPY:
    case IR_PRIMITIVE_ASSUME:
    case IR_PRIMITIVE_DOUBT:
    case IR_PRIMITIVE_KEEP_APART:
    case IR_PRIMITIVE_FAIL:
    case IR_PRIMITIVE_EXIT:
    case IR_PRIMITIVE_ABORT:
    case IR_PRIMITIVE_NOTE_ASSUMPTION:
    case IR_PRIMITIVE_NOTE_CONDITION:
    case IR_PRIMITIVE_NOTE_STEP:
    case IR_PRIMITIVE_INSPECT:
    case IR_PRIMITIVE_UNINTERPRETED:
    case IR_PRIMITIVE_PLOT:
        break;
    default:
        s->abandoned = unguarded;
    }
}

/* Code without a body may follow any pointer that it is given. */
static void guard_call(state *s, const ir_instruction *at)
{
    address a;
    if (!term_address(s->terms, operand(s, 0), &a) || a.object < FIRST_FUNCTION) {
        s->abandoned = unguarded;
        return;
    }
    const ir_function *callee = s->world->program->functions.items[a.object - FIRST_FUNCTION];
    vec_each (f, &s->frames)
        if (f->at->function == callee && (f != &vec_last(&s->frames) || !callee->is_recursive))
            s->abandoned = "functions call each other in turn";
    for (uint32_t i = 1; !callee->block_count && i < at->operand_count; i++)
        if (term_has(s->terms, operand(s, i), TERM_HAS_BASE | TERM_FOREIGN))
            s->abandoned = unguarded;
    if (!callee->block_count &&
        (callee->returns_pointer || s->world->program->outside_globals.count))
        s->abandoned = unguarded;
}

static void guard_return(pool *p, state *s)
{
    if (!spilled_caller(s))
        return;
    guard_range(p, s, state_base(s, spilled_caller(s), TARGET_FIRST), 0, BULK_READS);
    if (!state_is_over(s))
        restore_frame(p, s);
}

static void follow_access(pool *p, state *s, const ir_instruction *at, unsigned size)
{
    address a;
    if (!p->tallies || state_is_over(s) || !term_address(s->terms, operand(s, 0), &a))
        return;
    place cell = {a.object, a.offset};
    if (state_object(s, a.object)->storage == STORAGE_ON_DEMAND ||
        state_object(s, a.object)->kind != OBJECT_REGION || !is_inside(s, cell, size))
        return;
    if (at->opcode == IR_STORE) {
        column_store(p, s, cell, size, operand(s, 1));
        return;
    }
    if (at->type ? at->type->kind == IR_TYPE_INTEGER : 8 * size != s->world->width)
        column_load(p, s, cell, size);
    if (size == 1 && !state_is_over(s))
        weigh_byte(p, s, cell);
}

void guard_instruction(pool *p, state *s)
{
    const ir_instruction *at = vec_last(&s->frames).at;
    if (p->tallies)
        p->tallies->change_count = 0;
    switch (at->opcode) {
    case IR_LOAD:
        note_read(p, s, operand(s, 0));
        guard_cell(p, s, operand(s, 0), at->results->width / 8);
        follow_access(p, s, at, at->results->width / 8);
        break;
    case IR_STORE:
        guard_cell(p, s, operand(s, 0), at->operands[1].width / 8);
        follow_access(p, s, at, at->operands[1].width / 8);
        break;
    case IR_RELEASE:
        guard_range(p, s, operand(s, 0), 0, BULK_DESTROYS);
        break;
    case IR_RETURN:
    case IR_STACK_RESTORE:
        for (uint32_t i = vec_last(&s->frames).first_local; i < s->locals.count; i++)
            guard_range(p, s, s->locals.items[i], 0, BULK_DESTROYS);
        if (at->opcode == IR_RETURN)
            guard_return(p, s);
        break;
    case IR_CALL:
        guard_call(s, at);
        break;
    case IR_PRIMITIVE:
        guard_primitive(p, s, at);
        break;
    default:
        break;
    }
}

void finish_instruction(pool *p, state *s, const ir_instruction *done)
{
    if (!p->tallies)
        return;
    for (uint32_t i = 0; i < p->tallies->change_count; i++) {
        ghost g = ghost_at(s, p->tallies->changes[i].index);
        g.value = p->tallies->changes[i].value;
        ghost_set(s, p->tallies->changes[i].index, g);
    }
    address a;
    bool allocates = done->opcode == IR_ALLOCATE ||
                     (done->opcode == IR_PRIMITIVE && done->primitive == IR_PRIMITIVE_ALLOCATE);
    if (allocates && done->result_count &&
        term_address(s->terms,
                     s->values.items[vec_last(&s->frames).first_value + done->results->index], &a))
        measure_array(p, s, a.object);
}
