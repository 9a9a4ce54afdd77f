/* The operands and the result of the current instruction. A register holds a term, or 0 while it is
 * uninitialised. Overwriting one may lose the last pointer to a block, so each write says so. */
#include "exec/machine.h"
#include "ir/build.h"
#include "smg/guide.h"

term operand_raw(const machine *m, uint32_t index)
{
    const ir_operand *operand = &m->at->operands[index];
    const state *s = m->state;
    if (operand->kind == IR_UNINITIALISED)
        return 0;
    if (operand->kind != IR_REGISTER)
        return world_operand(s->world, operand);
    return s->values.items[vec_last(&s->frames).first_value + operand->index];
}

term operand_value(machine *m, uint32_t index)
{
    const ir_operand *operand = &m->at->operands[index];
    state *s = m->state;
    term value = operand_raw(m, index);
    if (value)
        return term_width(m->terms, value) == operand->width
                   ? value
                   : term_resize(m->terms, value, operand->width, false);
    if (operand->kind != IR_REGISTER)
        return state_unknown_value(s, operand->width, TERM_UNINITIALISED, NULL);
    value = state_unknown_value(s, operand->width, TERM_UNINITIALISED,
                                m->at->function->registers[operand->index].name);
    return s->values.items[vec_last(&s->frames).first_value + operand->index] = value;
}

term operand_word(machine *m, uint32_t index)
{
    return term_resize(m->terms, operand_value(m, index), m->state->world->width, false);
}

void learn_type(state *s, term pointer, const ir_type *type)
{
    const term_node *node = term_at(s->terms, pointer);
    if (node->op != TERM_BASE || is_static(node->object))
        return;
    const object *o = state_object(s, node->object);
    if (o->kind == OBJECT_REGION && (!o->type || o->type->size < type->size) &&
        o->storage != STORAGE_STACK && term_at(s->terms, o->size)->high >= (int64_t)type->size)
        state_writable(s, node->object)->type = type;
}

void set_register(state *s, uint32_t index, term value)
{
    const ir_type *type = vec_last(&s->frames).at->function->registers[index].type;
    if (value && type && type->kind == IR_TYPE_POINTER && type->target &&
        type->target->kind == IR_TYPE_STRUCT)
        learn_type(s, value, type->target);
    term *place = &s->values.items[vec_last(&s->frames).first_value + index];
    if (*place && *place != value)
        memory_drop(s, *place);
    *place = value;
}

void clear_dying(state *s, const ir_instruction *at)
{
    for (uint32_t i = 0; i < at->dying_count; i++)
        set_register(s, at->dying[i], 0);
}

/* Walks over terms recurse, so a term that has grown too deep gets a name. */
static term shallow(state *s, term value)
{
    const term_node *node = term_at(s->terms, value);
    /* A guide's terms serve to find other inputs, for which a hash or a checksum is of no use. */
    enum { GUIDED_DEPTH = 40, GUIDED_SUMMANDS = 8 };
    if (s->guide && (node->depth > GUIDED_DEPTH || node->count > GUIDED_SUMMANDS) &&
        !(node->flags & (TERM_HAS_BASE | TERM_UNINITIALISED)) && is_guided(s, value))
        return state_pin(s, value);
    if (node->depth < TERM_DEPTH_LIMIT)
        return value;
    if (node->flags & TERM_HAS_BASE)
        s->abandoned = "an address is computed in too many steps";
    term name = state_symbol(s, node->width, node->flags);
    history_add(&s->conditions,
                (event){.kind = EVENT_CONDITION, .terms = {term_equal(s->terms, name, value)}});
    return name;
}

void finish(state *s, term result)
{
    const ir_instruction *at = vec_last(&s->frames).at;
    if (at->result_count) {
        if (result && term_width(s->terms, result) != at->results->width)
            result = term_resize(s->terms, result, at->results->width, false);
        set_register(s, at->results->index, result ? shallow(s, result) : 0);
    }
    clear_dying(s, at);
    s->decided.count = 0;
    vec_last(&s->frames).at++;
}
