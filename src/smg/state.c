/* Makes, clones and frees states, and keeps their tables of objects. A clone shares every object
 * with its original, so a fork costs one pointer for each; state_writable copies an object that
 * is shared. */
#include "smg/state.h"

#include "base/bisect.h"

/* Gaps among fewer ids than this cost nothing. */
enum { DENSE_OBJECTS = 64 };

state *state_new(world *w, bool is_exact)
{
    state *s = allocate_zeroed(1, sizeof *s);
    *s = (state){.world = w, .terms = &w->terms, .is_exact = is_exact, .lineage = ++w->lineages};
    s->facts = facts_new(&w->terms);
    vec_push(&s->objects, NULL);
    return s;
}

state *state_clone(const state *s)
{
    state *copy = duplicate(s, sizeof *s);
    vec_unshare(&copy->frames);
    vec_unshare(&copy->values);
    vec_unshare(&copy->locals);
    vec_unshare(&copy->objects);
    vec_unshare(&copy->globals);
    vec_unshare(&copy->decided);
    vec_unshare(&copy->drops);
    vec_each (o, &copy->objects)
        if (*o)
            (*o)->references++;
    vec_each (global, &copy->globals)
        global->object->references++;
    facts_share(copy->facts);
    history_share(copy->conditions);
    history_share(copy->events);
    s->world->work += 4 + (s->objects.count + s->values.count / 8) / 8;
    return copy;
}

void state_free(state *s)
{
    if (!s)
        return;
    vec_each (o, &s->objects)
        object_release(*o);
    vec_each (global, &s->globals)
        object_release(global->object);
    vec_free(&s->frames);
    vec_free(&s->values);
    vec_free(&s->locals);
    vec_free(&s->objects);
    vec_free(&s->globals);
    vec_free(&s->decided);
    vec_free(&s->drops);
    facts_release(s->facts);
    history_release(s->conditions);
    history_release(s->events);
    free(s);
}

void state_become(state *s, state *other)
{
    state old = *s;
    *s = *other;
    *other = old;
    state_free(other);
}

static uint32_t global_position(const state *s, object_id id)
{
    return FIRST_INDEX(i, s->globals.count, s->globals.items[i].id >= id);
}

const object *state_static(const state *s, object_id id)
{
    uint32_t at = global_position(s, id);
    if (at < s->globals.count && s->globals.items[at].id == id)
        return s->globals.items[at].object;
    return world_initial_object(s->world, id);
}

object *state_writable(state *s, object_id id)
{
    object **place = NULL;
    if (is_static(id)) {
        uint32_t at = global_position(s, id);
        if (at == s->globals.count || s->globals.items[at].id != id)
            vec_insert(&s->globals, at,
                       (changed_global){id, object_copy(world_initial_object(s->world, id))});
        place = &s->globals.items[at].object;
    } else {
        place = &s->objects.items[id];
    }
    if ((*place)->references > 1) {
        (*place)->references--;
        s->world->work += (*place)->spans.count / 32;
        *place = object_copy(*place);
    }
    return *place;
}

object_id state_add(state *s, object *o)
{
    vec_push(&s->objects, o);
    return s->objects.count - 1;
}

object_id state_add_in_gap(state *s, object *o)
{
    while (s->next_gap && s->next_gap < s->objects.count && s->objects.items[s->next_gap])
        s->next_gap++;
    if (!s->next_gap || s->next_gap >= s->objects.count || s->names_addresses ||
        s->objects.count < DENSE_OBJECTS)
        return state_add(s, o);
    s->objects.items[s->next_gap] = o;
    return s->next_gap;
}

void state_set_global(state *s, object_id id, object *o)
{
    uint32_t at = global_position(s, id);
    if (at == s->globals.count || s->globals.items[at].id != id)
        vec_insert(&s->globals, at, (changed_global){id, NULL});
    object_release(s->globals.items[at].object);
    s->globals.items[at].object = o;
}

void state_remove(state *s, object_id id)
{
    object_release(s->objects.items[id]);
    s->objects.items[id] = NULL;
}

/* An empty segment's address is some other value, so its base claims no alignment. */
term object_base(const world *w, const object *o, object_id id, target target)
{
    return term_base((terms *)&w->terms, id, target, o->kind == OBJECT_REGION ? o->alignment : 0,
                     w->width);
}

term state_base(const state *s, object_id id, target target)
{
    return object_base(s->world, state_object(s, id), id, target);
}

term state_symbol(state *s, unsigned width, unsigned flags)
{
    flags &= s->is_exact ? ~0U : ~(unsigned)TERM_GUESS;
    s->world->has_guesses |= (flags & TERM_GUESS) != 0;
    return term_symbol(s->terms, s->symbol_count++, 0, width, flags & TERM_ORIGIN_FLAGS);
}

term state_number(const state *s, int64_t value)
{
    return value ? term_constant(s->terms, (uint64_t)value, s->world->width) : s->world->zero;
}

bool state_is_within(const state *s, object_id id, object_id outer)
{
    while (id && id != outer)
        id = is_static(id) ? 0 : s->objects.items[id]->owner;
    return id == outer;
}
