/* What happens at a loop's head. A loop such as `for (i = 0; i < 8; i++)` that does not fork is
 * simply run. Any other has its state folded and added to the head's table, and only what is new
 * there goes round again. Each call path has tables of its own, so one caller's numbers do not
 * blur another's. */
#include "search/abstract/abstract.h"

#include "ir/build.h"
#include "search/abstract/rounds.h"

/* Above the first level, a loop keeps what it saw of on-demand memory up to this many states. */
enum { OUTSIDE_PATIENCE = 6 };
enum { MOST_ROUNDS = 400, ROUND_PATIENCE = 24, EXACT_ROUND_STATES = 2, ROUNDS_BEFORE_WIDENING = 2 };
enum { OBJECT_LIMIT = 5000, TREE_WATCH_STATES = 3, TREE_NODES = 7 };

void abstract_watch_trees(abstract_search *search, const state *s)
{
    if (!search->precision.uses_trees)
        return;
    bool has_changed = observe_trees(s, search->shapes);
    /* A few nodes that branch may as well be lists with a common head. */
    uint32_t nodes = 0;
    each_object (o, s) {
        const tree_shape *shape = object_is_live_block(o) ? tree_shape_of(search->shapes, o) : NULL;
        bool is_nested =
            shape && o->owner && tree_shape_of(search->shapes, state_object(s, o->owner)) == shape;
        nodes += is_nested ? TREE_NODES / 2 : shape != NULL;
    }
    search->has_new_shapes |= search->precision.fold.trees ? has_changed : nodes >= TREE_NODES;
}

static uint32_t count_objects(const state *s)
{
    uint32_t count = 0;
    each_object (o, s)
        count++;
    return count;
}

static void store(abstract_search *search, table *states, state *s, item_kind kind, bool is_entry)
{
    if (states->live_count >= TREE_WATCH_STATES || search->precision.fold.trees)
        abstract_watch_trees(search, s);
    if (states->widens && (!search->precision.level || states->live_count >= OUTSIDE_PATIENCE) &&
        holds_outside_memory(s)) {
        tidy_state(search->analysis, &search->precision, s);
        forget_outside(s);
    }
    if (states->is_round && states->live_count < EXACT_ROUND_STATES)
        tidy_state(search->analysis, &search->precision, s);
    else
        abstract_state(search->analysis, &search->precision, s,
                       table_is_crowded(states, &search->precision));
    abstract_take_forks(search, ITEM_ARRIVE);
    if (s->objects.count > OBJECT_LIMIT && count_objects(s) > OBJECT_LIMIT)
        s->abandoned = "the heap grows here in a shape that does not fold";
    int64_t index = state_is_over(s) ? TABLE_FAILED
                                     : table_add(states, search->analysis, &search->precision, s,
                                                 is_entry && follows_cursors(&search->precision));
    if (index >= 0) {
        analysis_log_state(search->analysis, s, "arrives");
        analysis_log_state(search->analysis, states->entries.items[index].state, "stored");
    }
    if (index >= 0 && !states->entries.items[index].is_pending) {
        states->entries.items[index].is_pending = true;
        state *place = state_new(s->world, false);
        place->frames = s->frames;
        vec_unshare(&place->frames);
        worklist_push(&search->worklist, (item){kind, search->current, search->current->id, place,
                                                states, (uint32_t)index, 0});
    }
    abstract_end_path(search, s);
}

static table *table_for(abstract_search *search, uint64_t key)
{
    table *states = map_get_pointer(&search->current->loop_heads, key);
    if (!states) {
        states = allocate_zeroed(1, sizeof *states);
        states->widens = true;
        vec_push(&search->tables, states);
        map_put_pointer(&search->current->loop_heads, key, states);
    }
    return states;
}

static uint64_t place_of(const state *s)
{
    const frame *top = &vec_last(&s->frames);
    return world_path(s->world, top->caller, top->at)->id;
}

