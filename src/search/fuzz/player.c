/* Inputs get their values at the event that announces them. Where an instruction still forks, the
 * outcome that goes on is an input too. An allocation forks only where the tape makes it fail. */
#include "search/fuzz/player.h"

#include "logic/repair.h"

enum { SITE_DEPTH = 6, RUN_WORK = 100, MOST_MENDED_CONDITIONS = 4, MENDING_TRIES = 3 };

static uint64_t deep_site(const state *s)
{
    const frame *top = &vec_last(&s->frames);
    uint64_t site = hash_mix(1, top->at->id);
    const call_path *path = top->caller;
    for (int depth = 0; path && depth < SITE_DEPTH; depth++, path = path->caller)
        site = hash_mix(site, path->instruction->id);
    return site;
}

static const tape_item *next_item(player *p, uint64_t site)
{
    uint64_t *cursor = map_slot(&p->cursors, site);
    while (*cursor < p->tape->items.count)
        if (p->tape->items.items[(*cursor)++].site == site)
            return &p->tape->items.items[*cursor - 1];
    return NULL;
}

static uint64_t filler(player *p, uint64_t plain)
{
    uint64_t luck = next_random(&p->random) >> 8;
    return p->tape->filler ? (luck >> 8) & bit_mask(1U << luck % 4) : plain;
}

/* A number beyond the tape should let the run end. So first comes the one with which the site last
 * did so, and then 0, 1, 2 and so on. */
static uint64_t plain_number(player *p, uint64_t site)
{
    uint64_t earlier = (*map_slot(&p->overruns, site))++;
    return earlier ? earlier - 1 : map_get(&p->closing_numbers, site);
}

static uint64_t take_number(player *p, uint64_t site, unsigned width)
{
    const tape_item *item = next_item(p, site);
    uint64_t value = (item ? item->value : filler(p, plain_number(p, site))) & bit_mask(width);
    vec_push(&p->taken.items, (tape_item){.site = site, .value = value});
    return value;
}

static void link_length(player *p, const state *s, term size, tape_item *block)
{
    const condition_inputs *known = inputs_of(&s->world->solver.inputs, s->terms, size);
    const term_node *node = term_at(s->terms, size);
    uint64_t number = known->count ? map_get(&p->item_of, known->inputs[known->count - 1]) : 0;
    bool is_scaled = node->op == TERM_SUM && node->count == 1 && node->factors[0] <= LONGEST_BLOCK;
    block->length_distance = number ? p->taken.items.count + 1 - (uint32_t)number : 0;
    block->stride = is_scaled ? (uint32_t)node->factors[0] : 1;
}

static void take_block(player *p, const state *s, const event *e)
{
    tape_item block = {.site = deep_site(s), .is_block = true, .is_string = e->number};
    const tape_item *item = next_item(p, block.site);
    block.value = model_evaluate(s->terms, &p->values, e->terms[1]);
    vec_resize(&block.bytes, (uint32_t)MIN(block.value, LONGEST_BLOCK));
    for (uint32_t i = 0; i < block.bytes.count; i++) {
        uint8_t byte = item && i < item->bytes.count ? item->bytes.items[i] : (uint8_t)filler(p, 0);
        if (!byte && block.is_string && i % e->number == 0)
            byte = 'a';
        block.bytes.items[i] = byte;
        if (byte)
            model_set_byte(&p->values, e->terms[0], i, byte);
    }
    s->world->work += block.bytes.count / 2;
    link_length(p, s, e->terms[1], &block);
    vec_push(&p->taken.items, block);
}

static bool meet_event(void *context, const state *s, const event *e)
{
    player *p = context;
    if (e->kind == EVENT_INPUT)
        map_put(&p->values.values, e->terms[0],
                take_number(p, deep_site(s), term_width(s->terms, e->terms[0])));
    else if (e->kind == EVENT_BYTES)
        take_block(p, s, e);
    if (e->kind == EVENT_INPUT || e->kind == EVENT_BYTES) {
        map_put(&p->item_of, e->terms[0], p->taken.items.count);
        p->newest_number = e->kind == EVENT_INPUT ? e->terms[0] : 0;
        p->decided_before = p->guide.decisions.count;
    }
    /* A tape cannot say what on-demand memory holds, only which way each fork on it goes. That is
     * enough for a driver, whose inputs are elsewhere. */
    p->is_lost |= (e->kind == EVENT_BOUND && !s->world->program->outside_frees_nothing) ||
                  p->taken.items.count > LONGEST_TAPE;
    p->event_count++;
    return p->keeps_events;
}

