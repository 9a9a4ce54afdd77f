/* A confirmed finding has a witness, which gives each term a value. An alarm and the picture of an
 * invariant have none, and can name only constants. */
#include "explain/values.h"

int64_t signed_in(const state *s, model *witness, term t)
{
    return signed_value(model_evaluate(s->terms, witness, t), term_width(s->terms, t));
}

bool find_number(const state *s, model *witness, term t, int64_t *value)
{
    if (!t || (!witness && !term_is_constant(s->terms, t)))
        return false;
    *value = witness ? signed_in(s, witness, t) : term_signed(s->terms, t);
    return true;
}

double real_from_bits(uint64_t bits, unsigned width)
{
    union {
        uint64_t bits;
        float single;
        double twice;
    } real = {bits};
    return width == 32 ? real.single : real.twice;
}

const object *object_in(const state *s, object_id id)
{
    return is_static(id) || id < s->objects.count ? state_object(s, id) : NULL;
}

const ir_global *global_of(const state *s, object_id id)
{
    return is_static(id) && id < FIRST_FUNCTION
               ? s->world->program->globals.items[id - FIRST_GLOBAL]
               : NULL;
}
