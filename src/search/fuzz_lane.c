/* The search's own copy of the fuzzer stays as it was when the helper started. If the helper is
 * lost, that copy repeats the slices since then, and goes on. */
#include "search/fuzz_lane.h"

#include "search/confirm.h"
#include "search/fuzz/player.h"
#include "search/helper.h"

enum { SLICE_WORK = 50000 };

/* For what a helper has found ahead; within the margin after which a worker is killed. */
static const double overtime_seconds = 0.2;

struct fuzz_lane {
    /* On the side that makes reports. */
    fuzzer *fuzzer;
    analysis own;
    search_options options;
    search_listener listener;
    instruction_marks examined;
    uint8_t *told_ways, *told_marks;
    text tapes;
    bool has_news;

    /* On the side that takes them in. */
    analysis *whole;
    player confirmation;
    helper helper;
    uint32_t slices_of_helper;
    bool has_lost_helper, is_stale;
    uint64_t debt;
};

static void note_news(void *context, analysis *analysis, const state *path, const fault *fault,
                      model *witness, const confirmed_fault *which)
{
    (void)analysis, (void)path, (void)fault, (void)witness, (void)which;
    ((fuzz_lane *)context)->has_news = true;
}

static void note_tape(void *context, const tape *t, uint64_t work)
{
    fuzz_lane *lane = context;
    if (!lane->has_news)
        return;
    lane->has_news = false;
    note_number(&lane->tapes, work);
    note_block(&lane->tapes, t, sizeof *t);
    vec_each (item, &t->items) {
        note_block(&lane->tapes, item, sizeof *item);
        note_block(&lane->tapes, item->bytes.items, item->bytes.count);
    }
}

static tape read_tape(note_reader *report)
{
    tape read = {0};
    size_t size = 0;
    memcpy(&read, read_noted_block(report, &size), sizeof read);
    uint32_t count = read.items.count;
    memset(&read.items, 0, sizeof read.items);
    for (uint32_t i = 0; i < count; i++) {
        tape_item item;
        memcpy(&item, read_noted_block(report, &size), sizeof item);
        item.bytes.items = (uint8_t *)read_noted_block(report, &size);
        vec_push(&read.items, tape_item_copy(&item));
    }
    return read;
}

/* Each is an instruction's id from 1 and its new byte, and a 0 ends them. */
static void note_changes(text *report, const uint8_t *now, uint8_t *told, uint32_t count)
{
    for (uint32_t id = memcmp(now, told, count) != 0 ? 0 : count; id < count; id++) {
        if (now[id] != told[id])
            note_number(report, ((uint64_t)id + 1) << 8 | now[id]);
        told[id] = now[id];
    }
    note_number(report, 0);
}

static text run_slice(fuzz_lane *lane)
{
    uint32_t count = lane->own.request->program->instruction_count;
    uint64_t start = lane->own.world.work;
    text report = {0};
    while (lane->own.world.work == start && !analysis_is_cut_off(&lane->own))
        fuzzer_run(lane->fuzzer, SLICE_WORK);
    note_number(&report, lane->own.world.work - start);
    note_number(&report, fuzzer_is_stale(lane->fuzzer));
    note_changes(&report, lane->own.progress.ways, lane->told_ways, count);
    note_changes(&report, lane->examined.items, lane->told_marks, count);
    text_append(&report, lane->tapes.items, lane->tapes.count);
    vec_free(&lane->tapes);
    return report;
}

static void run_slices(void *context, int channel)
{
    fuzz_lane *lane = context;
    while (!analysis_is_cut_off(&lane->own)) {
        text report = run_slice(lane);
        helper_send(channel, &report);
    }
}

static void confirm_fault(void *context, state *s, const fault *found)
{
    if (!s->inexact)
        analysis_confirm(context, s, found);
}

