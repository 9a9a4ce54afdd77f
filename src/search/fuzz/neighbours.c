/* A decision is negated together with the earlier ones on the same inputs, and the run's values are
 * repaired to fit (logic/repair.h). Nothing rests on the result: it is only a tape to run. */
#include "search/fuzz/neighbours.h"

#include "logic/repair.h"
#include "search/fuzz/numerals.h"

#include <ctype.h>

enum {
    KEPT_DECISIONS = 32,
    BYTE_DECISIONS = 256,
    MOST_INPUTS = 16,
    CONDITION_WORK = 3,
    REPAIR_WORK = 200,
    LONG_SHOT = 4
};

/* The earlier decisions on one input form a chain, newest first. */
typedef struct mention {
    term condition;
    uint32_t earlier;
} mention;

typedef struct planner {
    player *player;
    world *world;
    map *history;
    uint64_t *random;
    agenda *agenda;
    task next;        /* all of it but the tape */
    map occurrences;  /* of sites, in this run */
    map tested_up_to; /* for each block, the end of the byte that was last tested */
    map matches;      /* for each site, the byte that it last matched */
    map latest;       /* the newest mention of each input, from 1 */
    VEC(mention) mentions;
} planner;

static const condition_inputs *inputs(const planner *p, term condition)
{
    return inputs_of(&p->world->solver.inputs, &p->world->terms, condition);
}

/* Sets the goal of the next task. It is due the first few times, and then ever more seldom, though
 * less so while no run has reached it. A run that is much cheaper or dearer starts anew. */
static bool aim_at(planner *p, uint64_t goal)
{
    enum { FIRST_TIMES = 3, UNREACHED_PACE = 4 };
    uint64_t occurrence = ++*map_slot(&p->occurrences, goal);
    p->next = (task){.cost = p->player->cost, .goal = goal, .round = count_bucket(occurrence)};
    uint64_t kind = (uint64_t)p->next.round << 8 | (unsigned)__builtin_clzll(p->next.cost) / 2;
    uint64_t times = ++*map_slot(p->history, hash_mix(goal, kind));
    return times <= FIRST_TIMES || !(times & (times - 1)) ||
           (occurrence == 1 && times % UNREACHED_PACE == 0 &&
            !features_know(p->agenda->features, goal));
}

static void write_input(tape *t, tape_place at, uint64_t value)
{
    if (!at.item)
        return;
    tape_item *item = &t->items.items[at.item - 1];
    if (!item->is_block) {
        item->value = value;
    } else if (item->is_string && !value && item->stride == 1) {
        item->bytes.count = MIN(item->bytes.count, at.offset);
        tape_fit_length(t, at.item - 1);
    } else {
        item->bytes.items[at.offset] = (uint8_t)value;
    }
}

/* A word is often copied out before it is compared, and its end is then no input. So a byte that
 * matches is also tried with one more behind it, and for a 0 the rest of the word goes. */
static void resize_word(planner *p, tape_place at, uint8_t wanted)
{
    task variant = p->next;
    variant.goal++;
    variant.is_sure = true;
    variant.tape = tape_copy(&p->player->taken);
    tape_item *block = &variant.tape.items.items[at.item - 1];
    if (wanted) {
        block->bytes.items[at.offset] = wanted;
        uint8_t rare = islower(wanted) ? 'q' : isupper(wanted) ? 'Q' : wanted;
        block_insert(block, at.offset + 1, &rare, 1, 1);
    }
    while (!wanted && at.offset < block->bytes.count && isalnum(block->bytes.items[at.offset]))
        vec_remove(&block->bytes, at.offset, 1);
    tape_fit_length(&variant.tape, at.item - 1);
    agenda_add(p->agenda, variant);
}

