/* The callbacks that the driver has registered, in a table of fixed size. Its rows are visited
 * without a loop, so that they stay exact in a proof. Most drivers need only the first eight. */
#include "linux/callbacks/table.h"

/* A proof would fold the cells of an array into one. */
struct eight_rows {
    struct callback a, b, c, d, e, f, g, h;
};

/* clang-format off */
#define EIGHT_ROWS(step, rows)                                                                     \
    step(&(rows).a) step(&(rows).b) step(&(rows).c) step(&(rows).d)                                \
    step(&(rows).e) step(&(rows).f) step(&(rows).g) step(&(rows).h)
#define OTHER_ROWS(step)                                                                           \
    EIGHT_ROWS(step, second) EIGHT_ROWS(step, third) EIGHT_ROWS(step, fourth) EIGHT_ROWS(step, fifth)
#define EACH_ROW(step) EIGHT_ROWS(step, usual) if (is_long) { OTHER_ROWS(step) }
/* clang-format on */

enum timing __memprove_timing;
bool __memprove_is_in_callback;

static struct eight_rows usual, second, third, fourth, fifth;
static bool is_long; /* rows after the usual ones may be in use */
static bool is_in_event;

bool __memprove_are_same(const void *a, const void *b)
{
    int target = memprove_target(a);
    if (target != memprove_target(b))
        return 0;
    if (target == MEMPROVE_OUTSIDE_OBJECT) {
        memprove_check_read(a, 1);
        memprove_check_read(b, 1);
    }
    return memprove_is_known(a == b);
}

static bool are_alike(const struct callback *a, const struct callback *b)
{
    return a->run == b->run && ARE_SAME(a->key, b->key) && ARE_SAME(a->first, b->first) &&
           ARE_SAME(a->second, b->second) && ARE_SAME(a->more.a, b->more.a) &&
           ARE_SAME(a->more.b, b->more.b) && ARE_SAME(a->more.c, b->more.c);
}

static struct callback *free_row(void)
{
#define RETURN_IF_FREE(row)                                                                        \
    if (!(row)->run)                                                                               \
        return row;
    EIGHT_ROWS(RETURN_IF_FREE, usual)
    is_long = 1;
    OTHER_ROWS(RETURN_IF_FREE)
    return NULL;
}

bool __memprove_add_callback(const struct callback *added)
{
#define SKIP_IF_PRESENT(row)                                                                       \
    if ((row)->run && are_alike(row, added))                                                       \
        return 0;
    EACH_ROW(SKIP_IF_PRESENT)
    struct callback *row = free_row();
    if (row) {
        *row = *added;
        row->belongs_to_device = __memprove_is_bound;
        return 1;
    }
    /* The other path goes on without this callback, and can still show a fault. */
    if (CHOOSE("one more callback runs"))
        memprove_unsupported("more than 40 callbacks or tables of them are registered at one time");
    memprove_escape(added->key);
    return 1;
}

struct callback *__memprove_find_callback(callback_step *run, const void *key)
{
#define RETURN_IF_SAME(row)                                                                        \
    if ((row)->run == run && ARE_SAME((row)->key, key))                                            \
        return row;
    EACH_ROW(RETURN_IF_SAME)
    return NULL;
}

void __memprove_cancel_row(struct callback *row)
{
    struct callback copy = *row;
    *row = (struct callback){0};
    if (copy.finish)
        copy.finish(&copy);
}

bool __memprove_cancel_callback(callback_step *run, const void *key)
{
    struct callback *row = __memprove_find_callback(run, key);
    if (!row)
        return 0;
    __memprove_cancel_row(row);
    return 1;
}

void __memprove_each_callback(callback_step *run, void (*visit)(struct callback *, void *),
                              void *argument)
{
#define VISIT(row)                                                                                 \
    if ((row)->run == run)                                                                         \
        visit(row, argument);
    EACH_ROW(VISIT)
}

static void each_row(bool only_of_device, callback_step *visit)
{
#define VISIT_IF_MEANT(row)                                                                        \
    if ((row)->run && ((row)->belongs_to_device || !only_of_device))                               \
        visit(row);
    EACH_ROW(VISIT_IF_MEANT)
}

