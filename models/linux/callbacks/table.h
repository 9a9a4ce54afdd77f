/* The driver's functions that the kernel calls later. Each file of this folder models the functions
 * that register and cancel one kind of them, and says how the kernel calls it.
 *
 * For a new kind, write `static void run_KIND(struct callback *)`, which makes the calls. The model
 * of the registering function adds it to the table, and that of the unregistering one cancels it.
 * Between probe and remove, the life cycle runs the table's rows in any order, any number of times;
 * a kind that runs only once clears its row. Name the kind in the assumption in binding.c. */
#ifndef MODELS_LINUX_CALLBACKS_TABLE_H
#define MODELS_LINUX_CALLBACKS_TABLE_H

#include "linux/kernel.h"

struct callback {
    void (*run)(struct callback *);
    void *key; /* what the kernel is given to cancel it */
    void *first, *second;
    bool belongs_to_device;
};
/* Does nothing if the key is there already, and then returns false. */
bool __memprove_add_callback(void (*run)(struct callback *), void *key, void *first, void *second);
bool __memprove_cancel_callback(void (*run)(struct callback *), const void *key);
void __memprove_flush_callbacks(void (*run)(struct callback *), const void *key);
void __memprove_each_callback(void (*run)(struct callback *), void (*visit)(struct callback *));
void __memprove_drop_callbacks(bool only_of_device);
void __memprove_sleep(void);
/* Bracket a function that is not ready. Nothing on the rest of the path is confirmed. */
void __memprove_pretend_ready(void);
void __memprove_stop_pretending(void);

/* Defines the `run` of two functions that take the key. The second undoes the first, and is called
 * unless that has failed. Either may be missing. */
#define PAIRED_CALLBACK(name, sentence)                                                            \
    static void name(struct callback *callback)                                                    \
    {                                                                                              \
        int (*begin)(void *) = callback->first, (*end)(void *) = callback->second;                 \
        void *object = callback->key;                                                              \
        memprove_note_step(sentence);                                                              \
        if ((!begin || begin(object) == 0) && end)                                                 \
            end(object);                                                                           \
    }

#endif