/* Changes only the newest number. */
static bool try_mending(player *p, const term_list *conditions, const term_list *inputs,
                        uint64_t seed)
{
    world *w = p->executor.world;
    model values = model_restricted(&w->terms, &p->values, inputs);
    bool is_mended = model_repair(&w->solver.inputs, &w->terms, conditions, &values, seed);
    vec_each (input, inputs)
        is_mended &=
            *input == p->newest_number || model_evaluate(&w->terms, &values, *input) ==
                                              model_evaluate(&w->terms, &p->values, *input);
    if (is_mended) {
        uint64_t value = model_evaluate(&w->terms, &values, p->newest_number);
        model_change(&w->terms, &p->values, p->newest_number, value);
        p->taken.items.items[map_get(&p->item_of, p->newest_number) - 1].value = value;
    }
    model_free(&values);
    return is_mended;
}

/* A model takes a number and then assumes its range. A tape need not know that range. */
static void mend_newest_number(void *context, term assumption)
{
    player *p = context;
    if (!p->newest_number || p->guide.decisions.count - p->decided_before > MOST_MENDED_CONDITIONS)
        return;
    term_list conditions = {0};
    vec_push(&conditions, assumption);
    for (uint32_t i = p->decided_before; i < p->guide.decisions.count; i++)
        vec_push(&conditions, p->guide.decisions.items[i].condition);
    term_list inputs = model_inputs(&p->executor.world->terms, &conditions);
    for (uint64_t seed = 0; seed < MENDING_TRIES && !try_mending(p, &conditions, &inputs, seed);)
        seed++;
    vec_free(&inputs);
    vec_free(&conditions);
}

tape_place place_of_input(player *p, term input)
{
    const terms *table = &p->executor.world->terms;
    const term_node *node = term_at(table, input);
    if (node->op != TERM_BYTE)
        return (tape_place){(uint32_t)map_get(&p->item_of, input), 0};
    uint32_t item = (uint32_t)map_get(&p->item_of, node->args[0]);
    uint64_t offset = model_evaluate(table, &p->values, node->args[1]);
    bool is_listed = item && offset < p->taken.items.items[item - 1].bytes.count;
    return is_listed ? (tape_place){item, (uint32_t)offset} : (tape_place){0};
}

static tape_place latest_byte(player *p, const state *s)
{
    enum { LOOK_BACK = 8 };
    uint32_t count = p->guide.decisions.count;
    for (uint32_t i = count; i-- > count - MIN(count, LOOK_BACK);) {
        term_list inputs =
            model_inputs(s->terms, &(term_list){&p->guide.decisions.items[i].condition, 1, 1});
        term last = inputs.count ? vec_last(&inputs) : 0;
        vec_free(&inputs);
        if (term_at(s->terms, last)->op == TERM_BYTE)
            return place_of_input(p, last);
    }
    return (tape_place){0};
}

static void note_access(void *context, const state *s, const object *o, uint64_t room)
{
    player *p = context;
    const frame *top = &vec_last(&s->frames);
    uint64_t origin =
        o->allocated ? site_in_context(o->allocated->instruction, o->allocated->caller) : 0;
    bool writes_array =
        top->at->opcode != IR_LOAD && room && (!o->type || o->type->kind == IR_TYPE_ARRAY);
    approach *nearer = features_access(
        p->features, hash_mix(site_in_context(top->at, top->caller), origin), room, writes_array);
    if (nearer)
        nearer->latest = latest_byte(p, s);
}

uint64_t decision_site(const decision *made)
{
    return ~site_in_context(made->instruction, made->caller) + made->kind;
}

void player_init(player *p, analysis *analysis, world *world)
{
    *p = (player){.analysis = analysis, .executor = analysis_executor(analysis, world)};
    p->guide = (guide){
        .values = &p->values, .meets = meet_event, .mends = mend_newest_number, .context = p};
}

void player_free(player *p)
{
    executor_free(&p->executor);
    guide_free(&p->guide);
    model_free(&p->values);
    tape_free(&p->taken);
    map_free(&p->item_of);
    map_free(&p->cursors);
    map_free(&p->overruns);
    map_free(&p->closing_numbers);
    vec_free(&p->allocations);
    vec_free(&p->forks);
}

