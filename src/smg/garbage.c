/* A mark-and-sweep collector. A block leaks unless every heap that the state stands for reaches
 * it. If only the nodes of a list point to a block, and the list may be empty, then the block is
 * not surely reached. Where that matters, the state forks on whether the list is empty. */
#include "smg/garbage.h"

#include "smg/anchors.h"
#include "smg/segment.h"

enum { FROM_FIRST = 1, FROM_LAST = 2 };
enum { NEAR_OBJECTS = 24, NEAR_VALUES = 64, NEAR_SPANS = 8, SPANS_FOR_ONE_STEP = 32 };

typedef struct marking {
    const state *state;
    uint8_t *marks;
    bool is_sure; /* follow only what every concrete heap has */
    term_list pending;
    object_id first_block; /* the lowest id among the newly marked blocks that may leak */
    /* What to split on: a segment that may be empty, or the condition that a span is not. */
    object_id undecided_segment;
    term undecided_condition;
} marking;

static void follow(marking *m, term t)
{
    const term_node *node = term_at(m->state->terms, t);
    if (!(node->flags & TERM_HAS_BASE))
        return;
    if (node->op == TERM_BASE)
        vec_push(&m->pending, t);
    else
        term_collect(m->state->terms, t, TERM_HAS_BASE, NULL, &m->pending);
}

/* Whether the nest points to a block outside it that is not yet known to be reachable. */
static bool holds_unmarked(const marking *m, object_id root)
{
    const state *s = m->state;
    term_list bases = {0};
    for (object_id id = 1; id < s->objects.count; id++) {
        const object *o = state_object(s, id);
        if (!o || !state_is_within(s, id, root))
            continue;
        vec_each (part, &o->spans)
            term_collect(s->terms, part->value, TERM_HAS_BASE, NULL, &bases);
        term_collect(s->terms, o->exit, TERM_HAS_BASE, NULL, &bases);
        term_collect(s->terms, o->back, TERM_HAS_BASE, NULL, &bases);
    }
    bool holds = false;
    vec_each (base, &bases) {
        object_id id = term_at(s->terms, *base)->object;
        holds |= !is_static(id) && !state_object(s, id)->owner && !m->marks[id];
    }
    vec_free(&bases);
    return holds;
}

static void follow_contents(marking *m, const object *o)
{
    const state *s = m->state;
    s->world->work += o->spans.count / SPANS_FOR_ONE_STEP;
    for (uint32_t i = 0; i < o->spans.count; i++) {
        const span *part = &o->spans.items[i];
        if (!term_has(s->terms, part->value, TERM_HAS_BASE))
            continue;
        if (m->is_sure && part->kind != SPAN_VALUE &&
            state_decide(s, term_less(s->terms, part->start, span_end(o, i), true)) != ANSWER_YES) {
            if (part->kind == SPAN_ELEMENTS)
                m->marks[term_at(s->terms, part->value)->object] |= FROM_FIRST;
            continue;
        }
        follow(m, part->value);
    }
}

static bool may_leak(const object *o)
{
    return o && object_is_live_block(o) && o->kind != OBJECT_ELEMENT &&
           !(o->flags & (OBJECT_KEPT | OBJECT_NEVER_LEAKS));
}

static void drain(marking *m)
{
    const state *s = m->state;
    while (m->pending.count) {
        const term_node *base = term_at(s->terms, vec_pop(&m->pending));
        if (is_static(base->object))
            continue;
        const object *o = state_object(s, base->object);
        uint8_t end = base->target == TARGET_LAST ? FROM_LAST : FROM_FIRST;
        if (m->marks[base->object] & end)
            continue;
        if (m->is_sure && o->kind == OBJECT_SEGMENT && segment_may_be_empty(s, o)) {
            m->marks[base->object] |= end;
            follow(m, end == FROM_FIRST ? o->exit : o->back);
            continue;
        }
        if (!m->marks[base->object] && may_leak(o) &&
            (!m->first_block || base->object < m->first_block))
            m->first_block = base->object;
        m->marks[base->object] = FROM_FIRST | FROM_LAST;
        follow(m, o->exit);
        follow(m, o->back);
        follow_contents(m, o);
        s->world->work++;
    }
}

static object_id mark_blocks(const state *s, term from, uint8_t *marks)
{
    marking m = {.state = s, .marks = marks};
    follow(&m, from);
    drain(&m);
    vec_free(&m.pending);
    return m.first_block;
}