fuzz_lane *fuzz_lane_new(analysis *whole, fuzzer *fuzzer)
{
    uint32_t count = whole->request->program->instruction_count;
    fuzz_lane *lane = allocate_zeroed(1, sizeof *lane);
    *lane = (fuzz_lane){fuzzer,
                        .options = *whole->options,
                        .listener = {lane, .confirmed = note_news},
                        .told_ways = allocate_zeroed(count, 1),
                        .told_marks = allocate_zeroed(count, 1),
                        .whole = whole,
                        .is_stale = fuzzer_is_stale(fuzzer)};
    lane->options.examined = &lane->examined;
    lane->options.draws_plots = false;
    analysis_init(&lane->own, whole->request, &lane->options, &lane->listener);
    fuzzer_move(fuzzer, &lane->own, (tape_listener){note_tape, lane});
    player_init(&lane->confirmation, whole, &whole->world);
    lane->confirmation.keeps_events = true;
    lane->confirmation.executor.report = confirm_fault;
    lane->confirmation.executor.context = whole;
    return lane;
}

void fuzz_lane_seek_help(fuzz_lane *lane)
{
    if (!lane->helper.process && !lane->has_lost_helper &&
        helper_start(&lane->helper, lane->whole->options, run_slices, lane))
        analysis_log(lane->whole, "the fuzzer goes on in a process of its own");
}

static void take_in(fuzz_lane *lane, text *message)
{
    analysis *whole = lane->whole;
    instruction_marks *examined = whole->options->examined;
    note_reader report = {message->items, message->items + message->count};
    uint64_t work = read_noted_number(&report);
    whole->world.work += work;
    lane->is_stale = read_noted_number(&report);
    for (uint64_t change; (change = read_noted_number(&report));)
        progress_add(&whole->progress, (uint32_t)(change >> 8) - 1, (uint8_t)change);
    for (uint64_t change; (change = read_noted_number(&report));)
        if (examined)
            examined->items[(change >> 8) - 1] |= (uint8_t)change;
    while ((work = read_noted_number(&report))) {
        tape faulting = read_tape(&report);
        player_run(&lane->confirmation, &faulting, NULL, work);
        tape_free(&faulting);
    }
    vec_free(message);
}

/* False if the time or the memory has run out. */
static bool next_report(fuzz_lane *lane, text *report)
{
    if (lane->helper.process && helper_receive(&lane->helper, true, report) == HELPER_HAS_SENT) {
        lane->slices_of_helper++;
        return true;
    }
    lane->has_lost_helper |= lane->helper.process != 0;
    helper_stop(&lane->helper);
    for (; lane->slices_of_helper && !analysis_is_cut_off(&lane->own); lane->slices_of_helper--) {
        *report = run_slice(lane);
        vec_free(report);
    }
    if (analysis_is_cut_off(&lane->own))
        return false;
    *report = run_slice(lane);
    return true;
}

void fuzz_lane_run(fuzz_lane *lane, uint64_t work)
{
    analysis *whole = lane->whole;
    uint64_t start = whole->world.work;
    bool had_finding = whole->firm_count;
    text report = {0};
    while (whole->world.work - start + lane->debt < work && !analysis_is_cut_off(whole) &&
           (had_finding || !whole->firm_count)) {
        if (next_report(lane, &report))
            take_in(lane, &report);
        else
            whole->limit = lane->own.limit;
    }
    uint64_t owed = whole->world.work - start + lane->debt;
    lane->debt = owed - MIN(owed, work);
    whole->outcome.stats.exact_steps += whole->world.work - start;
}

bool fuzz_lane_is_stale(const fuzz_lane *lane)
{
    return lane->is_stale;
}

void fuzz_lane_stop(fuzz_lane *lane)
{
    if (!lane || !lane->helper.process)
        return;
    analysis *whole = lane->whole;
    if (whole->limit == LIMIT_TIME) {
        double end = clock_seconds() + overtime_seconds;
        text report = {0};
        whole->limit = LIMIT_NONE;
        whole->next_limit_check = UINT64_MAX;
        while (clock_seconds() < end &&
               helper_receive(&lane->helper, false, &report) == HELPER_HAS_SENT)
            take_in(lane, &report);
        whole->limit = LIMIT_TIME;
    }
    helper_stop(&lane->helper);
}

void fuzz_lane_free(fuzz_lane *lane)
{
    if (!lane)
        return;
    player_free(&lane->confirmation);
    analysis_free(&lane->own);
    arena_free(&lane->own.outcome.arena);
    vec_free(&lane->examined);
    free(lane->told_ways);
    free(lane->told_marks);
    free(lane);
}