static bool add_tape_for(planner *p, const term_list *conditions)
{
    terms *table = &p->world->terms;
    term_list involved = model_inputs(table, conditions);
    model values = model_restricted(table, &p->player->values, &involved);
    bool is_solved =
        model_repair(&p->world->solver.inputs, table, conditions, &values, next_random(p->random));
    p->world->work += REPAIR_WORK + CONDITION_WORK * (uint64_t)conditions->count;
    if (is_solved) {
        p->next.tape = tape_copy(&p->player->taken);
        vec_each (input, &involved) {
            uint64_t value = model_evaluate(table, &values, *input);
            tape_place at = place_of_input(p->player, *input);
            if (value == model_evaluate(table, &p->player->values, *input))
                continue;
            write_input(&p->next.tape, at, value);
            bool ends_word = !value && !features_know(p->agenda->features, p->next.goal);
            if (at.item && term_at(table, *input)->op == TERM_BYTE && involved.count == 1 &&
                (p->next.is_sure || ends_word))
                resize_word(p, at, (uint8_t)value);
        }
        agenda_add(p->agenda, p->next);
    }
    model_free(&values);
    vec_free(&involved);
    return is_solved;
}

/* Leaves the first condition, and of those on the same byte the oldest that agree with it. */
static void relax(const planner *p, term_list *conditions)
{
    const condition_inputs *wanted = inputs(p, conditions->items[0]);
    term_list kept = {0};
    vec_push(&kept, conditions->items[0]);
    byte_set left = wanted->cases ? *wanted->cases : (byte_set){0};
    for (uint32_t i = conditions->count; wanted->cases && i-- > 1;) {
        const byte_set *cases = inputs(p, conditions->items[i])->cases;
        if (cases && byte_set_narrow(&left, cases))
            vec_push(&kept, conditions->items[i]);
    }
    vec_free(conditions);
    *conditions = kept;
}

/* If the earlier decisions stand in the way, another path may get there without them. */
static void negate(planner *p, term condition)
{
    const condition_inputs *known = inputs(p, condition);
    term_list conditions = {0};
    vec_push(&conditions, term_not(&p->world->terms, condition));
    for (uint32_t i = 0; i < known->count; i++) {
        uint64_t next = map_get(&p->latest, known->inputs[i]);
        for (uint32_t left = known->cases ? BYTE_DECISIONS : KEPT_DECISIONS / known->count;
             next && left; left--) {
            vec_push(&conditions, p->mentions.items[next - 1].condition);
            next = p->mentions.items[next - 1].earlier;
        }
    }
    if (!add_tape_for(p, &conditions) && conditions.count > 1 &&
        !features_know(p->agenda->features, p->next.goal)) {
        relax(p, &conditions);
        p->next.cost *= p->next.is_sure ? 1 : LONG_SHOT;
        add_tape_for(p, &conditions);
    }
    vec_free(&conditions);
}

static void remember(planner *p, term condition)
{
    const condition_inputs *known = inputs(p, condition);
    for (uint32_t i = 0; i < known->count; i++) {
        uint64_t *latest = map_slot(&p->latest, known->inputs[i]);
        vec_push(&p->mentions, (mention){condition, (uint32_t)*latest});
        *latest = p->mentions.count;
        tape_place at = place_of_input(p->player, known->inputs[i]);
        map_put(&p->tested_up_to, at.item, at.offset + 1);
    }
}

/* Not 0 if the test has this result for one byte only, or for its two cases: then a name for it. */
static uint64_t sole_byte(const condition_inputs *known, bool result)
{
    uint64_t name = 0;
    int count = 0;
    for (size_t i = 0; known->cases && i < COUNT_OF(known->cases->words); i++) {
        uint64_t word = result ? known->cases->words[i] : ~known->cases->words[i];
        count += __builtin_popcountll(word);
        name = hash_mix(name + 1, word);
    }
    return count == 1 || count == 2 ? name : 0;
}

/* An index or a size that was written in digits is tried at the ends of the integer types. */
static void try_numerals(planner *p, const condition_inputs *known, uint64_t goal)
{
    tape_place at = place_of_input(p->player, known->inputs[known->count - 1]);
    const tape_item *block = at.item ? &p->player->taken.items.items[at.item - 1] : NULL;
    if (!block || !block->is_block || !isdigit(block->bytes.items[at.offset]))
        return;
    for (uint32_t i = 0; i < EDGE_NUMBERS; i++) {
        if (!aim_at(p, hash_mix(goal, i)))
            continue;
        p->next.tape = tape_copy(&p->player->taken);
        replace_numeral(&p->next.tape.items.items[at.item - 1], at.offset, edge_number(i));
        tape_fit_length(&p->next.tape, at.item - 1);
        agenda_add(p->agenda, p->next);
    }
}