void mark_reachable(const state *s, term from, uint8_t *marks)
{
    mark_blocks(s, from, marks);
}

void mark_from_globals(const state *s, uint8_t *marks)
{
    marking m = {.state = s, .marks = marks};
    vec_each (global, &s->globals)
        follow_contents(&m, state_object(s, global->id));
    drain(&m);
    vec_free(&m.pending);
}

void mark_from_variables(const state *s, uint8_t *marks)
{
    vec_each (value, &s->values)
        mark_reachable(s, *value, marks);
    vec_each (local, &s->locals)
        mark_reachable(s, *local, marks);
    mark_from_globals(s, marks);
}

static bool is_kept(const state *s, const object *o)
{
    return o && !o->owner && !(o->flags & OBJECT_DEAD) &&
           (o->flags & OBJECT_KEPT ||
            (o->storage == STORAGE_ON_DEMAND && !s->world->program->outside_frees_nothing));
}

static void mark_from_roots(marking *m, bool includes_kept)
{
    const state *s = m->state;
    vec_each (value, &s->values)
        follow(m, *value);
    vec_each (local, &s->locals)
        follow(m, *local);
    vec_each (global, &s->globals)
        follow_contents(m, state_object(s, global->id));
    for (object_id id = 1; includes_kept && id < s->objects.count; id++)
        if (is_kept(s, state_object(s, id)))
            follow(m, state_base(s, id, TARGET_FIRST));
    drain(m);
    vec_free(&m->pending);
}

static void find_undecided_span(marking *m, const object *o)
{
    const state *s = m->state;
    for (uint32_t i = 0; i < o->spans.count; i++) {
        const span *part = &o->spans.items[i];
        if (part->kind == SPAN_VALUE || !term_has(s->terms, part->value, TERM_HAS_BASE))
            continue;
        term has_bytes = term_less(s->terms, part->start, span_end(o, i), true);
        if (state_decide(s, has_bytes) == ANSWER_MAYBE &&
            (part->kind == SPAN_FILL || holds_unmarked(m, term_at(s->terms, part->value)->object)))
            m->undecided_condition = has_bytes;
    }
}

static void find_undecided(marking *m)
{
    const state *s = m->state;
    vec_each (global, &s->globals)
        find_undecided_span(m, state_object(s, global->id));
    for (object_id id = 1; id < s->objects.count; id++) {
        const object *o = state_object(s, id);
        if (!o || o->owner || !m->marks[id])
            continue;
        if (o->kind == OBJECT_REGION)
            find_undecided_span(m, o);
        else if (o->kind == OBJECT_SEGMENT && segment_may_be_empty(s, o) && holds_unmarked(m, id))
            m->undecided_segment = id;
    }
}

static void add_leak(const state *s, object_id id, drop lost, leak_list *leaks)
{
    const object *o = state_object(s, id);
    if (o->storage == STORAGE_ON_DEMAND)
        vec_push(leaks, (leak){.drop = lost});
    else
        vec_push(leaks, (leak){lost, o->allocated, o->size, o->flags & OBJECT_MAY_BE_KEPT});
}

/* If some block is reachable only in some cases, forks on one of them and returns true. */
static bool split_on_emptiness(state *s, const uint8_t *reached, leak_list *leaks)
{
    marking sure = {.state = s, .marks = allocate_zeroed(s->objects.count, 1), .is_sure = true};
    mark_from_roots(&sure, true);
    object_id unsure = 0;
    for (object_id id = 1; id < s->objects.count; id++)
        if (reached[id] && !sure.marks[id] && may_leak(state_object(s, id)) &&
            !state_object(s, id)->owner)
            unsure = id;
    if (unsure)
        find_undecided(&sure);
    free(sure.marks);
    if (sure.undecided_segment)
        segment_split_empty(s, sure.undecided_segment);
    else if (sure.undecided_condition)
        state_choose(s, sure.undecided_condition);
    else if (unsure)
        add_leak(s, unsure, (drop){0}, leaks);
    return sure.undecided_segment || sure.undecided_condition;
}

/* What only unreachable outside memory holds is kept by that memory for good. */
static void hand_over(state *s, uint8_t *reached, uint8_t *held)
{
    for (object_id id = 1; id < s->objects.count; id++)
        if (!reached[id] && is_kept(s, state_object(s, id)))
            mark_reachable(s, state_base(s, id, TARGET_FIRST), held);
    for (object_id id = 1; id < s->objects.count; id++)
        if (held[id] && reached[id] && may_leak(state_object(s, id)))
            state_writable(s, id)->flags |= OBJECT_KEPT;
}

