/* The fuzzer's loop. Most of the work goes to the agenda, where a kept run waits to be explored,
 * which puts its neighbours there. The rest goes to mutants of the features' champions,
 * though less while the agenda is urgent.
 *
 * Trials run in a world of their own, which is thrown away when its terms fill up. A tape that
 * faults is made as small as a few more trials can make it, and then run in the analysis's world.
 */
#include "search/fuzz/fuzz.h"

#include "search/confirm.h"
#include "search/fuzz/mutate.h"
#include "search/fuzz/neighbours.h"

enum {
    MOST_TERMS = 500000,
    /* A trial may take this much work, and some times that of the run that it comes from. */
    SHORT_RUN = 40000,
    RUN_GROWTH = 4,
    LONGEST_RUN = 4000000,
    MUTANTS = 4,
    DONOR_RIVALS = 4,
    /* The agenda gets so many times the work of the mutants. */
    AGENDA_SHARE = 2,
    URGENT_SHARE = 6,
    MUTATIONS_PER_EXPLORATION = 16,
    TRIES_OF_A_SAMPLE = 4,
    ROUND_TRIALS = 60,
    SHRINK_TRIALS = 200,
    SHRINK_WORK = 500000,
};

typedef struct trial_fault {
    uint64_t key;
    uint32_t event_count;
} trial_fault;

typedef struct kept_run {
    tape tape;
    uint64_t cost;
    uint32_t breadth; /* how many features it shows */
} kept_run;

struct fuzzer {
    analysis *analysis;
    tape_listener listener;
    world world;
    player trial, confirmation;
    features features;
    VEC(kept_run) kept;
    uint32_t broadest; /* the kept run whose items a trial takes at sites for which it has none */
    agenda agenda;
    uint32_t planted; /* how often one of the program's samples was tried */
    map history, sightings;
    VEC(trial_fault) faults; /* of the last trial */
    uint64_t random, runs;
    int64_t mutation_debt; /* the work that mutants are owed */
    uint64_t work, debt, news_at;
};

static void note_fault(void *context, state *s, const fault *found)
{
    fuzzer *f = context;
    if (!s->inexact)
        vec_push(&f->faults, (trial_fault){fault_key(found), f->trial.event_count});
}

static void confirm_fault(void *context, state *s, const fault *found)
{
    const fuzzer *f = context;
    if (!s->inexact)
        analysis_confirm(f->analysis, s, found);
}

static void open_world(fuzzer *f)
{
    analysis_open_world(f->analysis, &f->world);
    player_init(&f->trial, f->analysis, &f->world);
    f->trial.executor.report = note_fault;
    f->trial.executor.context = f;
}

static void close_world(fuzzer *f)
{
    player_free(&f->trial);
    world_free(&f->world);
}

static void enter(fuzzer *f, analysis *analysis)
{
    f->analysis = analysis;
    open_world(f);
    player_init(&f->confirmation, analysis, &analysis->world);
    f->confirmation.keeps_events = true;
    f->confirmation.executor.report = confirm_fault;
    f->confirmation.executor.context = f;
}

fuzzer *fuzzer_new(analysis *analysis)
{
    fuzzer *f = allocate_zeroed(1, sizeof *f);
    enter(f, analysis);
    f->agenda.features = &f->features;
    return f;
}

void fuzzer_move(fuzzer *f, analysis *other, tape_listener listener)
{
    close_world(f);
    player_free(&f->confirmation);
    enter(f, other);
    f->listener = listener;
    f->debt = 0;
}

static void run_trial(fuzzer *f, const tape *t, features *features, uint64_t limit)
{
    f->faults.count = 0;
    f->runs++;
    player_run(&f->trial, t, features, MIN(limit, LONGEST_RUN));
}

static bool has_fault(const fuzzer *f, uint64_t key)
{
    vec_each (met, &f->faults)
        if (met->key == key)
            return true;
    return false;
}

typedef struct shrinking {
    tape tape;
    uint64_t cost, key;
    uint64_t end; /* of the work */
} shrinking;

static bool may_go_on(const fuzzer *f, const shrinking *best)
{
    return f->world.work < best->end && !limits_reached(&f->analysis->options->limits);
}

