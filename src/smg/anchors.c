/* A remembered place is only a hint, and is read again each time that it is used. A level may
 * always fall, since the blocks that rest on it then still have higher ones. It rises only when all
 * are set anew. */
#include "smg/anchors.h"

enum { NEAR_VALUES = 256, LONGEST_CHAIN = 128 };

/* Levels move by one at a time from here, so they never reach 0, which stands for none. */
static const int64_t first_level = INT64_MAX / 2;

static void set_anchor(state *s, object_id id, anchor wanted)
{
    anchor known = state_object(s, id)->anchor;
    if (known.holder != wanted.holder || known.offset != wanted.offset ||
        known.level != wanted.level)
        state_splice(s, id, 0, 0, NULL, 0)->anchor = wanted;
}

static object_id target_of(const state *s, term value)
{
    address a;
    return term_address(s->terms, value, &a) && !is_static(a.object) ? a.object : 0;
}

typedef struct anchoring {
    state *state;
    uint8_t *is_met;
    VEC(object_id) met;
    term_list bases;
} anchoring;

static void meet(anchoring *a, term value, object_id holder, int64_t offset)
{
    state *s = a->state;
    a->bases.count = 0;
    term_collect(s->terms, value, TERM_HAS_BASE, NULL, &a->bases);
    vec_each (base, &a->bases) {
        object_id id = term_at(s->terms, *base)->object;
        if (is_static(id) || a->is_met[id])
            continue;
        a->is_met[id] = true;
        vec_push(&a->met, id);
        anchor wanted = state_object(s, id)->anchor;
        if (holder)
            wanted = (anchor){holder, (uint32_t)offset, wanted.level};
        if (holder && !is_static(holder))
            wanted.level = MAX(wanted.level, state_object(s, holder)->anchor.level + 1);
        wanted.level = wanted.level ? wanted.level : first_level;
        set_anchor(s, id, wanted);
    }
}

static void meet_contents(anchoring *a, object_id holder)
{
    const state *s = a->state;
    for (uint32_t i = 0; i < state_object(s, holder)->spans.count; i++) {
        span part = state_object(s, holder)->spans.items[i];
        if (term_has(s->terms, part.value, TERM_HAS_BASE))
            meet(a, part.value, holder, term_at(s->terms, part.start)->low);
    }
}

void anchor_all(state *s)
{
    anchoring a = {.state = s, .is_met = allocate_zeroed(s->objects.count, 1)};
    vec_each (global, &s->globals)
        meet_contents(&a, global->id);
    vec_each (local, &s->locals)
        meet(&a, *local, 0, 0);
    /* A cursor into a structure that is met already is then no root of it. */
    for (uint32_t value = 0, done = 0; value <= s->values.count; value++) {
        for (; done < a.met.count; done++)
            meet_contents(&a, a.met.items[done]);
        if (value < s->values.count)
            meet(&a, s->values.items[value], 0, 0);
    }
    s->has_anchors = true;
    s->world->work += a.met.count;
    free(a.is_met);
    vec_free(&a.met);
    vec_free(&a.bases);
}

/* The remembered holder if it still points to the block, else NULL. */
static const object *holder_of(const state *s, object_id id)
{
    anchor hint = state_object(s, id)->anchor;
    const object *o = hint.holder ? state_object(s, hint.holder) : NULL;
    if (!o || !o->spans.count || o->has_symbolic_start)
        return NULL;
    const span *part = &o->spans.items[object_span_at(s->terms, o, hint.offset)];
    return part->kind == SPAN_VALUE && target_of(s, part->value) == id ? o : NULL;
}

void anchor_stored(state *s, object_id holder, int64_t offset, term value)
{
    object_id id = target_of(s, value);
    /* A back link must not take the place of the link that leads to the block. */
    if (id && id != holder && !holder_of(s, id))
        set_anchor(s, id, (anchor){holder, (uint32_t)offset, state_object(s, id)->anchor.level});
}

static void set_level(state *s, object_id id, int64_t level)
{
    anchor wanted = state_object(s, id)->anchor;
    wanted.level = level;
    set_anchor(s, id, wanted);
}

/* Follows the holders up to a root, or to a block whose level is low enough, and then gives those
 * on the way levels that rise from there. Without the registers, it lowers no holder. */
static bool find_chain(state *s, object_id id, const map *in_registers)
{
    object_id chain[LONGEST_CHAIN];
    int64_t level = INT64_MAX; /* the highest that the last of the chain may have */
    for (uint32_t length = 1; length <= LONGEST_CHAIN; length++, level--) {
        const object *o = state_object(s, id);
        chain[length - 1] = id;
        level = MIN(level, o->anchor.level ? o->anchor.level : level);
        bool is_root = o->storage == STORAGE_STACK || (in_registers && map_get(in_registers, id));
        const object *holder = is_root ? NULL : holder_of(s, id);
        if (!is_root && !holder)
            return false;
        id = o->anchor.holder;
        if (is_root || is_static(id))
            level = MIN(level, first_level);
        else if (holder->anchor.level && holder->anchor.level < level)
            level = holder->anchor.level + 1;
        else if (!in_registers && holder->anchor.level)
            return false;
        else
            continue;
        s->world->work += length / 4;
        while (length)
            set_level(s, chain[--length], level++);
        return true;
    }
    return false;
}

/* A register is the last resort. It gives the lowest of levels, and the end of a list with such a
 * level could later rest on the node before it only if all of the list were lowered. */
static bool is_anchored(state *s, object_id id, const map *in_registers)
{
    return find_chain(s, id, NULL) || find_chain(s, id, in_registers);
}

/* If one drop may have left garbage, the others are needed too: they tell which part of it was lost
 * where. */
void anchor_drops(state *s)
{
    map in_registers = {0};
    for (uint32_t i = 1; i <= MIN(s->values.count, NEAR_VALUES); i++) {
        object_id id = target_of(s, s->values.items[s->values.count - i]);
        if (id)
            map_put(&in_registers, id, 1);
    }
    uint32_t kept = 0;
    bool has_chains = true;
    vec_each (lost, &s->drops) {
        const object *o = state_object(s, lost->object);
        if (!o || o->flags & OBJECT_DEAD)
            continue;
        has_chains = has_chains && is_anchored(s, lost->object, &in_registers);
        s->drops.items[kept++] = *lost;
    }
    s->dead_drop_count += s->drops.count - kept;
    s->drops.count = has_chains ? 0 : kept;
    map_free(&in_registers);
}