/* Garbage never changes, so the newest drop of a pointer into it is what lost that part. */
static void blame(state *s, uint8_t *explained, object_id id, drop lost, leak_list *leaks)
{
    if (id >= s->objects.count || !state_object(s, id) || explained[id])
        return;
    object_id first = mark_blocks(s, state_base(s, id, TARGET_FIRST), explained);
    if (first)
        add_leak(s, may_leak(state_object(s, id)) ? id : first, lost, leaks);
}

static void reverse_leaks(leak_list *leaks)
{
    for (uint32_t i = 0, j = leaks->count; i + 1 < j; i++) {
        leak late = leaks->items[--j];
        leaks->items[j] = leaks->items[i];
        leaks->items[i] = late;
    }
}

typedef struct neighbourhood {
    object_id objects[NEAR_OBJECTS];
    uint32_t count;
} neighbourhood;

static bool is_near(const neighbourhood *n, object_id id)
{
    for (uint32_t i = 0; i < n->count; i++)
        if (n->objects[i] == id)
            return true;
    return false;
}

static void add_near(const state *s, neighbourhood *n, term value)
{
    address a;
    if (n->count < NEAR_OBJECTS && term_address(s->terms, value, &a) &&
        state_object(s, a.object)->kind == OBJECT_REGION && !is_near(n, a.object))
        n->objects[n->count++] = a.object;
}

void settle_drops(state *s)
{
    if (s->has_anchors)
        anchor_drops(s);
    if (s->has_anchors && !s->drops.count)
        return;
    /* What follows forgets drops without giving their blocks anchors. */
    s->has_anchors = false;
    neighbourhood n = {.count = 0};
    for (uint32_t i = 1; i <= MIN(s->values.count, NEAR_VALUES); i++)
        add_near(s, &n, s->values.items[s->values.count - i]);
    for (uint32_t i = 1; i <= MIN(s->locals.count, NEAR_SPANS); i++)
        add_near(s, &n, s->locals.items[s->locals.count - i]);
    for (uint32_t i = 0; i < n.count; i++) {
        const object *o = state_object(s, n.objects[i]);
        for (uint32_t k = 0; k < MIN(o->spans.count, NEAR_SPANS); k++)
            if (o->spans.items[k].kind == SPAN_VALUE)
                add_near(s, &n, o->spans.items[k].value);
    }
    uint32_t kept = 0;
    vec_each (lost, &s->drops)
        if (!is_near(&n, lost->object))
            s->drops.items[kept++] = *lost;
    s->drops.count = kept;
    s->world->work += n.count;
}

void collect_garbage(state *s, leak_list *leaks)
{
    uint8_t *reached = NULL;
    do {
        free(reached);
        if (!s->is_exact)
            segments_update(s);
        reached = allocate_zeroed(s->objects.count, 2);
        if (!s->is_impossible)
            mark_from_roots(&(marking){.state = s, .marks = reached}, false);
    } while (!s->is_exact && !state_is_over(s) && split_on_emptiness(s, reached, leaks));
    uint32_t count = s->is_impossible ? 0 : s->objects.count;
    uint8_t *explained = reached + count;
    bool has_garbage = false;
    for (object_id id = 1; id < count; id++)
        has_garbage |= state_object(s, id) && !reached[id];
    if (has_garbage)
        hand_over(s, reached, explained);
    bool has_leak = false;
    for (object_id id = 1; has_garbage && id < count; id++) {
        explained[id] |= reached[id];
        has_leak |= !explained[id] && may_leak(state_object(s, id));
    }
    for (uint32_t i = s->drops.count; has_leak && i-- > 0;)
        blame(s, explained, s->drops.items[i].object, s->drops.items[i], leaks);
    for (object_id id = 1; has_leak && id < count; id++)
        if (may_leak(state_object(s, id)))
            blame(s, explained, id, (drop){0}, leaks);
    for (object_id id = 1; has_garbage && id < count; id++)
        if (!reached[id])
            state_remove(s, id);
    reverse_leaks(leaks);
    s->has_anchors &= !s->drops.count;
    s->drops.count = s->dead_drop_count = 0;
    s->next_gap = 1;
    s->world->work += count / 4;
    free(reached);
}