static void run_row(struct callback *row)
{
    bool was_in_callback = __memprove_is_in_callback, was_in_event = is_in_event;
    enum timing timing = __memprove_timing;
    bool all_succeeded = __memprove_all_succeeds;
    if (!memprove_is_proof() && !all_succeeded &&
        !CHOOSE("kernel functions may fail in the callback"))
        __memprove_all_succeeds = 1;
    __memprove_is_in_callback = 1;
    is_in_event = row->traits & IS_EVENT;
    __memprove_timing = COMES_WHEN_DUE;
    __memprove_begin_case();
    row->run(row);
    __memprove_begin_case();
    __memprove_all_succeeds = all_succeeded;
    __memprove_is_in_callback = was_in_callback;
    is_in_event = was_in_event;
    __memprove_timing = timing;
}

static void flush_row(struct callback *row, void *key)
{
    if (!IS_GIVEN(key) || ARE_SAME(row->key, key))
        run_row(row);
}

void __memprove_flush_callbacks(callback_step *run, const void *key)
{
    if (!is_in_event)
        __memprove_each_callback(run, flush_row, (void *)key);
}

typedef bool row_test(const struct callback *row, const void *key);

static bool run_any(row_test *is_meant, const void *key)
{
#define RUN_IF_CHOSEN(row)                                                                         \
    if ((row)->run && (!is_meant || is_meant(row, key)) && CHOOSE("a callback runs")) {            \
        run_row(row);                                                                              \
        return 1;                                                                                  \
    }
    EACH_ROW(RUN_IF_CHOSEN)
    return 0;
}

static bool has_any(row_test *is_meant, const void *key)
{
#define RETURN_IF_MEANT(row)                                                                       \
    if ((row)->run && is_meant(row, key))                                                          \
        return 1;
    EACH_ROW(RETURN_IF_MEANT)
    return 0;
}

/* A proof runs a loop's first round for each path that reaches it, and joins them only at a fork
 * within the loop. This one does nothing else, so that callbacks run from few states. */
static void join_paths(void)
{
    if (!memprove_is_proof())
        return;
    for (bool may_leave = 0; CHOOSE("the paths are joined") || !may_leave;)
        may_leave = 1;
}

static void run_all(row_test *is_meant, const void *key)
{
    join_paths();
    while (run_any(is_meant, key))
        continue;
}

void __memprove_run_callbacks(void)
{
    run_all(NULL, NULL);
}

/* Calls at an unusual moment. A proof covers any number of them, and all that follows. The search
 * for faults has more to gain elsewhere, so it makes one, and stops there if that is in doubt. */
static void run_untimely(row_test *is_meant, const void *key, bool is_doubtful)
{
    if (!has_any(is_meant, key))
        return;
    if (memprove_is_proof()) {
        run_all(is_meant, key);
    } else if (FAILS("a call comes at that moment")) {
        if (is_doubtful)
            memprove_doubt("a lock or the hardware may keep that call from coming then");
        memprove_assume(run_any(is_meant, key) && !is_doubtful);
    }
}

static bool has_key(const struct callback *row, const void *key)
{
    return ARE_SAME(row->key, key);
}

static bool is_offered_with_key(const struct callback *row, const void *key)
{
    return row->traits & IS_OFFERED && has_key(row, key);
}

/* The kernel or a user may call as soon as the driver has registered, so it must be ready by then,
 * and must cope with what the calls change. */
void __memprove_call_early(void *key)
{
    if (!__memprove_is_in_callback)
        run_untimely(is_offered_with_key, key, 0);
}

void __memprove_may_call_early(void *key)
{
    if (!__memprove_is_in_callback)
        run_untimely(has_key, key, 1);
}

static bool is_event(const struct callback *row, UNUSED const void *key)
{
    return row->traits & IS_EVENT;
}

static bool is_event_with_key(const struct callback *row, const void *key)
{
    return is_event(row, key) && has_key(row, key);
}

void __memprove_may_interrupt_early(void *key)
{
    if (!__memprove_is_in_callback)
        run_untimely(is_event_with_key, key, 1);
}

/* What the driver waits for is the doing of a callback. Locks are not modelled, so only those run
 * that need none. */
void __memprove_sleep(void)
{
    if (is_in_event || !run_any(is_event, NULL))
        return;
    while (run_any(is_event, NULL))
        continue;
}

