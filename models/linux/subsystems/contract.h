/* How the kernel calls the functions in a subsystem's structs. src/env/linux/operations/ finds such
 * functions in whatever a driver registers, and looks here by the names of struct and member:
 *
 *     CONTRACT(gpio_chip, get) { CALL(object, __memprove_below(GET(..., "gpio_chip.ngpio"))); }
 *
 * A contract says that the kernel may make this very call at any time, so faults in it are
 * confirmed. Where the core's guarantee is not known, pass a guess. A member without a contract is
 * called as its types suggest, and confirms nothing. The struct `driver` stands for that of any
 * bus.
 */
#ifndef MODELS_LINUX_SUBSYSTEMS_CONTRACT_H
#define MODELS_LINUX_SUBSYSTEMS_CONTRACT_H

#include "linux/callbacks/table.h"

/* `object` is what the function takes first, `table` the struct with the member, and `holder` the
 * struct that points to the table, or NULL. */
#define CONTRACT(record, member)                                                                   \
    void __memprove_call_##record##__##member(void *function, UNUSED void *object,                 \
                                              UNUSED void *table, UNUSED void *holder)
#define LIKE(record, member) SAME_AS(__memprove_call_##record##__##member)

/* The types say all: numbers are guesses, and a pointer leads to one object. */
#define ALWAYS(record, member)                                                                     \
    void __memprove_always_##record##__##member(void)                                              \
    {                                                                                              \
    }
#define ALL_ALWAYS(record)                                                                         \
    void __memprove_always_##record(void)                                                          \
    {                                                                                              \
    }
/* Another model or contract makes the call. */
#define ELSEWHERE(record, member)                                                                  \
    void __memprove_elsewhere_##record##__##member(void)                                           \
    {                                                                                              \
    }
#define ALL_ELSEWHERE(record)                                                                      \
    void __memprove_elsewhere_##record(void)                                                       \
    {                                                                                              \
    }

/* What a bus does in the place of calling `probe` and `remove`, where that is more. Its drivers
 * need no such functions. */
#define BUS_PROBE(record) int __memprove_probe_##record(void *device, void *driver, UNUSED void *id)
#define BUS_REMOVE(record) void __memprove_remove_##record(void *device, void *driver)

/* What a function without a model does to such an object when it registers it for a parent. */
#define ADOPT(record) void __memprove_adopt_##record(void *parent, void *object)

/* Calls are cut or extended to fit their callee, so one type serves all. */
typedef long any_function(long, long, long, long, long, long, long);
#define WORDS(a, b, c, d, e, f, g, ...)                                                            \
    (long)(a), (long)(b), (long)(c), (long)(d), (long)(e), (long)(f), (long)(g)
#define CALL_ON(function, ...)                                                                     \
    __memprove_call_case((any_function *)(function), WORDS(__VA_ARGS__, 0, 0, 0, 0, 0, 0, 0))
#define CALL(...) CALL_ON(function, __VA_ARGS__)

#define ANY_INT(name) memprove_input(name, 32, 1)
#define GUESS memprove_guess(32)

/* cases.c */
/* A number below the count that is a constant on each path. A proof keeps the paths apart through
 * the calls that follow. */
size_t __memprove_pick(size_t count);
long __memprove_call_case(any_function *function, long, long, long, long, long, long, long);

/* arguments.c */
size_t __memprove_below(const char *name, size_t count);
/* How many pointers come before the NULL. */
size_t __memprove_list_length(void *const *list);
/* A block of the kernel's with any contents, which lasts until it is released. */
void *__memprove_lend(size_t size);
void __memprove_release(void *block);
/* Such a block with text that a user wrote, of *count bytes and a 0. */
char *__memprove_lend_text(size_t *count);

#endif
