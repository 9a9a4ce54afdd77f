/* The operands of a primitive that must be known: flags, element sizes, names and messages. */
#include "base/text.h"
#include "exec/primitives/primitives.h"

uint64_t constant_operand(machine *m, uint32_t index)
{
    term value = facts_simplify(m->state->facts, operand_value(m, index));
    if (term_is_constant(m->terms, value))
        return term_at(m->terms, value)->value;
    m->state->abandoned = "an argument of a primitive is not the constant that it must be";
    return 1;
}

unsigned unit_operand(machine *m, uint32_t index)
{
    uint64_t unit = constant_operand(m, index);
    if (unit == 1 || unit == 2 || unit == 4 || unit == 8)
        return (unsigned)unit;
    m->state->abandoned = "the size of an element is not 1, 2, 4 or 8";
    return 1;
}

/* Each constant is read once, and its text lives as long as the world. */
const char *string_operand(machine *m, uint32_t index)
{
    term pointer = operand_value(m, index);
    uint64_t key = (uint64_t)pointer << 32;
    const char *known = map_get_pointer(&m->executor->noted, key);
    address a;
    if (known || !term_address(m->terms, pointer, &a) || !is_static(a.object) ||
        !term_is_constant(m->terms, a.offset))
        return known ? known : "";
    const object *o = world_initial_object(m->state->world, a.object);
    text characters = {0};
    for (int64_t at = term_signed(m->terms, a.offset); at < term_signed(m->terms, o->size); at++) {
        term byte = object_peek(m->terms, o, at, 1);
        if (!byte || !term_is_constant(m->terms, byte) || term_is_zero(m->terms, byte))
            break;
        text_append(&characters, &(char){(char)term_at(m->terms, byte)->value}, 1);
    }
    known = text_finish(&characters, &m->state->world->arena);
    map_put_pointer(&m->executor->noted, key, known);
    return known;
}