/* Frees the tape. True if it has become the best, and is shorter than that was. */
static bool try_smaller(fuzzer *f, shrinking *best, tape smaller)
{
    uint32_t count = best->tape.items.count;
    run_trial(f, &smaller, NULL, best->cost);
    tape_free(&smaller);
    if (!has_fault(f, best->key) || f->trial.cost > best->cost)
        return false;
    tape_free(&best->tape);
    best->tape = tape_copy(&f->trial.taken);
    best->cost = f->trial.cost;
    return best->tape.items.count < count;
}

static tape without(const tape *t, uint32_t first, uint32_t end)
{
    tape smaller = tape_copy(t);
    tape_remove(&smaller, first, end);
    return smaller;
}

/* Each round is left out once, so that no needless call stays in a sequence. Then pieces go at
 * random. */
static void shrink(fuzzer *f, shrinking *best)
{
    best->end = f->world.work + MIN(SHRINK_WORK + ROUND_TRIALS * best->cost, LONGEST_RUN);
    for (uint32_t first = 0; first < best->tape.items.count && may_go_on(f, best);) {
        uint32_t end = tape_end_of_round(&best->tape, first);
        if (end == best->tape.items.count ||
            !try_smaller(f, best, without(&best->tape, first, end)))
            first++;
    }
    best->end = f->world.work + SHRINK_WORK + 16 * best->cost;
    for (int i = 0; i < SHRINK_TRIALS && may_go_on(f, best); i++) {
        tape smaller = tape_copy(&best->tape);
        mutate_smaller(&smaller, &f->random);
        try_smaller(f, best, smaller);
    }
}

/* A fault comes up again and again. It is taken up the first times, and then ever more seldom. */
static bool is_worth_confirming(fuzzer *f, const trial_fault *met)
{
    bool fails_allocation = f->trial.taken.failing_allocation;
    if (!may_be_news(f->analysis, met->key, fails_allocation, met->event_count))
        return false;
    uint64_t times = ++*map_slot(&f->sightings, met->key + fails_allocation);
    return !(times & (times - 1)) && __builtin_ctzll(times) % 2 == 0;
}

static void confirm_one_fault(fuzzer *f)
{
    uint64_t key = 0;
    vec_each (met, &f->faults)
        if (!key && is_worth_confirming(f, met))
            key = met->key;
    if (!key)
        return;
    shrinking best = {tape_copy(&f->trial.taken), f->trial.cost, .key = key};
    shrink(f, &best);
    player_run(&f->confirmation, &best.tape, NULL, SHORT_RUN + 2 * best.cost);
    if (f->listener.tell)
        f->listener.tell(f->listener.context, &best.tape, SHORT_RUN + 2 * best.cost);
    tape_free(&best.tape);
}

static void keep(fuzzer *f, novelty news)
{
    const player *run = &f->trial;
    features_credit(&f->features, f->kept.count, run->cost);
    vec_push(&f->kept, (kept_run){tape_copy(&run->taken), run->cost, f->features.shown.count});
    if (f->features.shown.count > f->kept.items[f->broadest].breadth &&
        run->cost * f->runs <= 2 * f->work)
        f->broadest = f->kept.count - 1;
    agenda_add(&f->agenda,
               (task){.kind = news == NOVELTY_CODE ? TASK_EXPLORE_CODE : TASK_EXPLORE_DEGREE,
                      .tape = tape_copy(&run->taken),
                      .cost = run->cost});
    if (news != NOVELTY_CHEAPER)
        f->news_at = f->work;
}

/* A run in which an allocation fails is not kept, so that the others never need one to. */
static void try_tape(fuzzer *f, const tape *t, uint64_t parent_cost)
{
    run_trial(f, t, t->failing_allocation ? NULL : &f->features,
              SHORT_RUN + RUN_GROWTH * parent_cost);
    novelty news = features_judge(&f->features, f->trial.cost);
    if (news != NOVELTY_NONE)
        keep(f, news);
    confirm_one_fault(f);
}

static void explore(fuzzer *f, const tape *t, uint64_t cost, bool has_new_code)
{
    run_trial(f, t, NULL, cost);
    add_neighbours(&f->trial, has_new_code, &f->history, &f->random, &f->agenda);
}