static bool is_allocation(const ir_instruction *at)
{
    return at->opcode == IR_PRIMITIVE && at->primitive == IR_PRIMITIVE_ALLOCATION_FAILS;
}

/* True if another outcome than the state's own goes on. */
static bool take_outcome(player *p, state *s, const ir_instruction *at)
{
    world *w = s->world;
    uint64_t chosen = is_allocation(at) ? 1 : take_number(p, at->id, 8) % (w->forks.count + 1);
    if (!is_allocation(at))
        vec_push(&p->forks,
                 (fork_taken){hash_mix(site_in_context(at, vec_last(&s->frames).caller), 1),
                              p->taken.items.count - 1, (uint32_t)chosen, w->forks.count + 1});
    for (uint32_t i = 0; i < w->forks.count; i++) {
        if (i + 1 == chosen)
            state_become(s, w->forks.items[i]);
        else
            state_free(w->forks.items[i]);
    }
    w->forks.count = 0;
    return chosen;
}

static void note_branch(player *p, const ir_instruction *at, const frame *after)
{
    progress_note(&p->analysis->progress, at, after->at);
    if (p->features)
        features_hit(p->features, site_in_context(at, after->caller) + 1 + after->at->block,
                     !at->function->is_model);
}

/* False once the run is over. */
static bool step(player *p, state *s)
{
    const ir_instruction *at = vec_last(&s->frames).at;
    if (is_allocation(at) && !p->analysis->executor.malloc_never_fails) {
        vec_push(&p->allocations, deep_site(s));
        p->executor.malloc_never_fails = p->allocations.count != p->tape->failing_allocation;
    }
    step_result result = exec_step(&p->executor, s);
    if (s->world->forks.count && take_outcome(p, s, at))
        result = STEP_GOES_ON;
    if (result == STEP_JUMPED && at->opcode == IR_BRANCH)
        note_branch(p, at, &vec_last(&s->frames));
    return result != STEP_ENDED && result != STEP_RETURNED && !s->inexact && !p->is_lost;
}

static void begin(player *p, const tape *t, features *features)
{
    p->tape = t;
    p->features = features;
    p->guide.accesses = features ? note_access : NULL;
    p->random = t->filler;
    p->is_lost = false;
    p->newest_number = 0;
    p->allocations.count = p->forks.count = p->event_count = 0;
    guide_restart(&p->guide);
    model_free(&p->values);
    map_clear(&p->item_of);
    map_clear(&p->cursors);
    map_clear(&p->overruns);
    tape_free(&p->taken);
    p->taken.failing_allocation = t->failing_allocation;
}

static void note_closing_number(player *p)
{
    if (p->taken.items.count && !vec_last(&p->taken.items).is_block)
        map_put(&p->closing_numbers, vec_last(&p->taken.items).site,
                vec_last(&p->taken.items).value);
}

/* The analysis looks at the clock by its own work, which stands still during a trial. */
static bool is_cut_off(player *p)
{
    const world *w = p->executor.world;
    if (w == &p->analysis->world)
        return false;
    if (w->work >= p->next_limit_check) {
        p->next_limit_check = w->work + WORK_BETWEEN_LIMIT_CHECKS;
        p->analysis->next_limit_check = 0;
    }
    return analysis_is_cut_off(p->analysis);
}

void player_run(player *p, const tape *t, features *features, uint64_t limit)
{
    world *w = p->executor.world;
    uint64_t start = w->work;
    begin(p, t, features);
    state *s = state_new(w, true);
    s->guide = &p->guide;
    exec_enter(s, p->analysis->request->harness, NULL);
    while (step(p, s) && w->work - start < limit && !is_cut_off(p))
        continue;
    if (s->has_returned)
        note_closing_number(p);
    s->abandoned = NULL;
    if (!s->is_impossible)
        exec_collect_at_end(&p->executor, s);
    state_free(s);
    while (w->forks.count)
        state_free(vec_pop(&w->forks));
    for (uint32_t i = 0; features && i < p->guide.decisions.count; i++) {
        const decision *made = &p->guide.decisions.items[i];
        features_hit(features, decision_site(made), !made->instruction->function->is_model);
    }
    for (uint32_t i = 0; features && i < p->forks.count; i++)
        features_hit(features, p->forks.items[i].site + p->forks.items[i].outcome, false);
    w->work += RUN_WORK;
    p->cost = w->work - start;
}