/* One test in strcmp meets all bytes of a keyword, so each pair of them is a goal of its own.
 * A pinned value has no one other way, so its goal is never reached. */
static void consider(planner *p, const decision *made)
{
    const condition_inputs *known = inputs(p, made->condition);
    if (!known->count || known->count > MOST_INPUTS)
        return;
    if (made->is_assumed) {
        remember(p, made->condition);
        return;
    }
    decision other = *made;
    other.kind ^= 1;
    uint64_t goal = decision_site(&other);
    uint64_t *matched = map_slot(&p->matches, site_in_context(made->instruction, made->caller));
    uint64_t wanted =
        *matched || made->instruction->function->is_model ? sole_byte(known, false) : 0;
    if (wanted)
        goal = hash_mix(hash_mix(goal, *matched), wanted);
    *matched = made->kind == DECIDED_VALUE ? 0 : sole_byte(known, true);
    bool is_due = aim_at(p, goal);
    p->next.is_sure = wanted;
    if (is_due)
        negate(p, made->condition);
    if (made->kind != DECIDED_VALUE)
        remember(p, made->condition);
    else
        try_numerals(p, known, goal);
}

static void try_other_outcomes(planner *p, const fork_taken *taken)
{
    for (uint32_t outcome = 0; outcome < taken->outcome_count; outcome++) {
        if (outcome == taken->outcome || !aim_at(p, taken->site + outcome))
            continue;
        p->next.tape = tape_copy(&p->player->taken);
        p->next.tape.items.items[taken->item].value = outcome;
        agenda_add(p->agenda, p->next);
    }
}

static bool is_read_to_end(const planner *p, uint32_t index)
{
    const tape_item *block = &p->player->taken.items.items[index];
    return block->length_distance && map_get(&p->tested_up_to, index + 1) + 1 >= block->bytes.count;
}

static void add_word(tape_item *block)
{
    static const uint8_t word[] = " aaa";
    block_insert(block, block->bytes.count, word, sizeof word - 1, block->stride);
}

/* What is said twice meets the code for names that exist already. */
static void add_same_line(tape_item *block)
{
    uint32_t count = block->bytes.count;
    block_insert(block, count, &(uint8_t){'\n'}, 1, block->stride);
    block_insert(block, block->bytes.count, block->bytes.items, count, 1);
}

/* The end of a string is no input, so no decision says that the program would have read on. */
static void lengthen(planner *p, uint64_t goal, void (*add)(tape_item *block))
{
    if (!aim_at(p, goal))
        return;
    bool has_grown = false;
    p->next.tape = tape_copy(&p->player->taken);
    for (uint32_t i = 0; i < p->next.tape.items.count; i++) {
        if (!is_read_to_end(p, i))
            continue;
        add(&p->next.tape.items.items[i]);
        tape_fit_length(&p->next.tape, i);
        has_grown = true;
    }
    if (has_grown)
        agenda_add(p->agenda, p->next);
    else
        tape_free(&p->next.tape);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the planner steps the generator. */
void add_neighbours(player *p, bool has_new_code, map *history, uint64_t *random, agenda *agenda)
{
    planner plan = {.player = p,
                    .world = p->executor.world,
                    .history = history,
                    .random = random,
                    .agenda = agenda};
    vec_each (made, &p->guide.decisions)
        consider(&plan, made);
    vec_each (taken, &p->forks)
        try_other_outcomes(&plan, taken);
    /* A random goal is one that has never been tried. */
    if (has_new_code || !p->guide.decisions.count) {
        lengthen(&plan, next_random(random), add_word);
        lengthen(&plan, next_random(random), add_same_line);
    } else {
        lengthen(&plan, ~decision_site(&vec_last(&p->guide.decisions)), add_word);
    }
    plan.world->work += CONDITION_WORK * (uint64_t)p->guide.decisions.count;
    for (uint32_t i = 0; i < p->allocations.count; i++) {
        if (!aim_at(&plan, p->allocations.items[i]))
            continue;
        plan.next.tape = tape_copy(&p->taken);
        plan.next.tape.failing_allocation = i + 1;
        agenda_add(agenda, plan.next);
    }
    map_free(&plan.occurrences);
    map_free(&plan.latest);
    map_free(&plan.matches);
    map_free(&plan.tested_up_to);
    vec_free(&plan.mentions);
}
