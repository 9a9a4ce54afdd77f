/* The driver's functions that the kernel calls later. Each file of this folder models the functions
 * that register and cancel one kind of them, and says how the kernel calls it.
 *
 * For a new kind, write `static void run_KIND(struct callback *)`, which makes the calls. The model
 * of the registering function adds it to the table, and that of the unregistering one cancels it.
 * The life cycle runs the table's rows in any order, any number of times; a kind that runs only
 * once clears its row. A table of operations needs none of this: see subsystems/contract.h. */
#ifndef MODELS_LINUX_CALLBACKS_TABLE_H
#define MODELS_LINUX_CALLBACKS_TABLE_H

#include "linux/kernel.h"

enum {
    IS_EVENT = 1,        /* it also runs while the driver waits */
    OUTLIVES_DEVICE = 2, /* unless it is cancelled, it runs after its device or module has gone */
    IS_SESSION = 4,      /* the kernel finishes it before it removes the device or the module */
    IS_OFFERED = 8,      /* see offers.c */
    MAY_LINGER = 16,     /* a session that a program may keep up after its device has gone */
    IS_LINGERING = 32,
};

struct callback;
typedef void callback_step(struct callback *);

struct callback {
    callback_step *run;
    void *key; /* what the kernel is given to cancel it */
    void *first, *second, *third;
    callback_step *finish; /* if set, is given a copy of the row when that is cancelled */
    unsigned traits;
    bool belongs_to_device;
    struct {
        void *a, *b, *c, *d, *e, *f;
    } more;
};

/* Does nothing if the row is there already, and then returns false. */
bool __memprove_add_callback(const struct callback *row);
#define ADD_CALLBACK(...) __memprove_add_callback(&(struct callback){.run = __VA_ARGS__})
/* The first row of this kind with this key, or NULL. */
struct callback *__memprove_find_callback(callback_step *run, const void *key);
bool __memprove_cancel_callback(callback_step *run, const void *key);
/* As a `run`, it makes a row that runs once, at the latest when it is cancelled. */
void __memprove_cancel_row(struct callback *row);
/* With a NULL key, all of this kind. */
void __memprove_flush_callbacks(callback_step *run, const void *key);
void __memprove_each_callback(callback_step *run, void (*visit)(struct callback *, void *),
                              void *argument);
void __memprove_run_callbacks(void);
/* Runs the rows with this key, which the driver has just registered. */
void __memprove_call_early(void *key);
/* The same where a lock or the hardware may well hold such calls off. */
void __memprove_may_call_early(void *key);
/* Likewise, but only the rows that are events. */
void __memprove_may_interrupt_early(void *key);
void __memprove_sleep(void);
/* These act on the rows that came with the bound device. */
void __memprove_let_sessions_linger(void);
void __memprove_run_lingering(void);
void __memprove_run_late(void);
void __memprove_end_offers(void);
void __memprove_abandon_callbacks(void);
/* These act on the rows that came with the bound device, or on all. */
void __memprove_end_sessions(bool only_of_device);
void __memprove_run_leftover(bool only_of_device);
void __memprove_drop_callbacks(bool only_of_device);

/* What is known of when the running callback may come. If it is not always, the callback may expect
 * pointers that another one sets, and nothing is confirmed once it finds one missing. */
enum timing { COMES_ALWAYS, COMES_WHEN_DUE, COMES_FROM_HARDWARE };
extern enum timing __memprove_timing;
extern bool __memprove_is_in_callback;

/* subsystems/cases.c */
void __memprove_begin_case(void);

/* offers.c */
#define OFFER(records, ...) __memprove_offer(records, (void *[]){__VA_ARGS__})
void __memprove_take_back(void *key);
void __memprove_set_context(void *object, void *context);

/* sessions.c: a device that a program may open, and that stays open until it is closed or taken
 * back. Both functions take the object, and either may be NULL. */
void __memprove_add_openable(void *object, void *open, void *close);
void __memprove_remove_openable(void *object);
bool __memprove_is_open(const void *object);

/* A word in front of one of the kernel's objects, in which a model keeps what the module cannot
 * see.
 */
#define HIDDEN(object, index) (((void **)(object))[-1024 - (index)])
/* Unlike ==, this does not let a pointer to on-demand memory become equal to another. */
bool __memprove_are_same(const void *a, const void *b);
#define ARE_SAME __memprove_are_same

#endif