static void do_task(fuzzer *f)
{
    task next = agenda_take(&f->agenda);
    if (next.is_sure)
        features_hit(&f->features, next.goal, true);
    if (next.kind == TASK_TRY) {
        tape_complete(&next.tape, &f->kept.items[f->broadest].tape);
        try_tape(f, &next.tape, next.cost);
    } else {
        explore(f, &next.tape, next.cost, next.kind == TASK_EXPLORE_CODE);
    }
    tape_free(&next.tape);
}

/* Most kept runs end early at some complaint, and have little to give. */
static const tape *some_donor(fuzzer *f)
{
    const kept_run *best = NULL;
    for (uint64_t left = 1 + random_below(&f->random, DONOR_RIVALS); left > 0; left--) {
        const kept_run *rival = &f->kept.items[random_below(&f->random, f->kept.count)];
        best = !best || rival->breadth > best->breadth ? rival : best;
    }
    return &best->tape;
}

/* A dear run gets one smaller mutant, which may take over its features. */
static void try_mutants(fuzzer *f)
{
    const ir_program *program = f->analysis->request->program;
    feature picked = features_pick(&f->features, &f->random);
    kept_run parent = f->kept.items[picked.champion];
    if (!random_below(&f->random, MUTATIONS_PER_EXPLORATION))
        explore(f, &parent.tape, parent.cost, false);
    for (int i = 0; i < MUTANTS; i++) {
        tape mutant = tape_copy(&parent.tape);
        if (i + 1 == MUTANTS && f->planted < TRIES_OF_A_SAMPLE * program->samples.count)
            plant_sample(&mutant, &program->samples.items[f->planted++ % program->samples.count],
                         &f->random);
        else if (picked.nearest.latest.item && !picked.runs)
            repeat_piece(&mutant, picked.nearest.latest, i + 1, picked.nearest.distance);
        else if (i > 0 && picked.nearest.distance)
            stretch(&mutant, picked.nearest.distance, &f->random);
        else if (i == 0 && parent.cost > f->work / f->runs)
            mutate_smaller(&mutant, &f->random);
        else
            mutate(&mutant, some_donor(f), &f->random);
        try_tape(f, &mutant, parent.cost);
        tape_free(&mutant);
    }
}

static void take_turn(fuzzer *f)
{
    if (f->world.terms.count > MOST_TERMS) {
        close_world(f);
        open_world(f);
    }
    uint64_t before = f->world.work;
    bool is_urgent = agenda_is_urgent(&f->agenda);
    bool is_mutating = !f->agenda.heap.count || f->mutation_debt > 0;
    if (!f->kept.count)
        try_tape(f, &(tape){.filler = f->work}, f->work);
    else if (is_mutating)
        try_mutants(f);
    else
        do_task(f);
    uint64_t spent = f->world.work - before;
    f->work += spent;
    f->mutation_debt += is_mutating ? -(int64_t)spent
                                    : (int64_t)(spent / (is_urgent ? URGENT_SHARE : AGENDA_SHARE));
    f->mutation_debt = MAX(f->mutation_debt, -LONGEST_RUN);
    f->analysis->world.work += spent;
}

void fuzzer_run(fuzzer *f, uint64_t work)
{
    analysis *analysis = f->analysis;
    uint64_t start = analysis->world.work;
    bool had_finding = analysis->firm_count;
    while (analysis->world.work - start + f->debt < work && !analysis_is_cut_off(analysis) &&
           (had_finding || !analysis->firm_count))
        take_turn(f);
    uint64_t owed = analysis->world.work - start + f->debt;
    f->debt = owed - MIN(owed, work);
    analysis->outcome.stats.exact_steps += analysis->world.work - start;
}

bool fuzzer_is_stale(const fuzzer *f)
{
    return f->work > 2 * f->news_at + SHORT_RUN;
}

void fuzzer_free(fuzzer *f)
{
    if (!f)
        return;
    close_world(f);
    player_free(&f->confirmation);
    features_free(&f->features);
    vec_each (run, &f->kept)
        tape_free(&run->tape);
    vec_free(&f->kept);
    agenda_free(&f->agenda);
    vec_free(&f->faults);
    map_free(&f->history);
    map_free(&f->sightings);
    free(f);
}
