/* Bounds between the fields of one object, such as `count <= items.Length`, that hold whenever
 * other code can see the object. This file uses them and keeps to their discipline; induction.c
 * finds them.
 *
 * A store to such a field unsettles its object, which may then break the bounds. It is settled
 * again before the first instruction that could show it to anything else: a call, a return, one
 * that may throw, or a look at another object. A constructor's object is unseen until it is passed
 * on. While the invariant is being found, each settling widens it to cover the object's values. */
#include "front/cil/modular/invariants.h"

#include "front/cil/types/stack_effect.h"

enum { MOST_EXACT_WIDENINGS = 3 };

/* From 1, or 0 if the invariant says nothing about the field. */
static uint32_t place_of(const invariant *of, const cil_field *field)
{
    for (uint32_t i = 1; of && of->class == field->owner->class && i < of->count; i++)
        if (of->tokens[i] == field->token)
            return i;
    return 0;
}

static const cil_field *field_at(const invariant *of, const cil_type *owner, uint32_t place)
{
    uint32_t i = 0;
    while (owner->fields[i].token != of->tokens[place])
        i++;
    return &owner->fields[i];
}

static const invariant *invariant_about(prover *p, const cil_field *field)
{
    const invariant *found = p->sought ? p->sought : p->find_invariant(p, field);
    return place_of(found, field) ? found : NULL;
}

bool is_in_invariant(prover *p, const cil_field *field)
{
    return field && invariant_about(p, field);
}

/* Whether a bound between the two says more than their ranges do. */
static bool are_related(const invariant *of, uint32_t i, uint32_t k)
{
    return of->most[i][k] < MIN((wide)of->most[i][0] + of->most[0][k], LARGEST_MARGIN) ||
           of->most[k][i] < MIN((wide)of->most[k][0] + of->most[0][i], LARGEST_MARGIN);
}

void assume_invariant(activation *a, symbol owner, const cil_field *field)
{
    const invariant *known = invariant_about(a->p, field);
    const value *object = value_at(a, owner);
    if (!known || object->is_fresh || object->is_unseen || a->s.is_unsettled)
        return;
    symbol numbers[MOST_INVARIANT_FIELDS] = {0};
    uint32_t own = place_of(known, field);
    for (uint32_t i = 1; i < known->count; i++)
        if (a->p->sought || i == own || are_related(known, i, own))
            numbers[i] = read_field(a, owner, field_at(known, field->owner, i));
    for (uint32_t i = 0; i < known->count; i++)
        for (uint32_t k = 0; k < known->count; k++)
            if (known->most[i][k] != NO_BOUND && (numbers[i] || !i) && (numbers[k] || !k))
                a->has_ended |= !scene_assume(&a->s, numbers[i], numbers[k], known->most[i][k]);
}

/* A bound that keeps growing goes on by the steps that an index or a count needs. */
static void widen_bound(invariant *of, uint32_t i, uint32_t k, wide most)
{
    if (most <= of->most[i][k] && of->has_instance)
        return;
    if (++of->widenings[i][k] > MOST_EXACT_WIDENINGS)
        most = most <= -1 ? -1 : most <= 1 ? most : NO_BOUND;
    of->most[i][k] = most < INT32_MAX ? (int64_t)MAX(most, INT32_MIN) : NO_BOUND;
    of->has_grown = true;
}

/* A field without a link may hold anything. */
static void cover_object(activation *a, symbol object)
{
    invariant *sought = a->p->sought;
    symbol numbers[MOST_INVARIANT_FIELDS] = {0};
    vec_each (link, &a->s.links)
        if (link->owner == object && link->field && place_of(sought, link->field))
            numbers[place_of(sought, link->field)] = link->content;
    for (uint32_t i = 1; i < sought->count; i++)
        scene_tighten_range(&a->s, numbers[i]);
    for (uint32_t i = 0; i < sought->count; i++)
        for (uint32_t k = 0; k < sought->count; k++)
            if (i != k)
                widen_bound(sought, i, k,
                            (i && !numbers[i]) || (k && !numbers[k])
                                ? NO_BOUND
                                : scene_most(&a->s, numbers[i], numbers[k]));
    sought->has_instance = true;
}