static void let_linger(struct callback *row)
{
    if (!(row->traits & MAY_LINGER) || !CHOOSE("the file stays open"))
        return;
    row->traits = IS_LINGERING;
    row->belongs_to_device = 0;
}

void __memprove_let_sessions_linger(void)
{
    each_row(1, let_linger);
}

static bool is_lingering(const struct callback *row, UNUSED const void *key)
{
    return row->traits & IS_LINGERING;
}

/* Each ends before the next device is bound, since one of its steps is to close it. */
void __memprove_run_lingering(void)
{
    if (!has_any(is_lingering, NULL))
        return;
    memprove_note_step("the device has gone, but a program still has its file open");
    run_all(is_lingering, NULL);
    memprove_assume(!has_any(is_lingering, NULL));
}

static void end_session(struct callback *row)
{
    if (row->traits & IS_SESSION)
        __memprove_cancel_row(row);
}

void __memprove_end_sessions(bool only_of_device)
{
    each_row(only_of_device, end_session);
}

static bool is_global(const void *object)
{
    size_t kind = memprove_inspect(object, MEMPROVE_KIND);
    return (kind & (MEMPROVE_IS_LIVE | MEMPROVE_IS_HEAP)) == MEMPROVE_IS_LIVE;
}

/* The path ends after the call, which only has to show whether the callback's memory is gone. Work
 * and timers in a global are the module's, and go on without the device. */
static void run_leftover(struct callback *row)
{
    if (!(row->traits & OUTLIVES_DEVICE))
        return;
    if (row->belongs_to_device && row->traits & IS_EVENT && is_global(row->key)) {
        row->belongs_to_device = 0;
        return;
    }
    if (!CHOOSE("a callback that was never cancelled runs"))
        return;
    memprove_note_step("a callback is still registered, though its device or module has gone");
    if (row->traits & IS_OFFERED) {
        memprove_doubt("the kernel may have taken the callback back by itself");
        if (IS_OWN(row->key))
            memprove_check_read(row->key, 1);
    }
    run_row(row);
    memprove_assume(0);
}

static bool is_managed(const struct callback *row, UNUSED const void *key)
{
    return row->belongs_to_device && !(row->traits & OUTLIVES_DEVICE) &&
           row->traits & (IS_OFFERED | IS_EVENT);
}

/* Managed callbacks are taken back only after `remove`. */
void __memprove_run_late(void)
{
    run_untimely(is_managed, NULL, 1);
}

void __memprove_run_leftover(bool only_of_device)
{
    each_row(only_of_device, run_leftover);
}

static void clear_row(struct callback *row)
{
    *row = (struct callback){0};
}

static void abandon_row(struct callback *row)
{
    struct callback *kept = memprove_allocate(sizeof *kept, 8, MEMPROVE_NOT_FREEABLE);
    *kept = *row;
    memprove_escape(kept);
    clear_row(row);
}

void __memprove_abandon_callbacks(void)
{
    each_row(1, abandon_row);
}

static void end_offer(struct callback *row)
{
    if (!(row->traits & IS_OFFERED))
        return;
    run_leftover(row);
    clear_row(row);
}

void __memprove_end_offers(void)
{
    each_row(1, end_offer);
}

void __memprove_drop_callbacks(bool only_of_device)
{
    each_row(only_of_device, clear_row);
    if (!is_long)
        return;
#define RETURN_IF_USED(row)                                                                        \
    if ((row)->run)                                                                                \
        return;
    OTHER_ROWS(RETURN_IF_USED)
    is_long = 0;
}

/* src/env/linux/readiness.c makes a callback read through this function the pointers that only
 * other callbacks set. */
void *__memprove_load_pending(void **place)
{
    void *pointer = *place;
    if (__memprove_timing == COMES_ALWAYS || memprove_is_proof())
        return pointer;
    bool is_stale = __memprove_timing == COMES_FROM_HARDWARE && IS_OWN(pointer) &&
                    !(memprove_inspect(pointer, MEMPROVE_KIND) & MEMPROVE_IS_LIVE);
    if (is_stale || __memprove_is_unset((long)pointer))
        memprove_doubt("the callback may come only after another one has set its pointers");
    return pointer;
}
