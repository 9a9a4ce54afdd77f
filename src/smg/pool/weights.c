/* Weights; see smg/pool/tallies.h. A text has a cursor, which follows loads that read it from its
 * start on, and the sum of the weights before that cursor. A load that starts again leaves both
 * behind as a mark. No weight is negative, so the sum stays below the mark's until the cursor
 * passes it. A store behind the cursor leaves this pass as it is, but it can then be no mark for
 * the next. Any other store ends all this.
 *
 * The table comes from a loop like `size += is_plain(*p) ? 1 : 3`: each path through a round tells
 * by how much `size` has grown, and which values the byte can have. */
#include "smg/pool/tallies.h"

#include "smg/access.h"

/* The flags are 1 only if the byte before the cursor, or the mark, is 0. */
enum { CURSOR, SUM, HAS_ENDED, MARK, SUM_AT_MARK, MARK_IS_END, WEIGHT_GHOSTS };
enum { OBSERVED_LIMIT = 32 };

static uint32_t find(pool *p, const state *s, object_id id, uint32_t which)
{
    return ghost_find(s, id, pool_topic(p, TOPIC_FIRST_WEIGHT + which));
}

static unsigned choose_weight(const weights *table, state *s, term byte)
{
    for (unsigned last = 0; last + 1 < BYTE_VALUES; last++)
        if (table->of[last] != table->of[last + 1] &&
            state_choose(s,
                         term_less_equal(s->terms, byte, term_constant(s->terms, last, 8), false)))
            return table->of[last];
    return table->of[BYTE_VALUES - 1];
}

static void advance(pool *p, state *s, place at, term byte, term ghosts[WEIGHT_GHOSTS])
{
    terms *table = s->terms;
    unsigned weight = choose_weight(&p->tallies->table, s, byte);
    ghosts[CURSOR] = term_add_constant(table, at.offset, 1);
    ghosts[SUM] = term_add_constant(table, ghosts[SUM], weight);
    if (state_choose(s, term_less_equal(table, ghosts[CURSOR], ghosts[MARK], true)))
        state_assume(s, term_less_equal(table, ghosts[SUM], ghosts[SUM_AT_MARK], true));
    term is_zero = term_equals_constant(table, byte, 0);
    if (state_knows_equal(s, ghosts[MARK_IS_END], state_number(s, 1)) &&
        state_choose(s, term_equal(table, ghosts[CURSOR], ghosts[MARK])))
        state_assume(s, is_zero);
    ghosts[HAS_ENDED] = state_number(s, state_choose(s, is_zero));
    for (uint32_t i = 0; i < WEIGHT_GHOSTS; i++)
        change_later(p->tallies, find(p, s, at.object, i), ghosts[i]);
}

/* In a longer text, a sum might wrap around. */
static bool is_short(const state *s, const object *text)
{
    return facts_term_bounds(s->facts, text->size, true).high <=
           (wide)bit_mask(s->world->width - 1) / BYTE_VALUES;
}

static void read_ghosts(pool *p, const state *s, object_id id, term ghosts[WEIGHT_GHOSTS])
{
    for (uint32_t i = 0; i < WEIGHT_GHOSTS; i++)
        ghosts[i] = ghost_at(s, find(p, s, id, i)).value;
}

static void assume_sums(pool *p, state *s, object_id id)
{
    const object *text = state_object(s, id);
    term ghosts[WEIGHT_GHOSTS];
    if (text->flags & OBJECT_DEAD || !is_short(s, text))
        return;
    read_ghosts(p, s, id, ghosts);
    unsigned heaviest = 1;
    for (unsigned value = 0; value < BYTE_VALUES; value++)
        heaviest = MAX(heaviest, p->tallies->table.of[value]);
    int64_t size = (int64_t)facts_term_bounds(s->facts, text->size, true).high;
    for (uint32_t i = 0; i < WEIGHT_GHOSTS; i++)
        assume_lead(s, ghosts[i],
                    &(lead){LEAD_NUMBER, 0, 0, i % MARK == SUM ? size * heaviest : size});
    if (state_knows_at_most(s, ghosts[CURSOR], ghosts[MARK]))
        state_assume(s, term_less_equal(s->terms, ghosts[SUM], ghosts[SUM_AT_MARK], true));
}

void assume_weights(pool *p, state *s)
{
    for (uint32_t i = 0; i < ghost_count(s); i++)
        if (ghost_topic(s, i) == TOPIC_FIRST_WEIGHT)
            assume_sums(p, s, ghost_object(s, i));
}

