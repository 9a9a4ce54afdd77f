/* Forgets which freed block a stale field points to. Nodes that each point to a freed neighbour
 * of their own would otherwise never look alike. The field becomes a number that is not 0, so a
 * later use of it is still an alarm. */
#include "smg/fold/fold.h"

typedef struct forgetter {
    state *state;
    map numbers; /* by address, so that equal pointers stay equal */
} forgetter;

static term number_if_dangling(void *context, term value)
{
    forgetter *f = context;
    state *s = f->state;
    address a;
    if (!term_address(s->terms, value, &a) || !(state_object(s, a.object)->flags & OBJECT_DEAD))
        return value;
    uint64_t *number = map_slot(&f->numbers, value);
    if (!*number) {
        *number = state_symbol(s, s->world->width, 0);
        facts_assume(&s->facts, term_less(s->terms, s->world->zero, (term)*number, false));
    }
    return (term)*number;
}

void forget_dangling(state *s)
{
    bool has_dead = false;
    each_object (o, s)
        has_dead |= o->flags & OBJECT_DEAD;
    forgetter f = {.state = s};
    for (object_id id = 1; id < s->objects.count && has_dead; id++)
        if (state_object(s, id) && state_object(s, id)->storage != STORAGE_STACK)
            state_update_terms(s, id, number_if_dangling, &f);
    map_free(&f.numbers);
}
