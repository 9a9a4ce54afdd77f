/* The objects' invariant is what all cases of the fixed point at the head of the client's loop
 * agree on. The cases name their numbers by different symbols, so they are compared by their
 * answers to the same questions: the range of each member, and of the difference of each two. */
#include "explain/draw/invariant.h"

#include "base/list.h"
#include "ir/client.h"

enum { LONGEST_CHAIN = 64 };

/* One member of one object. */
typedef struct reading {
    unsigned may_be;
    bool has_amount, has_offset;
    linear amount; /* a number's value, a block's bytes from here on, or a list's nodes */
    object_id block;
    linear offset;
} reading;

static bool is_at_head_of_client(const state *s)
{
    const ir_instruction *at = s->frames.items->at;
    const ir_block *blocks = at->function->blocks;
    if (s->has_returned || s->frames.count != 1 || !blocks[at->block].is_loop_head ||
        strcmp(at->function->name, CLIENT_HARNESS) != 0)
        return false;
    /* An inner loop fills an argument, in the middle of a step. */
    for (uint32_t b = 0; b < at->block; b++)
        if (blocks[b].is_loop_head && blocks[b].loop_end > at->block)
            return false;
    return true;
}

static bool is_null(const state *s, term value)
{
    return facts_decide(s->facts, term_equals_constant(s->terms, value, 0)) == ANSWER_YES;
}

static const object *live_target(const state *s, term value, address *to)
{
    const object *o =
        value && term_address(s->terms, value, to) ? state_object(s, to->object) : NULL;
    return o && !(o->flags & OBJECT_DEAD) && o->storage != STORAGE_ON_DEMAND ? o : NULL;
}

static bool is_at_most(const state *s, term a, term b)
{
    return facts_decide(s->facts, term_less_equal(s->terms, a, b, true)) == ANSWER_YES;
}

static bool holds_terminator(const state *s, const object *o, term from)
{
    for (uint32_t i = 0; i < o->spans.count; i++) {
        const span *part = &o->spans.items[i];
        term last = term_add_constant(s->terms, span_end(o, i), -1);
        if ((part->kind == SPAN_VALUE || part->kind == SPAN_FILL) && is_null(s, part->value) &&
            is_at_most(s, part->start, last) && is_at_most(s, from, last))
            return true;
    }
    return false;
}

static bool is_optional(const object *o)
{
    return o->kind == OBJECT_SEGMENT && !o->linkage->count;
}

static uint32_t count_links(const ir_type *node)
{
    uint32_t count = 0;
    for (uint32_t i = 0; node && node->kind == IR_TYPE_STRUCT && i < node->member_count; i++)
        count += node->members[i].type && node->members[i].type->kind == IR_TYPE_POINTER &&
                 node->members[i].type->target == node;
    return count;
}

/* 0 unless a node has exactly one link that leads on. */
static term next_node(arena *arena, const state *s, const object *node, const ir_type *type)
{
    cell_list cells = list_members(arena, s, node, type);
    uint32_t count = 0;
    term next = 0;
    vec_each (c, &cells) {
        count += c->is_link;
        next = c->is_link ? c->value : next;
    }
    vec_free(&cells);
    return count == 1 ? next : 0;
}

static void add_nodes(const state *s, const object *o, reading *list)
{
    linear more = o->kind == OBJECT_SEGMENT && o->length ? facts_value(s->facts, o->length, true)
                                                         : linear_constant(1);
    list->has_amount &=
        (o->kind != OBJECT_SEGMENT || o->length) && linear_add(&list->amount, &more, 1);
}

static reading read_chain(arena *arena, const state *s, term start, const ir_type *type)
{
    reading list = {.has_amount = true};
    bool has_node = false;
    term at = start;
    for (uint32_t steps = 0; at && steps < LONGEST_CHAIN; steps++) {
        address to;
        const object *o = live_target(s, at, &to);
        if (!o && is_null(s, at)) {
            list.may_be |= has_node ? 0 : MAY_BE_NULL;
            return list;
        }
        if (!o || !term_is_zero(s->terms, to.offset) || is_optional(o) || to.target > TARGET_LAST)
            break;
        if (steps && at == start)
            return (reading){.may_be = has_node ? MAY_BE_RING : MAY_BE_ANYTHING};
        bool is_segment = o->kind == OBJECT_SEGMENT, is_last = to.target == TARGET_LAST;
        if (is_segment && o->linkage->count > 1 && !steps)
            return (reading){.may_be = MAY_BE_TREE | (o->minimum_length     ? 0
                                                      : is_null(s, o->exit) ? MAY_BE_NULL
                                                                            : MAY_BE_ANYTHING)};
        if (is_segment && is_last && !o->minimum_length)
            break;
        add_nodes(s, is_last ? &(object){0} : o, &list);
        list.may_be = steps || (is_segment && !is_last) ? MAY_BE_LIST : MAY_BE_LAST_NODE;
        has_node |= !is_segment || o->minimum_length;
        at = next_node(arena, s, o, type);
    }
    address to;
    const object *first = live_target(s, start, &to);
    bool is_there = first && (first->kind != OBJECT_SEGMENT || first->minimum_length);
    return (reading){.may_be = is_there ? MAY_BE_BLOCK : MAY_BE_ANYTHING};
}