static void settle(activation *a)
{
    for (symbol i = 1; a->s.is_unsettled && i < a->s.values.count; i++) {
        if (value_at(a, i)->is_unsettled && a->p->sought)
            cover_object(a, i);
        value_at(a, i)->is_unsettled = false;
    }
    a->s.is_unsettled = false;
}

/* Only the symbols of the start are sure to outlast a join. */
void unsettle(activation *a, symbol owner)
{
    if (value_at(a, owner)->is_unseen)
        return;
    a->s.is_unsettled = value_at(a, owner)->is_unsettled = true;
    if (a->p->sought && (a->at.operation != OP_STFLD || !is_callers_cell(a, owner)))
        settle(a);
}

void make_unseen(prover *p, scene *s, symbol object)
{
    value_of(s, object)->is_unseen = true;
    for (uint32_t i = 1; i < p->sought->count; i++) {
        const cil_field *field = field_at(p->sought, value_of(s, object)->type, i);
        symbol zero = any_value(p, s, field->type, MADE_NULL);
        value_of(s, zero)->low = value_of(s, zero)->high = 0;
        scene_link(s, object, field, zero);
    }
}

static symbol operand_at(const activation *a, uint32_t depth)
{
    const symbol_list *slots = &a->s.slots;
    return slots->count > a->first_operand + depth ? slots->items[slots->count - 1 - depth] : 0;
}

/* Whether the instruction can neither throw nor run other code, unless by a null. */
static bool is_quiet(const cil_instruction *at)
{
    cil_operation operation = at->operation;
    if (operation >= OP_ADD && operation <= OP_CONV)
        return operation != OP_DIV && operation != OP_REM && !(at->flags & OP_CHECKED);
    return (operation >= OP_NOP && operation <= OP_POP) ||
           (operation >= OP_COMPARE && operation <= OP_SWITCH) || operation == OP_LDFLD ||
           operation == OP_STFLD || operation == OP_LDLEN;
}

static bool may_meet_null_or_alias(const activation *a)
{
    cil_operation operation = a->at.operation;
    const value *object = value_at(a, operand_at(a, operation == OP_STFLD));
    if (operation == OP_LDLEN)
        return object->origin != NEVER_NULL;
    return (operation == OP_LDFLD || operation == OP_STFLD) && !object->is_unsettled;
}

void show_object(activation *a, symbol object)
{
    if (!value_at(a, object)->is_unseen)
        return;
    cover_object(a, object);
    value_at(a, object)->is_unseen = false;
}

/* The constructor of `object` does nothing, and another of the same class is examined by itself. */
static void show_operands(activation *a)
{
    cil_operation operation = a->at.operation;
    const cil_method *callee =
        cil_is_call(operation)
            ? cil_resolve_method(a->world, &a->method->scope, (uint32_t)a->at.operand)
            : NULL;
    uint32_t count = cil_stack_effect(operation, callee).taken;
    bool is_chained =
        operation == OP_CALL && strcmp(callee->name, ".ctor") == 0 &&
        (callee->owner->element == ELEMENT_OBJECT || callee->owner == a->method->owner);
    bool spares_first =
        is_chained || operation == OP_DUP || (operation >= OP_LDFLD && operation <= OP_STFLD);
    for (uint32_t i = 0; i + spares_first < count; i++)
        show_object(a, operand_at(a, i));
    if (is_chained && callee->owner == a->method->owner && count)
        value_at(a, operand_at(a, count - 1))->is_unseen = false;
    for (uint32_t i = 0; operation == OP_RET && i < a->first_variable; i++)
        show_object(a, a->s.slots.items[i]);
    if (operation == OP_RET && is_in_invariant(a->p, value_at(a, operand_at(a, 0))->field))
        give_up(a->p, "a ref to a field is returned");
}

void keep_to_invariants(activation *a)
{
    if (!is_quiet(&a->at) || (a->p->sought && may_meet_null_or_alias(a)))
        settle(a);
    if (a->p->sought)
        show_operands(a);
}
