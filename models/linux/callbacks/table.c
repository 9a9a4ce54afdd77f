/* The callbacks that the driver has registered, in a table of fixed size. Its rows are visited
 * without a loop, so that they stay exact in a proof. */
#include "linux/callbacks/table.h"

#define EACH_ROW(step) step(0) step(1) step(2) step(3) step(4) step(5) step(6) step(7)

static struct callback table[8];
static bool is_in_callback, pretends;

bool __memprove_add_callback(void (*run)(struct callback *), void *key, void *first, void *second)
{
#define SKIP_IF_PRESENT(i)                                                                         \
    if (table[i].run == run && table[i].key == key && table[i].first == first)                     \
        return 0;
#define FILL_IF_FREE(i)                                                                            \
    if (!table[i].run) {                                                                           \
        table[i] = (struct callback){run, key, first, second, __memprove_is_bound};                \
        return 1;                                                                                  \
    }
    EACH_ROW(SKIP_IF_PRESENT)
    EACH_ROW(FILL_IF_FREE)
    /* The other path goes on without this callback, and can still show a fault. */
    if (CHOOSE("a ninth callback runs"))
        memprove_unsupported("more than 8 callbacks are registered at one time");
    memprove_escape(key);
    return 1;
}

bool __memprove_cancel_callback(void (*run)(struct callback *), const void *key)
{
#define CLEAR_IF_SAME(i)                                                                           \
    if (table[i].run == run && table[i].key == key) {                                              \
        table[i] = (struct callback){0};                                                           \
        return 1;                                                                                  \
    }
    EACH_ROW(CLEAR_IF_SAME)
    return 0;
}

void __memprove_drop_callbacks(bool only_of_device)
{
#define DROP(i)                                                                                    \
    if (table[i].run && (table[i].belongs_to_device || !only_of_device))                           \
        table[i] = (struct callback){0};
    EACH_ROW(DROP)
}

static void run_row(struct callback *row)
{
    is_in_callback = 1;
    row->run(row);
    is_in_callback = 0;
}

/* With a NULL key, all of this kind. */
void __memprove_flush_callbacks(void (*run)(struct callback *), const void *key)
{
#define FLUSH(i)                                                                                   \
    if (table[i].run == run && !is_in_callback && (!IS_GIVEN(key) || table[i].key == key))         \
        run_row(&table[i]);
    EACH_ROW(FLUSH)
}

static bool run_any(void)
{
#define RUN_IF_CHOSEN(i)                                                                           \
    if (table[i].run && CHOOSE("a callback runs")) {                                               \
        run_row(&table[i]);                                                                        \
        return 1;                                                                                  \
    }
    EACH_ROW(RUN_IF_CHOSEN)
    return 0;
}

void __memprove_run_callbacks(void)
{
    while (run_any())
        continue;
}

void __memprove_pretend_ready(void)
{
    memprove_note_assumption("a handler that needs pointers which only callbacks that are not run "
                             "would set finds valid memory behind them");
    if (memprove_approximate(1))
        memprove_assume(0);
    pretends = 1;
}

void __memprove_stop_pretending(void)
{
    pretends = 0;
}

/* Such a function reads those pointers through this one. */
void *__memprove_load_pending(void **place)
{
    void *pointer = *place;
    return pretends && __memprove_is_unset((long)pointer) ? memprove_on_demand() : pointer;
}

/* What the driver waits for is the doing of a callback. */
void __memprove_sleep(void)
{
    if (!is_in_callback)
        run_any();
}

void __memprove_each_callback(void (*run)(struct callback *), void (*visit)(struct callback *))
{
#define VISIT(i)                                                                                   \
    if (table[i].run == run)                                                                       \
        visit(&table[i]);
    EACH_ROW(VISIT)
}