static reading read_block(const state *s, const object *o, const address *to, const ir_type *type)
{
    reading found = {MAY_BE_BLOCK, .has_offset = !is_optional(o), .block = to->object,
                     .offset = facts_value(s->facts, to->offset, true),
                     .amount = facts_value(s->facts, o->size, true)};
    found.has_amount = linear_add(&found.amount, &found.offset, -1);
    if (!is_at_most(s, state_number(s, 0), to->offset) || !is_at_most(s, to->offset, o->size))
        return (reading){.may_be = MAY_BE_ANYTHING};
    if (type->target && !strcmp(type->target->name, "char") && holds_terminator(s, o, to->offset))
        found.may_be = MAY_BE_STRING;
    if (is_optional(o) && !o->minimum_length)
        found.may_be |= !o->exit || is_null(s, o->exit) ? MAY_BE_NULL : MAY_BE_ANYTHING;
    return found;
}

static reading read_pointer(arena *arena, const state *s, term value, const ir_type *type)
{
    address to;
    const object *o = live_target(s, value, &to);
    if (count_links(type->target))
        return read_chain(arena, s, value, type->target);
    if (!o)
        return (reading){.may_be = is_null(s, value) ? MAY_BE_NULL : MAY_BE_ANYTHING};
    if (o->storage == STORAGE_FUNCTION)
        return (reading){.may_be = MAY_BE_FUNCTION};
    return o->kind == OBJECT_REGION || is_optional(o) ? read_block(s, o, &to, type)
                                                      : (reading){.may_be = MAY_BE_ANYTHING};
}

/* A segment's link has only the value of its last node's. */
static reading read_member(arena *arena, const state *s, const object *holder,
                           const cell_list *cells, const member_facts *member)
{
    vec_each (c, cells) {
        if (strcmp(c->name, member->name) != 0 || !c->value ||
            term_has(s->terms, c->value, TERM_UNINITIALISED) ||
            (holder->kind == OBJECT_SEGMENT && (c->is_link || c->is_back_link)))
            continue;
        if (is_pointer_member(member))
            return c->is_back_link ? (reading){.may_be = MAY_BE_ANYTHING}
                                   : read_pointer(arena, s, c->value, member->type);
        return (reading){.has_amount = true,
                         .amount = facts_value(s->facts, c->value, member->type->is_signed)};
    }
    return (reading){.may_be = MAY_BE_ANYTHING};
}

static range range_of_excess(const state *s, linear a, const linear *b, uint64_t factor)
{
    return linear_add(&a, b, -(wide)factor) ? facts_bounds(s->facts, &a) : RANGE_ALL;
}

/* A pointer that is NULL has no block, so nothing that is said of its block can be wrong. */
static range excess_over(const state *s, const member_facts *member, const reading *own,
                         const member_facts *other, const reading *theirs)
{
    bool is_pointer = is_pointer_member(member), is_list = count_links(member->type->target);
    if (is_pointer && own->may_be == MAY_BE_NULL && !is_list)
        return RANGE_NONE;
    if (is_pointer_member(other))
        return own->has_offset && theirs->has_offset && own->block == theirs->block
                   ? range_of_excess(s, own->offset, &theirs->offset, 1)
                   : RANGE_ALL;
    if (!own->has_amount || !theirs->has_amount)
        return RANGE_ALL;
    return range_of_excess(s, own->amount, &theirs->amount,
                           is_pointer && !is_list ? unit_of(member->type) : 1);
}

