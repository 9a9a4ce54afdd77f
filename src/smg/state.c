/* Makes, clones and frees states, and keeps their tables of objects. A clone shares its table
 * and every object with its original; state_writable copies an object that is shared. */
#include "smg/state.h"

#include "base/bisect.h"

/* Gaps among fewer ids than this cost nothing. */
enum { DENSE_OBJECTS = 64 };
/* What a fork makes its two states copy later does not grow beyond this many objects. */
enum { COPIED_OBJECTS = 256 };

state *state_new(world *w, bool is_exact)
{
    state *s = allocate_zeroed(1, sizeof *s);
    *s = (state){.world = w, .terms = &w->terms, .is_exact = is_exact, .lineage = ++w->lineages};
    s->facts = facts_new(&w->terms);
    object_table_grow(&s->objects, 1);
    return s;
}

state *state_clone(const state *s)
{
    state *copy = duplicate(s, sizeof *s);
    vec_unshare(&copy->frames);
    vec_unshare(&copy->values);
    vec_unshare(&copy->locals);
    object_table_share(&copy->objects);
    vec_unshare(&copy->globals);
    vec_unshare(&copy->decided);
    vec_unshare(&copy->drops);
    vec_each (global, &copy->globals)
        global->object->references++;
    facts_share(copy->facts);
    history_share(copy->conditions);
    history_share(copy->events);
    s->world->work += 4 + (MIN(s->objects.count, COPIED_OBJECTS) + s->values.count / 8) / 8;
    return copy;
}

void state_free(state *s)
{
    if (!s)
        return;
    vec_each (global, &s->globals)
        object_release(global->object);
    vec_free(&s->frames);
    vec_free(&s->values);
    vec_free(&s->locals);
    object_table_free(&s->objects);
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

/* Where the state keeps its own reference to the object, which has its spans. */
static object **own_place(state *s, object_id id)
{
    object **place = NULL;
    if (is_static(id)) {
        uint32_t at = global_position(s, id);
        if (at == s->globals.count || s->globals.items[at].id != id)
            vec_insert(&s->globals, at,
                       (changed_global){id, object_copy(world_initial_object(s->world, id))});
        place = &s->globals.items[at].object;
    } else {
        place = object_table_place(&s->objects, id);
    }
    if ((*place)->difference)
        object_fetch_spans(*place);
    return place;
}

static object *unshare(state *s, object **place)
{
    if ((*place)->references > 1) {
        (*place)->references--;
        s->world->work += (*place)->spans.count / 32;
        *place = object_copy(*place);
    }
    return *place;
}

object *state_writable(state *s, object_id id)
{
    return unshare(s, own_place(s, id));
}

object *state_splice(state *s, object_id id, uint32_t first, uint32_t end, const span *parts,
                     uint32_t count)
{
    object **place = own_place(s, id);
    object *o = *place;
    /* An old version keeps all later ones alive, so a copy now and then bounds what it costs. */
    if (s->is_read_alone && o->references > 1 && o->spans.count >= VERSIONED_SPANS &&
        o->version < o->spans.count / 4)
        return *place = object_next_version(o, first, end, parts, count);
    o = unshare(s, place);
    spans_splice(&o->spans, first, end, parts, count);
    return o;
}

object_id state_add(state *s, object *o)
{
    object_id id = s->objects.count;
    object_table_grow(&s->objects, id + 1);
    if (o)
        *object_table_place(&s->objects, id) = o;
    return id;
}

object_id state_add_in_gap(state *s, object *o)
{
    while (s->next_gap && s->next_gap < s->objects.count &&
           object_table_get(&s->objects, s->next_gap))
        s->next_gap++;
    if (!s->next_gap || s->next_gap >= s->objects.count || s->names_addresses ||
        s->objects.count < DENSE_OBJECTS)
        return state_add(s, o);
    *object_table_place(&s->objects, s->next_gap) = o;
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
    if (!object_table_get(&s->objects, id))
        return;
    object **place = object_table_place(&s->objects, id);
    object_release(*place);
    *place = NULL;
}

void state_move_object(state *s, state *to, object_id id)
{
    object **place = object_table_place(&s->objects, id);
    *object_table_place(&to->objects, id) = *place;
    *place = NULL;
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
        id = is_static(id) ? 0 : state_object(s, id)->owner;
    return id == outer;
}