/* Within one round, a second load of the first byte is no new pass. */
static void follow_load(pool *p, state *s, place at, term byte, bool is_first_in_round)
{
    term ghosts[WEIGHT_GHOSTS];
    for (uint32_t i = 0; i < WEIGHT_GHOSTS; i++)
        if (find(p, s, at.object, i) == ghost_count(s))
            ghost_add(s, (ghost){state_base(s, at.object, TARGET_FIRST),
                                 pool_topic(p, TOPIC_FIRST_WEIGHT + i), s->world->zero});
    read_ghosts(p, s, at.object, ghosts);
    if (state_knows_equal(s, at.offset, ghosts[CURSOR])) {
        advance(p, s, at, byte, ghosts);
    } else if (state_knows_equal(s, at.offset, s->world->zero) &&
               (is_first_in_round || !state_knows_equal(s, ghosts[CURSOR], state_number(s, 1)))) {
        bool is_mark = ghost_find(s, at.object, pool_topic(p, TOPIC_REWRITTEN)) == ghost_count(s);
        for (uint32_t i = CURSOR; i < MARK; i++) {
            ghosts[MARK + i] = is_mark ? ghosts[i] : s->world->zero;
            ghosts[i] = s->world->zero;
        }
        advance(p, s, at, byte, ghosts);
    }
}

bool weights_bear_store(pool *p, state *s, place at, unsigned size)
{
    uint32_t cursor = find(p, s, at.object, CURSOR);
    term rewritten = pool_topic(p, TOPIC_REWRITTEN);
    if (cursor == ghost_count(s))
        return true;
    if (!state_knows_at_most(s, term_add_constant(s->terms, at.offset, size),
                             ghost_at(s, cursor).value))
        return false;
    if (ghost_find(s, at.object, rewritten) == ghost_count(s))
        ghost_add(s, (ghost){ghost_at(s, cursor).base, rewritten, s->world->zero});
    return true;
}

void weigh_byte(pool *p, state *s, place at)
{
    const object *o = state_object(s, at.object);
    const weights *table = &p->tallies->table;
    if (o->flags || !is_short(s, o) || (table->head && table->array != array_key(s, at.object)))
        return;
    term byte = memory_read(s, at, 1);
    if (state_is_over(s))
        return;
    term topic = pool_topic(p, TOPIC_BYTE);
    uint32_t index = ghost_find(s, at.object, topic);
    if (index == ghost_count(s))
        ghost_add(s, (ghost){state_base(s, at.object, TARGET_FIRST), topic, s->world->zero});
    bool is_first_in_round = ghost_at(s, index).value == s->world->zero;
    if (table->head)
        follow_load(p, s, at, byte, is_first_in_round);
    if (is_first_in_round)
        change_later(p->tallies, index, byte);
}

static weights *observed_for(tallies *t, const ir_instruction *head, uint32_t index, uint64_t array)
{
    vec_each (known, &t->observed)
        if (known->head == head && known->index == index && known->array == array)
            return known;
    if (t->observed.count == OBSERVED_LIMIT)
        return NULL;
    vec_push(&t->observed, (weights){.head = head, .index = index, .array = array});
    return &vec_last(&t->observed);
}

static void observe_growth(tallies *t, const state *before, const state *s, uint32_t read)
{
    const frame *old = &vec_last(&before->frames), *new = &vec_last(&s->frames);
    term byte = ghost_at(s, read).value;
    for (uint32_t i = 0; i < new->at->function->register_count; i++) {
        term sides[] = {before->values.items[old->first_value + i],
                        s->values.items[new->first_value + i]};
        if (!sides[0] || !sides[1] || sides[0] == sides[1] ||
            term_width(s->terms, sides[0]) != term_width(s->terms, sides[1]))
            continue;
        const term_node *growth = term_at(s->terms, term_subtract(s->terms, sides[1], sides[0]));
        weights *table = growth->op == TERM_CONSTANT && growth->value < BYTE_VALUES
                             ? observed_for(t, new->at, i, array_key(s, ghost_object(s, read)))
                             : NULL;
        for (unsigned value = 0; table && value < BYTE_VALUES; value++)
            if (!table->is_seen[value] &&
                state_decide(s, term_equals_constant(s->terms, byte, value)) != ANSWER_NO) {
                table->of[value] = (uint8_t)growth->value;
                table->is_seen[value] = true;
            }
    }
}

void observe_round(pool *p, const state *before, state *s)
{
    bool is_round = !p->tallies->table.head && before && before->frames.count == s->frames.count &&
                    vec_last(&before->frames).at == vec_last(&s->frames).at;
    for (uint32_t i = ghost_count(s); i-- > 0;) {
        if (ghost_topic(s, i) != TOPIC_BYTE)
            continue;
        if (is_round && term_width(s->terms, ghost_at(s, i).value) == 8)
            observe_growth(p->tallies, before, s, i);
        ghost_remove(s, i);
    }
}

bool adopt_weights(tallies *t)
{
    vec_each (table, &t->observed) {
        for (unsigned value = 2; !t->table.head && value < BYTE_VALUES; value++) {
            if (table->of[value] != table->of[1]) {
                t->table = *table;
                return true;
            }
        }
    }
    return false;
}