static table *table_of_all_rounds(abstract_search *search, const state *s)
{
    const ir_function *function = vec_last(&s->frames).at->function;
    if (!map_get(&search->current->loop_heads, place_of(s)))
        ++*map_slot(&search->loop_tables, function->index);
    table *states = table_for(search, place_of(s));
    /* Most of what a driver's callbacks store settles by itself, within the bounds of its tables.
     * A generated caller has no type. */
    if (search->precision.counts_rounds && (function->is_model || !function->type))
        states->delay = ROUNDS_BEFORE_WIDENING;
    return states;
}

/* A round's table widens only once states keep coming back to it. */
static table *loop_table(abstract_search *search, const state *s)
{
    table *shared = table_of_all_rounds(search, s);
    round_key round = search->precision.counts_rounds ? round_of(s) : (round_key){0};
    uint64_t key = hash_mix(place_of(s), round.counters);
    bool is_new = !map_get(&search->current->loop_heads, key);
    if (!round.counters || (is_new && shared->rounds++ >= MOST_ROUNDS))
        return shared;
    table *states = table_for(search, key);
    states->is_round = round.has_own && (is_new || states->is_round);
    vec_each (entry, &states->entries)
        states->is_round &= entry->widenings < ROUND_PATIENCE;
    states->is_round &= states->entries.count < ROUND_PATIENCE;
    states->widens = !states->is_round;
    return states;
}

void store_at_loop_head(abstract_search *search, state *s, bool is_entry)
{
    store(search, loop_table(search, s), s, ITEM_ROUND, is_entry);
}

void store_exit(abstract_search *search, state *s)
{
    store(search, &search->current->exits, s, ITEM_EXIT, false);
}

static bool is_byte_or_constant(const state *s, const ir_block *head, const ir_operand *operand)
{
    if (operand->kind != IR_REGISTER || !ir_is_live(head, operand->index))
        return true;
    term value = s->values.items[vec_last(&s->frames).first_value + operand->index];
    return value && (term_is_constant(s->terms, value) || term_only_byte(s->terms, value));
}

/* Whether the loop only computes with bytes that are already at hand, as one that counts a byte's
 * leading ones does. Its forks are cases of those bytes, and so are few. */
static bool takes_bytes_apart(const state *s)
{
    const ir_instruction *at = vec_last(&s->frames).at;
    const ir_block *blocks = at->function->blocks, *head = &blocks[at->block];
    for (const ir_block *block = head; block < blocks + head->loop_end; block++) {
        for (at = block->instructions; at < block->instructions + block->instruction_count; at++) {
            if (at->opcode > IR_SELECT && at->opcode != IR_FORGET && !ir_is_terminator(at->opcode))
                return false;
            for (uint32_t i = 0; i < at->operand_count; i++)
                if (!is_byte_or_constant(s, head, &at->operands[i]))
                    return false;
        }
    }
    return true;
}

static bool knows_misalignment(const state *s)
{
    vec_each (known, &s->facts->ranges) {
        const term_node *node = term_at(s->terms, atom_term(known->atom));
        if (node->op == TERM_SLICE && term_at(s->terms, node->args[0])->op == TERM_BASE)
            return true;
    }
    return false;
}

/* Whether the loop tests the low bits of an address, which the path has split into their cases. */
static bool steps_to_word(const state *s)
{
    const ir_instruction *at = vec_last(&s->frames).at;
    const ir_block *blocks = at->function->blocks, *head = &blocks[at->block];
    for (const ir_block *block = head; block < blocks + head->loop_end; block++)
        for (at = block->instructions; at < ir_terminator(block); at++)
            if (at->opcode == IR_AND && ir_is_comparison(at[1].opcode))
                return knows_misalignment(s);
    return false;
}

/* A loop runs as it is for as long as it does not fork. */
bool passes_loop_head(abstract_search *search, const state *s, bool is_entry)
{
    table *states = table_of_all_rounds(search, s);
    if (!is_entry)
        return (states->lineage == s->lineage || takes_bytes_apart(s) || steps_to_word(s)) &&
               states->unrolled++ < search->precision.unrolling;
    states->lineage = states->live_count ? 0 : s->lineage;
    states->unrolled = 0;
    return !states->live_count;
}