static void add_case(arena *scratch, object_facts *known, const state *s, term pointer)
{
    address to;
    const object *o = live_target(s, pointer, &to);
    cell_list cells = o && term_is_zero(s->terms, to.offset)
                          ? list_members(scratch, s, o, known->type)
                          : (cell_list){0};
    reading *readings = allocate_zeroed(known->count + 1, sizeof *readings);
    for (uint32_t i = 0; i < known->count; i++)
        readings[i] = read_member(scratch, s, o, &cells, &known->members[i]);
    for (uint32_t i = 0; i < known->count; i++) {
        member_facts *member = &known->members[i];
        const reading *own = &readings[i];
        member->may_be |= own->may_be;
        if (own->may_be != MAY_BE_NULL)
            member->amount = range_hull(
                member->amount, own->has_amount ? facts_bounds(s->facts, &own->amount) : RANGE_ALL);
        for (uint32_t j = 0; j < known->count; j++)
            member->excess[j] = range_hull(
                member->excess[j], excess_over(s, member, own, &known->members[j], &readings[j]));
    }
    free(readings);
    vec_free(&cells);
}

/* That a terminator lies within its block may be all that bounds a length, and the facts do not
 * repeat it. The copy shares all but its facts, which the caller releases. */
static state with_order_of_spans(const state *s)
{
    state told = *s;
    told.facts = facts_share(s->facts);
    each_object (o, s) {
        if (o->kind != OBJECT_REGION || o->owner || o->flags & OBJECT_DEAD ||
            o->storage == STORAGE_ON_DEMAND || !o->has_symbolic_start)
            continue;
        for (uint32_t i = 0; i < o->spans.count; i++)
            facts_assume(&told.facts,
                         term_less_equal(s->terms, o->spans.items[i].start, span_end(o, i), true));
    }
    return told;
}

/* An object without contents lists just the members. */
static object_facts blank_facts(arena *scratch, const state *s, const ir_type *type)
{
    cell_list cells = list_members(scratch, s, &(object){0}, type);
    object_facts known = {type, arena_array(scratch, member_facts, cells.count + 1), 0};
    vec_each (c, &cells) {
        if (!c->type || c->type->kind == IR_TYPE_FLOAT)
            continue;
        range *excess = arena_array(scratch, range, cells.count);
        for (uint32_t i = 0; i < cells.count; i++)
            excess[i] = RANGE_NONE;
        known.members[known.count++] = (member_facts){c->name, c->type, 0, RANGE_NONE, excess};
    }
    vec_free(&cells);
    return known;
}

/* 0 unless it is one of the client's variables for objects, and holds one. */
static term object_in_variable(const state *s, uint32_t index)
{
    const frame *client = s->frames.items;
    const ir_register *variable = &client->at->function->registers[index];
    if (!variable->name || !strcmp(variable->name, CLIENT_CONTAINER) ||
        !ir_is_live(&client->at->function->blocks[client->at->block], index))
        return 0;
    term value = s->values.items[client->first_value + index];
    return value && !is_null(s, value) ? value : 0;
}

typedef VEC(const state *) state_cases;

/* A struct by value, or behind a `void *`, has its type only from its block. */
static const ir_type *type_in_variable(const state_cases *cases, uint32_t index)
{
    const ir_type *declared = cases->items[0]->frames.items->at->function->registers[index].type;
    const ir_type *type = declared ? declared->target : NULL;
    vec_each (s, cases) {
        address to;
        const object *o = live_target(*s, object_in_variable(*s, index), &to);
        type = !type && o ? o->type : type;
    }
    return type && type->kind == IR_TYPE_STRUCT ? type : NULL;
}

void add_object_invariants(entry_result *result, const state *const *states, uint32_t count)
{
    arena scratch = {0};
    state_cases cases = {0};
    VEC(object_facts) types = {0};
    for (uint32_t i = 0; i < count; i++)
        if (states[i]->frames.count && is_at_head_of_client(states[i]))
            arena_push(&scratch, &cases, states[i]);
    const ir_function *client = cases.count ? cases.items[0]->frames.items->at->function : NULL;
    for (uint32_t index = 0; client && index < client->register_count; index++) {
        const ir_type *type =
            client->registers[index].name ? type_in_variable(&cases, index) : NULL;
        uint32_t at = 0;
        while (at < types.count && types.items[at].type != type)
            at++;
        vec_each (s, &cases) {
            term pointer = type ? object_in_variable(*s, index) : 0;
            if (!pointer)
                continue;
            if (at == types.count)
                arena_push(&scratch, &types, blank_facts(&scratch, *s, type));
            state told = with_order_of_spans(*s);
            add_case(&scratch, &types.items[at], &told, pointer);
            facts_release(told.facts);
        }
    }
    vec_each (known, &types) {
        const char *sentence = invariant_in_words(known, &result->arena);
        if (sentence)
            add_sentence(&result->object_invariants, sentence);
    }
    arena_free(&scratch);
}
